"""The prefilter: `factors.py` plans what to look for, and `candidates.py` looks."""
