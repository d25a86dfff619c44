"""The `lidgpr` command."""

import signal
import sys

from . import _native


def main() -> int:
    # Python would hold Ctrl-C back until the command had finished.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return 0 if _native.command(["lidgpr", *sys.argv[1:]]) else 1


if __name__ == "__main__":
    sys.exit(main())
