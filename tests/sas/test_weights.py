"""Replicate weights, from a register and from a draw."""

from statistics import variance

from support import MacroTest

REPLICATES = 400


class Weights(MacroTest):
    def numbers(self, name: str) -> list[float]:
        return [float(value) for value in self.column("weights", name)]

    def variance(self, values: list[float]) -> float:
        """That of a total, as the REPWEIGHTS statement works it out."""

        def total(weight: str) -> float:
            return sum(w * y for w, y in zip(self.numbers(weight), values, strict=True))

        whole, coefficient = total("SamplingWeight"), self.numbers("JKCoefficient")[0]
        self.assertAlmostEqual(float(self.sas.macros.get("coord_jkcoef") or 0), coefficient)
        return coefficient * sum((total(f"RepWt_{r + 1}") - whole) ** 2 for r in range(REPLICATES))

    def check_panel(self, units: list[float]) -> None:
        """Six of 24 units are seen twice. The replicates' variance has a standard error of 7%."""
        self.assertEqual(units[:6], units[6:])
        textbook = 24 * 24 * (1 - 6 / 24) * variance(units[:6]) / 6
        self.assertAlmostEqual(self.variance([*units[:6], *[0.0] * 6]) / textbook, 1, delta=0.3)
        self.assertAlmostEqual(self.variance([*(-unit for unit in units[:6]), *units[6:]]), 0)

    def test_a_register_gives_them_for_the_surveys_named(self) -> None:
        register = f'register="{self.work / "firms.coord"}"'
        self.succeeds(f"%coord_register_create({register}, seed=1, histories=96)")
        for survey in ("name=first wave", "name=other", "name=2, keep='first wave'"):
            self.succeeds(
                f"%coord_register_draw({register}, {survey}, data=frame, id=id, out=out, n=6)"
            )
        call = f"%coord_register_weights({register}, out=weights, "
        self.succeeds(f"{call}surveys=2 'first wave', replicates={REPLICATES})")
        self.assertEqual(self.column("weights", "Survey"), ["2"] * 6 + ["first wave"] * 6)
        self.check_panel(self.numbers("Id"))
        self.fails(f"{call}surveys=2 third)", "no survey", "third")
        self.fails(f"{call}surveys=2, replicates=many)", "REPLICATES=")

    def test_a_draw_and_a_redesign_give_them_by_row(self) -> None:
        asked = f"n=6, names=1 2, out=out, seed=1, outweights=weights, replicates={REPLICATES}"
        self.succeeds(f"%coord_select(data=frame, {asked})")
        self.assertEqual(self.column("weights", "Survey"), ["1"] * 6 + ["2"] * 6)
        self.assertEqual(self.numbers("Row")[:6], list(self.drawn("id")))
        self.check_panel(self.numbers("Row"))
        self.table("frame", old=[int(unit % 4 == 0) for unit in range(24)])
        self.succeeds(f"%coord_select(data=frame, given=old, scheme=simple_random, {asked})")
        self.check_panel(self.numbers("Row"))

    def test_respondents_are_raised_and_the_degrees_of_freedom_are_given(self) -> None:
        register = f'register="{self.work / "firms.coord"}"'
        self.succeeds(f"%coord_register_create({register}, seed=1, histories=64)")
        design = "data=frame, id=id, out=out, n=6"
        self.succeeds(f"%coord_register_draw({register}, name=a, {design})")
        self.succeeds(f"%coord_register_draw({register}, name=b, keep=a, {design})")
        call = f"%coord_register_weights({register}, out=weights, surveys=a b"
        self.succeeds(f"{call})")
        self.assertEqual((self.sas.macros.get("coord_df"), self.numbers("DF")), ("5", [5] * 12))
        ids = self.numbers("Id")[:4]
        self.table("answered", firm=ids, sales=[9] * 4)
        self.succeeds(f"{call}, responded=. answered, id=firm)")
        self.assertEqual(self.numbers("Id")[6:], ids)
        self.assertEqual(self.numbers("SamplingWeight"), [4] * 6 + [6] * 4)
        self.assertEqual(self.sas.macros.get("coord_df"), "3")
        self.fails(f"{call}, responded=frame)", "RESPONDED=", "were not sampled")

        self.succeeds(f"%coord_select({design}, seed=1)")
        self.table("answered", id=list(self.drawn("id"))[:3])
        self.fails(f"%coord_select({design}, seed=1, responded=answered)", "OUTWEIGHTS=")
        self.succeeds(f"%coord_select({design}, seed=1, responded=answered, outweights=weights)")
        self.assertEqual(self.numbers("SamplingWeight"), [8] * 3)
