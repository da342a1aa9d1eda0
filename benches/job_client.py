"""Runs jobs on tables of numbers through the C API, for the benchmarks."""

import ctypes
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .client import LIBRARY, Reals, call
from .register_client import Register

Columns = Mapping[str, ArrayLike]
Table = dict[str, Reals]


def set_table(job: ctypes.c_void_p, option: bytes, columns: Columns) -> None:
    table = ctypes.c_void_p()
    call("table_new", ctypes.byref(table))
    for name, cells in columns.items():
        numbers = np.ascontiguousarray(cells, float)
        call("table_add_numbers", table, name.encode(), numbers, len(numbers))
    call("job_set_table", job, option, table)
    LIBRARY.coord_table_free(table)


def run(
    verb: str,
    register: Register | None,
    options: str,
    frame: Columns | None,
    result: str,
    tables: Sequence[Columns] = (),
) -> Table:
    """`options` has words such as "name=a n=2", and each * takes the next of `tables`.

    The result has its columns of numbers.
    """
    job, table, unused = ctypes.c_void_p(), ctypes.c_void_p(), iter(tables)
    call("job_new", ctypes.byref(job))
    if frame is not None:
        set_table(job, b"frame", frame)
    for option, value in (word.encode().split(b"=") for word in options.split()):
        if value == b"*":
            set_table(job, option, next(unused))
        elif value.isdigit():
            call("job_set_number", job, option, ctypes.c_double(int(value)))
        else:
            call("job_set_text", job, option, value)
    call("job_run", job, verb.encode(), register.handle if register else None)
    columns: Table = {}
    if result:
        call("job_get_table", job, result.encode(), ctypes.byref(table))
        columns = read(table)
        LIBRARY.coord_table_free(table)
    LIBRARY.coord_job_free(job)
    return columns


def read(table: ctypes.c_void_p) -> Table:
    rows, count, columns = ctypes.c_size_t(), ctypes.c_size_t(), {}
    call("table_get_size", table, ctypes.byref(rows), ctypes.byref(count))
    for column in range(count.value):
        name, is_text = ctypes.c_char_p(), ctypes.c_int32()
        call(
            "table_get_column", table, column, ctypes.byref(name), ctypes.byref(is_text)
        )
        if not is_text:
            numbers = columns[(name.value or b"").decode()] = np.empty(rows.value)
            call("table_get_numbers", table, column, numbers, rows.value)
    return columns


def draw(register: Register, name: str, frame: Columns, options: str) -> Reals:
    """The weight of each row, whose id is in the column `id`."""
    table = run("draw", register, f"name={name} id=id {options}", frame, "sample")
    return table[f"weight_{name}"]


def weights(
    register: Register, surveys: str, sizes: Sequence[int]
) -> tuple[list[tuple[Reals, Reals]], float]:
    """For each part of these sizes its ids and 101 weights, the sample's own first; and the scale."""
    table = run(
        "report", register, f"report=weights replicates=100 {surveys}", None, "weights"
    )
    rows = np.array([table["weight"], *(table[f"rep_{r}"] for r in range(1, 101))])
    ends = np.cumsum(sizes)
    parts = zip(np.split(table["id"], ends), np.split(rows, ends, axis=1), strict=True)
    return list(parts), float(table["scale"][0])
