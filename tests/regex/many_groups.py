"""Families of patterns with n groups or references, whose compiling could be quadratic in n."""


def _each(form, n):
    return "".join(form.format(i) for i in range(1, n + 1))


def _references(n):
    return _each("(?P=g{0})", n)


FAMILIES = {
    "groups, each with its reference": lambda n: _each("(?P<g{0}>[ab])(?P=g{0})", n),
    "the same in any case": lambda n: "(?i)" + _each("(?P<g{0}>[ab])(?P=g{0})", n),
    "the same as alternatives": lambda n: _each("(?P<g{0}>[ab])(?P=g{0})|", n) + "c",
    "the same, each in a loop": lambda n: _each("(?:(?P<g{0}>[ab])(?P=g{0}))+", n),
    "groups, and then their references": lambda n: _each("(?P<g{0}>a)", n) + _references(n),
    "empty groups, and then their references": lambda n: _each("(?P<g{0}>)", n) + _references(n),
    "references to one group": lambda n: "([ab])" + r"\1" * n,
    "conditionals": lambda n: _each("(a)?(?({0})b|c)", n),
    "lookaheads that set a group": lambda n: _each("(?=(?P<g{0}>[ab])).(?P=g{0})", n),
    "lookbehinds that set a group": lambda n: _each(".(?<=(?P<g{0}>[ab]))(?P=g{0})", n),
    "lookaheads that stand for atomic groups": lambda n: _each(r"(?=(?P<g{0}>a+))(?P=g{0})b", n),
}
# For these, n cannot pass the limit on nesting.
NESTED_FAMILIES = {
    "nested groups": lambda n: _each("(?P<g{0}>", n) + "[ab]" + ")" * n + _references(n),
    "nested groups with conditionals": lambda n: "(a" * n + ")" * n + _each("(?({0})b|c)", n),
    "references in nested groups": lambda n: "([ab])" + r"(?:\1" * n + ")" * n,
    "nested lookaheads": lambda n: _each("(?=(?P<g{0}>[ab])(?P=g{0})", n) + ")" * n,
}
