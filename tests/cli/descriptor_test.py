"""Descriptors as people write and save them, and the refusal of bad ones."""

import json
import math
import pathlib
import random
import re
import resource
import unittest

from examples import descriptor, parareal, serial
from support import APINT, ROOT, ProgramTest, repeatable


def nested(levels: int, innermost: dict) -> dict:
    """A solver with so many levels of parareal, of two slices each."""
    if levels == 0:
        return innermost
    return {"method": "parareal", "slices": 2, "iterations": 2, "coarse": {"method": "strang"},
            "fine": nested(levels - 1, innermost)}


class Reading(ProgramTest):
    def result(self, *arguments, name="test"):
        self.apint("run", *arguments, "--out", "out")
        return json.loads((self.folder / "out" / f"{name}.json").read_text())

    def test_every_way_of_saving_gives_the_same_result(self):
        expected = repeatable(self.solve(descriptor()))
        text = json.dumps(descriptor(), indent=1)
        typed = (text.replace('"grid_points": 16', '"grid_points": 16.0 /* é */')
                 .replace('"method": "etdrk4"', '"method": "ETDRK4"')
                 .replace("0.004", '"1/250"', 1).replace("0.004", '"epsilon/25" // fine\n'))
        folder = self.folder / "mes données"
        folder.mkdir()
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be"):
            (folder / "a b.json").write_bytes(typed.replace("\n", "\r\n").encode(encoding))
            self.assertEqual(repeatable(self.result(folder / "a b.json")), expected)
        self.assertEqual(repeatable(self.result("out/test.json")), expected)

    def test_a_result_holds_the_values_of_a_csv_file(self):
        (self.folder / "in").mkdir()
        table = self.folder / "in" / "start.csv"
        table.write_text("H;v1\n" + "".join(f"0,{j % 4};1,0D-3\n" for j in range(16)))
        first = self.result(self.write(descriptor(initial="start.csv"), "in/d.json"))
        self.assertEqual(first["descriptor"]["problem"]["initial"],
                         {"v1": [1e-3] * 16, "h": [0, 0.1, 0.2, 0.3] * 4})
        table.unlink()
        self.assertEqual(repeatable(self.result("out/test.json")), repeatable(first))

    def test_the_descriptor_of_a_result_reads_back_unchanged(self):
        dice = random.Random(5)

        def solver():
            made = {"method": dice.choice(["strang", "hmm", "oifs", "etdrk4", "odeint"])}
            if dice.random() < 0.5:
                made["step"] = dice.choice(["slice_length/3", dice.uniform(0.01, 0.2)])
            if dice.random() < 0.5:
                made["averaging"] = {"window": dice.uniform(0.01, 0.3),
                                     "kernel": dice.choice(["bump", "Gaussian"])}
            return made

        runs = [dice.choice([serial(str(j), solver=solver()),
                             parareal(str(j), coarse=solver(), fine=solver(), iterations=1)])
                for j in range(14)]
        for run in runs:
            run.update(slices=dice.randint(1, 3), slice_length=dice.uniform(0.01, 0.1))
            run.update(dice.choice([{}, {"problem": {"F": dice.uniform(1, 2)}},
                                    {"sweep": {"problem.grid_points": [7, 8]}}]))
        self.assertLessEqual({"sweep", "problem", "solver", "coarse"}, set().union(*runs))
        first = self.solve(descriptor(*runs))
        second = self.result("out/test.json")
        self.assertEqual(second["descriptor"], first["descriptor"])
        self.assertEqual(repeatable(second), repeatable(first))

    def test_defaults_of_the_average(self):
        result = self.solve(descriptor(parareal(coarse={"method": "hmm"})))
        averaging = result["descriptor"]["runs"][0]["coarse"]["averaging"]
        self.assertAlmostEqual(averaging["window"], 0.1 / 0.1 ** 0.2)
        self.assertEqual(result["runs"][0]["notes"], [])
        checked = self.apint("check", "eps-1e-2").stdout
        self.assertIn("note: with 450 samples, fewer than 1505", checked)

    def test_sweeps_and_settings(self):
        given = descriptor(serial("e.1", sweep={"solver.step": [0.1, "epsilon/2"]}), parareal())
        given["sweep"] = {"problem.epsilon": [0.1, 0.05], "runs.hmm.iterations": [1, 2]}
        result = self.solve(given, "--set", "runs.hmm.iterations=0", "--set", "runs.e.1.slices=2")
        self.assertEqual(
            [(run["name"], run["slices"], run["iterations"]) for run in result["runs"]],
            [("e.1[epsilon=0.1,step=0.1]", 2, None), ("e.1[epsilon=0.1,step=epsilon/2]", 2, None),
             ("e.1[epsilon=0.05,step=0.1]", 2, None), ("e.1[epsilon=0.05,step=epsilon/2]", 2, None),
             ("hmm[epsilon=0.1]", 8, 0), ("hmm[epsilon=0.05]", 8, 0)])
        self.assertEqual(result["runs"][3]["solvers"]["solver"]["steps_per_slice"], 4)
        self.assertEqual(len(result["references"]), 2)

    def test_one_run_needs_no_list(self):
        listed = self.solve(descriptor(serial(slices=2)))
        alone = {**descriptor(), "runs": serial()}
        self.assertEqual(self.solve(alone, "--set", "runs.etdrk4.slices=2")["descriptor"],
                         listed["descriptor"])
        alone["runs"]["slices"] = -7
        path = self.write(alone)
        line = 1 + path.read_text().splitlines().index('  "slices": -7,')
        self.assertIn(f":{line}: runs.etdrk4.slices", self.apint("check", path, status=2).stderr)

    def test_formulas_have_their_mathematical_meaning(self):
        for formula, function in (("2 < x < 4", lambda x: 2 < x < 4),
                                  ("4 >= x > 2 ? 1 : 0", lambda x: 2 < x <= 4),
                                  ("cos (x)", math.cos), ("-sin(x)**2", lambda x: -math.sin(x)**2)):
            with self.subTest(formula):
                run = serial(slices=1, slice_length=1e-12)
                given = descriptor(run, grid_points=9, initial={"h": formula})
                h = self.solve(given)["runs"][0]["final_state"]["h"]
                self.assertEqual(len(h), 9)
                for j, value in enumerate(h):
                    self.assertAlmostEqual(value, function(2 * math.pi * j / 9), places=9)

    def test_lists_levels_and_lanes_read_back_unchanged(self):
        graded = {"method": "strang", "step": ["slice_length/2", "slice_length/5"]}
        corrected = {"method": "oifs",
                     "averaging": {"window": 0.1, "mean_correction": {"window": 0.2}}}
        given = descriptor(parareal("a", fine=nested(1, graded), lanes=True),
                           parareal("b", fine={"method": "odeint", "tolerance": [1e-3, 1e-8]}),
                           serial(solver=corrected, mean_error=True))
        first = self.solve(given)
        a, b, c = first["descriptor"]["runs"]
        self.assertEqual(a["fine"]["fine"]["step"], [0.025, 0.01])
        self.assertEqual((a["lanes"], b["fine"]["tolerance"]), (True, [1e-3, 1e-8]))
        self.assertNotIn("lanes", b)
        averaging = c["solver"]["averaging"]
        self.assertGreater(averaging["mean_correction"]["samples"], averaging["samples"])
        self.assertEqual(self.result("out/test.json")["descriptor"], first["descriptor"])

    def test_check_counts_the_work_of_grades_and_levels(self):
        coarse = {"method": "euler"}
        graded = parareal(slices=4, coarse=coarse, fine={"method": "euler", "step": [0.1, 0.02]})
        levels = parareal(slices=2, iterations=1, coarse=coarse,
                          fine={**nested(1, {"method": "euler", "step": 0.01}), "coarse": coarse})
        # The coarse sweep, then the fine and the coarse solves of each iteration.
        inner = 2 + (2 * 5 + 1) + 5
        for run, slices, count in ((graded, "4 slices of 1, 5 steps", 4 + 7 + 23 + 17),
                                   (levels, "2 slices of 2 slices of 5 steps", 2 + 2 * inner + 1)):
            path = self.write({**descriptor(run), "serial_fine": False})
            self.assertRegex(self.apint("check", path).stdout, f"{slices} to .*; {count} nonlinear")

    def test_every_bundled_experiment_is_listed_and_valid(self):
        names = [path.stem for path in (ROOT / "experiments").rglob("*.json")]
        self.assertIn("eps-1", names)
        lines = self.apint("list").stdout.splitlines()
        self.assertLessEqual(max(map(len, lines)), 100)
        listed = [line.split()[0] for line in lines if line]
        checked = self.apint("check", *names).stdout
        for name in names:
            self.assertIn(name, listed)
            self.assertIn(f"{name}: valid", checked)


