"""The `lidgpr` that a program imports in the page: the package's classes, without its engine."""

from typing import NoReturn

from . import examples
from ._errors import Error, RobotError
from ._robots import Map, Method, Planner

__all__ = ["Error", "Map", "Method", "Planner", "RobotError", "examples"]


def __getattr__(name: str) -> NoReturn:
    raise AttributeError(
        f"in the page, lidgpr has no `{name}`, only {', '.join(__all__)}. "
        'Put lines that need the whole package under `if __name__ == "__main__":`'
    )
