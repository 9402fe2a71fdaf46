"""Rewrite the syntax of later Pythons in that of 3.11. Every statement stays on its line."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from thompson.auditing.sources.lexing import CLOSERS, OPENERS, Lexeme, statements, tokens

Change = tuple[int, int, str]  # from, to, and the new text


def lowered(source: str) -> str:
    changes: list[Change] = []
    for line in statements(source):
        changes += _in_statement(source, line)
        changes += _in_strings(source, line)
    return _changed(source, changes)


def without_statement_at(source: str, number: int) -> tuple[str, int]:
    """With the statement on that line made harmless, and the line on which it began."""
    line_number, counted = 1, 0
    for line in statements(source):
        start, end = line[0].start, line[-1].end
        first = line_number + source.count("\n", counted, start)
        line_number, counted = first + source.count("\n", start, end), end
        if line_number >= number:
            stand_in = "if 1:" if line[-1].text == ":" else "pass"
            return source[:start] + stand_in + "\n" * (line_number - first) + source[end:], first
    return source, number


def _changed(source: str, changes: list[Change]) -> str:
    pieces = []
    at = 0
    for start, end, text in sorted(changes, key=lambda change: change[:2]):
        if start >= at:
            pieces += [source[at:start], text]
            at = end
    return "".join([*pieces, source[at:]])


def _in_statement(source: str, line: list[Lexeme]) -> Iterator[Change]:
    words = [token.text for token in line[:4]]
    if words[0] == "async":
        line, words = line[1:], words[1:]
    if len(words) < 3:
        return
    if words[0] == "lazy" and words[1] in ("import", "from"):
        yield line[0].start, line[1].start, ""
    is_alias = words[0] == "type" and line[1].kind == "word" and words[2] in ("=", "[")
    if is_alias:
        yield line[0].start, line[1].start, ""
    if (is_alias or words[0] in ("def", "class")) and words[2] == "[":  # type parameters
        start, end = line[2].start, next(_outside_brackets(line[2:]), line[-1]).end
        blank = [" " * len(each) for each in source[start:end].split("\n")]
        yield start, end, "\\\n".join(blank)
    if words[0] == "except":
        kinds = line[2:] if words[1] == "*" else line[1:]
        colon = next((each for each in _outside_brackets(kinds) if each.text == ":"), None)
        outer = [each.text for each in _outside_brackets(kinds) if colon and each.end < colon.end]
        if colon and "," in outer:
            yield kinds[0].start, kinds[0].start, "("
            yield colon.start, colon.start, ")"


def _outside_brackets(line: list[Lexeme]) -> Iterator[Lexeme]:
    """Those after which no bracket is open."""
    depth = 0
    for token in line:
        depth += (token.text in OPENERS) - (token.text in CLOSERS)
        if depth == 0:
            yield token


def _in_strings(source: str, line: list[Lexeme]) -> Iterator[Change]:
    """An f-string's fields may now hold anything. As arguments of `format`, they always could."""
    for is_string, group in groupby(line, lambda token: token.kind == "string"):
        run = list(group)
        if is_string and any(map(_is_new_string, run)):
            yield run[0].start, run[0].start, "("
            for token in run:
                yield token.start, token.end, _as_call(source, token)
            for _, token in pairwise(run):
                yield token.start, token.start, "+"
            yield run[-1].end, run[-1].end, ")"


def _prefix(token: Lexeme) -> str:
    return token.text[: len(token.text) - len(token.text.lstrip("rbuftRBUFT"))].lower()


def _is_new_string(token: Lexeme) -> bool:
    quote = token.text[-1]
    fields = [token.text[f.start - token.start : f.end - token.start] for f in token.fields]
    return "t" in _prefix(token) or any(sign in f for f in fields for sign in (quote, *"\\#\n"))


def _as_call(source: str, token: Lexeme) -> str:
    prefix = _prefix(token)
    if {"f", "t"}.isdisjoint(prefix):
        return token.text
    template = ["r" if "r" in prefix else ""]
    arguments = []
    at = token.start + len(prefix)
    for field in token.fields:
        rest = source[field.expression_end : field.end - 1]
        template += [source[at : field.start], "{" + ("" if "{" in rest else rest.strip()) + "}"]
        code = source[field.start + 1 : field.expression_end]
        if code.rstrip().endswith("="):
            code = " ".join(code.rsplit("=", 1))
        arguments.append(f"({_changed(code, list(_in_strings(code, list(tokens(code)))))})")
        at = field.end
    return f"{''.join(template)}{source[at : token.end]}.format({','.join(arguments)})"
