"""Shows how far a long call has come."""

import sys
import time
from collections.abc import Callable
from typing import Self

# True or False, a function of the work done and the total, or None to show a bar once a person has been kept waiting.
Display = bool | Callable[[int, int], object] | None

# Python answers Ctrl-C only between calls into the engine, so a call returns after this many seconds.
SLICE = 0.05
PATIENCE = 1.0
REDRAW = 0.2
WIDTH = 30


class Progress:
    def __init__(self, display: Display, total: int, unit: str) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self.display = is_watched if display is None else display
        self.total = total
        self.unit = unit
        self.done = 0
        self.is_drawn = False
        self.next_drawing = time.monotonic() + (PATIENCE if display is None else 0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.is_drawn:
            self._draw(end="\n")

    def reach(self, done: int) -> None:
        self.done = done
        if callable(self.display):
            self.display(done, self.total)
        elif self.display and time.monotonic() >= self.next_drawing:
            self._draw(end="")

    def _draw(self, end: str) -> None:
        bar = "#" * (WIDTH * self.done // max(self.total, 1))
        print(f"\r[{bar:{WIDTH}}] {self.done:,} of {self.total:,} {self.unit}", end=end, file=sys.stderr, flush=True)
        self.is_drawn = True
        self.next_drawing = time.monotonic() + REDRAW
