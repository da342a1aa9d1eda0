"""Surveys that are drawn together."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Generic, Literal

import narwhals as nw
from narwhals.typing import IntoDataFrame

from ._calls import Error, owned
from ._columns import Cells
from ._design import Design, FrameT, Scheme, described, shared_frames
from ._display import Summarised, shown
from ._frames import beside, column, frame_of, snapshot
from ._job import (
    BySurvey,
    Groups,
    Job,
    Names,
    Options,
    Statistic,
    for_weights,
    observed,
    with_tables,
)
from ._native import lib

Method = Literal["method2", "nearest", "method1", "ipf", "transport", "successive"]


class Plan(Summarised, Generic[FrameT]):
    """Surveys that are drawn together. `coordinate` makes one.

    It is solved when it is first used, and keeps the solution for later calls. A pickle has only
    the designs, and any pairs that were loaded.
    """

    def __init__(self, designs: dict[str, Design[FrameT]], options: Options, old: Options) -> None:
        self._designs, self._options, self._old = designs, options, old

    def __getstate__(self) -> Options:
        return {key: own for key, own in vars(self).items() if key != "_prepared"}

    @cached_property
    def _prepared(self) -> tuple[Options, dict[str, Options], Any]:
        """The job's options, each survey's, and a job of the library that keeps their plan."""
        designs = enumerate(self._designs.values())
        surveys = described([(own, {} if place else self._old) for place, own in designs])
        by_name = dict(zip(self._designs, surveys, strict=True))
        return with_tables(self._options), by_name, owned("job", lib.coord_job_new)

    def _run(self, verb: str, more: Mapping[str, Options] = {}, **options: object) -> Job:
        if odd := [name for name in more if name not in self._designs]:
            raise Error(f"there is no survey {odd[0]!r}; the plan has {list(self._designs)}")
        common, surveys, keeper = self._prepared
        named = [(name, own | more.get(name, {})) for name, own in surveys.items()]
        return Job(verb, common | options, named, keeper=keeper)

    def _labels(self) -> dict[str, "nw.Series[Any]"]:
        """For each column of the pairs, the labels of that design's samples."""
        tables = [design._tables.get("samples") for design in self._designs.values()]
        lists = [column(own, "sample") for own in tables if own is not None]
        if len(tables) != 2 or len(lists) != 2:
            raise Error("only two listed designs have pairs of samples; for others keep the seed")
        return {
            "first": lists[0].unique(maintain_order=True),
            "second": lists[1].unique(maintain_order=True),
        }

    def _frame(self, columns: Mapping[str, Cells]) -> FrameT:
        found: FrameT = frame_of(columns, next(iter(self._designs.values()))._backend)
        return found

    def _summary(self) -> tuple[list[str], Mapping[str, Cells]]:
        title = f"A plan for the {'least' if self._options['goal'] == 'min' else 'most'} overlap"
        try:
            job = self._run("solve")
        except Error as error:
            return [title, f"It cannot be solved: {error}"], {}
        figures, surveys = (
            {key: shown(own[0]) for key, own in job["figures"].items()},
            job["surveys"],
        )
        del surveys["column"]
        overlap = (
            "Expected overlap {expected_overlap}, bound {bound}, independent {independent_overlap}"
        )
        return [title, overlap.format_map(figures)], surveys

    def draw(self, seed: int) -> FrameT:
        """Draws the samples. From frame designs, a seed gives the same ones in every release.

        Returns:
            A row for each unit, with `NAME` (whether it is sampled), `pik_NAME` and `weight_NAME`
            for each survey. These follow the frame's own columns if all the surveys have one
            frame, and else the column `id`.

        >>> import polars as pl
        >>> design = Design(pl.DataFrame({"firm": range(10)}), n=5)
        >>> samples = coordinate(a=design, b=design, goal="min").draw(seed=1)
        >>> samples.columns
        ['firm', 'a', 'pik_a', 'weight_a', 'b', 'pik_b', 'weight_b']
        >>> samples.filter(pl.col("a") & pl.col("b")).height
        0
        """
        job = self._run("draw", seed=seed, tables="sample")
        designs = list(self._designs.values())
        frames = shared_frames(designs)
        is_shared = [len(places) for _, places in frames] == [len(designs)]
        try:
            rows = job["rows"]
        except Error:
            # The library has matched the frames by row.
            rows = {}
        if "id" in rows or not is_shared:
            return self._frame({key: rows[key] for key in rows if key == "id"} | job["sample"])
        found: FrameT = beside(frames[0][0], job["sample"])
        return found

    def report(self, kind: Literal["surveys", "figures", "plan", "rows"] = "surveys") -> FrameT:
        """Describes the plan.

        "surveys" has a row for each survey, and "figures" one with the expected overlap and its
        bound. "plan" has the probability of each pair of listed samples. "rows" has each unit's
        position in each frame.

        >>> import polars as pl
        >>> design = Design(pl.DataFrame({"firm": range(10)}), n=5)
        >>> coordinate(a=design, b=design).report("figures")["independent_overlap"].item()
        2.5
        """
        found = self._frame(self._run("match" if kind == "rows" else "solve")[kind])
        if kind != "plan":
            return found
        pairs: nw.DataFrame[Any] = nw.from_native(found, eager_only=True)
        for side, labels in self._labels().items():
            labelled = labels[pairs[side].to_list()].to_list()
            pairs = pairs.with_columns(nw.new_series(side, labelled, backend=pairs.implementation))
        found = pairs.to_native()
        return found

    def load(self, pairs: IntoDataFrame) -> "Plan[FrameT]":
        """The plan for these listed designs that has the pairs of an earlier `report("plan")`.

        It is checked and not solved, so each seed draws what it drew then, in any release.

        >>> import polars as pl
        >>> design = Design(samples=pl.DataFrame({"sample": ["x", "y"], "id": [1, 2], "prob": 0.5}))
        >>> pairs = coordinate(a=design, b=design, goal="min").report("plan")
        >>> coordinate(a=design, b=design).load(pairs).report("figures")["expected_overlap"].item()
        0.0
        """
        given = snapshot(pairs, "pairs")
        for side, labels in self._labels().items():
            places = {label: place for place, label in enumerate(labels.to_list())}
            cells = column(given, side)
            if odd := [label for label in cells.to_list() if label not in places]:
                raise Error(f"the pairs have the {side} sample {odd[0]!r}, which its list lacks")
            numbers = [places[label] for label in cells.to_list()]
            given = given.with_columns(
                nw.new_series(cells.name, numbers, backend=given.implementation)
            )
        return Plan(self._designs, self._options | {"plan": given.to_native()}, self._old)

    def weights(
        self,
        seed: int,
        *,
        replicates: int = 200,
        group: Groups | None = None,
        responded: BySurvey[IntoDataFrame] | None = None,
    ) -> FrameT:
        """The replicate weights of the samples that `seed` draws, as in `Register.weights`."""
        each = {"group": group, "responded": responded}
        more = {name: for_weights(name, self._designs, each) for name in self._designs}
        return self._frame(self._run("weigh", more, seed=seed, replicates=replicates)["weights"])

    def estimate(
        self,
        data: Mapping[str, IntoDataFrame],
        value: BySurvey[Names],
        *,
        seed: int,
        statistic: Statistic | None = None,
        denominator: BySurvey[str] | None = None,
        relative: bool = False,
        domain: BySurvey[str] | None = None,
        group: Groups | None = None,
        responded: BySurvey[IntoDataFrame] | None = None,
        nonresponse: bool = False,
    ) -> FrameT:
        """Estimates from the samples that `seed` draws, as `Register.estimate` does.

        The data have the designs' ids, or else the frame's rows.

        >>> import polars as pl
        >>> firms = pl.DataFrame({"firm": range(10), "y0": range(10), "y1": range(2, 12)})
        >>> plan = coordinate(a=Design(firms, n=5), b=Design(firms, n=5))
        >>> plan.estimate({"a": firms, "b": firms}, {"a": "y0", "b": "y1"}, seed=1)["change"].item()
        20.0
        """
        each = {"group": group, "responded": responded, "nonresponse": nonresponse}
        more = observed(data, value=value, denominator=denominator, domain=domain, **each)
        before = next(iter(more), None)
        job = self._run(
            "estimate",
            more,
            seed=seed,
            statistic=statistic,
            relative=relative,
            before=before,
            tables="estimates",
        )
        return self._frame(job["estimates"])


