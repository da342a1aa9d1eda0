"""Weights and estimates from respondents."""

import pandas as pd
import pytest

import samplecoord as sc


def test_respondents_are_a_smaller_sample_in_a_register_and_in_a_plan():
    design = sc.Design(pd.DataFrame({"firm": range(20)}), id="firm", n=6)
    register, plan = sc.Register(seed=1, histories=64), sc.coordinate(a=design)
    for source, drawn, options in [
        (register, register.draw("a", design), {"id": "firm"}),
        (plan, plan.draw(seed=1), {"seed": 1}),
    ]:
        answers = drawn[drawn["a"]][["firm"]].assign(y=[1, 2, 3, 6, None, None])
        flags = answers.assign(responded=answers["y"].notna())
        for said in [
            {"nonresponse": True},
            {"responded": flags},
            {"responded": {"a": answers[:4]}},
        ]:
            found = source.estimate({"a": answers}, "y", **options, **said)
            assert found["level"][0] == pytest.approx(60)
            assert found["se"][0] ** 2 == pytest.approx(20 * 16 * (14 / 3) / 4)
        with pytest.raises(sc.Error, match="say so with nonresponse= or responded="):
            source.estimate({"a": answers}, "y", **options)
        weights = source.weights(responded=flags, **options)
        assert weights["id"].to_list() == answers["firm"][:4].to_list()
        assert weights["weight"].to_list() == pytest.approx([5] * 4)
        assert weights["df"].to_list() == [3] * 4
