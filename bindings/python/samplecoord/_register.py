"""Surveys that are drawn one after another."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from narwhals.typing import IntoDataFrame

from ._columns import Cells
from ._design import Design, FrameT, Scheme, described
from ._display import Summarised, shown
from ._frames import ANY, backend_of, beside, frame_of, snapshot, usual_backend
from ._job import BySurvey, Groups, Job, Names, Options, Statistic, among, for_weights, observed
from ._stored import Stored

Report = Literal[
    "surveys",
    "samples",
    "overlaps",
    "burden",
    "exceptions",
    "register",
    "names",
    "strata",
    "relations",
    "units",
    "fairness",
    "log",
]
SUMMARY = (
    "survey",
    "panel",
    "previous",
    "replaces",
    "within",
    "origin",
    "n",
    "units",
    "strata",
    "births",
    "deaths",
)


class Register(Stored, Summarised):
    """Remembers surveys, so that later ones can keep or avoid them.

    Args:
        seed: It serves for all the surveys. Without one, the register picks one and stores it.
        histories: More give a closer overlap, and a larger file.
        backend: The kind of frame that reports come as. The default is that of the first design
            that it is given, and until then whichever the program has imported.

    >>> import pandas as pd
    >>> design = Design(pd.DataFrame({"firm": range(100)}), id="firm", n=20)
    >>> register = Register(seed=1)
    >>> _ = register.draw("2025", design)
    >>> _ = register.draw("2026", design, keep="2025", rotate=0.25)
    >>> register
    A register with the seed 1 and 1,024 histories
    survey  previous  origin   n  units
      2025             drawn  20    100
      2026      2025   drawn  20    100
    """

    def _read(
        self, kind: str, names: Sequence[str] = (), options: Options | None = None, **each: object
    ) -> dict[str, Cells]:
        if not names and any(own is not None for own in each.values()):
            names = self.surveys
        surveys = [(name, for_weights(name, names, each)) for name in names]
        return Job("report", {"report": kind} | (options or {}), surveys, self._copy())[kind]

    def _frame(self, columns: Mapping[str, Cells]) -> Any:
        return frame_of(columns, self._backend or usual_backend())

    def _summary(self) -> tuple[list[str], Mapping[str, Cells]]:
        whole, surveys = self._read("register"), self._read("surveys")
        seed, histories = whole["seed"][0], shown(whole["histories"][0])
        title = f"A register with the seed {seed} and {histories} histories"
        return [title], {key: surveys[key] for key in SUMMARY if key in surveys}

    @property
    def surveys(self) -> tuple[str, ...]:
        """The names of the surveys, the earliest first."""
        return tuple(map(str, self._read("names")["survey"]))

    def draw(
        self,
        name: str,
        design: Design[FrameT],
        *,
        panel: str | None = None,
        replaces: str | None = None,
        closed: IntoDataFrame | None = None,
        dry_run: bool = False,
        precision: Names | None = None,
        keep: Names | None = None,
        avoid: Names | None = None,
        rotate: float | str | None = None,
        pattern: str | None = None,
        relations: IntoDataFrame | None = None,
        within: str | None = None,
        parent: Names | None = None,
        group: int | Sequence[int] | None = None,
        former: Names | None = None,
        groups: int | Literal["none"] | None = None,
        reserves: int | Literal["none"] | None = None,
        note: str | None = None,
        threads: int | None = None,
        time_limit: float | None = None,
    ) -> FrameT:
        """Draws a survey, and adds it to the register.

        Args:
            name: A name that the register lacks.
            design: A design with a frame and ids.
            panel: The panel that this is the next wave of, or the first. A wave inherits `rotate`,
                `pattern`, `avoid`, `groups` and `reserves`, and "none" ends one.
            replaces: The survey that this one corrects, which becomes void.
            closed: The units that only a survey has found closed, with the design's columns. They
                stay in the draw, and are left off the sample.
            dry_run: Whether to give only the expected overlaps, and change nothing.
            precision: In a dry run, columns whose totals get a standard error, in place of those.
            keep: The surveys to keep, the most important first.
            avoid: The surveys to avoid.
            rotate: The share of the panel or the first kept survey to replace, such as "1/4".
            pattern: A rotation with a rest, such as "2-2-2". After that `keep` alone moves the
                panel on, and `rotate=0` only refreshes it.
            relations: Relations in full: `survey`, `goal` ("keep" or "avoid"), and perhaps
                `priority`, `weight` and `rotate`.
            within: The survey that this is a subsample of, or with `parent` a further stage.
            parent: The columns with each row's id in that survey.
            group: The groups of that survey to lie under. The default is all.
            former: The columns with each unit's earlier id.
            groups: The number of groups to split the sample into, in place of the design's.
            reserves: The same for groups that are released in turn.
            note: Text to store with the survey.
            threads: The strata to work on at once, or 0 for one on each processor.
            time_limit: The seconds after which it gives up.

        Returns:
            The frame, with the columns `NAME` (whether a row is sampled), `pik_NAME` and
            `weight_NAME`, and such others as apply.
        """
        [survey] = described(
            [(design, among(locals(), "name", "threads", "time_limit", "dry_run"))]
        )
        options = {"threads": threads, "time_limit": time_limit, "dry_run": dry_run}
        if dry_run:
            job = Job("draw", options, [(name, survey)], self._copy())
            means: FrameT = frame_of(job["precision" if precision else "overlaps"], design._backend)
            return means
        with self._changing() as handle:
            job = Job("draw", options, [(name, survey)], handle)
            found: FrameT = beside(design._tables["frame"], job["sample"])
        self._backend = self._backend or design._backend
        return found

    def adopt(
        self,
        name: str,
        design: Design[Any],
        sample: IntoDataFrame | str,
        *,
        scheme: Scheme | None = None,
        numbers: str | None = None,
        start: float | None = None,
        direction: Literal[1, -1] | None = None,
        reruns: IntoDataFrame | None = None,
        panel: str | None = None,
        keep: str | None = None,
        pattern: str | None = None,
        within: str | None = None,
        parent: Names | None = None,
        group: int | Sequence[int] | None = None,
        former: Names | None = None,
        groups: int | Literal["none"] | None = None,
        reserves: int | Literal["none"] | None = None,
        note: str | None = None,
        time_limit: float | None = None,
    ) -> None:
        """Adds a sample that is in the field. The options that it shares are as in `draw`.

        Args:
            design: The design that it was drawn by, with the whole frame as it was then.
            sample: A frame with its ids, or a column of flags in the design's frame.
            scheme: How it was drawn.
            numbers: The column of permanent random numbers that it was drawn from.
            start: Where among those the selection began.
            direction: Whether it went up or down from there.
            reruns: Other runs of the program that drew it: `replicate`, from 1, and the id.
            keep: The wave before it.

        >>> import pandas as pd
        >>> design = Design(pd.DataFrame({"firm": range(10)}), id="firm", n=2)
        >>> register = Register(seed=1)
        >>> register.adopt("2025", design, pd.DataFrame({"firm": [3, 8]}), scheme="systematic")
        >>> drawn = register.draw("2026", design, keep="2025")
        >>> drawn[drawn["2026"]]["firm"].to_list()
        [3, 8]
        """
        [survey] = described([(design, among(locals(), "name", "time_limit"))])
        with self._changing() as handle:
            Job("adopt", {"time_limit": time_limit}, [(name, survey)], handle)
        self._backend = self._backend or design._backend

    def allocate(
        self,
        design: Design[FrameT],
        *,
        within: str,
        parent: Names | None = None,
        group: int | Sequence[int] | None = None,
    ) -> FrameT:
        """What `Design.allocate` gives, for a design that is to be drawn within a survey."""
        [survey] = described([(design, among(locals()))])
        sizes = Job("allocate", {}, [("design", survey)], self._copy())["sizes"]
        found: FrameT = frame_of(sizes, design._backend, ANY)
        return found

    def samples(self, *names: str) -> Any:
        """A row for each unit by rising `id`, for the named surveys of one stage, or for all."""
        return self.report("units", *names)

    def report(self, kind: Report = "surveys", *names: str, group: Groups | None = None) -> Any:
        """One of the library's reports, about the named surveys or all.

        `group` restricts the report "samples" to some groups, with the right weights.

        >>> import polars as pl
        >>> design = Design(pl.DataFrame({"firm": range(10)}), id="firm", n=5)
        >>> register = Register(seed=1)
        >>> _ = register.draw("wages", design), register.draw("prices", design, avoid="wages")
        >>> register.report("overlaps").select("earlier", "survey", "shared").rows()
        [('wages', 'prices', 0)]
        """
        return self._frame(self._read(kind, names, group=group))

    def weights(
        self,
        *names: str,
        replicates: int = 200,
        group: Groups | None = None,
        responded: BySurvey[IntoDataFrame] | None = None,
        id: BySurvey[Names] | None = None,
        time_limit: float | None = None,
    ) -> Any:
        """Replicate weights that are coordinated across the named surveys, or all.

        Args:
            responded: The respondents' ids, or every sampled unit with the column `responded`
                and perhaps `class` and `size`. The weights are then raised for nonresponse.
            id: The columns of ids there, unless that is `id` or the only other column.
            time_limit: The seconds after which it gives up.

        Returns:
            A row for each respondent of each survey: `survey`, `id`, `weight`, `rep_1` onwards,
            `scale` and `df`. The variance of an estimate is `scale` times the sum of its
            replicates' squared distances from it, on `df` degrees of freedom.
        """
        each = {"group": group, "responded": responded, "id": id}
        options: Options = {"replicates": replicates, "time_limit": time_limit}
        return self._frame(self._read("weights", names, options, **each))

    def estimate(
        self,
        data: Mapping[str, FrameT],
        value: BySurvey[Names],
        *,
        id: BySurvey[Names] | None = None,
        cluster: BySurvey[Names] | None = None,
        statistic: Statistic | None = None,
        denominator: BySurvey[str] | None = None,
        relative: bool = False,
        domain: BySurvey[str] | None = None,
        group: Groups | None = None,
        responded: BySurvey[IntoDataFrame] | None = None,
        nonresponse: bool = False,
        time_limit: float | None = None,
    ) -> FrameT:
        """Estimates the level in one survey, or the change from one to another.

        An option that differs between the surveys is a dict by their names.

        Args:
            data: Under each survey's name, a frame with a row for each sampled unit. Other rows
                are not read. The survey before comes first.
            value: The columns to estimate.
            id: The columns with the ids, unless that is `id`.
            cluster: The columns that tell each row's unit, where a unit has several rows. The
                default is the survey's own `cluster`.
            statistic: The default is "ratio" with a `denominator`, and else "total".
            denominator: The column to divide by, for a ratio of totals.
            relative: Whether the change is a share of the level before.
            domain: A column whose labels each get an estimate.
            group: The groups to restrict the samples to.
            responded: Who responded, as in `weights`.
            nonresponse: Whether a sampled unit with no row, or with a missing value, is a
                nonrespondent. Otherwise only those that `responded` names may have those.
            time_limit: The seconds after which it gives up.

        Returns:
            A row for each `value` and `domain`, with the `level` or `change`, its standard error
            `se` and the degrees of freedom `df`. A change also has `before`, `se_before`, `after`,
            `se_after`, and `se_independent`, which independent samples would have had.

        >>> import polars as pl
        >>> firms = pl.DataFrame({"id": range(100), "sales": range(100)})
        >>> register, design = Register(seed=1), Design(firms, id="id", n=20)
        >>> _ = register.draw("2025", design), register.draw("2026", design, keep="2025")
        >>> data = {"2025": firms, "2026": firms.with_columns(pl.col("sales") + 3)}
        >>> found = register.estimate(data, "sales", statistic="mean")
        >>> found.select(pl.col("change", "se").round(4)).rows()
        [(3.0, 0.0)]
        """
        surveys = observed(data, **among(locals(), "data", "statistic", "relative", "time_limit"))
        options = {"statistic": statistic, "relative": relative, "time_limit": time_limit}
        columns = Job("estimate", options, surveys.items(), self._copy())["estimates"]
        found: FrameT = frame_of(columns, backend_of(snapshot(next(iter(data.values())), "data")))
        return found
