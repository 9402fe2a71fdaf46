"""Help for a designer: making, checking, mending and generating puzzles."""
