"""The classic methods, each on the same automata and behind the same `solve`."""
