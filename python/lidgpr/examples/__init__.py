"""Methods and a planner in NumPy, to run, to compare with and to copy from."""

from .flood import Flood
from .paper import LiDGPR
from .spread import Spread
from .surest import Surest

__all__ = ["Flood", "LiDGPR", "Spread", "Surest"]
