r"""The interface of the `regex` module. `thompson/regex.py` is its public face.

compiling.py     from a text and its flags to a pattern, with the cache
forms.py         the trees that the engines run: in reverse, for a partial match, for captures
search_start.py  the same for `\G`
searches.py      the engines for those trees, each built when it is first needed
objects/         the pattern, its matches and its iterators, compiled as one module
scanner.py       `Scanner`
installing.py    makes the real `regex` hand out these patterns
"""
