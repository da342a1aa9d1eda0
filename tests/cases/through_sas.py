"""The cases through the macros, in the imitation of SAS. Run it with tests/sas on PYTHONPATH."""

import os
import tempfile
from pathlib import Path

from case import HISTORIES, REPORTS, SEED, Case, Cell, Options, Outcome, Table
from imitation.session import Session
from imitation.values import Table as DataSet
from imitation.values import fit

MACROS = Path(__file__).resolve().parents[2] / "bindings/sas/macros"

# An encoding in which national letters sort otherwise than in UTF-8.
ENCODING, CODEC = "wlatin1", "cp1252"

# The variables that are not named as their columns.
VARIABLES = {"n": "samplesize", "shared": "overlap", "drawn": "samples"}

# The parameters of coord_select that have an item for each design.
LISTS = (
    *("names", "size", "n", "rate", "sampsize", "strata", "order"),
    *("cluster", "total", "neyman", "min", "certain_above"),
)


class Refused(Exception):
    pass


def encoded(text: str) -> str:
    """The imitation holds each byte as a letter."""
    return text.encode(CODEC).decode("latin-1")


def decoded(text: str) -> str:
    return text.encode("latin-1").decode(CODEC).rstrip(" ")


class Program:
    def __init__(self, case: Case, work: Path) -> None:
        self.case, self.outcome = case, Outcome()
        self.register = str(work / "cases.coord")
        self.sas = Session(MACROS, work, ENCODING)
        self.call("setup", library=os.environ["COORD_LIBRARY"])

    def call(self, macro: str, **parameters: object) -> None:
        self.sas.log.clear()
        settings = ", ".join(f"{name}={value}" for name, value in parameters.items())
        self.sas.submit(encoded(f"%coord_{macro}({settings})"))
        self.outcome.warnings += [decoded(own) for own in self.sas.log if own.startswith("WARNING")]
        if self.sas.macros.get("coord_rc") != "0":
            raise Refused(decoded("\n".join(self.sas.log)))

    def written(self, columns: Table) -> str:
        data = DataSet()
        for name, cells in columns.items():
            values = [encoded(own) if isinstance(own, str) else float(own or 0) for own in cells]
            length = max(len(own) if isinstance(own, str) else 0 for own in values)
            data.lengths[name], data.spelling[name] = length, name
            data.rows = data.rows or [{} for _ in values]
            for row, value in zip(data.rows, values, strict=True):
                row[name] = fit(value, length) if isinstance(value, str) else value
        name = f"work.input{len(self.sas.tables)}"
        self.sas.tables[name] = data
        return name

    def read(self, variable: str) -> list[Cell]:
        values = (row[variable] for row in self.sas.tables["work.out"].rows)
        return [decoded(own) if isinstance(own, str) else own for own in values]

    def parameters(self, survey: Options) -> dict[str, str]:
        found = {}
        for option, value in self.case.options(survey, self.outcome).items():
            name = {"frame": "data", "sizes": "sampsize"}.get(option, option)
            if option == "serpentine":
                found["sort"] = "serp" if value else "nest"
            elif isinstance(value, dict):
                found[name] = self.written(value)
            elif isinstance(value, list):
                found[name] = (" " if option in ("keep", "avoid") else "*").join(value)
            elif isinstance(value, bool):
                found[name] = "yes" if value else "no"
            else:
                found[name] = str(value)
        return found

    def note(self, name: str, ending: str, rows: list[int] | None = None) -> None:
        flags, pik = self.read(f"selected{ending}"), self.read(f"selectionprob{ending}")
        rows = rows or list(range(len(flags)))
        self.outcome.selected[name] = [flags[row] == 1 for row in rows]
        self.outcome.pik[name] = [float(pik[row] or 0) for row in rows]

    def together(self) -> None:
        designs = [self.parameters(survey) for survey in self.case.survey]
        for design in designs:
            design["names"] = design.pop("name")
        given = {name: value for design in designs for name, value in design.items()}
        for name in given.keys() & LISTS:
            given[name] = " ".join(design.get(name, ".") for design in designs)
        self.call("select", out="out", seed=SEED, goal=self.case.goal, **given)
        for design in designs:
            self.note(design["names"], f"_{design['names']}")

    def in_turn(self) -> None:
        register = self.register
        self.call("register_create", register=register, seed=SEED, histories=HISTORIES)
        for survey in self.case.survey:
            given, name = self.parameters(survey), survey["name"]
            if "sample" not in given:
                self.call("register_draw", register=register, out="out", **given)
                self.note(name, "")
                continue
            self.call("register_adopt", register=register, **given)
            self.call("register_report", register=register, report="units", name=name, out="out")
            ids = self.read("id")
            self.note(name, f"_{name}", [ids.index(own) for own in self.case.frame_of(name)["id"]])
        for report, columns in REPORTS.items():
            self.call("register_report", register=register, report=report, out="out")
            variables = VARIABLES | ({"survey": "later"} if report == "overlaps" else {})
            table = {column: self.read(variables.get(column, column)) for column in columns}
            self.outcome.reports[report] = table


def outcome(case: Case) -> Outcome:
    with tempfile.TemporaryDirectory() as work:
        program = Program(case, Path(work))
        try:
            (program.in_turn if case.register else program.together)()
        except Refused as error:
            program.outcome.error = str(error)
    return program.outcome


def run(cases: list[Case]) -> list[Outcome]:
    return [outcome(case) for case in cases]
