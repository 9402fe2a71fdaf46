"""The tagged DFA: a lazy DFA that finds a match's groups too. It is all in search.py.

What: each transition is *tagged* with how it came to each of its threads: from which earlier
thread, and past which saves. The run notes the tags as it reads. They then lead back from the match
to its start, along the path that `re` would take (after Laurikari, and Dubé and Feeley).
When: in the lazy DFA's place, once the caller has been seen to read groups.
Cost: two look-ups a character, whatever the pattern's choices and groups. It notes up to eight
bytes for each character, so it leaves a very long attempt to other engines.
"""
