"""Coordinates survey samples: the best overlap, with exact inclusion probabilities.

A `Design` describes a survey by the columns of a pandas or polars frame. `coordinate` draws
several together, and a `Register` draws them one after another.

>>> import pandas as pd
>>> import samplecoord as sc
>>> firms = pd.DataFrame({"firm": range(100), "staff": range(1, 101)})
>>> design = sc.Design(firms, id="firm", size="staff", n=20)
>>> register = sc.Register(seed=1)
>>> first = register.draw("2025", design)
>>> second = register.draw("2026", design, keep="2025")
>>> int((first["2025"] & second["2026"]).sum())
20
"""

from ._calls import VERSION, Error, InputWarning
from ._design import Design
from ._plan import Plan, coordinate
from ._register import Register

__all__ = ["Design", "Error", "InputWarning", "Plan", "Register", "coordinate"]
__version__ = VERSION

# A traceback then has the names to catch.
Error.__module__ = InputWarning.__module__ = __name__
