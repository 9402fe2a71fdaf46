"""Weighted sweeps over each line's chain, which steer or cut short the search.

beliefs.py      belief propagation, by sums over all placements
placement.py    a line's best placement, which the next two share
reflections.py  local search
prices.py       counting arguments
"""

from nonogram.methods.auto.sweeps.beliefs import Beliefs
from nonogram.methods.auto.sweeps.prices import Prices
from nonogram.methods.auto.sweeps.reflections import Reflections

__all__ = ["Beliefs", "Prices", "Reflections"]