class Refusals(ProgramTest):
    def refusal(self, given, *arguments, **options):
        done = self.apint("run", self.write(given), "--out", "out", *arguments, status=2, **options)
        self.assertEqual(list(self.folder.glob("out/*")), [])
        return done.stderr

    def test_all_faults_are_listed_at_once_and_only_once(self):
        given = descriptor(parareal(slices=2.5, itrations=1), serial("hmm"),
                           serial("s", solver={"method": "etdrk", "step": "0,5"}),
                           serial("t", slices=None, duration=0.25),
                           F=-1, initial={"h": "1/x", "u": 0})
        message = self.refusal(given, ranks=2)
        for part in ('runs.hmm.itrations: is not a known key; did you mean "iterations"?',
                     "runs.hmm.slices: expected a whole number", 'run name "hmm" is repeated',
                     'did you mean "etdrk4"?', "write decimals with a point", "2.5 slices of 0.1",
                     "descriptor.json:13: problem.F: expected a number", "not finite at x = 0",
                     "problem.initial.u: is not a field"):
            self.assertEqual(message.count(part), 1, part + "\n" + message)

    def test_single_faults(self):
        for setting, part in (
                ("schema=2", "newer than this version"), ("name=../up", "expected a file name"),
                ("name=", "expected a file name"), ("problem.epsilon=0", "above 0"),
                ("problem.type=rsw", 'did you mean "rsw1d"'), ("runs.hm.slices=1", '"hmm"?'),
                ("runs=[]", "at least one run"), ("runs.hmm.fine=3", "expected an object"),
                ("problem.initial.h=x=3", "right-hand side"), ("runs.hmm.coarse=null", "missing"),
                ("runs.hmm.fine.averaging={}", "window: is missing"),
                ("runs.hmm.fine.step=1e-300", "the limit is"), ("problem.initial=no.csv", "no.csv"),
                ("runs.hmm.slices=1e9", "at most 10000000"), ("iterations", "KEY=VALUE"),
                ("runs.hmm.coarse.averaging.samples=1e8", "at most 10000000"),
                ("runs.hmm.fine.step=[0.4,0.3,0.2,0.1]", 'but "iterations" is 3'),
                ("runs.hmm.fine.step=[0.1,0]", "entry 2: expected a number above 0"),
                ("runs.hmm.fine.step=[]", "found a list"),
                ("runs.hmm.coarse.step=[0.1]", "only the fine solver"),
                ("runs.etdrk4.solver.step=[0.1,0.2]", 'use "sweep"'),
                ("runs.etdrk4.lanes=true", 'where "type" is serial'),
                ("runs.hmm.coarse.averaging.mean_correction.window=1", "needs a centred window"),
                ("runs.hmm.fine.method=parareal", 'where "method" is parareal'),
                ("problem.grid_points=1e9", "at most 16777216")):
            with self.subTest(setting):
                self.assertIn(part, self.refusal(descriptor(), "--set", setting))

    def test_triads_need_a_quadratic_term(self):
        message = self.refusal(descriptor(type="nls", initial=None), "--set",
                               "runs.hmm.coarse.averaging.evaluation=triads")
        self.assertIn("triads need a quadratic nonlinear term", message)

    def test_triads_on_a_large_grid_are_allowed_up_to_a_limit(self):
        plane = descriptor(parareal(), type="rsw2d", grid_points=64)
        triads = ("--set", "runs.hmm.coarse.averaging.evaluation=triads")
        self.assertIn("more than 10000000 triads", self.refusal(plane, *triads))
        self.apint("check", self.write(plane), *triads, "--set",
                   'runs.hmm.coarse.averaging.window=100', "--set",
                   "runs.hmm.coarse.averaging.samples=null", "--set",
                   "runs.hmm.coarse.averaging.cutoff=0.1")
        self.assertIn("the limit for its triads",
                      self.refusal(plane, *triads, "--set", "problem.grid_points=272"))

    def test_the_depth_of_levels_is_limited(self):
        self.apint("check", self.write(descriptor(parareal(fine=nested(7, {"method": "rk4"})))))
        message = self.refusal(descriptor(parareal(fine=nested(10, {"method": "rk4"}))))
        self.assertIn("level 9 of parareal, and a run has at most 8", message)
        self.assertEqual(len(message.splitlines()), 1)

    def test_ranks_on_one_node_share_its_memory(self):
        path = self.write(descriptor(parareal(slices=1e5)))
        each, node = re.search(r"(\d+) MB on each, (\d+) MB on a node of 4", self.apint(
            "check", path, "--ranks", 8, "--ranks-per-node", 4).stdout).groups()
        self.assertAlmostEqual(int(node), 4 * int(each), delta=3)
        self.apint("check", path, "--ranks", 10**7)
        crowded = self.apint("check", path, "--ranks", 10**7, "--ranks-per-node", 10**7, status=2)
        self.assertIn("of memory", crowded.stderr)

    def test_too_large_a_sweep(self):
        values = list(range(1, 101))
        sweep = {"slices": values, "slice_length": values, "solver.step": values}
        self.assertIn("1e+06 runs", self.refusal(descriptor(serial(sweep=sweep))))

    @unittest.skipIf(b"__asan_init" in pathlib.Path(APINT).read_bytes(),
                     "AddressSanitizer needs unlimited address space")
    def test_too_little_memory(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

        self.assertRegex(self.refusal(descriptor(parareal(slices=2e6)), preexec_fn=limit),
                         r"needs about 3\.9 GB")
        self.assertIn("of memory", self.refusal(descriptor(grid_points=2 ** 24), preexec_fn=limit))

    def test_results_never_overwrite_each_other_or_a_descriptor(self):
        self.assertIn("both named", self.refusal(descriptor(), self.write(descriptor(), "b.json")))
        path = self.write(descriptor(), "test.json")
        self.assertIn("would overwrite", self.apint("run", path, "--out", ".", status=2).stderr)
        self.assertIn("cannot write to the folder",
                      self.apint("run", path, "--out", path / "x", status=2).stderr)

    def test_the_command_line(self):
        self.assertRegex(self.apint("--version").stdout, r"^apint \d+\.\d+\.\d+")
        self.assertIn("--checkpoint", self.apint("run", "--help").stdout)
        self.assertIn('"run"?', self.apint("rnu", status=2).stderr)
        self.assertIn('"eps-1e-2"?', self.apint("check", "eps-1e2", status=2).stderr)
        self.apint("run", status=2)
        self.apint("tune", "eps-1", "--ranks", 0, "--error", 1, status=2)


if __name__ == "__main__":
    unittest.main()
