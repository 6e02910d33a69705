"""`apint plot`: what is drawn, and that names stay text."""

import math
import subprocess
import unittest
import xml.etree.ElementTree as xml

from presentation import (HOSTILE, averaged, diverged, parareal, recording, result, serial,
                          with_best_serial)
from support import ProgramTest


def curves(series, **more):
    return [{"name": "f", "x_axis": {"label": "x"}, "y_axis": {"label": "y"}, "series": series,
             **more}]


class PlotTest(ProgramTest):
    def plot(self, content, *arguments, **options):
        return self.apint("plot", self.write(content, "in.json"), "--out", "out", *arguments,
                          **options)

    def texts(self, pattern):
        """The pieces of text in the one SVG file that matches."""
        (path,) = (self.folder / "out").glob(pattern + ".svg")
        return ["".join(node.itertext()).strip() for node in xml.parse(path).iter()
                if node.tag.endswith("}text")]

    def blocks(self, stem):
        text = (self.folder / "out" / (stem + ".dat")).read_text()
        return [[tuple(map(float, line.split())) for line in block.splitlines()[1:] if line]
                for block in text.split("\n\n\n") if block]

    def test_the_data_are_the_results_and_the_script_draws_them_again(self):
        run = parareal("hmm", 0.5)
        self.plot(result([run]))
        self.assertEqual(self.blocks("case-convergence"), [[(k, 0.5**k) for k in range(4)]])
        self.plot(result([{**run, "fine_error": 0.2}]))
        self.assertEqual({y for _, y in self.blocks("case-convergence")[1]}, {0.2})
        self.assertNotIn("1.5", self.texts("case-convergence"))  # Iterations are whole numbers.
        picture = self.folder / "out" / "case-convergence.svg"
        drawn = picture.read_bytes()
        picture.unlink()
        subprocess.run(["gnuplot", "-d", "case-convergence.gp"], cwd=picture.parent, check=True)
        self.assertEqual(picture.read_bytes(), drawn)

    def test_names_stay_text_in_every_format(self):
        ran = self.folder / "ran"
        names = [HOSTILE, f"\n!touch {ran}\n`touch {ran}`", f'";system("touch {ran}");"']
        content = result([parareal(name) for name in names], name="../`x` y",
                         figures=[{"name": "../f'", "type": "convergence", "title": HOSTILE,
                                   "series": [{"runs": name} for name in names]}])
        for form, magic in (("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")):
            lines = self.plot(content, "--format", form).stdout.splitlines()
            self.assertEqual(len(lines), 3)
            for line in lines:
                self.assertEqual((self.folder / line).parent, self.folder / "out")
                self.assertTrue((self.folder / line).read_bytes().startswith(magic))
        self.assertIn(HOSTILE, self.texts("*convergence*"))
        self.assertIn(HOSTILE, self.texts("*-.._f*"))
        self.assertIn(HOSTILE + ", ΔT = 0.5", " ".join(self.texts("*-.._f*")))
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["in.json", "out"])

    def test_names_that_xml_would_act_on_stay_text_in_every_figure(self):
        for name in ("a]]>b", "]]]>>", "&#x41;", "&#&#x", "&amp;<!--", "<![CDATA[", "\uffff"):
            with self.subTest(name):
                run = with_best_serial(name, record={"time": [0, 1], "diagnostics": {name: [1, 2]}})
                content = result([run])
                content["provenance"]["cpu"] = name
                for line in self.plot(content).stdout.splitlines():
                    texts = self.texts(line.removeprefix("out/").removesuffix(".svg"))
                    self.assertIn(name.replace("\uffff", "\ufffd") + ", 2031-02-03", texts)
                self.assertIn(name.replace("\uffff", "\ufffd"), self.texts("case-convergence"))

    def test_diverged_runs_and_nulls_show_in_every_figure(self):
        holed = parareal("holed", record=recording(lambda t: None if t == 1 else t))
        holed["history"][1]["error_vs_fine"] = None
        holed["history"][3]["error_vs_fine"] = 0
        holed["record"]["fields"]["h"][3][1] = None
        holed["simulation"] = {"rows": [{"ranks": 2, "charged": 1.5, "timed": None},
                                        {"ranks": 4, "charged": 2.5, "timed": 2}]}
        empty = {"time": [], "fields": {"h": []}, "axes": {"x": [0, 1]},
                 "probes": [{"field": "h", "wavenumber": 4, "re": [], "im": []}]}
        self.plot(result([holed, diverged("bad", record=empty), serial("s", 0.1, 2, 1),
                          serial("s", 0.2, 2, 1, error=None),
                          serial("s", 0.5, 2, 1, status="diverged", error=None)]))
        for figure, text in (
                ("convergence", "bad (diverged at k = 2)"),
                ("convergence", "holed (1 at zero, 1 missing)"),
                ("ranks", "bad (diverged)"),
                ("work-precision", "s (1 diverged, 1 missing)"),
                ("simulated-holed", "simulated, timed (1 missing)"),
                ("probe-holed-h4", "(1 missing)"),
                ("probe-bad-h4", "(diverged at t = 1)"),
                ("fields-holed", "h (1 missing)"),
                ("fields-bad", "(diverged at t = 1)")):
            self.assertIn(text, " ".join(self.texts("case-" + figure)))

    def test_the_order_passes_over_errors_that_cannot_be_measured(self):
        floor = serial("s", 0.001, 4, 1, error=1e-9, error_below_reference_accuracy=True)
        self.plot(result([floor] + [serial("s", step, 4, 1) for step in (0.1, 0.02, 0.05)]
                         + [serial("s", 0.5, 1, 1)]))
        self.assertLessEqual({"s, order 4.0", "below the accuracy of the reference"},
                             set(self.texts("case-work-precision")))

    def test_a_declared_figure_takes_the_largest_value_that_meets_the_condition(self):
        runs = [serial("s", step, 2, 1, name=f"{epsilon} {step}", epsilon=epsilon,
                       error=step / epsilon**2)
                for epsilon in (1, 0.5, 0.25, 0.001) for step in (1, 0.25, 0.0625)]
        series = [{"runs": "s", "if": "error <= 1", "x": "epsilon", "y": "descriptor.solver.step",
                   "take": "max", "fit": True}, {"runs": "absent", "x": "1", "y": "1"}]
        done = self.plot(result(runs, figures=curves(series)))
        self.assertEqual(done.stdout, "out/case-f.svg\n")
        self.assertEqual(self.blocks("case-f"), [[(0.25, 0.0625), (0.5, 0.25), (1, 1)]])
        self.assertLessEqual({"s, slope 2.00 (1 not reached)", "absent (not run)"},
                             set(self.texts("case-f")))

    def test_iterations_of_a_run_that_failed_are_not_drawn_as_a_success(self):
        runs = [diverged("a", group="g"), parareal("b", group="g", status="not_converged")]
        self.plot(result(runs, figures=curves([{"runs": "g", "x": "slices", "y": "iterations"}])))
        self.assertLessEqual({"g (1 diverged)", "not converged"}, set(self.texts("case-f")))

    def test_the_moving_average_keeps_the_drift_and_removes_the_wave(self):
        run = parareal("r", record=recording(lambda t: 3 * t + math.sin(100 * t), 1001))
        self.plot(result([run], figures=[
            {"name": "f", "type": "probe", "series": [{"runs": "r", "moving_average": 1}]}]))
        (means,) = self.blocks("case-f")
        self.assertAlmostEqual(means[0][0], 0.5, 2)
        self.assertAlmostEqual(means[-1][0], 1.5, 2)
        self.assertLess(max(abs(mean - 3 * t) for t, mean in means), 1e-4)

    def test_each_figure_states_its_setting_and_where_its_curves_differ(self):
        runs = [parareal("a", solvers=averaged("triads"), equation="waves"),
                parareal("b", solvers=averaged("quadrature"), equation="waves", duration=625)]
        self.plot(result(runs))
        for figure in ("convergence", "ranks"):
            text = " ".join(self.texts("case-" + figure))
            for part in ("kdv (waves), ε = 0.01, DIFFERENT intervals", "a, t ≤ 4, by triads",
                         "b, t ≤ 625, by quadrature"):
                self.assertIn(part, text)
        self.assertIn("by triads, error 2.00e-03", text)
        self.assertEqual({y for _, y in self.blocks("case-ranks")[-1]}, {1})

    def test_the_main_figure_has_each_time_with_its_set_up(self):
        simulation = {"settings": {"serial_seconds": 8},
                      "rows": [{"ranks": 4, "charged_with_setup": 16},
                               {"ranks": 8, "charged_with_setup": 32}]}
        self.write(result([with_best_serial("fast", simulation=simulation)], name="fast"),
                   "fast.json")
        self.plot(result([serial("s", step, 2, 1, duration=4) for step in (0.1, 0.05)]),
                  "fast.json")
        measured, simulated, best_serial, line = self.blocks("case-time-to-solution")
        self.assertEqual((measured, simulated), ([(2, 2e-3)], [(0.25, 2e-3)]))
        self.assertEqual((set(best_serial), line), ({(5, 1e-3)}, [(10, 0.01), (20, 0.0025)]))
        self.assertLessEqual({"standard parareal, measured on 2 ranks: net 2.5 (one sample)",
                              "standard parareal, simulated on 8 ranks: net 20"},
                             set(self.texts("case-time-to-solution")))
        self.assertEqual(list(self.folder.glob("out/*work-precision*")), [])

    def test_times_of_two_machines_share_no_plot_and_each_plot_names_its_own(self):
        fast = result([with_best_serial("fast")], name="fast")
        fast["provenance"].update(cpu="two", cores=4, date="2032-01-01T00:00:00Z")
        self.write(fast, "fast.json")
        self.plot(result([serial("s", step, 2, 1, duration=4) for step in (0.1, 0.05)]),
                  "fast.json")
        self.assertEqual(self.blocks("fast-time-to-solution"), [[(2, 2e-3)], [(5, 1e-3)]])
        for figure in ("fast-time-to-solution", "fast-ranks"):
            self.assertIn("two, 4 cores, 2032-01-01", self.texts(figure))
        self.assertIn("one, 2031-02-03", self.texts("case-work-precision"))

    def test_thirteen_methods_are_named_five_at_a_time(self):
        self.plot(result([serial(f"m{j}", step, 2, j + 1)
                          for j in range(13) for step in (0.1, 0.05)]))
        for page, stem in enumerate(("", "-2", "-3")):
            named = [text for text in self.texts("case-work-precision" + stem) if ", order" in text]
            expected = (0, *range(4 * page + 1, 4 * page + 5))
            self.assertEqual(named, [f"m{j}, order 2.0" for j in expected])
            self.assertEqual(len(self.blocks("case-work-precision" + stem)), 13)

    def test_diagnostics_share_a_panel_only_if_each_stays_visible(self):
        diagnostics = {"kinetic": [0, 1, 0], "potential": [1, 0, 1], "total": [1, 1.001, 1]}
        self.plot(result([serial("s", 0.1, 2, 1, name="r",
                                 record={"time": [0, 1, 2], "diagnostics": diagnostics})]))
        self.assertEqual(self.blocks("case-diagnostics-r"),
                         [list(enumerate(values)) for values in diagnostics.values()])
        texts = self.texts("case-diagnostics-r")
        self.assertIn("kinetic, potential", texts)
        self.assertEqual(texts.count("t"), 2)

    def test_results_of_one_name_keep_their_own_figures(self):
        for name in "ab":
            self.write(result([parareal(name)]), name + ".json")
        self.apint("plot", ".", "a.json", "--out", "out")
        self.assertIn("a", self.texts("case-convergence"))
        self.assertIn("b", self.texts("case.2-convergence"))
        self.assertEqual(len(list(self.folder.glob("out/*convergence.svg"))), 2)

    def test_without_gnuplot_it_says_what_to_install(self):
        done = self.plot(result([parareal("hmm")]), status=3, env={"PATH": str(self.folder)})
        self.assertIn("apt-get install gnuplot-nox", done.stderr)
        self.assertTrue((self.folder / "out" / "case-convergence.gp").exists())

    def test_bad_input(self):
        self.assertIn("no result", self.apint("plot", ".", status=2).stderr)
        self.plot(result([]), "--format", "gif", status=2)
        series = [{"runs": "a", "x": "epsilom", "y": "error +"}]
        message = self.plot(result([], figures=curves(series)), status=2).stderr
        self.assertIn('figures[0].series[0].x: "epsilom" is not known here; did you mean', message)
        self.assertIn("figures[0].series[0].y: cannot read", message)


if __name__ == "__main__":
    unittest.main()
