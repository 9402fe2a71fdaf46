"""The stages of `auto`: `auto.py` runs them in order."""
