"""The program against an independently written solver."""

import json
import unittest

from support import DATA, ProgramTest, repeatable


def case(name):
    return json.loads((DATA / "reference" / f"{name}.json").read_text())


class ReferenceCases(ProgramTest):
    def agree(self, name, fields, errors, *arguments, **options):
        given = case(name)
        result = self.solve(given["descriptor"], "--set", "reference=false", *arguments, **options)
        self.assertEqual([run["name"] for run in result["runs"]], list(given["expected"]))
        for run in result["runs"]:
            expected = given["expected"][run["name"]]
            with self.subTest(run=run["name"]):
                for field, values in expected["final_state"].items():
                    gaps = [abs(a - b) for a, b in zip(run["final_state"][field], values)]
                    self.assertEqual(len(gaps), len(values))
                    self.assertLess(max(gaps), fields)
                history = [entry["error_vs_fine"] for entry in run["history"]]
                self.assertEqual(len(history), len(expected.get("error_vs_fine", [])))
                for found, wanted in zip(history, expected.get("error_vs_fine", [])):
                    self.assertLess(abs(found / wanted - 1), errors)

    def test_every_method_with_either_evaluation(self):
        averaged = ("hmm.solver", "hmm-gaussian.solver", "oifs-averaged.solver",
                    "parareal-hmm.coarse")
        for evaluation in ("quadrature", "triads"):
            settings = [f"--set=runs.{key}.averaging.evaluation={evaluation}" for key in averaged]
            self.agree("methods", 1e-11, 1e-6, *settings)

    def test_the_papers_runs(self):
        for name in ("eps-1", "eps-1e-1", "eps-1e-2"):
            self.agree(name, 1e-7, 1e-3, ranks=2)

    def test_same_bits_on_any_ranks_and_either_schedule(self):
        descriptor = case("methods")["descriptor"]
        descriptor["best_serial"] = False
        parareal = descriptor["runs"][-1]
        parareal.update(tolerance=5e-3, iterations=7)
        parareal["coarse"]["averaging"].update(evaluation="quadrature", ranks=2)
        descriptor["runs"][3]["solver"]["averaging"].update(evaluation="quadrature", ranks=3)
        first = self.solve(descriptor)
        self.assertEqual(first["runs"][-1]["iterations"], 3)
        for ranks, schedule in ((1, "pipelined"), (2, "bulk"), (3, "pipelined"), (7, "pipelined")):
            parareal["schedule"] = schedule
            result = self.solve(descriptor, ranks=ranks)
            self.assertEqual(result["provenance"]["ranks"], ranks)
            self.assertEqual(repeatable(result), repeatable(first))


if __name__ == "__main__":
    unittest.main()
