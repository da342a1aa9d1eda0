"""A survey, described by the columns of its frame."""

from collections.abc import Sequence
from typing import Any, Generic, Literal, TypeVar

from narwhals.typing import IntoDataFrame

from ._calls import Error
from ._frames import ANY, Frame, backend_of, beside, frame_of, snapshot, sort_key, table_of
from ._job import Job, Names, Options, named, taking, with_tables

FrameT = TypeVar("FrameT", bound=IntoDataFrame)
Scheme = Literal[
    "simple_random",
    "systematic",
    "sampford",
    "max_entropy",
    "poisson",
    "pareto",
    "sequential_poisson",
]


class Design(Generic[FrameT]):
    """A survey: its frame, and how likely each unit is to be drawn.

    It keeps the frame as it is now, and is checked when it is used. A text names a column. Give
    one of `n`, `rate`, `sizes`, `total`, `prob` and `samples`.

    Args:
        frame: A pandas or polars frame with a row for each unit.
        where: Conditions that say which rows are units, such as "level=village" or "amount>0".
        id: What identifies a unit. A register needs it, as do frames that differ.
        strata: The columns that are crossed to give the strata.
        size: The size measure. Without one, probabilities are equal within each stratum.
        n: The sample size in each stratum.
        rate: The sampling rate in each stratum.
        sizes: A frame with a row for each stratum, and its sample size or rate.
        take_all: Whether to take a stratum whole when it has too few units.
        prob: The inclusion probabilities.
        order: The columns to spread the sample along, within each stratum.
        as_text: Those of them that sort as text, although they spell numbers.
        serpentine: Whether each of them is reversed whenever one before it changes.
        cluster: Rows with one value are drawn as one unit.
        total: A sample size to share out over the strata.
        neyman: The variable for Neyman's allocation of `total`.
        min: The least that this gives a stratum.
        certain_above: The size above which a unit is certain.
        groups: The number of groups to split the sample into.
        reserves: The same for groups that are released in turn. Certain units are in the first.
        samples: For a listed design, a frame with a row for each unit of each possible sample:
            `sample`, the id, and perhaps the sample's `prob`. It needs no other frame.

    >>> import polars as pl
    >>> firms = pl.DataFrame({"region": ["east", "east", "west"], "staff": [10, 30, 5]})
    >>> Design(firms, strata="region", size="staff", n=1)
    Design(3 rows, strata='region', size='staff', n=1)
    """

    def __init__(
        self,
        frame: FrameT | None = None,
        *,
        where: Names | None = None,
        id: Names | None = None,
        strata: Names | None = None,
        size: str | None = None,
        n: float | str | None = None,
        rate: float | str | None = None,
        sizes: IntoDataFrame | None = None,
        take_all: bool = False,
        prob: str | None = None,
        order: Names | None = None,
        as_text: Names | None = None,
        serpentine: bool = False,
        cluster: Names | None = None,
        total: int | None = None,
        neyman: str | None = None,
        min: int | None = None,
        certain_above: float | None = None,
        groups: int | None = None,
        reserves: int | None = None,
        samples: FrameT | None = None,
    ) -> None:
        given = {key: own for key, own in locals().items() if own is not None and own is not False}
        del given["self"]
        if frame is None and samples is None:
            raise Error("a design needs a frame, or samples= for a listed one")
        tables = [option for option in taking("table") if option in given]
        self._tables = {option: snapshot(given.pop(option), option) for option in tables}
        self._options = {
            key: own[:] if isinstance(own, list) else own for key, own in given.items()
        }

    def __getstate__(self) -> Options:
        tables = {option: own.to_native() for option, own in self._tables.items()}
        return tables | self._options

    def __setstate__(self, state: Options) -> None:
        Design.__init__(self, **state)

    def __repr__(self) -> str:
        tables = [f"{key}={len(own):,} rows" for key, own in self._tables.items()]
        options = [f"{key}={own!r}" for key, own in self._options.items()]
        return f"Design({', '.join(tables + options).removeprefix('frame=')})"

    @property
    def _backend(self) -> str:
        return backend_of(self._tables["frame" if "frame" in self._tables else "samples"])

    def _run(self, verb: str) -> Job:
        return Job(verb, {}, [("design", described([(self, {})])[0])])

    def report(self, kind: Literal["design", "strata"] = "design") -> FrameT:
        """Checks the design, and draws nothing.

        "design" is the frame with each row's `stratum` and its inclusion probability `pik`.
        "strata" has a row for each stratum.

        >>> import polars as pl
        >>> Design(pl.DataFrame({"staff": [10, 30]}), size="staff", n=1).report()["pik"].to_list()
        [0.25, 0.75]
        """
        columns = self._run("design")[kind]
        found: FrameT = (
            beside(self._tables["frame"], columns)
            if kind == "design"
            else frame_of(columns, self._backend)
        )
        return found

    def allocate(self) -> FrameT:
        """Shares out `total`, as a frame by stratum that can be edited and given as `sizes`.

        >>> import polars as pl
        >>> firms = pl.DataFrame({"band": [1] * 10 + [2] * 30})
        >>> Design(firms, strata="band", total=8).allocate().select("band", "n").rows()
        [(1, 2), (2, 6)]
        """
        found: FrameT = frame_of(self._run("allocate")["sizes"], self._backend, ANY)
        return found


def shared_frames(designs: Sequence[Design[Any]]) -> list[tuple[Frame, list[int]]]:
    """Each distinct frame, with the positions of the designs that have it."""
    found: list[tuple[Frame, list[int]]] = []
    for place, design in enumerate(designs):
        if (frame := design._tables.get("frame")) is None:
            continue
        for other, places in found:
            one, two = frame.to_native(), other.to_native()
            if type(one) is type(two) and frame.schema == other.schema and one.equals(two):
                places.append(place)
                break
        else:
            found.append((frame, [place]))
    return found


def described(surveys: Sequence[tuple[Design[Any], Options]]) -> list[Options]:
    """The options of designs that each come with some more, with tables in place of frames."""
    found = []
    for design, more in surveys:
        if not isinstance(design, Design):
            raise Error(f"a design is of the type {type(design).__name__}; give a Design")
        given = {key: own for key, own in more.items() if own is not None}
        options = design._options | with_tables(given)
        tables = {key: table_of(own) for key, own in design._tables.items() if key != "frame"}
        found.append(options | tables)
    for frame, places in shared_frames([design for design, _ in surveys]):
        own = [found[place] for place in places]
        table = frame_table(frame, own)
        for options in own:
            options["frame"] = table
            for key in taking("sort_keys"):
                options[key] = [sort_key(frame, name) for name in named([options], key)]
    return found


def frame_table(frame: Frame, surveys: Sequence[Options]) -> Any:
    """Only the columns that the surveys name are converted, since a frame can be wide."""

    amounts = [own.get(key) for own in surveys if "sizes" not in own for key in taking("amount")]
    measures = named(surveys, *taking("measure", "measures"))
    measures += [amount for amount in amounts if isinstance(amount, str)]
    # The library looks at the columns beside a sample's flags, to see who drew it.
    has_flags = any(isinstance(own.get("sample"), str) for own in surveys)
    # Only the library reads a condition, and so knows its column.
    needs_all = has_flags or any("where" in own for own in surveys)
    labels = None if needs_all else named(surveys, *taking("labels"))
    return table_of(frame, labels, measures, named(surveys, *taking("sort_keys")))
