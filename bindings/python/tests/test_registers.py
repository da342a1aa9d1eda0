import copy
import os
import pickle
import signal
import subprocess
import sys
import typing
import warnings
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import samplecoord as sc
from samplecoord._register import Report


def test_every_report_is_a_frame_of_the_callers_kind(panel, host):
    for kind in typing.get_args(Report):
        assert isinstance(panel.report(kind), host.DataFrame)
    units = panel.samples()
    assert (units["id"].to_list(), units["2026"].sum()) == (list(range(1, 285)), 48)
    assert [str(units[name].dtype).lower() for name in ("id", "wave_2026")] == ["int64"] * 2
    assert panel.report("overlaps")["shared"][0] == (units["2025"] & units["2026"]).sum()
    assert "2025" not in panel.samples("2026").columns


def test_a_file_a_pickle_and_a_copy_draw_the_same(panel, design, host, tmp_path):
    panel.save(tmp_path / "städte.coord")
    loaded = sc.Register.load(tmp_path / "städte.coord", backend=host.__name__)
    twins = [loaded, pickle.loads(pickle.dumps(panel)), copy.copy(panel)]
    wanted = panel.draw("prices", design, avoid=["2025", "2026"])
    for twin in twins:
        assert twin.samples().equals(panel.samples("2025", "2026"))
        assert twin.draw("prices", design, avoid=("2025", "2026")).equals(wanted)


def test_a_file_loses_a_survey_only_by_overwriting(panel, tmp_path):
    path = tmp_path / "towns.coord"
    panel.save(path)
    panel.withdraw("2026")
    with pytest.raises(sc.Error, match="overwrite=True"):
        panel.save(path)
    assert sc.Register.load(path).surveys == ("2025", "2026")
    panel.save(path, overwrite=True)
    assert sc.Register.load(path).surveys == ("2025",)


def test_it_opens_a_register_that_r_wrote(root):
    """written-by-r.R made the file, and the table of what R reads from it."""
    here = root / "bindings/python/tests"
    register = sc.Register.load(here / "written-by-r.coord", backend="pandas")
    wanted = pd.read_csv(here / "written-by-r.csv")
    pd.testing.assert_frame_equal(register.samples()[wanted.columns], wanted)
    frame = wanted.assign(region=wanted["id"].str[0])
    design = sc.Design(frame, id="id", strata="region", prob="pik_2026")
    assert register.draw("2027", design, keep="2026")["2027"].equals(wanted["2026"])


def test_adoption_by_numbers_and_by_reruns(host):
    frame = host.DataFrame(
        {"id": [1, 2, 3, 4], "prn": [k / 7 for k in (6, 1, 3, 4)], "in": [0, 0, 1, 0]}
    )
    design, register = sc.Design(frame, id="id", n=1), sc.Register(seed=1, histories=256)
    register.adopt(
        "a", design, "in", scheme="simple_random", numbers="prn", start=0.5, direction=-1
    )
    reruns = host.DataFrame({"replicate": range(1, 256), "id": [1, 2, 4] + [1, 2, 3, 4] * 63})
    register.adopt("b", design, "in", reruns=reruns, note="from the old program")
    names = register.report("names")
    assert names["origin"].to_list() == ["numbers", "reruns"]
    assert names["note"][1] == "from the old program"


def test_a_draw_of_ours_that_is_adopted_under_a_scheme_gets_a_warning(design):
    drawn = sc.coordinate(mine=design).draw(seed=1)
    again = sc.Design(drawn, id="LABEL", size="P75", strata="REG", n=6)
    with pytest.warns(sc.InputWarning, match="which this library drew") as caught:
        sc.Register(seed=1).adopt("a", again, "mine", scheme="sampford")
    assert caught[0].filename == __file__


