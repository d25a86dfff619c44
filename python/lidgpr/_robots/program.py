"""A program: one file whose last `Method` and last `Planner` are played, with a copy of its module for each robot."""

import linecache
import sys
from types import ModuleType
from typing import Generic

from .._errors import Error
from .hooks import Method, Planner
from .robot import Part

# The `__name__` that a program sees, so that its `if __name__ == "__main__":` is skipped.
MODULE = "lidgpr_program"


class Program:
    """Runs the source once, to find its classes. `method` and `planner` are None where it defines none."""

    def __init__(self, source: str, file: str = "program.py") -> None:
        self.source = source
        self.file = file
        # Tracebacks then quote its lines, though it may be in no file.
        linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
        self.code = compile(source, file, "exec", dont_inherit=True)
        self.latest = self.execute()
        self.latest_has_planner = False
        self.method = self._maker(Method)
        self.planner = self._maker(Planner)
        if self.method is None and self.planner is None:
            raise Error("the program defines no subclass of lidgpr.Method or lidgpr.Planner")

    def execute(self) -> ModuleType:
        module = ModuleType(MODULE)
        # Dataclasses look their module up.
        sys.modules[MODULE] = module
        exec(self.code, vars(module))
        return module

    def _maker(self, kind: type[Part]) -> "FromProgram[Part] | None":
        classes = {name: value for name, value in vars(self.latest).items() if isinstance(value, type)}
        names = [name for name, value in classes.items() if issubclass(value, kind) and value.__module__ == MODULE]
        return FromProgram(self, names[-1], kind) if names else None

    def __reduce__(self) -> tuple[type["Program"], tuple[str, str]]:
        return Program, (self.source, self.file)


class FromProgram(Generic[Part]):
    """Makes an instance of a program's class, from a copy of the module that no other robot has."""

    def __init__(self, program: Program, name: str, kind: type[Part]) -> None:
        self.program = program
        self.__name__ = name
        self.kind: type[Part] = kind

    def __call__(self) -> Part:
        program = self.program
        # A robot makes its method and then its planner, and those two share a copy.
        if self.kind is Method or program.latest_has_planner:
            program.latest = program.execute()
        program.latest_has_planner = self.kind is Planner
        part: Part = vars(program.latest)[self.__name__]()
        return part
