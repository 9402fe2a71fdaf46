"""A puzzle as a model for a general solver: CNF, a linear program or MiniZinc."""
