"""Help for a player: the easiest next step, a mistake, or why there is no solution."""
