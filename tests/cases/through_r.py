"""The cases through the installed R package, as a program that a user might write."""

import json
import subprocess
import tempfile
from pathlib import Path

from case import HISTORIES, SEED, Case, Options, Outcome

# `told` takes down what a case gives, as one line of JSON.
PREAMBLE = r"""
library(samplecoord)
json <- function(x) {
  if (is.list(x)) {
    fields <- sprintf("%s:%s", encodeString(names(x), quote = '"'), vapply(x, json, ""))
    return(paste0("{", paste(fields, collapse = ","), "}"))
  }
  cells <- if (is.character(x)) encodeString(x, quote = '"') else sprintf("%.17g", x + 0)
  paste0("[", paste(replace(cells, is.na(x), "null"), collapse = ","), "]")
}
note <- function(samples, place, name, frame) {
  column <- names(attr(samples, "drawn")$kinds)[place]
  plain <- function(x) if (is.character(x)) x else sprintf("%.0f", x)
  by_row <- attr(samples, "drawn")$by_row
  rows <- if (by_row) seq_along(frame$id) else match(plain(frame$id), plain(samples$id))
  found$selected[[name]] <<- samples[[column]][rows] %in% TRUE
  found$pik[[name]] <<- replace(samples[[paste0("pik_", column)]][rows], is.na(rows), 0)
  frame$id[found$selected[[name]]]
}
reports <- function(register) {
  tables <- summary(register)
  tables$exceptions$breach <- sub(" ", "_", tables$exceptions$breach)
  found$reports <<- c(tables[c("surveys", "overlaps", "exceptions")], list(burden = tables$units))
}
told <- function(code) {
  found <<- list(selected = list(), pik = list(), warnings = character(), reports = list())
  tryCatch(withCallingHandlers(code, warning = function(doubt) {
    found$warnings <<- c(found$warnings, conditionMessage(doubt))
    invokeRestart("muffleWarning")
  }), samplecoord_error = function(error) found$error <<- conditionMessage(error))
  writeLines(json(found))
}
ids <- list()
"""


def literal(value: object) -> str:
    if isinstance(value, dict):
        return f"data.frame({arguments({k: literal(v) for k, v in value.items()})})"
    if isinstance(value, list):
        return f"c({', '.join(map(literal, value))})"
    if isinstance(value, bool):
        return str(value).upper()
    return json.dumps(value)


def arguments(named: dict[str, str]) -> str:
    return ", ".join(f"{name} = {code}" for name, code in named.items())


def design(survey: Options) -> str:
    named = {"data": "frame"}
    columns = ("id", "strata", "order", "cluster", "neyman", "size")
    plain = ("n", "rate", "take_all", "serpentine", "scheme", "total", "min", "certain_above")
    named |= {option: literal(survey[option]) for option in columns + plain if option in survey}
    if "sizes" in survey:
        named["n"] = literal(survey["sizes"])
    return f"design_pps({arguments(named)})"


def units(case: Case, survey: Options) -> str:
    """A draw has a row for each cluster, so a frame's rows find theirs by it."""
    frame = case.frame_of(survey["name"])
    return literal({"id": frame[survey.get("cluster", ["id"])[0]]})


def sample(survey: Options) -> str:
    given = survey["sample"]
    return f"ids[[{literal(given)}]]" if isinstance(given, str) else literal(given["id"])


def together(case: Case) -> list[str]:
    lines, first = ["designs <- frames <- list()"], case.survey[0]
    for survey in case.survey:
        name = literal(survey["name"])
        lines += [
            f"frame <- {literal(case.frame_of(survey['name']))}",
            f"frames[[{name}]] <- {units(case, survey)}",
            f"designs[[{name}]] <- {design(survey)}",
        ]
    given = sample(first) if "sample" in first else "NULL"
    method = "successive" if "sample" in first else "method2"
    return [
        *lines,
        f"plan <- coordinate(designs, goal = '{case.goal}', method = '{method}')",
        f"samples <- draw_samples(plan, {SEED}, {given})",
        "Map(note, list(samples), seq_along(frames), names(frames), frames)",
    ]


def in_turn(case: Case) -> list[str]:
    lines = [f"register <- sample_register({SEED}, {HISTORIES})"]
    plain = ("keep", "avoid", "rotate", "relations", "start", "direction", "within", "pattern", "groups")
    for survey in case.survey:
        name, named = literal(survey["name"]), {"design": design(survey)}
        named |= {option: literal(survey[option]) for option in plain if option in survey}
        for option in survey.keys() & {"numbers", "parent", "former"}:
            named[option] = literal(survey[option])
        if "sample" in survey:
            named["sample"] = sample(survey)
        verb = "adopt" if "sample" in survey else "draw"
        lines += [
            f"frame <- {literal(case.frame_of(survey['name']))}",
            f"register <- {verb}_survey(register, {name}, {arguments(named)})",
            f"samples <- get_samples(register, {name})",
            f"ids[[{name}]] <- note(samples, 1, {name}, {units(case, survey)})",
        ]
    return [*lines, "reports(register)"]


def outcome(line: str) -> Outcome:
    found = json.loads(line)
    found["error"] = "".join(found.get("error", []))
    found["selected"] = {k: list(map(bool, v)) for k, v in found["selected"].items()}
    return Outcome(**found)


def run(cases: list[Case]) -> list[Outcome]:
    bodies = ("\n".join((in_turn if own.register else together)(own)) for own in cases)
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "cases.R")
        script.write_text(PREAMBLE + "".join(f"told({{\n{own}\n}})\n" for own in bodies))
        printed = subprocess.check_output(["Rscript", script], encoding="utf-8")
    return [outcome(line) for line in printed.splitlines()]
