"""run, check, tune, compare and load in one process, and what they return."""

import contextlib
import gc
import io
import json
import os
import pickle
import resource
import signal
import sys
import threading
import unittest
import warnings

import matplotlib.figure
import numpy as np

import apint
from examples import descriptor, parareal, serial
from support import DATA, ProgramTest, repeatable

RECORD = {"fields": ["h"], "every": 2}


def new_axis():
    return matplotlib.figure.Figure().subplots()


class Running(ProgramTest):
    def test_a_dict_a_path_and_the_command_line_give_the_same_bits(self):
        expected = repeatable(self.solve(descriptor(), "--set", "problem.epsilon=0.5"))
        for source in (descriptor(), self.write(descriptor()), str(self.write(descriptor()))):
            result = apint.run(source, set={"problem.epsilon": np.float32(0.5)})
            self.assertEqual(repeatable(result.data), expected)
        self.assertEqual(repeatable(apint.run(result).data), expected)

    def test_numpy_values_reach_the_problem_and_come_back_on_its_grid(self):
        y, x = np.meshgrid(*[2 * np.pi * np.arange(12) / 12] * 2, indexing="ij")
        h = np.cos(x) + 0.5 * np.sin(2 * y)
        plane = descriptor(serial(slice_length=1e-9, record=RECORD), type="rsw2d", grid_points=12,
                           initial={"h": h})
        run = apint.run(plane, {"runs.etdrk4.slices": np.int64(2)}).runs["etdrk4"]
        np.testing.assert_allclose(run.final_state["h"], h, atol=1e-6)
        field = run.to_xarray()["h"]
        self.assertEqual(field.dims, ("time", "y", "x"))
        np.testing.assert_allclose(field[0], np.sin(2 * field.y) / 2 + np.cos(field.x), atol=1e-12)
        self.assertEqual(run.plot(new_axis(), "h").get_ylabel(), "y")

    def test_a_complex_field_goes_in_and_comes_out_as_one_array(self):
        x = 2 * np.pi * np.arange(16) / 16
        wave = {"name": "wave", "runs": [serial(slices=2, slice_length=0.5)], "problem": {
            "type": "equation", "domain": {"x": [0, 2 * np.pi]}, "grid_points": 16,
            "complex": ["psi"], "equations": {"psi": "i*dx(psi,2) + i*abs2(psi)*psi"},
            "initial": {"psi": np.exp(2j * x)}, "diagnostics": {"mass": "mean(abs2(psi))"}}}
        run = apint.run(wave).runs["etdrk4"]
        np.testing.assert_allclose(run.final_state["psi"], np.exp(2j * x - 3j), atol=1e-5)
        np.testing.assert_allclose(run.to_xarray()["mass"], [1, 1, 1], atol=1e-5)

    def test_a_thousand_calls_leak_nothing(self):
        tiny = {"name": "tiny", "reference": False, "problem": {
            "type": "equation", "equations": {"u": "-u^2"}, "initial": {"u": 1}},
            "runs": [serial(slices=1)]}

        def calls(count):
            for j in range(count):
                apint.check(tiny) if j % 10 else apint.run(tiny)
                with self.assertRaises(apint.InputError):
                    apint.run(tiny, {"problem.epsilon": -1})
            gc.collect()
            sys._clear_type_cache()  # It keeps up to 4,096 names.
            return np.array([resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
                             sys.getallocatedblocks()])
        before = calls(20)
        growth = calls(500) - before
        np.testing.assert_array_less(growth, [500, 300])

    def test_bad_input_is_named(self):
        circular = {}
        circular["problem"] = circular
        for call, words in [
                (lambda: apint.run(descriptor(epsilom=1)), "^problem.*epsilom"),
                (lambda: apint.run(descriptor(epsilon=np.nan)), "problem.epsilon"),
                (lambda: apint.run(descriptor(epsilon=object())), "problem.epsilon"),
                (lambda: apint.run(descriptor(initial={"h": np.ones(5)})), "initial.h"),
                (lambda: apint.run(descriptor(initial={"h": 1j * np.ones(16)})), "h.*complex"),
                (lambda: apint.run(circular), "nested"),
                (lambda: apint.run("eps-2"), "eps-2"),
                (lambda: apint.load(descriptor(epsilom=1)), "epsilom"),
                (lambda: apint.check(descriptor(epsilom=1)), "epsilom"),
                (lambda: apint.tune(descriptor(epsilom=1), ranks=2, error=1e-3), "epsilom"),
                (lambda: apint.tune(descriptor(), ranks=2, error=1e-3, run="rk5"), "rk5"),
                (lambda: apint.run(7), "descriptor"),
                (lambda: apint.run("eps-1", set=["a=1"]), "set"),
                (lambda: apint.check("eps-1", ranks=0), "ranks"),
                (lambda: apint.tune("eps-1", ranks=2, error=0), "error"),
                (lambda: apint.load(os.fsdecode(b"absent\xff.json")), "absent"),
                (lambda: apint.compare("eps-1", "eps-1", cost_tolerance=np.nan), "cost_tol")]:
            with self.subTest(words), self.assertRaisesRegex(apint.InputError, words):
                call()

    def test_warnings_go_through_warnings_and_point_at_the_caller(self):
        rough = descriptor(serial(), initial={"h": "0.1*(x<3)"})
        for call in (apint.run, apint.check):
            with self.assertWarns(apint.ApintWarning) as caught:
                with contextlib.redirect_stderr(io.StringIO()) as printed:
                    call(rough)
            self.assertEqual(caught.filename, __file__)
            self.assertNotIn(str(caught.warning), printed.getvalue())
        with warnings.catch_warnings(), self.assertRaises(apint.ApintWarning):
            warnings.simplefilter("error")
            apint.run(rough)

    def test_ctrl_c_stops_a_call_and_the_next_works(self):
        """The timer's thread can send the signal only if the call has released the GIL."""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        endless = descriptor(parareal(slices=1000, slice_length=100))
        for call in (lambda: apint.run(endless, progress=False),
                     lambda: apint.tune(endless, ranks=8, error=1e-6, progress=False)):
            threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
            with self.assertRaises(KeyboardInterrupt):
                call()
        self.assertEqual(apint.run(descriptor()).runs["hmm"].status, "ok")

    def test_an_interrupted_run_resumes_from_its_checkpoint(self):
        def interrupt(task, share):
            raise KeyboardInterrupt
        with self.assertRaises(KeyboardInterrupt):
            apint.run(descriptor(), checkpoint=self.folder, progress=interrupt)
        self.assertTrue(list(self.folder.iterdir()))
        self.assertEqual(repeatable(apint.run(descriptor(), checkpoint=self.folder).data),
                         repeatable(apint.run(descriptor()).data))

    def test_a_tuned_descriptor_runs_and_meets_its_error(self):
        tuned = apint.tune(descriptor(parareal()), ranks=4, error=1e-3, seconds=1,
                           against="reference", without=["lanes"])
        (run,) = apint.run(tuned).runs.values()
        self.assertLessEqual(run.error, 1e-3)
        self.assertFalse(run.solvers["fine"].get("lanes"))
        self.assertEqual(tuned.descriptor["tuning"]["against"], "reference")

    def test_the_gate_finds_a_longer_step(self):
        good = apint.run(descriptor())
        worse = descriptor(parareal(), serial(solver={"method": "etdrk4", "step": 0.05}))
        self.assertTrue(apint.compare(good.save(self.folder), good.data, deterministic=True))
        self.assertTrue(apint.compare(self.folder, self.folder, deterministic=True))
        verdict = apint.compare(good, worse, deterministic=True)
        self.assertFalse(verdict.passed)
        self.assertIn(("etdrk4", "error"), [(f["run"], f["quantity"]) for f in verdict.regressions])


