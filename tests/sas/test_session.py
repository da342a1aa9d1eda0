"""The macros in sessions that are not as usual, and the programs that come with them."""

import re

from support import ROOT, SETUP, MacroTest


class Sessions(MacroTest):
    def test_the_self_check_passes(self) -> None:
        log = self.run_sas((ROOT / "bindings/sas/selfcheck.sas").read_text())
        self.assertNotIn("FAIL", log)
        self.assertTrue(log.endswith("PASS: libcoord works in this SAS."), log)
        self.assertEqual([log.count("ERROR:"), log.count("WARNING:")], [4, 1])
        self.assertEqual((self.sas.macros.get("syscc"), self.files()), ("0", {}))

    def test_the_self_check_passes_in_a_windows_encoding(self) -> None:
        self.start("wlatin1")
        log = self.run_sas((ROOT / "bindings/sas/selfcheck.sas").read_text())
        self.assertTrue(log.endswith("PASS: libcoord works in this SAS."), log)

    def test_the_self_check_has_every_macro_and_parameter(self) -> None:
        check, macros = (ROOT / "bindings/sas/selfcheck.sas").read_text(), ROOT / "bindings/sas/macros"
        calls = " ".join(re.findall(r"%coord_\w+\([^)]*\)", check))
        for path in (
            *(macros / f"coord_{name}.sas" for name in ("select", "allocate")),
            *macros.glob("coord_register_*.sas"),
        ):
            self.assertIn(f"%{path.stem}(", calls)
            parameters = re.findall(r"%macro \w+\(([^)]*)\)", path.read_text())[0]
            for parameter in re.findall(r"\w+=", parameters):
                self.assertRegex(calls, rf"\b{parameter}")

    def test_a_library_that_does_not_load_gets_the_folders_to_allow(self) -> None:
        log = self.run_sas(f"%coord_setup(library={self.work / 'none.so'})")
        self.assertEqual(self.sas.macros.get("coord_rc"), "1")
        for words in ("could not load", "LOCKDOWN PATH=", "PROTOLIBS"):
            self.assertIn(words, log)

    def test_the_examples_of_the_manual_run(self) -> None:
        rows = range(120)
        self.table(
            "sashelp.cars",
            origin=[("Asia", "Europe", "USA")[k % 3] for k in rows],
            type=[("SUV", "Sedan")[k % 2] for k in rows],
            **{
                name: [100 + k * 7 % 31 for k in rows]
                for name in ("weight", "horsepower", "length")
            },
        )
        for year in ("2025", "2026"):
            self.table(
                f"frame{year}", firm=rows, region=[k // 40 for k in rows], staff=range(1, 121)
            )
            self.table(f"answered{year}", firm=rows, responded=[int(k % 7 > 0) for k in rows])
        self.table("sample2025", firm=range(0, 120, 5))
        manual = (ROOT / "docs/sas.md").read_text().replace("/data", str(self.work))
        # The first two set up and run the self-check, and the imitation has no SURVEYSELECT.
        examples = re.findall("```sas\n(.*?)```", manual, re.DOTALL)[2:]
        ours = [example for example in examples if re.search("(%|call )coord_", example)]
        self.assertGreaterEqual(len(ours), 7)
        for example in ours:
            log = self.run_sas(
                re.sub("proc (surveyselect|sort).*?run;", "", example, flags=re.DOTALL)
            )
            self.assertNotIn("ERROR", log, example)

    def test_a_second_setup_changes_nothing(self) -> None:
        before = dict(self.sas.options), self.sas.routines
        self.assertIn("is ready", self.run_sas(SETUP))
        self.assertEqual((self.sas.options, self.sas.routines), before)
        del self.sas.tables["work.coord_wrappers"]
        self.assertIn("is ready", self.run_sas(SETUP))
        self.succeeds("%coord_select(data=frame, out=out, n=1)")

    def test_a_step_that_did_not_run_is_a_failure(self) -> None:
        self.table("sizes", zone=[0, 1], _NSIZE_=[1, 2])
        call = "%coord_select(data=frame, out=out, sampsize=sizes, strata=zone)"
        before = self.sas.steps
        self.succeeds(call)
        # The last step only tidies up.
        for step in range(1, self.sas.steps - before):
            self.sas.skipped = range(self.sas.steps + step, self.sas.steps + step + 1)
            self.fails(call)

    def test_a_data_set_that_may_not_be_replaced_is_a_failure(self) -> None:
        call = "%coord_select(data=frame, n=1, out={})".format
        self.run_sas("options noreplace;")
        for out in ("out", "out", "work.out", "lib.out", "lib.out(replace=yes)"):
            self.succeeds(call(out))
        self.fails(call("lib.out"), "lib.out exists, and NOREPLACE")
        self.fails(call("out(replace=no)"), "out exists")

    def test_obs_and_firstobs_apply_once(self) -> None:
        self.table("sizes", zone=[0, 1], _NSIZE_=[1, 2])
        self.run_sas("options firstobs=3; options obs=10;")
        self.succeeds("%coord_select(data=frame, out=out, sampsize=sizes, strata=zone, order=code)")
        self.assertEqual(self.column("out", "id"), list(range(3, 11)))
        self.assertEqual(self.drawn("zone"), {0: 1, 1: 2})
