"""Numerical edges, each with its right result."""

import cmath
import math
import unittest

from examples import descriptor, parareal, serial
from support import ProgramTest


def errors(run, key="error_vs_fine"):
    return [entry[key] for entry in run["history"]]


class Edges(ProgramTest):
    def test_steps_end_exactly_at_the_end_of_the_slice(self):
        cases = {"a": (0.0559, 0.001, 56), "b": (1, "1/65", 65), "c": (0.3, 0.1, 3),
                 "d": (0.3, 5, 1)}
        runs = [serial(name, slices=1, slice_length=length,
                       solver={"method": "strang", "step": step})
                for name, (length, step, _) in cases.items()]
        # A uniform flow only turns, by the angle t/epsilon.
        for run in self.solve(descriptor(*runs, initial={"v1": 1}))["runs"]:
            length, _, steps = cases[run["name"]]
            self.assertEqual(run["nonlinear_evaluations"]["total"], 2 * steps)
            self.assertAlmostEqual(run["final_state"]["v1"][3], math.cos(length / 0.1), places=13)

    def test_the_extremes_of_iterations_and_slices(self):
        coarse = parareal()["coarse"]
        one, sweep, many, hmm, fine = self.solve(descriptor(
            parareal("one", slices=1), parareal("sweep", iterations=0),
            parareal("many", iterations=50), serial("hmm", solver=coarse),
            serial("fine", solver=parareal()["fine"])), ranks=3)["runs"]
        self.assertEqual((one["iterations"], errors(one)[1]), (1, 0))
        self.assertEqual(sweep["final_state"], hmm["final_state"])
        self.assertEqual(sweep["nonlinear_evaluations"]["fine"], 0)
        self.assertEqual((many["iterations"], many["status"]), (8, "ok"))
        self.assertEqual(many["final_state"], fine["final_state"])
        self.assertEqual((many["error"], many["fine_error"]), (fine["error"], fine["error"]))
        self.assertEqual(many["solvers"]["fine"]["solves"], 8 * 9 // 2)

    def test_zero_fields_have_zero_errors(self):
        given = descriptor(parareal(tolerance=1e-9), serial(solver={"method": "odeint"}),
                           initial={})
        given["best_serial"] = True
        first, second = self.solve(given)["runs"]
        self.assertEqual(errors(first) + errors(first, "error_vs_reference"), [0] * 4)
        self.assertEqual((first["status"], second["error"]), ("ok", 0))
        self.assertNotIn("warning", self.last.stderr)

    def test_a_blow_up_is_a_finding(self):
        wild = {"method": "strang", "step": 2}
        given = descriptor(parareal("p", slice_length=2, coarse=wild, tolerance=1),
                           serial("s", slice_length=2, solver=wild), serial("calm", slices=1),
                           epsilon=1, hyperviscosity=0, initial={"v1": "3*sin(x)"})
        for ranks in (1, 3):
            first, second, calm = self.solve(given, ranks=ranks)["runs"]
            self.assertEqual([first["status"], second["status"], calm["status"]],
                             ["diverged", "diverged", "ok"])
            self.assertEqual(first["divergence"], {**second["divergence"], "iteration": 0})
            self.assertEqual(second["divergence"]["time"], 2 * (second["divergence"]["slice"] + 1))
            self.assertEqual({first["error"], second["error"], *first["speedup"].values()}, {None})
            self.assertEqual(self.last.stderr.count("warning: test: s: diverged"), 1)

    def test_a_tolerance_that_is_never_reached(self):
        run, = self.solve(descriptor(parareal(tolerance=1e-15)))["runs"]
        self.assertEqual((run["status"], run["iterations"]), ("not_converged", 3))
        self.assertIn("warning: test: hmm: not converged", self.last.stderr)

    def test_an_early_stop_that_the_fine_solution_contradicts_is_warned_of(self):
        # The bounce feeds the swing, which grows exponentially. The coarse solver samples the
        # spring only at its rest length and misses that, so an iteration adds one Taylor term.
        given = descriptor(parareal(slices=200, iterations=60, coarse={"method": "strang"},
                                    fine={"method": "strang", "step": 0.001}, tolerance=3e-5))
        given["problem"] = {"type": "swinging-spring", "epsilon": "0.05/(2*pi)",
                            "initial": {"x": 1e-6, "pz": 0.6}}
        run, = self.solve(given)["runs"]
        self.assertEqual((run["status"], run["iterations"]), ("ok", 1))
        self.assertGreater(errors(run)[-1], 3e-5)
        self.assertIn("corrects too little", self.last.stderr)
        self.solve(given, "--set", "serial_fine=false")
        self.assertIn("the error may be much larger", self.last.stderr)
        run, = self.solve(given, "--set", "runs.hmm.tolerance=1e-8")["runs"]
        self.assertEqual(run["status"], "ok")
        self.assertLess(errors(run)[-1], 1e-8)
        # The iteration has converged, but the fine solver's own error is large beside the small x.
        warning, = run["warnings"]
        self.assertIn("x is off by", warning)

    def test_unresolved_initial_data_gets_a_warning(self):
        zigzag = [(-1) ** j for j in range(16)]
        for field, warns in (("sin(7*x)", False), ("sin(19*x)", True), ("sin(8*x)", True),
                             ("x", True), (zigzag, True)):
            done = self.apint("check", self.write(descriptor(initial={"h": field})))
            self.assertEqual("does not resolve" in done.stderr, warns, field)
        self.assertEqual(self.apint("check", "eps-1e-2").stderr, "")

    def test_any_epsilon_and_damping_give_accurate_steps(self):
        for epsilon, mu in ((1e-6, 0), (1e3, 0), (1e-6, 1e-4), (1, 0.2), (1e3, 50)):
            length = min(epsilon, 0.1)
            runs = [serial(method, slices=2, slice_length=length,
                           solver={"method": method, "step": length / 400})
                    for method in ("strang", "etdrk4", "oifs", "odeint")]
            result = self.solve(descriptor(*runs, epsilon=epsilon, hyperviscosity=mu))
            self.assertEqual(len(result["runs"]), 4)
            for run in result["runs"]:
                self.assertLess(run["error"], 1e-6, (epsilon, mu, run["name"]))

    def test_the_reference_is_shared_and_accurate(self):
        exact = {"method": "etdrk4", "step": 1e-4}
        result = self.solve(descriptor(serial("a", solver=exact), serial("b", slice_length=0.07),
                                       serial("c", problem={"epsilon": 0.2})))
        self.assertEqual([run["reference"] for run in result["runs"]], [0, 0, 1])
        self.assertEqual(result["references"][0]["method"], "odeint")
        self.assertLess(result["references"][0]["accuracy"], 1e-10)
        self.assertLess(result["runs"][0]["error"], 1e-11)
        self.assertFalse(result["runs"][1]["error_below_reference_accuracy"])

    def test_under_stiff_damping_the_reference_is_etdrk4(self):
        given = descriptor(serial(slices=2, solver={"method": "etdrk4", "step": 2e-5}),
                           grid_points=1024, initial="haut-wingate")
        result = self.solve(given)
        reference, = result["references"]
        self.assertEqual(reference["method"], "etdrk4")
        self.assertLessEqual(reference["accuracy"], 1e-8)
        self.assertLess(result["runs"][0]["error"], reference["accuracy"])
        self.assertTrue(result["runs"][0]["error_below_reference_accuracy"])

    def test_what_is_skipped_is_null(self):
        given = {**descriptor(parareal()), "reference": False, "serial_fine": False}
        run, = self.solve(given)["runs"]
        self.assertEqual({run["error"], run["speedup"]["measured"], *errors(run)}, {None})
        self.assertAlmostEqual(run["speedup"]["paper_model"], 8 * 25 / (3 * (25 + 8 + 1) + 8))

    def test_the_best_serial_method_is_as_accurate_and_no_slower_than_the_fine_one(self):
        run, = self.solve({**descriptor(parareal(iterations=8)), "best_serial": True})["runs"]
        best = run["timing"]["best_serial"]
        self.assertLessEqual(best["error"], run["error"])
        self.assertLessEqual(run["speedup"]["measured_vs_best_serial"], run["speedup"]["measured"])
        again, = self.solve(descriptor(best["run"]))["runs"]
        self.assertEqual(again["error"], best["error"])

    def test_a_record_ends_at_the_final_time(self):
        record = {"every": 3, "fields": ["h"], "netcdf": True}
        given = descriptor(serial(slices=10, record=record), parareal(slices=10, record=record))
        for run in self.solve(given, ranks=2)["runs"]:
            self.assertEqual(run["record"]["time"], [0.1 * n for n in (0, 3, 6, 9, 10)])
            self.assertEqual(run["record"]["fields"]["h"][-1], run["final_state"]["h"])
            netcdf = (self.folder / "out" / run["record"]["netcdf"]).read_bytes()
            self.assertEqual(int.from_bytes(netcdf[4:8], "big"), 5)
            self.assertNotIn(b"CF-1", netcdf)

    def test_a_brief_result_keeps_its_findings(self):
        whole = self.solve(descriptor())["runs"]
        for run, full in zip(self.solve({**descriptor(), "brief": True})["runs"], whole,
                             strict=True):
            self.assertEqual((run["error"], run["history"]), (full["error"], full["history"]))
            self.assertEqual((run["final_state"], run["timing"]["samples"]), ({}, None))
        self.assertEqual((run["type"], run["speedup"]), ("serial", {}))

    def test_records_follow_the_solution(self):
        probes = [{"field": "h", "wavenumber": 1}]
        record = {"every": 2, "fields": ["h"], "probes": probes}
        paths = {**record, "every": 1, "paths": {"slices": 2, "points": 5}}
        first, second = self.solve(descriptor(
            serial(record=record), parareal(iterations=1, record=paths)), ranks=2)["runs"]
        self.assertEqual(first["record"]["time"], [0.1 * n for n in range(0, 9, 2)])
        for run in (first, second):
            h = run["final_state"]["h"]
            self.assertEqual(run["record"]["fields"]["h"][-1], h)
            probe, = run["record"]["probes"]
            expected = sum(v * cmath.exp(-2j * math.pi * j / 16) for j, v in enumerate(h)) / 16
            self.assertAlmostEqual(complex(probe["re"][-1], probe["im"][-1]), expected, places=14)
        path, = second["record"]["paths"]
        self.assertEqual(path["corrected"]["re"], probe["re"][:3])
        self.assertAlmostEqual(path["fine"][0]["re"][-1], probe["re"][1], places=12)


if __name__ == "__main__":
    unittest.main()
