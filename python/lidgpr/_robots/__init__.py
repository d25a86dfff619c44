"""The classes that users write, and the loop that calls them.

This folder needs only NumPy and `_errors.py`. It holds no handle on the engine, and takes and gives plain data, so it
can run in another process or in a browser.
"""

from .hooks import Method, Planner
from .plain import Array, Map, Reply, Setup, Turn
from .robot import Maker, Robot, name_of
from .team import Team

__all__ = ["Array", "Maker", "Map", "Method", "Planner", "Reply", "Robot", "Setup", "Team", "Turn", "name_of"]
