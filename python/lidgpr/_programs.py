"""Programs of the page's Code tab, as files."""

import codecs
import os
from importlib.util import decode_source
from pathlib import Path

from ._files import FilePath
from ._robots import Maker, Method, Planner
from ._robots.program import Program


def load_program(path: FilePath) -> tuple[Maker[Method] | None, Maker[Planner] | None]:
    """Runs a file, and gives its last `Method` and its last `Planner` as the page plays them, or None for either.

    Each robot gets its own copy of the module. Pass them on as in `Simulation(scenario, *load_program("mine.py"))`.
    """
    raw = Path(path).read_bytes()
    is_wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    program = Program(raw.decode("utf-16") if is_wide else decode_source(raw), os.fspath(path))
    return program.method, program.planner
