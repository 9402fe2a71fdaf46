"""Work out which patterns a Python program uses, by abstract interpretation. Start at project.py.

Each expression stands for a list of the values that it may have. A string keeps track of the
literals that it is made of, and has a *hole* for each part that is not known.

A module's statements are read once, in order. Then each function is read once *in general*, with
unknown parameters. That shows whether it hands a parameter to `re`, or builds a string of one. A
call of such a function is *followed*: its body is read again, with that call's arguments.

project.py      the modules, where an import leads, and the order of the work
interpreter.py  statements and expressions
calls.py        calls and attributes
context.py      where the reading has come to
values.py       what an expression may stand for
strings.py      the operations on strings
containers.py   the operations on lists and dictionaries
conditions.py   what can be told from a test
standard.py     the functions of the standard library that patterns are built with
uses.py         the places where patterns are handed over, and the calls that are made on them
sites.py        those as plain records
"""
