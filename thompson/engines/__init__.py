"""The compiled engines, one to a file or folder. `strategy.py` chooses between them."""
