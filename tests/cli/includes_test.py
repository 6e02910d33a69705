"""The check that includes and imports point one way, on small trees with the project's table."""

import shutil
import subprocess
import sys
import unittest

from support import ROOT, ProgramTest

SOUND = {
    "include/apint/state.hpp": "#include <vector>",
    "suite/io/json.hpp": '#include "apint/state.hpp"',
    "suite/present/table.hpp": '#include "suite/io/json.hpp"',
    "suite/compare/rules.hpp": '#include "suite/io/json.hpp"',
    "tests/any.cpp": '#include "suite/present/table.hpp"',
    "python/apint/a.py": "from . import b",
    "python/apint/b.py": "from .c import x",
    "python/apint/c.py": "x = 1",
}


class IncludesTest(ProgramTest):
    def faults(self, changes):
        tree = self.folder / "tree"
        shutil.rmtree(tree, ignore_errors=True)
        table = {"docs/architecture.md": (ROOT / "docs" / "architecture.md").read_text()}
        for name, text in {**table, **SOUND, **changes}.items():
            (tree / name).parent.mkdir(parents=True, exist_ok=True)
            (tree / name).write_text(text)
        done = subprocess.run([sys.executable, ROOT / ".ci" / "includes.py", tree],
                              capture_output=True, text=True)
        return done.stdout + done.stderr if done.returncode else ""

    def test_a_sound_tree_passes(self):
        self.assertEqual(self.faults({}), "")

    def test_an_include_against_the_table_fails_however_it_is_spelt(self):
        for path, name in [("suite/compare/x.cpp", '"suite/present/table.hpp"'),
                           ("suite/descriptor/x.hpp", "<suite/present/table.hpp>"),
                           ("suite/io/x.cpp", '"../compare/rules.hpp"'),
                           ("libcore/driver/x.cpp", '"suite/io/json.hpp"')]:
            self.assertRegex(self.faults({path: f"#include {name}"}),
                             f"^{path}: .* may not include {name[1:-1]}")

    def test_a_folder_needs_a_row(self):
        self.assertIn("has no row", self.faults({"suite/new/x.cpp": ""}))

    def test_the_table_cannot_allow_a_circle(self):
        table = "| folder | holds | may include | libraries |\n|-|\n| `a/` | x | `b/` | |\n"
        self.assertIn("only rows above", self.faults({"docs/architecture.md": table}))

    def test_a_circle_of_imports_fails(self):
        self.assertIn("circle", self.faults({"python/apint/c.py": "def f():\n  from . import a"}))


if __name__ == "__main__":
    unittest.main()
