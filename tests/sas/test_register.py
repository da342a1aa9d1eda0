"""The register's macros."""

import ctypes
import os
import random

from support import MacroTest


class RegisterTest(MacroTest):
    def setUp(self) -> None:
        super().setUp()
        self.path = self.work / "firms, 2026.coord"
        self.succeeds(self.call("create", "seed=1, histories=96"))

    def call(self, verb: str, parameters: str) -> str:
        return f'%coord_register_{verb}(register="{self.path}", {parameters})'

    def draw(self, name: str, more: str = "n=6", ids: str = "id") -> str:
        return self.call("draw", f"name={name}, data=frame, id={ids}, out=out, {more}")

    def sample(self, name: str, more: str = "n=6") -> set[object]:
        self.succeeds(self.draw(name, more))
        return set(self.drawn("id", "Selected"))

    def report(self, report: str, *columns: str) -> list[tuple[object, ...]]:
        self.succeeds(self.call("report", f"out=told, report={report}"))
        return list(zip(*(self.column("told", name) for name in columns), strict=True))


class Draws(RegisterTest):
    def test_a_panel_rotates_and_avoids_another_survey_in_later_sessions(self) -> None:
        other, first = self.sample("other survey"), self.sample("2025", "n=6, avoid='other survey'")
        self.start("utf-8")
        second = self.sample("2026", "n=6, keep=2025, avoid='other survey', rotate=1/3, threads=2")
        self.assertEqual([len(first & second), len(other & (first | second))], [4, 0])
        self.assertEqual(self.column("out", "SamplingWeight").count(4), 6)
        self.assertEqual(
            self.report("overlaps, name=2025", "Earlier", "Later", "Overlap", "Independent"),
            [("other survey", "2025", 0, 1.5), ("2025", "2026", 4, 1.5)],
        )
        times = [(k, sum(k in s for s in (other, first, second)), 0.75) for k in range(1, 25)]
        self.assertEqual(self.report("burden", "Id", "Samples", "Expected"), times)
        self.assertEqual(
            self.report("samples, name=2026", "Id", "Wave"),
            [(k, 1 + (k in first)) for k in range(1, 25) if k in second],
        )
        self.assertEqual(self.report("exceptions", "Id"), [])
        self.assertEqual(list(self.files()), [self.path.name])

    def test_blanks_cross_the_strata_and_certain_units_are_exceptions(self) -> None:
        self.sample("a", "n=1, strata=region zone")
        self.sample("b", "n=1, strata=region, avoid=a")
        self.assertEqual(self.report("surveys", "Units", "SampleSize"), [(24, 5), (24, 3)])
        told = self.report("exceptions", "Survey", "Id", "Earlier", "Breach", "Cause")
        self.assertEqual(told, [("b", 24, "a", "not_avoided", "probability")])

    def test_ids_keep_their_letters_between_encodings(self) -> None:
        samples = []
        for encoding, more in (("wlatin1", "n=2"), ("utf-8", "n=2, keep='år wlatin1'")):
            self.start(encoding)
            self.table("frame", town=["Åre", "Umeå", "Växjö", "Malmö"])
            self.succeeds(self.draw(f"år {encoding}", more, "town"))
            samples.append(self.column("out", "Selected"))
            self.assertIn((self.encoded("Växjö"),), self.report("burden", "Id"))
        self.assertEqual(samples[0], samples[1])

    def test_respelt_ids_are_warned_of_and_the_survey_can_be_withdrawn(self) -> None:
        self.sample("a")
        self.succeeds(self.draw("b", "n=6, keep=a", "code"), "differ only in spelling")
        self.succeeds(self.call("withdraw", "name=b"))
        self.assertEqual(self.report("surveys", "Survey"), [(self.encoded("a"),)])
        verbs = [(self.encoded(verb),) for verb in ("new", "draw", "draw", "withdraw")]
        self.assertEqual(self.report("log", "Verb"), verbs)

    def test_surveys_are_shed_by_date(self) -> None:
        self.sample("a")
        for day, shed in (("2001-01-01", 0), ("2999-01-01", 1)):
            self.succeeds(self.call("shed", f"before={day}"))
            self.assertEqual(self.report("surveys", "Shed"), [(shed,)])

    def test_births_and_deaths_are_reported(self) -> None:
        self.table("frame", id=range(1, 25))
        self.succeeds(self.draw("a", "n=6"))
        self.table("frame", id=range(3, 30))
        log = self.succeeds(self.draw("b", "n=6, keep=a"))
        self.assertIn("Since survey a the frame has 5 births and 2 deaths.", log)
        self.assertEqual(self.report("surveys, name=b", "Births", "Deaths"), [(5, 2)])

    def test_priorities_decide_between_relations(self) -> None:
        first = self.sample("a")
        self.assertEqual(self.sample("b", "n=6, keep=a"), first)
        for name, priorities, shared in (("c", [2, 1], 6), ("d", [1, 2], 0)):
            relations = {"Goal": ["keep", "avoid"], "Priority": priorities, "Weight": [1, 3]}
            self.table("wishes", Survey=["a", "b"], **relations)
            self.assertEqual(len(self.sample(name, "n=6, relations=wishes") & first), shared)
        self.assertEqual(self.report("relations, name=c", "Weight"), [(1,), (3,)])

    def test_a_shed_survey_keeps_its_sample_and_takes_no_relation(self) -> None:
        first = self.sample("a")
        self.sample("b")
        size = self.path.stat().st_size
        self.succeeds(self.call("shed", "name=a"))
        self.assertLess(self.path.stat().st_size, size)
        self.assertEqual({row[0] for row in self.report("samples, name=a", "Id")}, first)
        self.fails(self.draw("c", "n=6, keep=a"), "shed")

    def test_a_draw_through_a_symbolic_link_changes_the_file_behind_it(self) -> None:
        target, self.path = self.path, self.work / "link.coord"
        self.path.symlink_to(target.name)
        self.sample("a")
        self.assertTrue(self.path.is_symlink())
        (self.work / f"{target.name}.lock").mkdir()
        self.fails(self.draw("b"), "Another job is changing the register")
        self.path = target
        self.assertEqual(self.report("surveys", "Survey"), [("a",)])

    def test_c_reads_the_file(self) -> None:
        drawn, saved = self.sample("a"), self.path.read_bytes()
        c, register = ctypes.CDLL(os.environ["COORD_LIBRARY"]), ctypes.c_void_p()
        self.assertEqual(
            c.coord_register_load(saved, ctypes.c_size_t(len(saved)), ctypes.byref(register)), 0
        )
        ids, flags = (ctypes.c_int64 * 24)(*range(1, 25)), (ctypes.c_uint8 * 24)()
        self.assertEqual(
            c.coord_register_get_sample(register, b"a", ids, flags, ctypes.c_size_t(24)), 0
        )
        c.coord_register_free(register)
        self.assertEqual({k + 1 for k in range(24) if flags[k]}, drawn)


