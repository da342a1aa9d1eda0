"""Turns the caller's data frames into tables of the library, and its tables into such frames."""

import importlib.util
import re
import sys
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import narwhals as nw
import numpy as np

from ._calls import Error, encoded, given, owned
from ._columns import Cells, add, add_numbers, ranks_of
from ._native import lib

Frame = nw.DataFrame[Any]

BACKENDS = ("pandas", "polars")
# The library has one kind of number. These columns come back as integers, where they can.
COUNTS = re.compile(
    "id|domain|row|first|second|stratum|order|key|wave|group|groups|stage|priority|shed|n|units"
    "|strata|variable_size_strata|births|deaths|shared|drawn|times|histories|surveys|cluster"
    "|(wave|group|order)_.*"
)
ANY = re.compile(".*")


def snapshot(native: object, option: str) -> Frame:
    """The frame as it is now, whatever its owner does to it later."""
    try:
        frame = nw.from_native(native, eager_only=True, pass_through=True)
    except nw.exceptions.DuplicateError as error:
        raise Error(f"{option}= has two columns of one name; rename one. {error}") from None
    if not isinstance(frame, nw.DataFrame):
        remedy = "collect() it" if hasattr(native, "collect") else "give a pandas or polars frame"
        raise Error(f"{option}= is of the type {type(native).__name__}; {remedy}")
    return copied(frame)


def copied(frame: Frame) -> Frame:
    # From version 3, pandas copies cells only when they are written to, as polars does.
    if backend_of(frame) == "pandas" and int(sys.modules["pandas"].__version__.split(".")[0]) >= 3:
        shallow: Frame = nw.from_native(frame.to_native().copy(deep=False), eager_only=True)
        return shallow
    return frame.clone()


def column(frame: Frame, name: str) -> "nw.Series[Any]":
    """The column that the library would find under this name."""
    headings = owned("table", lib.coord_table_new)
    for own in frame.columns:
        add_numbers(headings, str(own), np.empty(0))
    try:
        place = given("size_t", lib.coord_table_find_column, headings, encoded(name))
    except Error:
        if name in getattr(nw.maybe_get_index(frame), "names", ()):
            raise Error(f'"{name}" is in the index; make it a column with reset_index()') from None
        raise
    return frame.get_column(frame.columns[place])


def sort_key(frame: Frame, name: str) -> str:
    """Ordered categories sort by their rank, which gets a column of its own."""
    return f"{name} (rank)" if column(frame, name).dtype == nw.Enum else name


def table_of(
    frame: Frame,
    names: Iterable[str] | None = None,
    measures: Iterable[str] = (),
    orders: Collection[str] = (),
) -> Any:
    """A table with the named columns or with all, and with some measures and sort keys."""
    table = owned("table", lib.coord_table_new)
    plain = frame.columns if names is None else [column(frame, name).name for name in names]
    is_measure = dict.fromkeys(plain, False)
    for name in measures:
        is_measure[column(frame, name).name] = True
    for name in dict.fromkeys(orders):
        series = column(frame, name)
        if isinstance(series.dtype, nw.Enum):
            add_numbers(table, sort_key(frame, name), ranks_of(series, series.dtype.categories))
        else:
            is_measure.setdefault(series.name, True)
    if not is_measure and not orders:
        # A design may name no column, and the library counts rows by the first.
        add_numbers(table, "", np.zeros(len(frame)))
    for name, flag in is_measure.items():
        add(table, frame.get_column(name), flag)
    return table


def backend_of(frame: Frame) -> str:
    return str(frame.implementation.value)


def usual_backend() -> str:
    """The kind of frame that the program has imported, or else one that is installed."""
    for name in sorted(BACKENDS, key=lambda name: name not in sys.modules):
        if importlib.util.find_spec(name):
            return name
    raise Error("a table comes as a data frame; install pandas or polars")


def series_of(
    name: str, columns: Mapping[str, Cells], backend: Any, counts: re.Pattern[str] = COUNTS
) -> "nw.Series[Any]":
    cells = columns[name]
    if isinstance(cells, list):
        return nw.new_series(name, [own or None for own in cells], nw.String, backend=backend)
    if f"pik_{name}" in columns:
        return nw.new_series(name, cells == 1, backend=backend)
    if counts.fullmatch(name) and (cells == np.floor(cells)).all():
        return nw.new_series(name, cells.astype(np.int64), backend=backend)
    series = nw.new_series(name, cells, backend=backend)
    return series.fill_nan(None) if np.isnan(cells).any() else series


def frame_of(columns: Mapping[str, Cells], backend: Any, counts: re.Pattern[str] = COUNTS) -> Any:
    first, *rest = (series_of(name, columns, backend, counts) for name in columns)
    return first.to_frame().with_columns(rest).to_native()


def beside(frame: Frame, columns: Mapping[str, Cells]) -> Any:
    """The frame with more columns, which go by position whatever its index is."""

    def free(name: str, taken: Collection[str]) -> str:
        return free(f"frame_{name}", taken) if name in taken else name

    clashes = [name for name in columns if name in frame.columns]
    frame = copied(frame).rename({name: free(name, [*columns, *frame.columns]) for name in clashes})
    series = [series_of(name, columns, backend_of(frame)) for name in columns]
    return frame.with_columns(series).to_native()
