"""`apint report` and the tables of `apint run`: verdicts, numbers, and names that stay text."""

import csv
import html.parser
import json
import re
import unittest

from presentation import HOSTILE, averaged, diverged, parareal, result, serial, with_best_serial
from support import ROOT, ProgramTest

NARROW = {"least": None, "most": None, "within": 2e-3}


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.addresses, self.texts = set(), [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.addresses += [value for key, value in attrs if key in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def claim(text, runs, observed, assumed=None, **term):
    """That `observed` is between 99 and 121."""
    terms = [{"name": name, "runs": runs, "y": y, **term}
             for name, y in (("a", observed), ("b", assumed)) if y]
    return {"text": text, "where": "here", "value": 110, "least": 99, "most": 121, "reason": "10%",
            "terms": terms, "observed": "a",
            **({"assumed": "b", "assumption": "equal costs"} if assumed else {})}


class ReportTest(ProgramTest):
    def report(self, *contents, **options):
        paths = [self.write(content, f"{j}.json") for j, content in enumerate(contents)]
        return self.apint("report", *paths, "--out", "report", **options)

    def read(self, name):
        return (self.folder / "report" / name).read_text()

    def rows(self, table, key):
        return {row[key]: row for row in self.table(table)}

    def test_verdicts(self):
        model, costs = "speedup.paper_model", "speedup.measured_cost_model"
        cases = [
            ("reproduced", claim("inside", "hmm", model)),
            ("reproduced", claim("on the bound", "hmm", model + " - 11")),
            ("reproduced", claim("elsewhere", "far", model, result="other")),
            ("reproduced under the paper's assumption", claim("assumed", "hmm", costs, model)),
            ("not reproduced", claim("below", "hmm", costs, costs)),
            ("not reproduced", claim("above", "hmm", model + " + 11.1")),
            ("better than claimed", {**claim("more", "hmm", model + " + 12"), "better": "higher"}),
            ("not reproduced", {**claim("slower", "hmm", model + " - 12"), "better": "higher"}),
            ("better than claimed", {**claim("less", "hmm", model + " - 12"), "better": "lower"}),
            ("reproduced", {**claim("close", "hmm", model + " + 0.2"), **NARROW}),
            ("not reproduced", {**claim("not close", "hmm", model + " - 0.3"), **NARROW}),
            ("not reproduced", claim("one of its runs diverged", "mixed", model)),
            ("not run", claim("null", "hmm", "speedup.measured")),
            ("not run", claim("no such run", "absent", model)),
            (None, claim("no such result", "hmm", model, result="absent")),
            (None, claim("other settings", "hmm", model, **{"if": "epsilon == 0.1"}))]
        runs = [parareal("hmm"), parareal("good", group="mixed"), diverged("bad", group="mixed")]
        self.report(result(runs, claims=[case[1] for case in cases]),
                    result([parareal("far")], name="other"))
        rows = self.rows("claims", "claim")
        for verdict, declared in cases:
            self.assertEqual(rows.get(declared["text"], {}).get("verdict"), verdict, declared)
        self.assertNotIn("not run", self.read("report.html"))
        self.assertIn("for want of a value: 2 of the claims", self.read("report.html"))
        self.assertEqual((rows["assumed"]["observed"], rows["assumed"]["assumed"]), ("0.5", "110"))
        self.assertAlmostEqual(float(rows["assumed"]["error"]), 2e-3)

    def test_a_report_has_only_the_claims_that_its_results_bear_on(self):
        claims = [{**claim("near", "hmm", "speedup.paper_model"), "paper": "Near, 2001"},
                  {**claim("far", "hmm", "error", result="absent"), "paper": "Far, 2002"}]
        self.report(result([parareal("hmm")], claims=claims))
        self.assertIn("Claims of Near, 2001", self.read("report.html"))
        for text in ("not run", "Far", "Wingate", "null"):
            self.assertNotIn(text, self.read("report.html"))

    def table(self, name):
        with open(self.folder / "report" / "tables" / (name + ".csv"), newline="") as file:
            return list(csv.DictReader(file))

    def headlines(self, *keys):
        return [tuple(row[key] for key in keys) for row in self.table("headline")]

    def tiles(self):
        return [text for text in Page(self.read("report.html")).texts if text.endswith("×")]

    def test_the_headline_has_the_declared_runs_and_no_others(self):
        modelled = with_best_serial("modelled", wall=9.5, solvers=averaged("triads"), headline=True)
        modelled["speedup"].update(net_model=40, net_model_ranks=8)
        done = self.report(
            result([with_best_serial("fastest", wall=0.1), diverged("bad", headline=True), modelled,
                    with_best_serial("slow", wall=3.5, headline=True)]),
            result([with_best_serial("undeclared")], name="other"))
        self.assertEqual(
            self.headlines("run", "method", "kind", "ranks", "net", "efficiency"),
            [("slow", "standard parareal", "measured", "2", "1.25", "0.625"),
             ("modelled", "parareal by triads", "measured", "2", "0.5", "0.25"),
             ("modelled", "parareal by triads", "modelled", "8", "40", "5"),
             ("bad", "standard parareal", "", "", "diverged", "")])
        self.assertRegex(done.stdout, r"triads +2.00e-03 +0.50 \(one sample\) +measured +2 +25%\n")
        self.assertTrue(done.stdout.endswith("\nreport/report.html\n"))
        self.assertEqual(self.tiles(), ["1.3×", "40×", "110×"])

    def test_without_a_declaration_each_result_gives_its_first_accurate_run(self):
        self.report(result([with_best_serial("wrong", wall=0.1, error=0.85),
                            with_best_serial("first", wall=4.5), with_best_serial("faster")]),
                    result([parareal("no speedup"), with_best_serial("second")], name="other"))
        self.assertEqual(self.headlines("run", "net"), [("second", "2.5"), ("first", "1")])

    def test_a_stored_result_says_where_it_comes_from_and_does_not_lead(self):
        simulation = {"rows": [{"ranks": 8, "net": 20}]}
        stored = result([with_best_serial("r", headline=True, simulation=simulation)], name="sim")
        fresh = result([with_best_serial("r", wall=9.5, headline=True)], name="fresh")
        fresh["runs"][0]["speedup"].update(net_model=40, net_model_ranks=8)
        fresh["provenance"].update(cpu_model="<new>", date="2032-01-01T00:00:00Z")
        done = self.report(stored, fresh)
        self.assertEqual(self.tiles(), ["0.50×", "40×", "110×"])
        self.assertEqual(self.headlines("net", "machine", "date"),
                         [("0.5", "one (<new>)", "2032-01-01"), ("40", "one (<new>)", "2032-01-01"),
                          ("2.5", "one", "2031-02-03"), ("20", "one", "2031-02-03")])
        for origin in ("one (<new>), 2032-01-01", "one, 2031-02-03"):
            self.assertIn(origin, done.stdout)
            self.assertIn(f"Run on {origin}.", Page(self.read("report.html")).texts)
        # On one machine the simulation adds to its run, and repeats nothing of it.
        del fresh["provenance"]["cpu_model"]
        self.report(stored, fresh)
        self.assertEqual(self.headlines("net", "date"),
                         [("0.5", "2032-01-01"), ("20", "2031-02-03")])

    def test_a_measured_speedup_has_the_digits_that_its_interval_supports(self):
        cases = {"1.3 (1.1 to 2.1)": (1.2634, [1.11, 2.07], 5),
                 "1.26 (1.23 to 1.30)": (1.2634, [1.2391, 1.2912], 9),
                 "0.183 (0.183 to 0.184)": (0.18312, [0.18311, 0.18313], 9),
                 "150 (120 to 180)": (153.2, [127, 171], 9),
                 "1.3 (3 samples)": (1.2634, None, 3),
                 "0.18 (one sample)": (0.18312, None, 1)}
        runs = [with_best_serial(f"r{j}") for j in range(len(cases))]
        for run, (net, interval, samples) in zip(runs, cases.values()):
            run["speedup"].update(net=net, net_interval=interval)
            run["timing"]["repeats"] = {"parareal": samples * [2], "best_serial": samples * [3]}
        self.report(result(runs))
        for text in cases:
            self.assertIn(f"| {text} |", self.read("tables/tables.md"))
        self.assertEqual(self.headlines("net", "net_low", "net_high", "net_samples"),
                         [("1.2634", "1.11", "2.07", "5")])
        self.assertIn("90% interval 1.1 to 2.1", self.read("report.html"))

    def test_the_part_on_papers_begins_with_haut_and_wingate(self):
        def about(paper, name, count):
            claims = [{**claim(f"c{j}", "hmm", "error"), "paper": paper} for j in range(count)]
            return result([parareal("hmm")], name=name, topic="paper", claims=claims)

        self.report(about("Andrews", "a", 3), about("Haut and Wingate, 2013", "h", 1))
        page = self.read("report.html")
        self.assertEqual(re.findall("<h3>(.*)</h3>", page), ["h", "a"])
        self.assertEqual(re.findall(r"Claims of (\w+)", page), 2 * ["Haut", "Andrews"])

    def test_the_speedup_of_a_wrong_answer_has_its_error_beside_it_everywhere(self):
        run = {"name": "p", "type": "parareal", "slices": 10, "slice_length": 0.5, "iterations": 0,
               "coarse": {"method": "strang", "step": 0.25},
               "fine": {"method": "strang", "step": 0.001}}
        solved = self.solve({"name": "wrong", "runs": [run],
                             "problem": {"type": "rsw1d", "epsilon": 0.01, "grid_points": 32}},
                            "--verbose")
        error = solved["runs"][0]["error"]
        self.assertGreater(error, 0.1)
        self.assertIn("wrong answer", " ".join(self.last.stdout.split()))
        tables = [text for text in self.last.stdout.split("\n\n")
                  if "speedup" in text.lower() and not text.startswith("Warnings")]
        self.assertEqual(len(tables), 3)
        for text in tables:
            rows = [line for line in text.splitlines() if line.startswith("p  ")]
            self.assertEqual({f"{error:.2e}" in row for row in rows}, {True}, text)
        self.report(solved)
        self.assertIn("No speedup leads", self.read("report.html"))
        self.assertIn(f"p, error {error:.2e}", self.read("report.html"))  # In the figure of ranks.
        for table in ("summary", "speedups", "prediction", "best_serial"):
            self.assertEqual(float(self.rows(table, "run")["p"]["error"]), error)

    def test_the_summary_gives_a_note_once_for_all_runs_that_have_it(self):
        run = {"name": "s", "type": "serial", "duration": 0.2, "sweep": {"slices": [1, 2, 4]},
               "solver": {"method": "oifs", "step": 0.05,
                          "averaging": {"window": 1, "samples": 4, "evaluation": "quadrature"}}}
        self.solve({"name": "noted", "runs": [run], "problem": {"type": "rsw1d", "epsilon": 0.1}})
        self.assertEqual(re.findall(r"Note, (.*): with 4 samples", self.last.stdout),
                         ["s[slices=1] and 2 more"])

    def test_every_error_below_the_accuracy_of_the_reference_is_marked(self):
        run = with_best_serial("r", error=1e-12, error_below_reference_accuracy=True,
                               fine_error=2e-12)
        run["timing"]["best_serial"]["error"] = 3e-12
        self.report(result([run], claims=[claim("c", "r", "fine_error")]))
        self.assertEqual(set(re.findall(r"(\d)\.00e-12(..)", self.read("tables/tables.md"))),
                         {(digit, r"\*") for digit in "123"})
        self.assertIn("error 1.00e-12 (below the reference", self.read("report.html"))

    def test_bundled_claims_are_judged_only_on_the_settings_of_the_paper(self):
        def judged(*settings):
            done = self.apint("run", "eps-1", "--out", "out", *settings)
            lines = (done.stdout + done.stderr).splitlines()
            self.assertLessEqual(len(lines), 40)
            self.assertLessEqual(max(map(len, lines)), 100)
            self.apint("report", "out", "--out", "report")
            self.assertNotIn("not run", self.read("report.html"))
            return set(self.rows("claims", "claim"))

        declared = json.loads((ROOT / "experiments" / "eps-1.json").read_text())["claims"]
        (needs_another_result,) = {entry["text"] for entry in declared} - judged()
        self.assertIn("much as at ε = 0.01", needs_another_result)
        self.assertNotIn(declared[0]["text"], judged("--set", "runs.hmm.slices=30",
                                                     "--set", "best_serial=false"))

    def test_the_page_stands_alone_and_names_stay_text(self):
        self.report(result([parareal(HOSTILE), parareal("=1+1"), parareal("two\nlines")],
                           name=HOSTILE, description="<script>x</script>",
                           claims=[claim(HOSTILE, HOSTILE, "error")]))
        page = Page(self.read("report.html"))
        self.assertIn(HOSTILE, page.texts)
        self.assertIn("2031-02-03T04:05:06Z", page.texts)
        self.assertIn("img", page.tags)
        self.assertFalse(page.tags & {"i", "script", "link"})
        self.assertEqual([a for a in page.addresses if not a.startswith(("#", "data:"))], [])
        self.assertEqual(list(self.rows("runs", "run")), [HOSTILE, "'=1+1", "two\nlines"])
        self.assertIn(r"""| a"b\_\$x \<i\> =1+1 \\n\`touch ran\` @x 'y' {z}^2 \& 50% \#1\|\\ |""",
                      self.read("tables/tables.md"))
        self.assertIn(
            r"a\textquotedbl{}b\_\$x \textless{}i\textgreater{} =1+1 \textbackslash{}n"
            r"\textasciigrave{}touch ran\textasciigrave{} @x \textquotesingle{}y\textquotesingle{} "
            r"\{z\}\textasciicircum{}2 \& 50\% \#1\textbar{}\textbackslash{} & ",
            self.read("tables/tables.tex"))

    def test_diverged_null_and_unmeasurable_values_show_as_such(self):
        self.report(result([parareal("good", 1 / 3, error_below_reference_accuracy=True),
                            diverged("bad")]))
        for table in ("runs", "error_vs_fine", "error_vs_reference", "evaluations", "timing",
                      "coarse", "prediction", "speedups"):
            self.assertIn("diverged", self.rows(table, "run")["bad"].values(), table)
        self.assertEqual(self.rows("speedups", "run")["good"]["speedup.measured"], "")
        good = self.rows("runs", "run")["good"]
        self.assertEqual(float(good["error"]), 2 * (1 / 3)**3)
        self.assertEqual(good["error_below_reference_accuracy"], "true")
        self.assertIn("7.41e-02*", Page(self.read("report.html")).texts)

    def test_order_and_cheapest_method(self):
        steps = (0.2, 0.09, 0.03, 0.009, 0.003)
        self.report(result([serial("low", step, 2, 1) for step in steps]
                           + [serial("high", step, 4, 10) for step in steps]))
        for group, order in (("low", 2), ("high", 4)):
            self.assertAlmostEqual(float(self.rows("orders", "group")[group]["order"]), order)
        # An error of 8e-11 does not count, since the reference is only good to 1e-9.
        self.assertEqual(
            [row["fastest"] for row in self.rows("cheapest", "error").values()],
            ["low[0.2]", "low[0.09]", "low[0.03]", "low[0.009]", "low[0.003]", "high[0.03]",
             "high[0.009]", "none"])

    def test_the_order_is_fitted_where_the_errors_still_fall(self):
        steps = [0.1 / 2**j for j in range(11)]
        errors = {
            "flat floor": lambda h: h**4 + 1e-11,
            "rounding that grows": lambda h: h**4 + 1e-15 / h,
            "a floor that is only near": lambda h: h**4 + 4e-16,
            "a plateau first": lambda h: min(0.3, 1e6 * h**4),
            "no fall": lambda h: 1e-3 + 1e-6 * h}
        self.report(result([serial(name, h, 4, 1, error=error(h))
                            for name, error in errors.items() for h in steps]))
        rows = self.rows("orders", "group")
        self.assertEqual(rows.pop("no fall")["order"], "")
        self.assertEqual(len(rows), 4)
        for name, row in rows.items():
            self.assertAlmostEqual(float(row["order"]), 4, delta=0.15, msg=name)
            self.assertAlmostEqual(float(row["longest_step"]) / float(row["shortest_step"]), 4)

    def test_etdrk4_has_order_4_though_its_errors_reach_the_floor(self):
        run = {"name": "s", "type": "serial", "slices": 4, "slice_length": 0.1,
               "solver": {"method": "etdrk4"},
               "sweep": {"solver.step": [0.01 / 2**j for j in range(11)]}}
        self.report(self.solve({"name": "order", "runs": [run],
                                "problem": {"type": "rsw1d", "epsilon": 0.1}}))
        self.assertAlmostEqual(float(self.rows("orders", "group")["s"]["order"]), 4, delta=0.1)

    def test_without_gnuplot_the_tables_remain(self):
        done = self.report(result([parareal("hmm")]), env={"PATH": str(self.folder)})
        for text in (done.stderr, self.read("report.html")):
            self.assertIn("apt-get install gnuplot-nox", text)
        self.assertIn("hmm", self.rows("speedups", "run"))

    def test_a_real_run_from_descriptor_to_terminal_and_report(self):
        run = {"name": HOSTILE * 3, "type": "parareal", "slices": 12, "slice_length": 0.1,
               "iterations": 11, "coarse": {"method": "hmm"},
               "fine": {"method": "strang", "step": 0.01},
               "record": {"fields": ["h"], "probes": [{"field": "h", "wavenumber": 1}],
                          "paths": {"slices": 2, "points": 5}}}
        solved = self.solve({
            "name": "real", "runs": [run], "claims": [claim("c", run["name"], "10 * iterations")],
            "problem": {"type": "rsw1d", "epsilon": 0.1, "grid_points": 16,
                        "initial": {"h": "0.1*sin(x)"}}}, "--verbose")
        printed = self.last.stdout
        self.assertLessEqual(max(map(len, printed.splitlines())), 100)
        for text in ("modelled", "measured", "k = 11", " reproduced\n",
                     f"{solved['runs'][0]['history'][1]['error_vs_fine']:.2e}"):
            self.assertIn(text, printed)
        again = self.solve({**solved["descriptor"], "name": "again"})
        self.assertNotIn("k = 11", self.last.stdout)
        self.assertIn("Claims: 1 reproduced.", self.last.stdout)
        self.assertEqual(again["descriptor"]["claims"], solved["descriptor"]["claims"])
        self.report(solved)
        self.assertEqual(self.read("report.html").count("<figure"), 5)
        row = self.rows("speedups", "run")[run["name"]]
        for key in ("net", "net_model", "paper_model", "measured_cost_model", "pipelined_model",
                    "measured"):
            self.assertEqual(float(row["speedup." + key]), solved["runs"][0]["speedup"][key])


if __name__ == "__main__":
    unittest.main()
