"""Deductions within one line."""
