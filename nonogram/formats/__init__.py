"""One module for each file format. `files/registry.py` says what a module provides."""
