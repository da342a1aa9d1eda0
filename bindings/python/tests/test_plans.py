import pickle

import pytest

import samplecoord as sc


def listed(host, samples, prob):
    rows = [(f"s{k}", unit, prob[k]) for k, sample in enumerate(samples) for unit in sample]
    columns = dict(zip(("sample", "id", "prob"), map(list, zip(*rows, strict=True)), strict=True))
    return sc.Design(samples=host.DataFrame(columns))


@pytest.fixture
def plan(towns, design):
    return sc.coordinate(old=design, new=sc.Design(towns, id="LABEL", size="P85", strata="CL", n=1))


@pytest.fixture
def paper(host):
    first = listed(
        host,
        [[1], [2], [3], [4], [5], [1, 4], [1, 5], [2, 4], [2, 5], [3, 4], [3, 5], [None]],
        [0.15, 0.018, 0.012, 0.24, 0.04, 0.3, 0.05, 0.036, 0.006, 0.024, 0.004, 0.12],
    )
    return {"a": first, "b": listed(host, [[1], [2], [3], [4], [5]], [0.4, 0.15, 0.05, 0.3, 0.1])}


def test_the_towns_share_what_the_bound_allows(plan):
    drawn = plan.draw(seed=2**64 - 1)
    assert (drawn["old"].sum(), drawn["new"].sum()) == (48, 50)
    assert (drawn["old"] & drawn["new"]).sum() in (35, 36)
    assert plan.report("figures")["expected_overlap"][0] == pytest.approx(35.51, abs=0.005)
    assert plan.report()["strata"].to_list() == [8, 50]


@pytest.mark.parametrize(
    ("method", "overlap"),
    [
        (None, 0.9),
        ("method1", 0.9),
        ("method2", 0.9),
        ("ipf", 0.88),
        ("transport", 0.88),
        ("successive", 0.88),
    ],
)
def test_the_example_of_the_paper(paper, method, overlap):
    plan = sc.coordinate(paper, method=method)
    assert plan.report("figures")["expected_overlap"][0] == pytest.approx(overlap)
    pairs = plan.report("plan")
    of_second = [p for own, p in zip(pairs["second"], pairs["prob"], strict=True) if own == "s1"]
    assert sum(of_second) == pytest.approx(0.15)
    drawn = plan.draw(seed=1)
    assert (drawn["id"].to_list(), drawn["b"].sum()) == ([1, 2, 3, 4, 5], 1)


def test_frames_that_differ_give_their_ids(host):
    old = sc.Design(host.DataFrame({"firm": ["b", "a"]}), id="firm", n=1)
    plan = sc.coordinate(old=old, new=sc.Design(host.DataFrame({"k": ["a", "c"]}), id="k", n=2))
    drawn = plan.draw(seed=1)
    assert (drawn["id"].to_list(), drawn["new"].to_list()) == (["b", "a", "c"], [False, True, True])
    assert plan.report("rows")["new"].to_list()[1:] == [0, 1]


def test_a_redesign_takes_the_old_sample_as_flags_or_ids(host):
    frame = host.DataFrame({"id": range(8), "was": [k in (2, 7) for k in range(8)]})
    designs = {"old": sc.Design(frame, id="id", n=2), "new": sc.Design(frame, id="id", n=4)}
    for sample in ("was", host.DataFrame({"id": [7, 2]})):
        drawn = sc.coordinate(designs, sample=sample, scheme="simple_random").draw(seed=1)
        assert (drawn["old"] & drawn["new"]).to_list() == frame["was"].to_list()


def test_a_change_goes_from_the_first_data_and_weights_have_the_sampled_rows(plan, towns):
    drawn = plan.draw(seed=1)
    old, new = ((drawn[f"weight_{own}"] * drawn["RMT85"]).sum() for own in ("old", "new"))
    with pytest.warns(sc.InputWarning, match="collapsed"):
        found = plan.estimate({"new": towns, "old": towns}, "RMT85", seed=1)
    with pytest.warns(sc.InputWarning, match="collapsed"):
        weights = plan.weights(seed=1, replicates=50)
    assert found["change"][0] == pytest.approx(old - new)
    assert list(weights.columns)[:5] == ["survey", "row", "id", "weight", "rep_1"]
    sampled = [
        unit
        for own in ("old", "new")
        for unit, flag in zip(drawn["LABEL"], drawn[own], strict=True)
        if flag
    ]
    assert weights["id"].to_list() == sampled


def test_a_pickled_plan_draws_the_same(plan):
    assert pickle.loads(pickle.dumps(plan)).draw(seed=5).equals(plan.draw(seed=5))


def test_a_plan_prints_its_figures_or_its_fault(design, towns):
    shown = sc.coordinate({"a<b": design, "c": design}, goal="min")._repr_html_()
    assert "least overlap" in shown and "<td>a&lt;b</td><td>48</td>" in shown
    wrong = sc.coordinate(a=design, b=sc.Design(towns, id="LABEL", n=300))
    assert 'It cannot be solved: survey "b": ' in repr(wrong)


def test_a_wrong_call_is_named(design, plan, towns):
    for call, message in [
        (lambda: sc.coordinate(design), "give each design a name"),
        (lambda: sc.coordinate({"a": design}, a=design), "a name of its own"),
        (lambda: sc.coordinate(a=design, seed=1), "seed= is of the type int"),
        (lambda: plan.draw(seed=-1), "seed= is -1"),
        (lambda: plan.draw(seed=None), "give seed="),
        (lambda: plan.report("plan"), 'no table "plan"'),
        (lambda: plan.estimate({"mid": towns}, "P85", seed=1), "no survey 'mid'"),
        (lambda: plan.estimate(towns, "P85", seed=1), "under the name of each survey"),
        (lambda: plan.estimate({"old": towns}, {"odl": "P85"}, seed=1), "the key 'odl'"),
    ]:
        with pytest.raises(sc.Error, match=message):
            call()
