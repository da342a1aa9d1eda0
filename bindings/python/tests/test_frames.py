"""However a frame holds its values, it gets the sample of the plain one."""

import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

import samplecoord as sc

ROWS = range(40)
PLAIN = {
    "firm": [100 + 7 * k % 40 for k in ROWS],
    "region": ["nöw"[k % 3] for k in ROWS],
    "band": [k % 2 for k in ROWS],
    "staff": [1 + k % 5 for k in ROWS],
    "key": [11 * k % 40 for k in ROWS],
}
OPTIONS = {"id": "firm", "strata": ["region", "band"], "size": "staff", "order": "key", "n": 2}
# In neither the order of their bytes nor that of the rows.
WORDS = [f"w{13 * k % 40}" for k in ROWS]
RANKED = [WORDS[key] for key in PLAIN["key"]]
DAYS = [datetime.date(2025, 12, 20) + datetime.timedelta(key) for key in PLAIN["key"]]
PANDAS, POLARS = pd.DataFrame(PLAIN), pl.DataFrame(PLAIN)

FORMS = {
    "polars": POLARS,
    "categories": PANDAS.astype("category"),
    "nullable": PANDAS.convert_dtypes(),
    "arrow": PANDAS.convert_dtypes(dtype_backend="pyarrow"),
    "in pieces": pd.concat([PANDAS[:7], PANDAS[7:]]),
    "objects": PANDAS.astype(object),
    "mixed ids": PANDAS.assign(firm=[[str, float, int][k % 3](PLAIN["firm"][k]) for k in ROWS]),
    "bytes": PANDAS.assign(firm=[str(own).encode() for own in PLAIN["firm"]]),
    "flags": PANDAS.astype({"band": "boolean"}),
    "falling index": PANDAS.set_axis(ROWS[::-1]),
    "repeated index": PANDAS.set_axis(["a", "b"] * 20),
    "two levels": PANDAS.set_index(["region", "band"], drop=False),
    "numbers as headings": PANDAS.join(pd.DataFrame({2025: ROWS, 0: ROWS})),
    "other spelling": PANDAS.rename(columns={"staff": " STAFF"}),
    "ordered": PANDAS.assign(key=pd.Categorical(RANKED, WORDS, ordered=True)),
    "times": PANDAS.assign(key=pd.to_datetime(DAYS)),
    "durations": PANDAS.assign(key=pd.to_timedelta(PLAIN["key"], unit="D")),
    "enum": POLARS.with_columns(key=pl.Series(RANKED, dtype=pl.Enum(WORDS))),
    "dates": POLARS.with_columns(key=pl.Series(DAYS)),
    "narrow": POLARS.cast({"region": pl.Categorical, "band": pl.Boolean, "staff": pl.UInt8}),
    "decimals": POLARS.with_columns(staff=pl.Series(map(Decimal, PLAIN["staff"]))),
    "an unused list": POLARS.with_columns(pl.concat_list("key", "band").alias("both")),
}


def draws(frame):
    design = sc.Design(frame, **OPTIONS)
    return [sc.coordinate(a=design).draw(seed=1), sc.Register(1, histories=8).draw("a", design)]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gets_the_plain_result_beside_its_own_columns(form):
    frame = FORMS[form]
    for found, wanted in zip(draws(frame), draws(PANDAS), strict=True):
        assert type(found) is type(frame)
        assert list(found.columns) == [*frame.columns, "a", "pik_a", "weight_a"]
        assert found[list(frame.columns)].equals(frame)
        for name in ("a", "pik_a", "weight_a"):
            assert found[name].to_list() == wanted[name].to_list()


@pytest.mark.parametrize("name", PLAIN)
@pytest.mark.parametrize("form", ["polars", "categories", "nullable", "arrow", "objects"])
def test_a_missing_value_is_named_with_its_row(form, name):
    frame = FORMS[form]
    if form == "polars":
        frame = frame.with_columns(frame[name].clone().scatter(3, None))
    else:
        frame = frame.assign(**{name: frame[name].mask(frame.index == 3)})
    with pytest.raises(sc.Error, match=f'column "{name}" is missing in row 3'):
        draws(frame)


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        (PANDAS, {"size": "stafff"}, 'no column "stafff"; the nearest name is "staff"'),
        (PANDAS.set_index("firm"), {}, "is in the index"),
        (PANDAS.rename(columns={"key": "band"}), {}, "two columns of one name"),
        (PANDAS.assign(firm=["a\0b"] * 40), {}, 'column "firm" holds a NUL in row 0'),
        (PANDAS.astype({"staff": str}), {}, 'column "staff" holds text'),
        (PANDAS[:0], {}, "the frame is empty"),
        (POLARS.lazy(), {}, "collect"),
        (PLAIN, {}, "frame= is of the type dict"),
        (None, {}, "needs a frame"),
        (PANDAS, {"size": PANDAS["staff"]}, "size= is of the type Series"),
        (PANDAS, {"strata": {"region", "band"}}, "strata= is of the type set"),
        (PANDAS, {"n": {"n": 1}}, "a frame by stratum as sizes="),
        (PANDAS, {"n": 30}, "take_all="),
    ],
)
def test_a_mistake_is_named(frame, options, message):
    with pytest.raises(sc.Error, match=message):
        sc.coordinate(a=sc.Design(frame, **OPTIONS | options)).draw(seed=1)


def test_long_integer_ids_keep_their_digits(host):
    ids = [2**60 + k for k in range(4)]
    register = sc.Register(seed=1, histories=8)
    design = sc.Design(host.DataFrame({"id": ids, "x": ids}), id="id", size="x", n=np.int64(2))
    register.adopt("a", design, host.DataFrame({"id": ids[1::2]}), scheme="simple_random")
    assert register.report("samples")["id"].to_list() == [str(own) for own in ids[1::2]]


def test_a_design_keeps_the_frame_as_it_was():
    frame = pd.DataFrame({"staff": [1, 3]})
    old = sc.Design(frame, size="staff", n=1)
    frame.loc[0, "staff"] = 9
    drawn = sc.coordinate(old=old, new=sc.Design(frame, size="staff", n=1)).draw(seed=1)
    assert (drawn["pik_old"].to_list(), drawn["pik_new"].to_list()) == ([0.25, 0.75], [0.75, 0.25])
    assert list(frame.columns) == ["staff"]


def test_a_column_with_the_name_of_a_survey_is_kept(host):
    frame = host.DataFrame({"2026": [5, 15], "frame_2026": [0, 0]})
    drawn = sc.coordinate({"2026": sc.Design(frame, size="2026", n=1)}).draw(seed=1)
    assert drawn["frame_frame_2026"].to_list() == [5, 15]
    assert sorted(drawn["2026"].to_list()) == [False, True]


def test_where_says_which_rows_are_units(host):
    frame = host.DataFrame({"level": ["total", "a", "a", "a"], "homes": [10, 4, 0, 6]})
    design = sc.Design(frame, where=["level!=total", "homes>0"], n=1)
    assert design.report()["pik"].to_list() == [0, 0.5, 0, 0.5]


def test_text_that_spells_numbers_sorts_by_value(host):
    frame = host.DataFrame({"km": ["10", "2", "1"]})
    assert sc.Design(frame, order="km", n=1).report()["order"].to_list() == [3, 2, 1]
