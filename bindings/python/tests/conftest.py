from pathlib import Path

import pandas as pd
import polars as pl
import pytest

import samplecoord as sc


@pytest.fixture(params=[pd, pl], ids=["pandas", "polars"])
def host(request):
    return request.param


@pytest.fixture
def root():
    return Path(__file__).parents[3]


@pytest.fixture
def towns(host, root):
    return host.read_csv(root / "examples/mu284.csv")


@pytest.fixture
def design(towns):
    return sc.Design(towns, id="LABEL", size="P75", strata="REG", n=6)


@pytest.fixture
def panel(design):
    register = sc.Register(seed=1, histories=64)
    register.draw("2025", design)
    register.draw("2026", design, keep="2025", rotate="1/4")
    return register
