"""The installed package as a whole: its command, its manual, and its long calls."""

import doctest
import importlib.metadata
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import samplecoord as sc
from samplecoord import _calls

COMMAND = Path(sys.executable).with_name("samplecoord")

# It shows progress at once, as in a notebook, and prints the error that ends the abandoned call.
LONG_DRAW = """
import signal, sys, pandas as pd, samplecoord as sc
signal.signal(signal.SIGINT, signal.default_int_handler)
sc.Error.__init__ = lambda _, message: sys.stdout.write(f"{message}\\n") and None
sys.modules["ipykernel"], sc._calls.QUIET_SECONDS = sys, 0
frame = pd.DataFrame({"id": range(400_000)}).eval("stratum = id % 400")
register = sc.Register(seed=1, histories=32_768)
try:
    register.draw("a", sc.Design(frame, id="id", strata="stratum", n=50))
except KeyboardInterrupt:
    sys.stdout.write(f"interrupted, with {register.surveys}\\n")
"""


def test_the_wheel_has_the_version_of_the_library():
    assert importlib.metadata.version("samplecoord") == sc.__version__


def test_the_command_draws_what_the_package_draws(root, tmp_path):
    frame, out = root / "examples/mu284.csv", tmp_path / "städte.csv"
    words = ["--id", "LABEL", "--seed", "1", "--name", "a", "--size", "P75", "--n", "9"]
    subprocess.run([COMMAND, "draw", frame, "--out", out, *words], check=True)
    design = sc.Design(pd.read_csv(frame), id="LABEL", size="P75", n=9)
    drawn = sc.coordinate(a=design).draw(seed=1)
    assert pd.read_csv(out)["LABEL"].to_list() == drawn[drawn["a"]]["LABEL"].to_list()
    wrong = subprocess.run([COMMAND, "darw"], capture_output=True, text=True, check=False)
    assert wrong.returncode == 2 and "draw" in wrong.stderr


def test_a_long_call_shows_progress_and_stops_on_ctrl_c():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", LONG_DRAW], **pipes) as job:
        # Python can print this only if the call has released the GIL.
        assert job.stderr.read(18) == b"\rsamplecoord: draw"
        job.send_signal(signal.SIGINT)
        said, _ = job.communicate()
    assert sorted(said.splitlines()) == [
        b"interrupted, with ()",
        b"stopped at the caller's request",
    ]
    assert job.returncode == 0


def test_a_time_limit_is_an_error(design):
    with pytest.raises(sc.Error, match="raise it with time_limit="):
        sc.Register(seed=1).draw("a", design, time_limit=1e-9)


def test_the_calls_that_messages_advise_are_the_cores(root):
    source = "".join(path.read_text(encoding="utf-8") for path in root.glob("src/**/*.rs"))
    assert [name for name in _calls.CALLS if name not in source] == []
    tagged = _calls.ffi.new("char[]", b"use <verb adopt> or <method nearest>")
    assert _calls.worded(tagged, ()) == 'use Register.adopt() or method="nearest"'


@pytest.mark.parametrize("name", ["python.md", "tutorials/change.md"])
def test_the_manual_runs_and_prints_what_it_shows(name, root, tmp_path, monkeypatch):
    page = root / "docs" / name
    text = page.read_text(encoding="utf-8")
    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for commands in re.findall("```sh\n(.*?)```", text, re.DOTALL):
        if not commands.startswith("pip install"):
            subprocess.run(["sh", "-ec", commands], check=True)
    code = "\n".join(re.findall("```pycon\n(.*?)```", text, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(code, {}, page.name, str(page), 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert (result.failed, result.attempted) == (0, code.count(">>> "))
    assert result.attempted > 10
