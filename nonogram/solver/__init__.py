"""The stages of `auto`: board (propagation), probing, search, beliefs, sat, swaps."""
