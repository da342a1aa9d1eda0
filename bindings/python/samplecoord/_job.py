"""Runs a verb of the library's layer of tables."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from numbers import Integral, Real
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np

from ._calls import Error, check, encoded, owned, warn, watched, worded
from ._columns import EXACT, Cells, read
from ._frames import snapshot, table_of
from ._native import ffi, lib

T = TypeVar("T")
Options = dict[str, Any]
Names = str | Sequence[str]
# One value for all surveys, or one under the name of each.
BySurvey: TypeAlias = T | Mapping[str, T]
Groups = BySurvey[int | Sequence[int]]
Statistic = Literal["total", "mean", "ratio"]

LISTS = ("numbers", "texts", "labels", "measures", "sort_keys")


@cache
def kinds() -> dict[str, str]:
    """What each option takes, as the library tells it."""
    options = Job("options", {}, [])["options"]
    return dict(zip(map(str, options["option"]), map(str, options["takes"]), strict=True))


def taking(*wanted: str) -> list[str]:
    return [option for option, kind in kinds().items() if kind in wanted]


def among(arguments: Options, *left_out: str) -> Options:
    """Those of a function's arguments that are options of the library."""
    return {key: own for key, own in arguments.items() if key in kinds() and key not in left_out}


def items(option: str, value: Any) -> list[Any]:
    """An option's items, of which None has none."""
    is_list = isinstance(value, list | tuple | range) and kinds().get(option) in LISTS
    found = list(value) if is_list else [value]
    for item in found:
        if not isinstance(item, str | Real | np.bool_ | ffi.CData | None):
            remedy = "a number, a word, or the name of a column"
            if option in ("n", "rate"):
                remedy = "a number, the name of a column, or a frame by stratum as sizes="
            raise Error(f"{option}= is of the type {type(item).__name__}; give {remedy}")
    return [item for item in found if item is not None]


def named(surveys: Iterable[Options], *options: str) -> list[str]:
    """The columns that some options of these surveys name."""
    return [str(item) for own in surveys for key in options for item in items(key, own.get(key))]


def table(native: object, option: str) -> Any:
    return None if native is None else table_of(snapshot(native, option))


def with_tables(options: Options) -> Options:
    """The options, with a table of the library in place of each data frame."""

    def is_frame(option: str, value: object) -> bool:
        kind = kinds().get(option)
        return kind == "table" or kind == "sample" and not isinstance(value, str)

    return {key: table(own, key) if is_frame(key, own) else own for key, own in options.items()}


def for_survey(name: str, surveys: Iterable[str], options: Options) -> Options:
    """One survey's share of options that may differ between the surveys."""
    for option, value in options.items():
        if isinstance(value, Mapping) and (odd := [own for own in value if own not in surveys]):
            raise Error(f"{option}= has the key {odd[0]!r}; its keys are among {list(surveys)}")
    return {key: own.get(name) if isinstance(own, Mapping) else own for key, own in options.items()}


def for_weights(name: str, surveys: Iterable[str], options: Options) -> Options:
    """The same where they may have a frame that says who responded."""
    return with_tables(for_survey(name, surveys, options))


def observed(data: Mapping[str, Any], **options: Any) -> dict[str, Options]:
    """The options of each survey in an estimate."""
    if not isinstance(data, Mapping):
        raise Error('give the data under the name of each survey, as in {"2026": answers}')
    found = {name: for_weights(name, data, options) for name in data}
    for name, own in found.items():
        measures = named([own], "value", "denominator")
        own["data"] = table_of(snapshot(data[name], "data"), measures=measures)
    return found


def set_option(job: Any, option: str, value: Any) -> None:
    name = option.encode()
    if isinstance(value, ffi.CData):
        check(lib.coord_job_set_table(job, name, value))
    elif isinstance(value, str) or isinstance(value, Integral) and abs(int(value)) > EXACT:
        check(lib.coord_job_set_text(job, name, encoded(str(value))))
    else:
        check(lib.coord_job_set_number(job, name, float(value)))


class Job:
    """A verb that has run on some options, and on surveys that each have their own."""

    def __init__(
        self,
        verb: str,
        options: Options,
        surveys: Iterable[tuple[str, Options]],
        register: Any = ffi.NULL,
        keeper: Any = None,
    ) -> None:
        """`keeper` is another job of the library, which keeps the plan for later ones."""
        job = self._job = owned("job", lib.coord_job_new)
        if keeper is not None:
            check(lib.coord_job_share_plan(job, keeper))
        pairs, names = list(options.items()), []
        for name, own in surveys:
            if not isinstance(name, str):
                raise Error(f"a survey's name is {name!r}; give it as text")
            pairs += [("name", name), *own.items()]
            names.append(name)
        for option, value in pairs:
            for item in items(option, value):
                set_option(job, option, item)

        def run(*progress: Any) -> str:
            check(lib.coord_job_set_progress(job, *progress))
            check(lib.coord_job_run(job, verb.encode(), register), names)
            return worded(lib.coord_last_warning_tagged(), names)

        warn(watched(verb, run))

    def __getitem__(self, name: str) -> dict[str, Cells]:
        return read(owned("table", lib.coord_job_get_table, self._job, encoded(name)))
