"""The lazy DFA. Start at `search.py`."""
