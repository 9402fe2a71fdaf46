"""The ways to solve a puzzle. Each is a generator of grids that takes a `Job`."""
