"""The `tmp` command, which `python -m train_marshalling` also runs."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command with this process's arguments, and returns its exit code."""
    # The command handles Ctrl-C itself, and Python's handler would add a traceback to its answer.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["tmp", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
