"""Moves one column between Python and a table of the library."""

import math
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from importlib import import_module
from numbers import Real
from typing import Any

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from ._calls import Error, check, encoded, given
from ._native import ffi, lib

Numbers = NDArray[np.float64]
Cells = Numbers | list[str]

# Past this, a double no longer holds every whole number.
EXACT = 2**53


def text(cell: object) -> str:
    if isinstance(cell, bytes):
        return cell.decode(errors="surrogateescape")
    if isinstance(cell, float | Decimal) and math.isfinite(cell) and cell == int(cell):
        return str(int(cell))
    return "" if cell is None else str(cell)


def joined(cells: list[str]) -> bytes:
    return "\0".join(cells).encode(errors="surrogateescape")


def joined_by_host(series: nw.Series[Any]) -> bytes | None:
    """The same without a Python string for each cell, where the host holds the text as Arrow's."""
    native = series.to_native()
    if series.implementation.is_polars():
        return str(native.fill_null("").str.join("\0").item()).encode()
    if getattr(getattr(native, "dtype", None), "storage", None) == "pyarrow":
        arrow, compute = import_module("pyarrow"), import_module("pyarrow.compute")
        texts = arrow.array(native)
        texts = texts.combine_chunks() if isinstance(texts, arrow.ChunkedArray) else texts
        texts = texts.cast(arrow.large_binary()).fill_null(b"")
        whole = arrow.LargeListArray.from_arrays([0, len(texts)], texts)
        return bytes(compute.binary_join(whole, arrow.scalar(b"\0", texts.type))[0].as_py())
    return None


def cells_of(series: nw.Series[Any], is_measure: bool) -> Numbers | bytes:
    """Numbers with NaN where one is missing, or else texts with a NUL between each two.

    Whole numbers that a double would round go as text, unless they measure something.
    """
    dtype = series.dtype
    if dtype.is_integer() or dtype.is_float() or dtype == nw.Boolean:
        numbers = np.ascontiguousarray(series.cast(nw.Float64).to_numpy())
        # Older pandas gives objects for Arrow's numbers, if some are missing.
        is_plain = numbers.dtype == np.float64
        if is_plain and (is_measure or dtype.is_float() or not (np.abs(numbers) >= EXACT).any()):
            return numbers
    if dtype == nw.String and (texts := joined_by_host(series)) is not None:
        return texts
    cells = series.to_list()
    for row in np.flatnonzero(series.is_null().to_numpy()):
        cells[row] = None
    kinds = set(map(type, cells))
    if kinds == {str}:
        return joined(cells)
    if all(issubclass(kind, Real | Decimal | np.bool_ | timedelta | None) for kind in kinds):
        cells = [own.total_seconds() if isinstance(own, timedelta) else own for own in cells]
        numbers = np.array(cells, dtype=np.float64)
        if is_measure or not (np.abs(numbers) >= EXACT).any():
            return numbers
    return joined(list(map(text, cells)))


def ranks_of(series: nw.Series[Any], categories: Sequence[object]) -> Numbers:
    ranks = {category: rank for rank, category in enumerate(categories)}
    return np.array([ranks.get(cell) for cell in series.to_list()], dtype=np.float64)


def add_numbers(table: Any, name: str, cells: Numbers) -> None:
    values = ffi.from_buffer("double[]", cells)
    check(lib.coord_table_add_numbers(table, encoded(name), values, len(cells)))


def add(table: Any, series: nw.Series[Any], is_measure: bool) -> None:
    name, cells, rows = str(series.name), cells_of(series, is_measure), len(series)
    if not isinstance(cells, bytes):
        return add_numbers(table, name, cells)
    # One buffer with a pointer to each text, since a C string apiece would be far slower.
    texts = np.frombuffer(b"\0%b\0" % cells, np.uint8)
    starts = np.flatnonzero(texts[:-1] == 0) + 1
    if rows and len(starts) != rows:
        row = next(row for row, cell in enumerate(series) if "\0" in text(cell))
        raise Error(f'column "{name}" holds a NUL in row {row}; take that out')
    pointers = ffi.from_buffer("char *[]", starts + texts.ctypes.data)
    return check(lib.coord_table_add_texts(table, encoded(name), pointers, rows))


def read(table: Any) -> dict[str, Cells]:
    rows, is_text, name = ffi.new("size_t *"), ffi.new("int32_t *"), ffi.new("char **")
    columns: dict[str, Cells] = {}
    for column in range(given("size_t", lib.coord_table_get_size, table, rows)):
        check(lib.coord_table_get_column(table, column, name, is_text))
        cells: Cells
        if is_text[0]:
            texts = ffi.new("char *[]", rows[0])
            check(lib.coord_table_get_texts(table, column, texts, rows[0]))
            cells = [own.decode(errors="replace") for own in map(ffi.string, texts)]
        else:
            cells = np.empty(rows[0])
            values = ffi.from_buffer("double[]", cells)
            check(lib.coord_table_get_numbers(table, column, values, rows[0]))
        columns[ffi.string(name[0]).decode()] = cells
    return columns
