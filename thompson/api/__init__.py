"""The interface of `re`: its functions, `Pattern`, `Match` and `Scanner`."""
