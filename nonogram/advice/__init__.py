"""Help for people: hints for a player, and checks and puzzles for a designer."""