def test_a_call_that_fails_changes_nothing(panel, design, towns):
    before = pickle.dumps(panel)
    for call, message in [
        (lambda: panel.draw("2026", design), '"2026"'),
        (lambda: panel.draw("2027", design, keep="2062"), '"2062"'),
        (lambda: panel.draw(2027, design), "give it as text"),
        (lambda: panel.draw("2027", towns), "give a Design"),
        (lambda: panel.draw("2027", sc.Design(towns, n=5)), "give id="),
        (lambda: panel.shed("2025", "2062"), '"2062"'),
        (lambda: panel.withdraw("2025"), "last"),
        (lambda: panel.report("overlap"), "give one of"),
        (lambda: sc.Register(seed=0.5), "seed= is 0.5"),
        (lambda: sc.Register(backend="arrow"), "backend="),
        (lambda: sc.Register.load("nowhere.coord"), "nowhere.coord"),
    ]:
        with pytest.raises(sc.Error, match=message):
            call()
    with warnings.catch_warnings(action="error"), pytest.raises(sc.InputWarning):
        panel.draw("2027", sc.Design(towns, id="LABEL", n=2.5))
    assert pickle.dumps(panel) == before


def test_threads_that_draw_at_once_lose_no_survey(panel, design):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda name: panel.draw(name, design), "abcd"))
    assert sorted(panel.surveys) == ["2025", "2026", *"abcd"]


def test_threads_that_share_a_register_can_all_save_it(panel, design, tmp_path):
    def job(name):
        panel.draw(name, design)
        panel.save(tmp_path / "r.coord")

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(job, map(str, range(24))))
    assert len(sc.Register.load(tmp_path / "r.coord").surveys) == 26


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("host", [pd])
def test_a_child_that_is_forked_during_a_draw_can_draw(panel, design):
    with panel._changing():
        if (child := os.fork()) == 0:
            signal.alarm(60)
            panel.draw("2027", design)
            os._exit(len(panel.surveys))
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 3


def test_a_draw_needs_no_executable_memory():
    program = """if True:
        import pandas as pd, samplecoord as sc
        design = sc.Design(pd.DataFrame({"id": range(9)}), id="id", n=2)
        sc.Register().draw("a", design)
        print(sum(" rwx" in line for line in open("/proc/self/maps")))"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert done.stdout.strip() == b"0"


def test_a_live_panel_is_shed_only_by_force(panel):
    with pytest.raises(sc.Error, match="latest wave.*force="):
        panel.shed("2026")
    panel.shed("2026", force=True)
    assert panel.report()["shed"].to_list() == [0, 1]


def test_estimates_and_weights_obey_a_time_limit(panel, towns):
    with pytest.raises(sc.Error, match="time limit"):
        panel.weights(time_limit=1e-9)
    with pytest.raises(sc.Error, match="time limit"):
        panel.estimate({"2026": towns}, "P85", id="LABEL", time_limit=1e-9)


def test_estimates_have_the_weighted_sums(panel, towns):
    units, data = panel.samples(), {"2025": towns, "2026": towns}
    before, after = (units[f"weight_{name}"] for name in data)
    found = panel.estimate(data, {"2025": "P75", "2026": "P85"}, id="LABEL", domain="REG")
    assert found["domain"].to_list() == list(range(1, 9))
    wanted = (after * towns["P85"]).sum() - (before * towns["P75"]).sum()
    assert found["change"].sum() == pytest.approx(wanted)
    found = panel.estimate({"2026": towns}, ["ME84", "P85"], id="LABEL", denominator="P85")
    wanted = (after * towns["ME84"]).sum() / (after * towns["P85"]).sum()
    assert found["level"].to_list() == pytest.approx([wanted, 1])
    with pytest.raises(sc.Error, match='survey "2026": in data=, there is no row for'):
        panel.estimate({"2025": towns, "2026": towns[:100]}, "P85", id="LABEL")


def test_a_register_prints_its_last_surveys(design):
    register = sc.Register(seed=2**64 - 1, histories=2)
    assert repr(register) == "A register with the seed 18446744073709551615 and 2 histories"
    for wave in range(21):
        register.draw(f"w{wave}", design)
    register.shed("w0")
    assert "The last 20 of 21" in repr(register) and "w0" not in repr(register)
    assert "<td>w20</td><td>drawn</td><td>48</td>" in register._repr_html_()
