"""Look for a list of patterns in every file of a folder, in constant memory.

usage: python examples/scan_a_folder.py FOLDER
"""

import sys
from pathlib import Path

import thompson

RULES = {
    "private key": rb"-----BEGIN (\w+ )?PRIVATE KEY-----",
    "password": rb"(?i)\bpassword\s*[=:]\s*([\"']).{4,}?\1",
    "unfinished work": rb"\b(?:TODO|FIXME)\b",
}
rules, names = thompson.Set(RULES.values()), list(RULES)

for path in sorted(Path(sys.argv[1] if sys.argv[1:] else ".").rglob("*")):
    if path.is_file():
        with path.open("rb") as file:
            for index, match in rules.stream().scan(file):
                print(f"{path}, byte {match.start()}: {names[index]}")
