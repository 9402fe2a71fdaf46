"""The backward pass. Start at `outcomes.py`."""
