"""The pieces that several formats are made of."""
