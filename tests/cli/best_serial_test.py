"""Steps that vary in time, the best serial method, and the speedup over it."""

import statistics
import unittest

from examples import descriptor, parareal, serial
from support import ProgramTest, repeatable

GROWING = "0.002*(1 + 4*t)"
# A fast start that dies away: u decays as 1/t, and turns v at a rate of 40 u.
DECAYING = {"type": "equation", "equations": {"u": "-u^2", "v": "40*u*w", "w": "-40*u*v"},
            "initial": {"u": 1, "v": 1, "w": 0}}


def decaying(*runs, **keys):
    return {"name": "test", "problem": DECAYING, "runs": list(runs), "repeats": 1, **keys}


def on_decay(name, step, **keys):
    fine = {"method": "rk4", "step": step}
    return parareal(name, slices=128, slice_length=4, iterations=0, coarse=fine, fine=fine, **keys)


class StepsInTime(ProgramTest):
    def test_counts_and_means_follow_the_formula(self):
        solver = {"method": "strang", "step": "t < 0.35 ? 0.01 : slice_length/2"}
        result = self.solve(descriptor(serial(solver=solver)))
        run, = result["runs"]
        self.assertEqual(run["nonlinear_evaluations"]["total"], 2 * (4 * 10 + 4 * 2))
        self.assertEqual(run["solvers"]["solver"]["steps_per_slice"], 6)
        self.assertAlmostEqual(run["solvers"]["solver"]["step"], 0.1 / 6)
        self.assertEqual(result["descriptor"]["runs"][0]["solver"]["step"], solver["step"])
        self.assertIn("2 to 10 steps", self.apint("check", "descriptor.json").stdout)

    def test_the_bits_are_the_same_on_any_ranks_and_with_checkpoints(self):
        fine = {"method": "etdrk4", "step": ["0.02*(1 + t)", GROWING]}
        coarse = {"method": "strang", "step": "0.02*(1 + 3*t)"}
        nested = {"method": "parareal", "slices": 3, "iterations": 2, "coarse": coarse,
                  "fine": fine}
        given = descriptor(parareal("lanes", slices=13, coarse=coarse, fine=fine, lanes=True),
                           parareal("nested", coarse=coarse, fine=nested, lanes=True))
        alone = self.solve(given)
        self.assertLess(alone["runs"][0]["error"], 1e-4)
        self.assertEqual(repeatable(self.solve(given, ranks=3)), repeatable(alone))
        saved = self.solve(given, "--checkpoint", "saved", "--checkpoint-interval", 0, ranks=2)
        self.assertEqual(repeatable(saved), repeatable(alone))

    def test_a_bad_formula_is_refused_before_the_work(self):
        for step, cause in (("0.5 - t", "at t = 0.5 it is 0"), ("0.1*t + q", "q"),
                            ("1e-20*(1 + t)", "the limit is"), ("sqrt(0.2 - t) + 1", "t = 0.3")):
            given = descriptor(serial(solver={"method": "strang", "step": step}))
            done = self.apint("check", self.write(given), status=2)
            self.assertIn("solver.step", done.stderr)
            self.assertIn(cause, done.stderr)

    def test_tune_keeps_a_formula(self):
        given = descriptor(parareal(fine={"method": "strang", "step": "slice_length/50*(1 + t)"}))
        self.apint("tune", self.write(given), "--ranks", 8, "--error", 1e-3, "--seconds", 1)
        tuned = (self.folder / "apint-results" / "test-tuned.json").read_text()
        self.assertIn("0.1/50*(1 + t)", tuned)


