"""The regression gate, on a real result and on changed copies of it. Costs are set, not timed."""

import copy
import json
import random
import statistics
import unittest
from xml.etree import ElementTree

from support import DATA, ProgramTest

INTERVAL = {"slices": 6, "slice_length": 0.3}
DESCRIPTOR = {
    "name": "gate", "best_serial": False,
    "problem": {"type": "rsw1d", "epsilon": 0.1, "grid_points": 32},
    "runs": [
        {"name": "hmm", "type": "parareal", **INTERVAL, "iterations": 3,
         "coarse": {"method": "hmm", "averaging": {"window": 0.5, "samples": 10}},
         "fine": {"method": "strang", "step": 0.002}},
        {"name": "exact", "type": "parareal", **INTERVAL, "iterations": 6,
         "coarse": {"method": "strang", "step": 0.1}, "fine": {"method": "oifs", "step": 0.01}},
        {"name": "adaptive", "type": "serial", **INTERVAL,
         "solver": {"method": "odeint", "tolerance": 1e-6}},
    ],
}
COSTS = {"fft_baseline": 1e-6, "fine_step": 1.2e-6, "coarse_slice": 2e-5}


def set_costs(run, noise=0.0, seed=0, **factors):
    generator = random.Random(seed)
    for name, seconds in COSTS.items():
        if run["timing"]["costs"].get(name) is not None:
            samples = [seconds * factors.get(name, 1) * generator.lognormvariate(0, noise)
                       for _ in range(15)]
            run["timing"]["samples"][name] = samples
            run["timing"]["costs"][name] = statistics.median(samples)


def locate(tree, path):
    *parents, last = [int(key) if key.isdigit() else key for key in path.split(".")]
    for key in parents:
        tree = tree[key]
    return tree, last


