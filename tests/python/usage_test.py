"""The examples of the docstrings and the docs, the example script, and the command."""

import doctest
import os
import subprocess
import sys
import unittest

import matplotlib
import numpy as np

import apint
from pages import FENCED, PAGES
from support import ROOT, ProgramTest

EXAMPLE = ROOT / "examples/python/kuramoto_sivashinsky.py"


class Usage(ProgramTest):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        matplotlib.use("agg")

    def test_docstrings(self):
        result = apint.run("eps-1", {"best_serial": False})
        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
        for name, module in list(sys.modules.items()):
            if name.startswith("apint._"):
                for test in doctest.DocTestFinder().find(
                        module, globs={"apint": apint, "np": np, "result": result}):
                    runner.run(test)
        self.assertEqual(runner.failures, 0)
        self.assertGreater(runner.tries, 15)

    def test_pages(self):
        pages = [page for page in PAGES if "import apint" in page.read_text()]
        self.assertTrue(pages)
        for page in pages:
            blocks = [code for language, code in FENCED.findall(page.read_text())
                      if language == "python" and "apint." in code]
            with self.subTest(page.name):
                exec("\n".join(blocks), {})

    def test_the_script_goes_from_an_equation_to_a_figure(self):
        subprocess.run([sys.executable, "-B", EXAMPLE], check=True)
        self.assertGreater((self.folder / "kuramoto-sivashinsky.png").stat().st_size, 20000)
        (run,) = apint.load("apint-results/kuramoto-sivashinsky.json").runs.values()
        self.assertLess(run.error, 1e-4)

    def test_the_command(self):
        def command(*words):
            return subprocess.run([sys.executable, "-B", "-m", "apint", *words],
                                  capture_output=True, text=True)
        self.assertEqual(command("--version").stdout, self.apint("--version").stdout)
        self.assertEqual(command("run", "absent").returncode, 2)


if __name__ == "__main__":
    unittest.main(warnings="ignore")
