"""What the package raises and warns of."""


class Error(ValueError):
    """A refusal. Its message names the key, column or argument at fault."""


class RobotError(Error):
    """A hook of a `Method` or a `Planner` raised an exception, which is then its cause, or gave an unsound result."""

    # The defaults let it be unpickled, which is how it comes back from another process.
    def __init__(self, text: str, robot: int = 0, step: int = 0, hook: str = "") -> None:
        super().__init__(text)
        self.robot = robot
        self.step = step
        self.hook = hook


class MessageError(Error):
    """An `Agent` would not take a message. Its `fault` is `repeated`, `stale`, `early` or `mismatched`."""

    def __init__(self, text: str, fault: str = "") -> None:
        super().__init__(text)
        self.fault = fault


class DataWarning(UserWarning):
    """An import left something out or may have misread it, or a run has made a map that is not to be trusted."""
