"""The command `samplecoord`."""

import os
import signal
import sys

from ._native import ffi, lib


def main() -> None:
    # The program handles Ctrl-C itself, and Python's handler would add a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    words = [ffi.new("char[]", os.fsencode(word)) for word in ["samplecoord", *sys.argv[1:]]]
    sys.exit(lib.samplecoord_main(words, len(words)))


if __name__ == "__main__":
    main()
