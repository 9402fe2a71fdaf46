"""Help for people: `playing/` for a player, and `designing/` for a designer.

The records that they give stay in this folder, since stored pickles name their modules.
"""