class BestSerial(ProgramTest):
    def test_the_winner_repeats_its_error_and_beats_any_fixed_step(self):
        run, = self.solve(decaying(on_decay("fixed", 0.002)))["runs"]
        best = run["timing"]["best_serial"]
        self.assertLessEqual(best["error"], run["error"])
        self.assertLess(best["nonlinear_evaluations"], run["nonlinear_evaluations"]["total"] / 10)
        self.assertEqual(best["threads"], 1)
        again, = self.solve(decaying(best["run"]), ranks=2)["runs"]
        self.assertAlmostEqual(again["error"] / best["error"], 1, places=3)
        self.assertEqual(again["nonlinear_evaluations"]["total"], best["nonlinear_evaluations"])

    def test_under_stiff_damping_the_winner_varies_its_step(self):
        # The damped field keeps the adaptive method out.
        problem = {**DECAYING, "equations": {**DECAYING["equations"], "z": "-1e5*z"}}
        fine = {"method": "oifs", "step": 0.002}
        given = decaying(parareal(slices=128, slice_length=1, iterations=0, coarse=fine, fine=fine),
                         problem=problem, reference={"accuracy": 1e-8})
        run, = self.solve(given, ranks=2)["runs"]
        best = run["timing"]["best_serial"]
        self.assertIn("t <", best["run"]["solver"]["step"])
        self.assertLess(best["nonlinear_evaluations"], run["nonlinear_evaluations"]["total"] / 5)
        again, = self.solve({**given, "runs": best["run"]})["runs"]
        self.assertEqual(again["nonlinear_evaluations"]["total"], best["nonlinear_evaluations"])
        self.assertLessEqual(again["error"], 1.01 * run["error"])

    def test_a_larger_error_never_meets_a_slower_winner(self):
        steps = (0.004, 0.0021, 0.01, 0.002, 0.0041, 0.0039)
        runs = self.solve(decaying(*(on_decay(str(step), step) for step in steps)))["runs"]
        winners = [run["timing"]["best_serial"] for run in sorted(runs, key=lambda r: r["error"])]
        times = [best["seconds"] + best["setup"] for best in winners]
        self.assertEqual(times, sorted(times, reverse=True))

    def test_the_winner_of_a_run_with_its_own_problem_has_that_problem(self):
        given = descriptor(serial(), parareal(problem={"epsilon": 0.05}))
        _, run = self.solve({**given, "best_serial": True, "repeats": 1})["runs"]
        best = run["timing"]["best_serial"]
        again, = self.solve({**given, "runs": best["run"]})["runs"]
        self.assertEqual(again["epsilon"], 0.05)
        self.assertAlmostEqual(again["error"] / best["error"], 1, places=4)


class Repeats(ProgramTest):
    def net(self, repeats, **options):
        given = {**descriptor(parareal()), "best_serial": True, "repeats": repeats}
        run, = self.solve(given, **options)["runs"]
        return run["timing"], run["speedup"]

    def test_net_is_the_median_ratio_within_its_interval(self):
        timing, speedup = self.net(7, ranks=2)
        times = timing["repeats"]
        ratios = [a / b for a, b in zip(times["best_serial"], times["parareal"])]
        self.assertEqual(len(ratios), 7)
        self.assertAlmostEqual(speedup["net"], statistics.median(ratios))
        low, high = speedup["net_interval"]
        self.assertTrue(0 < low <= min(ratios) and max(ratios) <= high)

    def test_a_single_sample_is_the_run_itself_and_has_no_interval(self):
        timing, speedup = self.net(1)
        best = timing["best_serial"]
        self.assertEqual(timing["repeats"], {"parareal": [timing["wall"] + timing["setup"]],
                                             "best_serial": [best["seconds"] + best["setup"]]})
        self.assertIsNone(speedup["net_interval"])


class ReferenceAccuracy(ProgramTest):
    def test_the_reference_is_as_accurate_as_asked(self):
        for problem in ({}, {"hyperviscosity": 1}, {"hyperviscosity": 10}):
            given = descriptor(serial(slices=20, solver={"method": "etdrk4", "step": 0.05}),
                               **problem)
            exact = self.solve(given)
            rough = self.solve({**given, "reference": {"accuracy": 1e-6}})
            self.assertLessEqual(rough["references"][0]["accuracy"], 1e-6)
            self.assertGreater(rough["references"][0]["accuracy"],
                               exact["references"][0]["accuracy"])
            self.assertAlmostEqual(rough["runs"][0]["error"], exact["runs"][0]["error"], delta=1e-6)

    def test_an_error_below_it_is_not_passed_off_as_measured(self):
        given = descriptor(serial(solver={"method": "etdrk4", "step": 0.0005}))
        run, = self.solve({**given, "reference": {"accuracy": 1e-2}})["runs"]
        self.assertTrue(run["error_below_reference_accuracy"])
        self.assertIn('a smaller "accuracy"', run["warnings"][0])

    def test_bad_values_are_refused(self):
        for keys in ({"reference": {"accuracy": 0}}, {"reference": 1e-7}, {"repeats": 0},
                     {"reference": {"acuracy": 1e-7}}):
            done = self.apint("check", self.write({**descriptor(), **keys}), status=2)
            self.assertIn(next(iter(keys)), done.stderr)


if __name__ == "__main__":
    unittest.main()
