"""Thompson's construction, and the simulation that defines what a match is."""
