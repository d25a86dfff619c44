"""Distributed Gaussian process regression: your own method, planner and experiment in a few lines.

>>> import lidgpr
>>> simulation = lidgpr.Simulation(lidgpr.Scenario.preset("paper"), method="pool").run()
>>> simulation.mean.shape
(4, 40, 40)
"""

from . import conformance, examples
from ._agent import Agent
from ._challenge import Challenge
from ._errors import DataWarning, Error, MessageError, RobotError
from ._experiment import experiment
from ._native import VERSION
from ._programs import load_program
from ._recording import Recording
from ._robots import Map, Method, Planner
from ._scenario import Scenario
from ._simulation import Simulation
from ._summary import plot_curves, summarize

__version__ = VERSION
__all__ = [
    "Agent",
    "Challenge",
    "DataWarning",
    "Error",
    "Map",
    "MessageError",
    "Method",
    "Planner",
    "Recording",
    "RobotError",
    "Scenario",
    "Simulation",
    "conformance",
    "examples",
    "experiment",
    "load_program",
    "plot_curves",
    "summarize",
]
