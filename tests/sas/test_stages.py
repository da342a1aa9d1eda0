"""Stages, subsamples, clusters, patterns, former ids, groups and allocation."""

from support import MacroTest


class Stages(MacroTest):
    def setUp(self) -> None:
        super().setUp()
        self.register = f'register="{self.work / "firms.coord"}"'
        self.succeeds(f"%coord_register_create({self.register}, seed=1, histories=64)")

    def draw(self, parameters: str) -> set[object]:
        self.succeeds(f"%coord_register_draw({self.register}, out=out, data=frame, {parameters})")
        return set(self.drawn("id", "Selected"))

    def test_a_further_stage_has_the_probability_of_each_level(self) -> None:
        self.draw("name=first one, cluster=zone, n=1")
        self.assertEqual(list(self.drawn("zone", "Selected").values()), [12])
        inside = self.column("out", "Selected")
        stage = "id=id, n=3, within='first one', parent=zone"
        self.assertEqual(len(self.draw(f"name=b, {stage}")), 3)
        for name, value in (("1", 0.5), ("2", 0.25), ("", 0.125)):
            wanted = [value if own else 0 for own in inside]
            self.assertEqual(self.column("out", f"SelectionProb{name}"), wanted)
        self.succeeds(f"%coord_register_report({self.register}, report=units, name=b, out=out)")
        self.assertEqual(self.column("out", "SelectionProb2_b"), [0.25] * 12)
        call = f"%coord_register_draw({self.register}, name=c, out=out, data=frame, id=id, n=3, "
        self.fails(f"{call}parent=zone)", "PARENT= needs WITHIN=")

    def test_clusters_are_adopted_from_their_rows_or_their_ids(self) -> None:
        self.table("rows", id=range(2, 25, 2), zone=[1] * 12)
        self.table("persons", id=[1])
        call = f"%coord_register_adopt({self.register}, name=a, data=frame, id=id, cluster=zone, n=1"
        self.fails(f"{call}, scheme=simple_random, sample=persons)", "SAMPLE=", "zone")
        self.succeeds(f"{call}, scheme=simple_random, sample=rows)")
        self.assertEqual(self.draw("name=b, cluster=zone, n=1, keep=a"), set(range(2, 25, 2)))

    def test_keep_alone_moves_a_pattern_on(self) -> None:
        first = self.draw("name=a, id=id, n=4, pattern=1-1-1")
        self.assertEqual(self.draw("name=b, id=id, n=4, keep=a, rotate=0"), first)
        self.assertEqual(self.draw("name=c, id=id, n=4, keep=b") & first, set())
        self.assertEqual(len(self.draw("name=d, id=id, n=4, keep=c") & first), 2)

    def test_groups_have_their_own_weights(self) -> None:
        self.draw("name=a, id=id, n=12, groups=3")
        self.assertEqual(self.drawn("GroupID", "Selected"), {1: 4, 2: 4, 3: 4})
        call = f"%coord_register_weights({self.register}, out=weights, replicates=50, surveys="
        self.succeeds(f"{call}a a, group=1*3 2)")
        self.assertEqual(self.column("weights", "SamplingWeight"), [3] * 8 + [6] * 4)
        self.assertEqual(self.column("weights", "GroupID")[8:], [2] * 4)
        self.fails(f"{call}a, group=4)", "no group 4", "GROUP=")

        self.succeeds(
            "%coord_select(data=frame, out=out, n=12, names=a b, groups=. 3, group=. 1*2, seed=1, "
            "outweights=weights, replicates=50)"
        )
        self.assertEqual(self.drawn("GroupID_b", "Selected_b"), {1: 4, 2: 4, 3: 4})
        self.assertEqual(self.column("weights", "SamplingWeight"), [2] * 12 + [3] * 8)

    def test_an_allocation_serves_as_sample_sizes(self) -> None:
        self.table("frame", Row=[7] * 16 + [9] * 8)
        self.succeeds("%coord_allocate(data=frame, out=sizes, strata=Row, total=6)")
        found = [self.column("sizes", own) for own in ("Row", "SampleSize", "Units", "Certain")]
        self.assertEqual(found, [[7, 9], [4, 2], [16, 8], [0, 0]])
        for sizes in ("sampsize=sizes", "total=6"):
            self.succeeds(f"%coord_select(data=frame, out=out, strata=Row, {sizes})")
            self.assertEqual(self.drawn("Row"), {7: 4, 9: 2})
        self.fails("%coord_allocate(data=frame, out=sizes, total=30)", "TOTAL= is 30", "is 24")
