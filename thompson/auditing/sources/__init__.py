"""Find the patterns in a project's files. Nothing is ever run.

files.py       which files to read
documents.py   JSON and YAML as a stream of events, with their places
schemas.py     the patterns of JSON Schema and OpenAPI
notebooks.py   a notebook's code
code.py        a file of Python as a syntax tree, even if its syntax is newer than ours
older_syntax.py and lexing.py help with that.
"""
