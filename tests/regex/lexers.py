"""Pygments lexers that run on another engine."""

import thompson


def lexer_on(engine, lexer_class):
    """A lexer whose rules are compiled by `engine`, and how many of them it refuses."""
    lexer, refused = lexer_class(), set()

    def converted(match):
        try:
            return engine.compile(match.__self__.pattern, match.__self__.flags).match
        except thompson.UnsupportedError:
            refused.add(match.__self__.pattern)
            return match

    lexer._tokens = {
        state: [(converted(match), *rest) for match, *rest in rules]
        for state, rules in lexer._tokens.items()
    }
    return lexer, len(refused)
