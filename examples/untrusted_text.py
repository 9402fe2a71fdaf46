"""A pattern that `re` needs years for on this text."""

import thompson as re

NAME = re.compile(r"^(\w+\s?)+$")

for text in ("Ada Lovelace", "a" * 60 + "!"):
    print(f"{text[:20]!r}: {'a name' if NAME.match(text) else 'not a name'}")
