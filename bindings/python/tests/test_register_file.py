import datetime
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import samplecoord as sc


@pytest.fixture
def path(panel, tmp_path):
    panel.save(tmp_path / "towns.coord")
    return tmp_path / "towns.coord"


def test_a_pickle_needs_no_file(panel, design, host, path):
    saved = pickle.dumps(sc.Register.load(path, backend=host.__name__))
    whole = sc.Register.load(path, in_memory=True)
    path.write_bytes(b"")
    wanted = panel.draw("2027", design, keep="2026")
    for twin in (pickle.loads(saved), whole):
        assert twin.draw("2027", design, keep="2026").equals(wanted)


def test_damage_is_found_by_a_check_or_by_the_call_that_needs_it(design, path):
    saved = path.read_bytes()
    path.write_bytes(saved[:-1] + bytes([saved[-1] ^ 1]))
    register = sc.Register.load(path)
    register.draw("prices", design, avoid="2025")
    for call in (
        lambda: register.draw("2027", design, keep="2026"),
        lambda: sc.Register.check(path),
    ):
        with pytest.raises(sc.Error, match="damaged"):
            call()
    assert sc.Register.salvage(path).surveys == ("2025",)


def test_half_a_write_does_not_count(path):
    path.write_bytes(path.read_bytes() + b"half")
    with pytest.warns(sc.InputWarning, match="last 4 bytes"):
        assert sc.Register.check(path).surveys == ("2025", "2026")


def test_jobs_that_take_turns_lose_nothing(design, path):
    start = threading.Barrier(4)

    def job(name):
        start.wait()
        with sc.Register.turn(path) as register:
            register.draw(name, design, avoid=register.surveys[-1])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(job, "abcd"))
    assert sorted(sc.Register.check(path).surveys) == ["2025", "2026", *"abcd"]


def test_an_error_ends_a_turn_and_saves_nothing(design, path):
    before = path.read_bytes()
    with pytest.raises(KeyError), sc.Register.turn(path) as register:
        register.draw("wrong", design)
        raise KeyError
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]
    with sc.Register.turn(path) as register:
        register.withdraw("2026")
    log = sc.Register.load(path).report("log")
    assert log["verb"].to_list() == ["new", "draw", "draw", "withdraw"]


def test_shedding_by_date_leaves_the_panel(design, monkeypatch):
    register = sc.Register(seed=1, histories=8)
    for year, keep in ((2020, None), (2021, None), (2022, "2021"), (2023, None)):
        monkeypatch.setenv("SAMPLECOORD_LOG_TIME", f"{year}-06-01T12:00:00Z")
        register.draw(str(year), design, keep=keep, rotate=keep and 0.5)
    assert register.shed(before=datetime.date(2023, 6, 1)) == ("2020",)
