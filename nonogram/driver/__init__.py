"""Runs a method: on one puzzle for a checked verdict, or on a batch."""
