"""The life of a register: its making, its file, its pickle, and how it is changed."""

import datetime
import os
import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Integral
from typing import Any, Literal, Self
from weakref import WeakSet

from ._calls import Error, check, encoded, given, owned, warn, watched, worded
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
    def _from_file(cls, read: Any, path: Path, backend: Backend | None) -> Self:
        name, register = encoded(os.fsdecode(path)), cls.__new__(cls)

        def call(*progress: Any) -> tuple[Any, str]:
            handle = owned("register", read, name, *progress)
            return handle, worded(lib.coord_last_warning_tagged(), ())

        handle, doubts = watched("load", call)
        register._hold(handle, backend)
        warn(doubts)
        return register

    @classmethod
    def load(cls, path: Path, *, in_memory: bool = False, backend: Backend | None = None) -> Self:
        """Opens a register's file, whichever binding wrote it.

        Each survey stays in the file until a call needs it. With `in_memory` all is read and
        checked now, and the file is never needed again.
        """
        read = lib.coord_register_read if in_memory else lib.coord_register_open
        return cls._from_file(read, path, backend)

    @classmethod
    def check(cls, path: Path, *, backend: Backend | None = None) -> Self:
        """Opens a register's file, after reading and checking every byte of it."""
        return cls._from_file(lib.coord_register_check, path, backend)

    @classmethod
    def salvage(cls, path: Path, *, backend: Backend | None = None) -> Self:
        """The surveys of a damaged file, up to the first that is not whole. Save them elsewhere."""
        return cls._from_file(lib.coord_register_salvage, path, backend)

    @classmethod
    @contextmanager
    def turn(cls, path: Path, *, backend: Backend | None = None) -> Iterator[Self]:
        """Waits for a shared register, and gives it. Other writers wait until the block ends.

        What the block has changed is then saved, unless it raised an error.
        """
        name = encoded(os.fsdecode(path))
        turn = watched("wait", lambda *stop: owned("turn", lib.coord_turn_wait, name, *stop))
        try:
            register = cls.load(path, backend=backend)
            yield register
        except BaseException:
            # A traceback would keep the turn alive, and everyone else waiting.
            ffi.release(turn)
            raise
        # Nobody else has written meanwhile, so whatever the file loses was withdrawn here.
        handle = register._copy()
        watched("save", lambda *stop: check(lib.coord_turn_write(turn, handle, 1, *stop)))

    def save(self, path: Path, *, overwrite: bool = False) -> None:
        """Adds to a file what it lacks of this register. No failure leaves it half written.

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

    def shed(
        self, *names: str, force: bool = False, before: datetime.date | str | None = None
    ) -> tuple[str, ...]:
        """Frees the room of some surveys, and tells which are shed.

        Their samples stay, but none can be kept or avoided, and their standard errors go with them.
        Without `force`, it refuses what a panel or a further stage still needs, and leaves whole
        each wave that shows who has served in a panel. In place of names, `before` takes all that
        were added before that day, apart from those that are still needed.
        """
        day = f"{before:%Y-%m-%d}" if isinstance(before, datetime.date) else before
        with self._changing() as handle:
            surveys: list[tuple[str, dict[str, Any]]] = [(str(name), {}) for name in names]
            found = Job("shed", {"force": force, "before": day}, surveys, handle)["shed"]
        return tuple(str(name) for name, is_shed in zip(*found.values(), strict=True) if is_shed)


LIVE: WeakSet[Stored] = WeakSet()


def free_locks() -> None:
    """A child has none of the threads that held them, and each register as it was before."""
    for register in LIVE:
        register._make_locks()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=free_locks)