class CompareTest(ProgramTest):
    measured = None

    def setUp(self):
        super().setUp()
        if CompareTest.measured is None:
            CompareTest.measured = self.solve(DESCRIPTOR)
            for run in CompareTest.measured["runs"]:
                set_costs(run)
        self.old = copy.deepcopy(self.measured)
        self.reset()

    def reset(self):
        self.new = copy.deepcopy(self.old)
        self.hmm, self.exact, self.adaptive = self.new["runs"]

    def scale(self, run, path, factor):
        parent, key = locate(run, path)
        parent[key] = None if factor is None else parent[key] * factor

    def compare(self, *options, status):
        """The verdicts other than "same", by quantity, without the refusals to judge seconds."""
        self.done = self.apint("compare", self.write(self.old, "old.json"),
                               self.write(self.new, "new.json"), "--json", "verdict.json", *options,
                               status=status)
        if status == 2:
            return {}
        report = json.loads((self.folder / "verdict.json").read_text())
        self.assertEqual(report["passed"], status == 0)
        return {finding["quantity"]: finding["verdict"] for finding in report["findings"]
                if finding["verdict"] != "same" and "seconds" not in finding["note"]}

    def test_a_rerun_passes_on_any_number_of_ranks(self):
        self.new = self.solve(DESCRIPTOR, ranks=2)
        self.assertEqual(self.compare("--deterministic", status=0), {})

    def test_each_worse_number_is_a_regression(self):
        for path, factor in [
                ("error", 10), ("error", 1.01), ("history.1.error_vs_fine", 1.01),
                ("history.2.update", 10), ("nonlinear_evaluations.total", 1.001),
                ("speedup.paper_model", 0.999), ("speedup.measured_cost_model", 0.5),
                ("speedup.pipelined_model", 0.5), ("speedup.measured", 0.5)]:
            with self.subTest(path=path, factor=factor):
                self.reset()
                self.scale(self.hmm, path, factor)
                self.assertEqual(self.compare(status=1), {path: "regression"})
                self.assertIn(path, self.done.stdout)

    def test_null_for_a_number_is_a_regression(self):
        for path in ["error", "iterations", "history.3.error_vs_fine", "history.0", "history",
                     "speedup.measured", "speedup", "timing.wall", "final_state.h.5"]:
            with self.subTest(path):
                self.reset()
                self.scale(self.hmm, path, None)
                self.compare("--deterministic", status=1)
                self.assertIn("null or missing", self.done.stdout)

    def test_one_more_iteration_is_a_regression_beside_the_changed_descriptor(self):
        self.new = self.solve(DESCRIPTOR, "--set", "runs.hmm.iterations=4")
        verdicts = self.compare("--deterministic", status=1)
        self.assertEqual(verdicts["descriptor.iterations"], "changed")
        self.assertEqual(verdicts["iterations"], "regression")

    def test_fewer_iterations_are_better_only_at_the_same_error(self):
        self.hmm["iterations"] = 2
        del self.hmm["history"][3]
        self.assertEqual(self.compare(status=1)["last error_vs_fine"], "regression")
        self.hmm["history"][2]["error_vs_fine"] = self.old["runs"][0]["history"][3]["error_vs_fine"]
        self.assertEqual(self.compare(status=0)["iterations"], "improved")

    def test_rounding_passes(self):
        self.scale(self.hmm, "error", 1 + 1e-7)
        self.assertLess(self.exact["history"][6]["error_vs_fine"], 1e-14)
        self.exact["history"][6]["error_vs_fine"] = 3e-14
        self.scale(self.adaptive, "nonlinear_evaluations.total", 1.03)
        self.scale(self.adaptive, "error", 1.3)
        self.assertEqual(self.compare(status=0), {})
        self.exact["history"][6]["error_vs_fine"] = 1e-11
        self.scale(self.adaptive, "nonlinear_evaluations.total", 1.1)
        self.scale(self.adaptive, "error", 10 / 1.3)
        self.assertEqual(len(self.compare(status=1)), 3)

    def test_errors_within_the_accuracy_of_the_baselines_reference_are_noise(self):
        self.old["references"][0]["accuracy"] = self.hmm["error"] * 10
        self.reset()
        self.scale(self.hmm, "error", 10)
        self.assertEqual(self.compare(status=0), {})
        self.old["references"] = self.measured["references"]
        self.assertEqual(self.compare(status=1)["error"], "regression")

    def test_another_solution_with_the_same_errors_is_a_regression(self):
        self.hmm["final_state"]["h"][3] += 0.5
        self.assertEqual(self.compare(status=1), {"distance of final_state": "regression"})

    def test_final_states_are_judged_without_a_reference(self):
        def solved(step, **more):
            run = {"name": "s", "type": "serial", "slices": 4, "slice_length": 0.1,
                   "solver": {"method": "strang", "step": step}, **more}
            return self.solve({**DESCRIPTOR, "reference": False, "runs": [run]})

        self.old = solved(0.001)
        for more in ({}, {"record": {"fields": ["h"]}}):
            self.new = solved(0.1, **more)
            verdicts = self.compare("--deterministic", status=1)
            self.assertEqual(verdicts["distance of final_state"], "regression")
            self.assertNotIn("improved", verdicts.values())
        verdicts = self.compare("--deterministic", "--state-tolerance", 0.5, status=0)
        self.assertEqual(verdicts["nonlinear_evaluations.total"], "improved")
        self.new = solved(0.001, slices=2)
        verdicts = self.compare("--deterministic", status=0)
        self.assertEqual(verdicts["nonlinear_evaluations.total"], "changed")

    def test_final_states_are_judged_whatever_is_observed_and_however_it_is_spelt(self):
        self.old["descriptor"]["problem"]["initial"] = {"h": "sin(x)/2"}
        self.new["descriptor"]["problem"].update(initial={"h": "sin(x) / 2"},
                                                 diagnostics={"mass": "mean(h)"})
        self.hmm["final_state"]["h"][3] += 0.5
        self.assertEqual(self.compare(status=1)["distance of final_state"], "regression")
        self.new["descriptor"]["problem"]["F"] = 2
        self.assertEqual(self.compare(status=0)["final_state"], "not_judged")

    def test_net_speedups_are_judged_as_the_times_that_make_them(self):
        run = self.old["runs"][0]
        run["timing"].update(wall=1, setup=1, fastest_wall=0.5,
                             best_serial={"seconds": 3, "setup": 0})
        run["speedup"].update(net=1.5, net_model=2)
        self.reset()
        self.hmm["speedup"].update(net=0.5, net_model=6 / 11)
        worse = {"speedup.net": "regression", "speedup.net_model": "regression"}
        self.assertEqual(self.compare(status=1), worse)
        self.hmm["timing"]["setup"] = 5
        self.compare(status=0)
        self.assertEqual(self.compare("--seconds-tolerance", 0.5, status=1),
                         {**worse, "timing.wall with set-up": "regression"})
        self.hmm["timing"].update(setup=1, best_serial={"seconds": 1, "setup": 0})
        self.assertEqual(set(self.compare("--seconds-tolerance", 0.5, status=0).values()),
                         {"changed"})

    def time_net(self, result, parareal, serial, spread=1.03, machine=1):
        """Gives the first run these seconds, on a machine that is slower by a factor."""
        run, net = result["runs"][0], serial / parareal
        set_costs(run, **dict.fromkeys(COSTS, machine))
        run["timing"]["best_serial"] = {"seconds": serial * machine, "setup": 0}
        run["timing"]["repeats"] = {"parareal": 5 * [parareal * machine],
                                    "best_serial": 5 * [serial * machine]}
        run["speedup"].update(net=net, net_interval=spread and [net / spread, net * spread])

    def test_net_is_judged_by_default_and_by_its_cause(self):
        self.time_net(self.old, 1, 2)
        for parareal, serial, machine, verdict in [
                (1.15, 2, 1, None), (1, 2, 3, None), (1.25, 2, 1, "regression"),
                (1.5, 2, 0.6, "regression"), (1.5, 1, 1, "regression"), (1, 1, 1, "changed"),
                (1, 1, 2, "changed"), (0.6, 2, 1, "improved"), (1, 4, 1, "changed")]:
            with self.subTest(parareal=parareal, serial=serial, machine=machine):
                self.time_net(self.new, parareal, serial, machine=machine)
                self.assertEqual(self.compare(status=int(verdict == "regression")),
                                 {"speedup.net": verdict} if verdict else {})
                if verdict == "changed":
                    self.assertIn("the serial method became 2.00 times as", self.done.stdout)

    def test_the_gate_says_why_it_does_not_judge_net(self):
        def reason(**provenance):
            self.new["provenance"] = {**self.old["provenance"], **provenance}
            self.compare(status=0)
            return self.done.stdout.partition("net is not judged in 1 run: ")[2]

        self.old["provenance"]["cpu_model"] = self.new["provenance"]["cpu_model"] = "family 1"
        self.time_net(self.old, 1, 2)
        self.time_net(self.new, 1.3, 2)
        self.compare(status=1)
        self.compare("--deterministic", status=0)
        self.compare("--cost-tolerance", 0.7, status=0)
        self.assertIn("different machines", reason(cpu="another"))
        self.assertIn("different machines", reason(cpu_model="family 2"))
        self.assertIn("different numbers of ranks", reason(ranks=7))
        self.time_net(self.new, 1.3, 2, spread=1.4)
        self.assertIn("too noisy", reason())
        self.time_net(self.new, 1.3, 2, spread=None)
        self.hmm["timing"]["repeats"] = None
        self.assertIn("the new result has no interval", reason())
        self.old, self.new = self.new, self.old
        self.assertIn("the baseline has no interval", reason())

    def test_errors_that_only_the_new_result_has_excuse_nothing(self):
        self.old["runs"][2]["error"] = None
        self.adaptive["error"] = 0.3
        self.adaptive["final_state"]["h"][3] += 0.01
        self.assertEqual(self.compare(status=1), {"distance of final_state": "regression"})

    def test_status(self):
        for status in ["diverged", "not_converged"]:
            self.hmm["status"] = status
            self.assertEqual(self.compare(status=1), {"status": "regression"})
        self.old, self.new = self.new, self.old
        self.assertEqual(self.compare(status=0), {"status": "improved"})

    def test_runs_are_matched_by_name(self):
        self.new["runs"].reverse()
        self.assertEqual(self.compare(status=0), {})
        del self.new["runs"][0]
        self.assertEqual(self.compare(status=1), {"run": "regression"})
        self.old, self.new = self.new, self.old
        self.assertEqual(self.compare(status=0), {"run": "changed"})

    def test_a_coarse_solver_twice_as_slow_stands_out_from_noise(self):
        for seed in range(1, 11):
            set_costs(self.old["runs"][0], noise=0.1, seed=-seed - 100)
            set_costs(self.hmm, noise=0.1, seed=seed, fft_baseline=3, fine_step=3, coarse_slice=3)
            self.assertEqual(self.compare(status=0), {})
            set_costs(self.hmm, noise=0.1, seed=seed, coarse_slice=2)
            self.assertEqual(self.compare(status=1), {"coarse_slice / fine_step": "regression"})
        self.compare("--deterministic", status=0)
        self.compare("--cost-tolerance", 2, status=0)

    def test_a_cost_counts_as_stated_and_as_sampled(self):
        self.scale(self.hmm, "timing.costs.coarse_slice", 2)
        self.compare(status=1)
        self.reset()
        self.hmm["timing"]["samples"]["coarse_slice"] = [2 * COSTS["coarse_slice"]] * 15
        self.compare(status=1)

    def test_a_change_within_the_spread_is_not_judged(self):
        self.hmm["timing"]["samples"]["coarse_slice"] = [
            1.6 * COSTS["coarse_slice"] * 1.3 ** j for j in range(-7, 8)]
        del self.hmm["timing"]["costs"], self.old["runs"][0]["timing"]["costs"]
        self.assertEqual(self.compare(status=0), {"coarse_slice / fine_step": "not_judged"})

    def test_the_fine_solver_is_judged_against_the_fft_baseline(self):
        set_costs(self.hmm, fine_step=2, coarse_slice=2)
        self.assertEqual(self.compare(status=1), {"fine_step / fft_baseline": "regression"})
        set_costs(self.hmm, fine_step=0.5)
        self.scale(self.hmm, "speedup.measured_cost_model", 0.6)
        self.assertEqual(self.compare(status=0)["fine_step / fft_baseline"], "improved")

    def test_seconds_are_judged_on_request_and_on_like_machines(self):
        self.scale(self.hmm, "timing.wall", 3)
        self.scale(self.hmm, "speedup.measured", 1 / 3)
        self.compare(status=0)
        self.compare("--seconds-tolerance", 0.5, status=1)
        self.new["provenance"]["machine"] = "a like node of another name"
        self.compare("--seconds-tolerance", 0.5, status=1)
        self.new["provenance"]["cpu"] = "another"
        self.compare(status=0)
        self.assertIn("different machines", self.done.stdout)
        self.compare("--seconds-tolerance", 0.5, status=2)

    def test_thresholds_can_be_set_but_not_to_nonsense(self):
        self.scale(self.hmm, "error", 2)
        self.compare("--error-tolerance", 1.5, status=0)
        self.compare("--error-floor", 1, status=0)
        for bad in ["nan", "inf", "-1", "much"]:
            self.compare(f"--error-tolerance={bad}", status=2)

    def test_results_with_few_keys(self):
        kept = ["name", "type", "status", "iterations", "error", "history", "speedup"]
        self.old = {"schema": 1, "name": "few", "descriptor": {}, "provenance": {},
                    "runs": [{key: run[key] for key in kept} for run in self.old["runs"]]}
        self.reset()
        self.compare(status=0)
        self.scale(self.hmm, "speedup.measured_cost_model", 0.5)
        self.compare(status=1)

    def test_a_result_saved_again_is_unchanged(self):
        self.new["descriptor"]["problem"]["grid_points"] = 32.0
        self.new["descriptor"]["runs"][0]["fine"].update(method="STRANG", step="epsilon/50")
        text = "// saved again\n" + json.dumps(self.new, indent=2, sort_keys=True)
        (self.folder / "né w.json").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
        done = self.apint("compare", self.write(self.old), "né w.json")
        self.assertIn("0 changed", done.stdout)

    def test_folders(self):
        for name in ["a", "b"]:
            (self.folder / name).mkdir()
        self.assertIn("nothing to compare", self.apint("compare", "a", "b", status=2).stderr)
        self.write(self.old, "a/gate.json")
        self.write({**self.old, "name": "other"}, "b/other.json")
        self.assertIn("nothing to compare", self.apint("compare", "a", "b", status=2).stderr)
        self.write(self.old, "b/gate.json")
        self.apint("compare", "a", "b")
        self.apint("compare", "b", "a/gate.json")
        self.assertIn("missing", self.apint("compare", "b", "a", status=1).stdout)

    def test_no_runs_is_an_error(self):
        self.old["runs"] = self.new["runs"] = []
        self.compare(status=2)

    def test_junit_keeps_names_as_text(self):
        name = 'a"b_$x <i> =1+1 \\n `ls` ]]> &'
        self.hmm["name"] = self.old["runs"][0]["name"] = name
        self.scale(self.hmm, "error", 10)
        self.compare("--junit", "ci/report.xml", status=1)
        suite = ElementTree.parse(self.folder / "ci" / "report.xml").find("testsuite")
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("3", "1"))
        self.assertEqual(suite.find("testcase[failure]").get("name"), name)

    def solve_with(self, fine, ranks=1, **more):
        run = {**DESCRIPTOR["runs"][0], "iterations": 5, "fine": fine, **more}
        return self.solve({**DESCRIPTOR, "runs": [run]}, ranks=ranks)

    def test_other_grades_are_judged_by_their_answer_and_their_work(self):
        self.old = self.solve_with({"method": "strang", "step": 0.02}, iterations=6)
        self.new = self.solve_with({"method": "strang", "step": [0.1, 0.02]}, iterations=7)
        verdicts = self.compare("--deterministic", status=1)
        self.assertEqual(verdicts["history.1.error_vs_fine"], "changed")
        self.assertEqual({name for name in verdicts if verdicts[name] == "regression"} & {
            "iterations", "error", "last error_vs_fine", "distance of final_state"}, {"iterations"})
        self.old = self.new
        self.new = self.solve_with({"method": "strang", "step": [0.15, 0.02]}, iterations=7)
        self.assertEqual(self.compare("--deterministic", status=0)["nonlinear_evaluations.fine"],
                         "improved")
        self.new = self.solve_with({"method": "strang", "step": [0.1, 0.03]}, iterations=7)
        verdicts = self.compare("--deterministic", status=1)
        self.assertEqual((verdicts["error"], verdicts["nonlinear_evaluations.fine"]),
                         ("regression", "changed"))

    def test_a_loose_first_tolerance_does_not_blunt_the_gate(self):
        self.old = self.solve_with({"method": "odeint", "tolerance": [0.1, 1e-9]})
        self.new = copy.deepcopy(self.old)
        self.scale(self.new["runs"][0], "error", 3)
        self.assertLess(self.new["runs"][0]["error"], 0.01)
        self.assertEqual(self.compare(status=1), {"error": "regression"})

    def test_lanes_change_neither_errors_nor_counts(self):
        fine = DESCRIPTOR["runs"][0]["fine"]
        self.old, self.new = self.solve_with(fine), self.solve_with(fine, lanes=True)
        self.assertEqual(self.compare("--deterministic", status=0), {"descriptor.lanes": "changed"})
        self.old = copy.deepcopy(self.new)
        self.old["runs"][0]["solvers"]["fine"]["lanes"] *= 2
        self.compare("--deterministic", status=0)
        self.assertEqual(self.compare(status=1), {"solvers.fine.lanes": "regression"})

    def test_the_work_of_an_inner_level_counts(self):
        fine = {"method": "parareal", "slices": 4, "iterations": 1, "coarse": {"method": "strang"},
                "fine": {"method": "strang", "step": 0.005}}
        self.old, self.new = self.solve_with(fine), self.solve_with(fine, ranks=2)
        self.assertEqual(self.compare("--deterministic", status=0), {})
        self.new = self.solve_with({**fine, "iterations": 2})
        self.assertEqual(self.compare("--deterministic", status=1)["nonlinear_evaluations.fine"],
                         "regression")

    def test_a_brief_result_may_lack_its_final_state(self):
        self.new = self.solve({**DESCRIPTOR, "brief": True})
        self.assertEqual(self.compare("--deterministic", status=0), {"descriptor.brief": "changed"})

    def test_a_result_of_the_first_release_is_a_baseline(self):
        self.old = json.loads((DATA / "format-1" / "result.json").read_text())
        self.new = self.solve(json.loads((DATA / "format-1" / "descriptor.json").read_text()))
        self.assertEqual(self.compare("--deterministic", "--all", status=0), {})
        self.assertIn("distance of final_state", self.done.stdout)


if __name__ == "__main__":
    unittest.main()