def coordinate(
    designs: Mapping[str, Design[FrameT]] | None = None,
    /,
    *,
    goal: Literal["max", "min"] = "max",
    method: Method | None = None,
    sample: IntoDataFrame | str | None = None,
    scheme: Scheme | None = None,
    time_limit: float | None = None,
    **named: Design[FrameT],
) -> Plan[FrameT]:
    """Plans surveys together, so that they share as many units as possible, or as few.

    Args:
        designs: Each survey under its name. Names that are identifiers may be keywords instead.
        goal: "max" for two surveys, or "min" for any number.
        method: The default is "successive" with a `sample`, "nearest" for listed designs, and
            else "method2".
        sample: The first survey's sample, if it is in the field: a frame with its ids, or a
            column of flags. The second is then drawn given it.
        scheme: How that sample was drawn.
        time_limit: The seconds after which a call gives up.

    >>> import pandas as pd
    >>> towns = pd.DataFrame({"before": [1, 1, 1, 1], "now": [1, 3, 1, 3]})
    >>> coordinate(old=Design(towns, size="before", n=2), new=Design(towns, size="now", n=2))
    A plan for the most overlap
    Expected overlap 1.5, bound 1.5, independent 1
    survey  n  units
       old  2      4
       new  2      4
    """
    if designs is not None and not isinstance(designs, Mapping):
        raise Error("give each design a name, as in coordinate(old=one, new=other)")
    surveys = {**(designs or {}), **named}
    if not surveys or len(surveys) < len(designs or {}) + len(named):
        raise Error("give one design or more, each under a name of its own")
    for name, design in surveys.items():
        if not isinstance(design, Design):
            raise Error(f"{name}= is of the type {type(design).__name__}; give a Design")
    if sample is not None and not isinstance(sample, str):
        sample = snapshot(sample, "sample").to_native()
    options = {"goal": goal, "method": method, "time_limit": time_limit}
    return Plan(surveys, options, {"sample": sample, "scheme": scheme})
