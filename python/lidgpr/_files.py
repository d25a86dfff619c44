"""Reading and writing text files."""

import json
import os
import secrets
from pathlib import Path

from ._errors import Error

FilePath = str | os.PathLike[str]
# The `format` of a recording, which is the first thing in its file.
RECORDING = "lidgpr recording"


def read_json_text(path: FilePath) -> str:
    """The text of a file in UTF-8, UTF-16 or UTF-32."""
    raw = Path(path).read_bytes()
    try:
        return raw.decode(json.detect_encoding(raw))
    except UnicodeDecodeError:
        raise Error(f"{path} is not JSON in Unicode. If it holds data, use Scenario.from_file") from None


def write_whole(path: FilePath, text: str) -> None:
    """A failure leaves the old file as it was."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        target.write_bytes(text.encode())
        return
    draft = target.with_name(f".lidgpr-{secrets.token_hex(8)}")
    try:
        draft.write_bytes(text.encode())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
