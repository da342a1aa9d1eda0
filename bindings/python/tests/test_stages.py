"""Clusters, stages, allocation, patterns, former ids and groups reach the library."""

import pytest

import samplecoord as sc


@pytest.fixture
def pupils(host):
    """12 schools of 5 pupils, in two regions."""
    rows = range(60)
    columns = {"pupil": rows, "school": [f"s{k // 5}" for k in rows], "one": [1] * 60}
    return host.DataFrame(
        columns | {"region": [k // 40 for k in rows], "mark": [k % 7 for k in rows]}
    )


@pytest.fixture
def register():
    return sc.Register(seed=1, histories=128)


def sampled(drawn, name, column):
    return {own for own, flag in zip(drawn[column], drawn[name], strict=True) if flag}


def test_clusters_are_drawn_whole_and_estimated_by_row(pupils, register):
    design = sc.Design(pupils, id="pupil", cluster="school", n=4)
    plan = sc.coordinate(a=design)
    for drawn in (plan.draw(seed=1), register.draw("a", design)):
        assert (drawn["a"].sum(), len(sampled(drawn, "a", "school"))) == (20, 4)
    assert plan.estimate({"a": pupils}, "one", seed=1)["level"][0] == pytest.approx(60)
    found = register.estimate({"a": pupils}, "mark", statistic="mean")
    assert found["level"][0] == pytest.approx((drawn["a"] * drawn["mark"]).sum() / 20)


def test_a_further_stage_multiplies_the_probabilities(pupils, register):
    schools = register.draw("schools", sc.Design(pupils, id="pupil", cluster="school", n=4))
    stage = {"within": "schools", "parent": "school"}
    drawn = register.draw("pupils", sc.Design(pupils, id="pupil", n=2), **stage)
    assert drawn["pupils"].sum() == 8
    assert sampled(drawn, "pupils", "school") == sampled(schools, "schools", "school")
    for column, wanted in [("pik1_pupils", 1 / 3), ("pik2_pupils", 0.4), ("weight_pupils", 7.5)]:
        assert all(own == pytest.approx(wanted) for own in sampled(drawn, "pupils", column))
    assert register.report()["within"][1] == "schools"
    assert register.estimate({"pupils": pupils}, "one", id="pupil")["level"][0] == pytest.approx(60)
    sizes = register.allocate(sc.Design(pupils, id="pupil", total=12), **stage)
    assert sizes["n"].to_list() == [3] * 4


def test_an_allocation_can_be_given_back_as_sizes(pupils):
    shared = {"strata": "region", "certain_above": 5, "size": "mark"}
    design = sc.Design(pupils, total=20, neyman="pupil", min=2, **shared)
    sizes = design.allocate()
    assert (sizes["n"].sum(), sizes["certain"].to_list()) == (20, [5, 3])
    assert str(sizes["region"].dtype).lower() == "int64"
    again = sc.Design(pupils, sizes=sizes, **shared)
    assert again.report()["pik"].to_list() == design.report()["pik"].to_list()


def test_a_pattern_moves_on_unless_it_is_refreshed(pupils, register):
    design = sc.Design(pupils, id="pupil", n=12)
    first = register.draw("a", design, pattern="2-2-2")
    same = register.draw("b", design, keep="a", rotate=0)
    moved = register.draw("c", design, keep="b")
    assert ((first["a"] & same["b"]).sum(), (same["b"] & moved["c"]).sum()) == (12, 6)


def test_a_unit_with_a_new_id_is_kept(host, register):
    first = register.draw("a", sc.Design(host.DataFrame({"id": range(20)}), id="id", n=5))
    renamed = host.DataFrame({"id": range(100, 120), "was": range(20)})
    second = register.draw("b", sc.Design(renamed, id="id", n=5), keep="a", former="was")
    assert sampled(second, "b", "was") == sampled(first, "a", "id")


def test_some_groups_are_a_sample_with_their_own_weights(pupils, register):
    design = sc.Design(pupils, id="pupil", n=20, groups=4)
    plan = sc.coordinate(a=design)
    for drawn in (plan.draw(seed=1), register.draw("a", design)):
        assert sampled(drawn, "a", "group_a") == {1, 2, 3, 4}
    for found in (
        register.report("samples", group=[1, 3]),
        register.weights("a", group={"a": range(1, 3)}),
        plan.weights(seed=1, group=(2, 4)),
    ):
        assert found["weight"].to_list() == pytest.approx([6] * 10)
    level = register.estimate({"a": pupils}, "mark", id="pupil", group=2)["level"][0]
    assert level == pytest.approx(12 * ((drawn["group_a"] == 2) * drawn["mark"]).sum())
