"""The cases through the installed Python package, with pandas and polars in turn."""

import inspect
import math
import warnings
from types import ModuleType
from typing import Any

import pandas as pd
import polars as pl
import samplecoord as sc
from case import HISTORIES, REPORTS, SEED, Case, Cell, Options, Outcome

OF_DESIGN = inspect.signature(sc.Design).parameters


def frame(host: ModuleType, columns: dict[str, list[Cell]]) -> Any:
    # polars would take a column's type from its first cell.
    return pl.DataFrame(columns, strict=False) if host is pl else pd.DataFrame(columns)


def parts(host: ModuleType, options: Options) -> tuple[str, Any, Options]:
    """A survey's name, its design, and its other options."""
    given = {
        key: frame(host, own) if isinstance(own, dict) else own
        for key, own in options.items()
    }
    design = {key: given.pop(key) for key in options if key in OF_DESIGN}
    return given.pop("name"), sc.Design(**design), given


def note(case: Case, outcome: Outcome, name: str, column: str, table: Any) -> None:
    ids = [str(unit) for unit in table["id"]]
    wanted = frame(pd, case.frame_of(name))["id"]
    rows = [ids.index(str(unit)) for unit in wanted]
    flags, pik = (table[own].to_list() for own in (column, f"pik_{column}"))
    outcome.selected[name] = [flags[row] for row in rows]
    outcome.pik[name] = [pik[row] for row in rows]


def together(case: Case, host: ModuleType, outcome: Outcome) -> None:
    surveys = [parts(host, case.options(own, outcome)) for own in case.survey]
    designs = {name: design for name, design, _ in surveys}
    drawn = sc.coordinate(designs, goal=case.goal, **surveys[0][2]).draw(seed=SEED)
    for name in designs:
        note(case, outcome, name, name, drawn)


def in_turn(case: Case, host: ModuleType, outcome: Outcome) -> None:
    register = sc.Register(seed=SEED, histories=HISTORIES)
    for survey in case.survey:
        name, design, options = parts(host, case.options(survey, outcome))
        if "sample" in options:
            register.adopt(name, design, **options)
            table = register.samples(name)
        else:
            table = register.draw(name, design, **options)
        note(case, outcome, name, register.report("names", name)["column"][0], table)
    for report, columns in REPORTS.items():
        table = register.report(report)
        outcome.reports[report] = {
            column: [
                None if isinstance(cell, float) and math.isnan(cell) else cell
                for cell in table[column].to_list()
            ]
            for column in columns
        }


def outcome_of(case: Case, host: ModuleType) -> Outcome:
    outcome = Outcome()
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            (in_turn if case.register else together)(case, host, outcome)
        except sc.Error as error:
            outcome.error = str(error)
    outcome.warnings = [str(own.message) for own in caught]
    return outcome


def run(cases: list[Case]) -> list[Outcome]:
    outcomes = [outcome_of(case, pd) for case in cases]
    for case, outcome in zip(cases, outcomes, strict=True):
        if outcome_of(case, pl) != outcome:
            outcome.error = "pandas and polars differ"
    return outcomes
