"""Finds the paths that a Rust file mentions and the names that it defines, for layers.py."""

import re
from dataclasses import dataclass, field

RustPath = tuple[str, ...]

TOKEN = re.compile(
    r"""(?P<skipped> //[^\n]* | /\*.*?\*/ | [bc]?r(?P<fence>\#*)".*?"(?P=fence) | "(?:\\.|[^"\\])*"
                   | '(?:\\.[^']*|[^'\\])' | \s+)
        | :: | \w+ | .""",
    re.VERBOSE | re.DOTALL,
)
ITEMS = {"const", "enum", "fn", "static", "struct", "trait", "type", "union"}
TEST_ONLY = (["#", "[", "cfg", "(", "test", ")"], ["#", "[", "cfg", "(", "all", "(", "test"])


@dataclass
class Module:
    file: str
    # Every path in a `use` or in the code, with its line.
    paths: list[tuple[RustPath, int]] = field(default_factory=list)
    # What `use` brings into scope.
    names: dict[str, RustPath] = field(default_factory=dict)
    globs: list[RustPath] = field(default_factory=list)
    definitions: set[str] = field(default_factory=set)
    test_children: list[str] = field(default_factory=list)


class Reader:
    def __init__(self, file: str, text: str) -> None:
        self.module = Module(file)
        self.words: list[str] = []
        self.lines: list[int] = []
        line = 1
        for match in TOKEN.finditer(text):
            if not match["skipped"]:
                self.words.append(match[0])
                self.lines.append(line)
            line += match[0].count("\n")
        self.at = 0
        # For each open brace, whether it is a module's.
        self.braces: list[bool] = []

    def peek(self, offset: int = 0) -> str:
        return self.words[self.at + offset] if 0 <= self.at + offset < len(self.words) else ""

    def looking_at(self, words: list[str]) -> bool:
        return self.words[self.at : self.at + len(words)] == words

    def read(self) -> Module:
        while word := self.peek():
            if any(self.looking_at(start) for start in TEST_ONLY):
                self.skip_item()
            elif self.looking_at(["pub", "("]):
                self.at = self.words.index(")", self.at)
            elif word == "use" and self.peek(1) != "<":
                self.at += 1
                self.read_use(())
            elif word.isidentifier() and self.peek(1) == "::":
                self.note(self.read_path())
            else:
                if not self.braces and (word in ITEMS or (word == "mod" and self.peek(2) == "{")):
                    self.module.definitions.add(self.peek(1))
                if word == "{":
                    self.braces.append(self.peek(-2) == "mod")
                if word == "}":
                    self.braces.pop()
                self.at += 1
        return self.module

    def skip_item(self) -> None:
        """Passes over an item, field or statement, with its attributes."""
        depth = 0
        while word := self.peek():
            depth += (word in "([{") - (word in ")]}")
            if depth < 0:
                return
            self.at += 1
            if depth == 0 and word in ",;}":
                if word == ";" and self.peek(-3) == "mod":
                    self.module.test_children.append(self.peek(-2))
                return

    def read_path(self) -> RustPath:
        path = []
        while self.peek().isidentifier():
            path.append(self.peek())
            self.at += 1
            if self.peek() != "::":
                break
            self.at += 1
        return tuple(path)

    def read_use(self, prefix: RustPath) -> None:
        path = prefix + self.read_path()
        if self.peek() == "{":
            while self.peek() in ("{", ","):
                self.at += 1
                if self.peek() != "}":
                    self.read_use(path)
            self.at += 1
        elif self.peek() == "*":
            self.at += 1
            self.module.globs.append(self.note(path))
        elif path:
            path = path[:-1] if path[-1] == "self" else path
            name = path[-1]
            if self.peek() == "as":
                name = self.peek(1)
                self.at += 2
            path = self.note(path)
            if path not in ((name,), ("self", name)):
                self.module.names.setdefault(name, path)

    def note(self, path: RustPath) -> RustPath:
        """Records a path as the file's own module would write it."""
        for _ in range(sum(self.braces)):
            path = path[1:] if path[:1] == ("super",) else path
        path = path or ("self",)
        self.module.paths.append((path, self.lines[self.at - 1]))
        return path


def read_module(file: str, text: str) -> Module:
    return Reader(file, text).read()
