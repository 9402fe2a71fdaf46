"""The default method: `stages.py` runs the others in order."""
