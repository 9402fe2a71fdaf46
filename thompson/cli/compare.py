"""`thompson compare`."""

from argparse import ArgumentParser, Namespace

from thompson.automata import compare

EXAMPLES = ["'(a|b)*' '(a*b*)*'", r"'\d+' '[0-9]+'"]


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("first", help="a regular expression")
    parser.add_argument("second", help="the one to compare it with")
    parser.add_argument("--alphabet", help="consider only texts made of these characters")


def run(options: Namespace) -> int:
    result = compare(options.first, options.second, options.alphabet)
    if result.equivalent:
        print("equivalent: they match the same texts in full")
    elif result.first_contains_second:
        print("different: the first matches all that the second does, and more")
    elif result.second_contains_first:
        print("different: the second matches all that the first does, and more")
    else:
        print("different: each matches something that the other does not")
    for name, text in (("first", result.only_first), ("second", result.only_second)):
        if text is not None:
            print(f"only the {name} matches {text!r}")
    return int(not result.equivalent)
