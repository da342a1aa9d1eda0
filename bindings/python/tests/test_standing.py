import copy

import pytest

import samplecoord as sc


def test_a_panel_goes_on_from_a_correction_and_past_a_cancelled_wave(design):
    register = sc.Register(seed=1, histories=64)
    register.draw("a", design, panel="p", rotate="1/3", groups=2)
    wrong = register.draw("b", design, panel="p")
    assert register.draw("c", design, replaces="b")["c"].equals(wrong["b"].rename("c"))
    assert "group_d" not in register.draw("d", design, panel="p", groups="none").columns
    with pytest.raises(sc.Error, match=r"replaces=.*Register\.void\(\)"):
        register.withdraw("c")
    register.void("p")
    register.draw("e", design, panel="p")
    names = register.report("names")
    assert (names["void"].to_list(), names["previous"][4]) == ([0, 1, 0, 1, 0], "c")


def test_closed_rows_give_the_draw_of_the_whole_frame(panel, design, towns, host):
    wanted = copy.copy(panel).draw("2027", design, keep="2026")["2027"].to_list()
    left = sc.Design(towns[20:], id="LABEL", size="P75", strata="REG", n=6)
    drawn = panel.draw("2027", left, keep="2026", closed=towns[:20])
    assert drawn["2027"].to_list() == wanted[20:]
    assert panel.report()["closed"][2] == sum(wanted[:20]) > 0
    with pytest.raises(sc.Error, match='closed= lacks column "REG"'):
        panel.draw("2028", left, closed=host.DataFrame({"LABEL": [1]}))


def test_a_dry_run_adds_nothing(panel, design, towns):
    overlaps = panel.draw("2027", design, keep="2026", dry_run=True)
    assert overlaps["expected"].to_list() == pytest.approx([48])
    found = panel.draw("2027", design, dry_run=True, precision=["P75", "P85"])
    assert found["total"].to_list() == [towns["P75"].sum(), towns["P85"].sum()]
    assert found["cv"][0] < 1e-9 < found["cv"][1] < 0.05
    assert panel.surveys == ("2025", "2026")