class Results(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.result = apint.run(descriptor(parareal("<b>$x_$", record=RECORD), serial()))
        cls.iterated, cls.serial = cls.result.runs.values()

    def test_it_is_saved_as_the_command_line_reads_it(self):
        path = self.result.save(self.folder / "new")
        self.assertEqual(apint.load(path).json, self.result.json)
        self.apint("compare", path, path, "--deterministic")
        self.assertEqual(pickle.loads(pickle.dumps(self.result)).runs["etdrk4"].error,
                         self.serial.error)

    def test_saving_does_not_replace_a_descriptor(self):
        path = self.write(descriptor(), "test.json")
        with self.assertRaisesRegex(apint.InputError, "test.json"):
            self.result.save(self.folder)
        self.assertEqual(json.loads(path.read_text()), descriptor())

    def test_a_released_result_opens(self):
        path = DATA / "format-1/result.json"
        runs = apint.load(path).runs
        for written in json.loads(path.read_text())["runs"]:
            run = runs[written["name"]]
            self.assertEqual(run.error, written["error"])
            self.assertEqual(list(run.final_state["h"]), written["final_state"]["h"])
            self.assertIn("h", run.to_xarray())

    def test_a_wrong_key_is_named_with_the_right_ones(self):
        with self.assertRaisesRegex(KeyError, "'rk4'.*etdrk4"):
            self.result.runs["rk4"]
        with self.assertRaisesRegex(AttributeError, "eror"):
            self.serial.eror

    def test_pandas_and_xarray_hold_the_same_numbers(self):
        errors = self.iterated.history["error_vs_fine"]
        self.assertEqual(self.result.to_pandas().loc["etdrk4", "error"], self.serial.error)
        np.testing.assert_array_equal(self.iterated.to_pandas()["error_vs_fine"], errors)
        dataset = self.result.to_xarray()
        np.testing.assert_array_equal(dataset["error_vs_fine"].sel(run=self.iterated.name), errors)
        self.assertEqual(dataset["error"].sel(run="etdrk4"), self.serial.error)
        np.testing.assert_array_equal(self.iterated.to_xarray()["h"][-1],
                                      self.iterated.final_state["h"])
        self.assertAlmostEqual(float(self.serial.to_xarray()["x"][4]), np.pi / 2)

    def test_plots_hold_the_numbers_and_names_stay_text(self):
        for draw, values in [(self.result.plot, self.iterated.history["error_vs_fine"]),
                             (lambda ax: self.result.plot(ax, "time"), [self.iterated.error]),
                             (lambda ax: self.serial.plot(ax, "h"), self.serial.final_state["h"])]:
            ax = draw(new_axis())
            np.testing.assert_array_equal(ax.lines[0].get_ydata(), values)
            ax.figure.savefig(io.BytesIO(), format="svg")

    def test_it_shows_itself(self):
        self.assertLess(max(len(repr(self.result)), len(repr(self.iterated))), 100)
        self.assertIn("etdrk4", str(self.result))
        page = self.result._repr_html_()
        for part in ("<table", "<img", "&lt;b&gt;"):
            self.assertIn(part, page)
        self.assertNotIn("<b>$", page)


if __name__ == "__main__":
    unittest.main(warnings="ignore")  # The small grids do not resolve their solutions.
