"""The pattern of `regex`'s `Scanner`. The n-th phrase is group n, and its own groups are lost."""

from typing import Any

from thompson.api.regex import forms
from thompson.api.regex.compiling import Compiler
from thompson.api.scanner import Lexicon, phrases_of
from thompson.errors import UnsupportedError
from thompson.syntax.tree import Alternation, Group, Tree, descendants


def pattern_for(lexicon: Lexicon, flags: int, compiler: Compiler) -> Any:
    trees = [compiler.parse(phrase, flags, {}) for phrase in phrases_of(lexicon)]
    branches = []
    for number, parsed in enumerate(trees, 1):
        if parsed.recalls:
            message = "a backreference or a conditional in a Scanner's phrase is not supported"
            raise UnsupportedError(message, parsed.pattern)
        groups = [node for node in descendants(parsed.root) if isinstance(node, Group)]
        branches.append(Group(forms.renumbered(parsed.root, dict.fromkeys(groups)), number))
    root = Alternation(tuple(branches)) if len(branches) > 1 else branches[0]
    whole = Tree(root, trees[0].pattern[:0], trees[0].flags, len(trees), {}, [])
    whole.features = {feature for parsed in trees for feature in parsed.features}
    return compiler.pattern_of(whole, flags)
