"""`thompson compare`."""

from argparse import ArgumentParser, Namespace
from typing import Any, get_args

import thompson
from thompson.automata import Comparison, compare
from thompson.automata.results import Mode

EXAMPLES = ["'(a|b)*' '(a*b*)*'", r"'\d+' '[0-9]+'", "'<.*>' '<.*?>' --mode search"]


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("first", help="a regular expression")
    parser.add_argument("second", help="the one to compare it with")
    parser.add_argument("--alphabet", help="consider only texts made of these characters")
    parser.add_argument(
        "--mode",
        choices=get_args(Mode),
        help="compare the spans and groups that this call gives, not only which whole texts match",
    )


def run(options: Namespace) -> int:
    result = compare(options.first, options.second, options.alphabet, mode=options.mode)
    if options.mode:
        patterns = [thompson.compile(each) for each in (options.first, options.second)]
        _print_results(result, patterns, options.mode)
    else:
        _print_languages(result)
    return int(not result.equivalent)


def _print_languages(result: Comparison) -> None:
    if result.equivalent:
        print("equivalent: they match the same texts in full")
        print("a call may still give other spans or groups; to compare those, add --mode search")
    elif result.first_contains_second:
        print("different: the first matches all that the second does, and more")
    elif result.second_contains_first:
        print("different: the second matches all that the first does, and more")
    else:
        print("different: each matches something that the other does not")
    for name, text in (("first", result.only_first), ("second", result.only_second)):
        if text is not None:
            print(f"only the {name} matches {text!r}")


def _print_results(result: Comparison, patterns: list[Any], mode: Mode) -> None:
    if result.equivalent:
        print(f"equivalent: {mode} gives the same spans and groups on every text")
        if patterns[0].groupindex != patterns[1].groupindex:
            print("but the groups have other names")
        return
    print(f"different: {mode} does not always give the same result")
    texts = (result.only_first, result.only_second, result.differently)
    for text in sorted((each for each in texts if each is not None), key=len):
        print(f"on {text!r}")
        for name, pattern in zip(("first", "second"), patterns, strict=True):
            found = pattern.finditer(text) if mode == "findall" else [getattr(pattern, mode)(text)]
            matches = "; ".join(_described(match) for match in found if match)
            print(f"    the {name} finds {matches or 'nothing'}")


def _described(match: Any) -> str:
    def group(number: int) -> str:
        return "unset" if match[number] is None else f"{match[number]!r} at {match.start(number)}"

    groups = [f"group {number} {group(number)}" for number in range(1, match.re.groups + 1)]
    return ", ".join([group(0), *groups])