class Adoption(RegisterTest):
    def adopt(self, more: str) -> str:
        return self.call("adopt", f"name=old, data=frame, id=id, sample=chosen, n=6, {more}")

    def is_kept(self, more: str, chosen: list[int]) -> None:
        self.table("chosen", id=chosen)
        self.succeeds(self.adopt(more))
        self.assertGreaterEqual(len(self.sample("new", "n=12, keep=old") & set(chosen)), 6)

    def test_by_scheme(self) -> None:
        self.table("chosen", id=range(1, 7))
        self.fails(self.adopt("scheme=unknown"), "NUMBERS=", "RERUNS=")
        self.fails(self.adopt("scheme=systematic"), "systematic")
        self.is_kept("scheme=systematic, control=zone", [1, 9, 17, 2, 10, 18])

    def test_by_numbers(self) -> None:
        self.table("frame", id=range(1, 25), prn=[(k - 0.5) / 24 for k in range(1, 25)])
        self.table("chosen", id=range(1, 7))
        self.fails(self.adopt("scheme=pareto, start=0.5"), "give NUMBERS=")
        self.is_kept("scheme=pareto, numbers=prn, start=0.5, direction=-1", list(range(7, 13)))

    def test_a_wave_names_the_one_before(self) -> None:
        self.table("frame", id=range(1, 25), prn=[(k - 0.5) / 24 for k in range(1, 25)])
        self.table("chosen", id=range(1, 7))
        self.succeeds(self.adopt("scheme=pareto, numbers=prn"))
        self.table("chosen", id=range(4, 10))
        wave = "name=next, data=frame, id=id, sample=chosen, n=6, scheme=pareto, numbers=prn"
        self.fails(self.call("adopt", f"{wave}, start=0.125, keep=none"), "no survey")
        self.succeeds(self.call("adopt", f"{wave}, start=0.125, keep=old"))
        self.assertEqual(self.report("samples, name=next", "Wave"), [(2,)] * 3 + [(1,)] * 3)

    def test_a_capped_unit_is_warned_of(self) -> None:
        self.table("frame", id=range(1, 12), staff=[20] + [1] * 10)
        self.table("chosen", id=[1, 2, 4, 6, 8, 10])
        self.succeeds(self.adopt("scheme=systematic, size=staff"), "PROB=")

    def test_by_reruns(self) -> None:
        generator = random.Random(1)
        runs = [generator.sample(range(1, 25), 6) for _ in range(96)]
        self.table("chosen", id=runs[0])
        for count in (10, 95):
            members = [k for run in runs[1 : count + 1] for k in run]
            self.table("reps", id=members, Replicate=[1 + k // 6 for k in range(6 * count)])
            if count < 95:
                self.fails(self.adopt("reruns=reps"), "95")
        self.fails(self.adopt("reruns=chosen"), "in RERUNS=, there is no variable Replicate")
        self.is_kept("reruns=reps", runs[0])


class Failures(RegisterTest):
    def setUp(self) -> None:
        super().setUp()
        self.sample("a")

    def test_a_mistake_changes_nothing(self) -> None:
        self.fails(self.call("create", "seed=2"), "exists")
        self.fails(self.draw("a"), "already")
        self.fails(self.draw("b", "n=6, keep=z"), "z")
        self.fails(self.draw("b", "n=6, keep=a, rotate=25"), "the share to rotate is 25")
        self.fails(self.draw("b", "n=6", "zone"), "row 1")
        self.fails(self.draw("b", "n=2, strata=region"), 'stratum "Isle"')
        self.fails(self.call("report", "report=all, out=told"), "give one of surveys")
        self.fails(self.draw("b").replace("out=out", "out=out(replace=no)"), "out exists")
        self.fails(self.draw("b").replace("firms", "none"), "there is no file")
        self.fails(self.draw("b").replace("firms", "no/folder"), "Check the path")

    def test_a_damaged_file_is_refused(self) -> None:
        saved = self.path.read_bytes()
        for damaged in (b"", saved[:-1], saved[:500], saved[:-9] + b"?" + saved[-8:]):
            self.path.write_bytes(damaged)
            self.fails(self.draw("b"), "register")

    def test_a_full_disk_leaves_the_old_register(self) -> None:
        for room in (0, 500, len(self.path.read_bytes())):
            self.sas.files.room = room
            self.fails(self.draw("b"), "was not written whole")

    def test_the_old_register_steps_aside_where_it_must_and_comes_back(self) -> None:
        self.sas.files.as_windows = True
        self.sample("b")
        self.assertEqual(list(self.files()), [self.path.name])
        for locked in (str(self.path), f"{self.path}.coord_new"):
            self.sas.files.locked = locked
            self.fails(self.call("withdraw", "name=b"), "could not replace")

    def test_a_register_that_a_stopped_job_left_aside_is_safe(self) -> None:
        self.path.rename(f"{self.path}.coord_old")
        self.fails(self.draw("b"), "a job was stopped, so rename")
        self.fails(self.call("create", "seed=2"), "coord_old exists")

    def test_a_second_job_is_kept_out(self) -> None:
        (self.work / f"{self.path.name}.lock").mkdir()
        self.fails(self.draw("b"), "Another job is changing the register")

    def test_syntax_check_mode_from_any_step_leaves_the_register_and_no_lock(self) -> None:
        before = self.sas.steps
        self.sample("b")
        steps, files = self.sas.steps - before, self.files()
        for step in range(1, steps):
            self.sas.skipped = range(self.sas.steps + step, self.sas.steps + 100)
            self.run_sas(self.draw("c"))
            self.assertEqual((self.sas.macros.get("coord_rc"), self.files()), ("1", files))
