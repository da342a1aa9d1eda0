"""Calls into the library: its errors, its warnings, and the wait for a long call."""

import inspect
import re
import sys
import threading
import time
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import Any

from ._native import ffi, lib

VERSION: str = ffi.string(lib.coord_version()).decode()
QUIET_SECONDS = 2.0

# What stands for each call that a message may advise.
CALLS = {
    "coord_register_overwrite": "overwrite=True",
    "method successive": "coordinate() with the old sample=",
    "verb adopt": "Register.adopt()",
    "verb draw": "Register.draw()",
    "verb weigh": "weights()",
}
KINDS = {
    "method": 'method="{}"',
    "verb": "the verb {} of a job in R or C",
    "option": "{}=",
    "column": 'column "{}"',
    "unit": "the unit in row {}",
    "sample": "the sample at position {}",
}


class Error(Exception):
    """A call failed, and changed nothing. The message has the cause and a remedy."""


class InputWarning(UserWarning):
    """The input is valid, but probably a mistake."""


def worded(tagged: Any, surveys: Sequence[str]) -> str:
    """Puts the references of a message in Python's terms."""

    def reference(match: re.Match[str]) -> str:
        kind, _, rest = match[1].partition(" ")
        if kind == "design" and int(rest) < len(surveys):
            return f'survey "{surveys[int(rest)]}"'
        if match[1] in CALLS:
            return CALLS[match[1]]
        if kind.startswith("coord_"):
            return f"{kind}() of the C API"
        return KINDS[kind].format(rest) if kind in KINDS else match[1]

    return re.sub("<(.*?)>", reference, ffi.string(tagged).decode(errors="replace"))


def check(status: int, surveys: Sequence[str] = ()) -> None:
    if status != 0:
        raise Error(worded(lib.coord_last_error_tagged(), surveys))


def encoded(text: str) -> bytes:
    if "\0" in text:
        raise Error(f"the text {text!r} holds a NUL; take that out")
    return text.encode(errors="surrogateescape")


def given(kind: str, function: Any, *arguments: object) -> Any:
    """What a function writes to its last argument."""
    out = ffi.new(f"{kind} *")
    check(function(*arguments, out))
    return out[0]


def owned(kind: str, function: Any, *arguments: object) -> Any:
    """The same for a table, job or register, which is freed with its last reference."""
    return ffi.gc(
        given(f"coord_{kind} *", function, *arguments), getattr(lib, f"coord_{kind}_free")
    )


def warn(lines: str) -> None:
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for line in lines.splitlines():
        warnings.warn(line, InputWarning, stacklevel=level)


def watched(doing: str, call: Callable[[Any, Any], Any]) -> Any:
    """Runs a long call, which gets a callback that tells it when to stop, and its data.

    Python takes Ctrl-C only on its main thread and between its own steps, so the call runs on
    another. It may outlast the interruption, and so must work on nothing that the caller keeps.
    """
    outcome: Future[Any] = Future()
    stop = ffi.new("uint8_t *")

    def work() -> None:
        try:
            outcome.set_result(call(lib.samplecoord_is_stopped, stop))
        except BaseException as error:  # noqa: BLE001 - The waiting thread raises it.
            outcome.set_exception(error)

    is_seen = "ipykernel" in sys.modules or sys.stderr is not None and sys.stderr.isatty()
    start, line = time.monotonic(), ""
    try:
        threading.Thread(target=work, name="samplecoord").start()
        while not wait([outcome], timeout=0.2).done:
            if is_seen and (seconds := time.monotonic() - start) >= QUIET_SECONDS:
                line = f"samplecoord: {doing}, {seconds:.0f} s"
                print(f"\r{line}", end="", file=sys.stderr, flush=True)
    finally:
        stop[0] = 1
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)
    return outcome.result()
