"""The life of a register: its making, its file, its pickle, and how it is changed."""

import os
import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Integral
from typing import Any, Literal, Self
from weakref import WeakSet

from ._calls import Error, check, encoded, given, owned, watched
from ._frames import BACKENDS
from ._job import Job
from ._native import ffi, lib

Backend = Literal["pandas", "polars"]
Path = str | os.PathLike[str]


def natural(value: object, option: str, least: int) -> int:
    if not isinstance(value, Integral) or not least <= int(value) < 2**64:
        raise Error(f"{option}= is {value!r}; give a whole number from {least}, below 2**64")
    return int(value)


class Stored:
    def __init__(
        self, seed: int | None = None, *, histories: int = 1024, backend: Backend | None = None
    ) -> None:
        number = secrets.randbits(53) if seed is None else natural(seed, "seed", 0)
        count = natural(histories, "histories", 1)
        self._hold(owned("register", lib.coord_register_new, number, count), backend)

    def _hold(self, handle: Any, backend: str | None) -> None:
        if backend not in (None, *BACKENDS):
            raise Error(f'backend= is {backend!r}; give "pandas" or "polars"')
        self._handle, self._backend = handle, backend
        self._make_locks()
        LIVE.add(self)

    def _make_locks(self) -> None:
        self._lock, self._saving = threading.Lock(), threading.Lock()

    def _copy(self) -> Any:
        """A copy takes almost no time or room, and no other thread can reach it."""
        return owned("register", lib.coord_register_copy, self._handle)

    @contextmanager
    def _changing(self) -> Iterator[Any]:
        """Gives a copy, which takes the register's place unless anything is raised."""
        with self._lock:
            handle = self._copy()
            yield handle
            self._handle = handle

    def __getstate__(self) -> dict[str, Any]:
        handle = self._copy()
        saved = bytearray(given("size_t", lib.coord_register_size, handle))
        check(lib.coord_register_save(handle, ffi.from_buffer("uint8_t[]", saved), len(saved)))
        return {"saved": saved, "backend": self._backend}

    def __setstate__(self, state: dict[str, Any]) -> None:
        saved = ffi.from_buffer("uint8_t[]", state["saved"])
        self._hold(owned("register", lib.coord_register_load, saved, len(saved)), state["backend"])

    @classmethod
    def load(cls, path: Path, *, backend: Backend | None = None) -> Self:
        """Opens a register's file, whichever binding wrote it."""
        name, register = encoded(os.fsdecode(path)), cls.__new__(cls)

        def read(*progress: Any) -> Any:
            return owned("register", lib.coord_register_read, name, *progress)

        register._hold(watched("load", read), backend)
        return register

    def save(self, path: Path, *, overwrite: bool = False) -> None:
        """Writes the register's file, which no failure leaves half written.

        It refuses to lose a survey that the file has. Give `overwrite` after a withdrawal.
        """
        name = encoded(os.fsdecode(path))
        write = lib.coord_register_overwrite if overwrite else lib.coord_register_write
        # Threads take turns, or an older copy could be written after a newer one, and be refused.
        with self._saving:
            handle = self._copy()
            watched("save", lambda *progress: check(write(handle, name, *progress)))

    def withdraw(self, name: str) -> None:
        """Takes back the last survey, to correct it. Never do so for the units that it drew."""
        with self._changing() as handle:
            check(lib.coord_register_withdraw(handle, encoded(str(name))))

    def shed(self, *names: str, force: bool = False) -> None:
        """Frees the room of some surveys. Their samples stay, but none can be kept or avoided.

        Without `force`, it refuses what a panel or a further stage still needs, and leaves whole
        each wave that shows who has served in a panel.
        """
        with self._changing() as handle:
            Job("shed", {"force": force}, [(str(name), {}) for name in names], handle)


LIVE: WeakSet[Stored] = WeakSet()


def free_locks() -> None:
    """A child has none of the threads that held them, and each register as it was before."""
    for register in LIVE:
        register._make_locks()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=free_locks)
