"""The packages that only some functions need."""

import importlib


def need(package: str, user: str) -> None:
    """Says what to install if `package` is missing."""
    try:
        importlib.import_module(package)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"{user} needs {package}: pip install {package}", name=package) from error
