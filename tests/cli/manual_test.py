"""The commands that README.md and docs/ show work when typed in turn, and so do their links.

Each page gets a small copy of a checkout. Bundled experiments are cut down to a few slices on a
coarse grid, and at most two ranks run. tests/package/run has the commands that build programs.
"""

import glob
import json
import re
import shlex
import subprocess
import unittest

from examples import descriptor
from pages import FENCED, PAGES, commands_in, cut_down, leads_somewhere, links_in
from support import ROOT, ProgramTest

BUNDLED = {path.stem: path for path in (ROOT / "experiments").rglob("*.json")}
PLACEHOLDER = re.compile(r"[A-Z_]{3,}(\.\.\.)?")


def small(experiment):
    """The same problem and solvers, for a short time."""
    problem = experiment["problem"]
    if isinstance(problem.get("grid_points"), int):
        problem["grid_points"] = min(problem["grid_points"], 16)
    runs = [{**{key: value for key, value in run.items() if key not in ("sweep", "record")},
             "slices": 8, "slice_length": 0.05}
            for run in experiment["runs"] if "sweep" not in run]
    if not runs:
        return descriptor(name=experiment["name"])
    return {"name": experiment["name"], "problem": problem, "runs": runs[:3], "best_serial": False}


class Manual(ProgramTest):
    def test_links(self):
        tracked = subprocess.run(["git", "check-ignore", "--no-index", "--stdin"], cwd=ROOT,
                                 text=True, capture_output=True, input="\n".join(
                                     str((page.parent / link.partition("#")[0]).resolve())
                                     for page in PAGES for link in links_in(page)))
        self.assertEqual(tracked.stdout, "", "a page links to files that .gitignore leaves out")
        self.assertEqual([f"{page.name}: {link}" for page in PAGES for link in links_in(page)
                          if not leads_somewhere(page, link)], [])

    def test_make_has_the_goals_and_variables_shown(self):
        makefile = (ROOT / "Makefile.repro").read_text()
        calls = [words for page in PAGES for words in commands_in(page)
                 if words[:3] == ["make", "-f", "Makefile.repro"]]
        self.assertTrue(calls)
        for word in {word for words in calls for word in words[3:]}:
            name, is_variable, _ = word.partition("=")
            self.assertRegex(makefile, rf"(?m)^{name} =" if is_variable else rf"(?m)^{name}:")

    def test_commands(self):
        top = self.folder
        count = 0
        for page in PAGES:
            self.folder = top / page.stem
            self.folder.mkdir()
            for name in ("examples", "experiments"):
                (self.folder / name).symlink_to(ROOT / name)
            self.write_descriptors_of(page)
            with self.subTest(page.name):
                count += sum(self.type_in(words) for words in commands_in(page))
        self.assertGreater(count, 10)

    def write_descriptors_of(self, page):
        """A whole descriptor on a page is saved under the last file name given before it."""
        text = page.read_text()
        for block in FENCED.finditer(text):
            names = re.findall(r"`([\w-]+\.json)`", text[:block.start()])
            if block[1].startswith("json") and names and '"problem"' in block[2]:
                (self.folder / names[-1]).write_text(block[2])

    def type_in(self, words):
        """Returns whether this was a command of apint."""
        ranks, words = cut_down(words)
        if words[0] not in ("apint", "build/apint") or any(map(PLACEHOLDER.fullmatch, words)):
            return False
        arguments = [words[1]]
        for before, word in zip(words[1:], words[2:]):
            arguments += [word] if before == "--out" else self.stand_in(word)
        try:
            self.apint(*arguments, ranks=ranks)
        except AssertionError as error:
            raise AssertionError(f"{shlex.join(words)}\n{error}") from None
        return True

    def stand_in(self, word):
        """Makes what a checkout would have, or a user: never what a command should write."""
        if word in BUNDLED:
            return [self.write(small(json.loads(BUNDLED[word].read_text())), f"small-{word}.json")]
        path = self.folder / word
        if re.match(r"results(/|$)", word) and not path.exists():
            self.assertTrue((ROOT / word).exists() or path.stem in BUNDLED, word)
            name, folder = (path.stem, path.parent) if path.suffix else ("eps-1", path)
            self.apint("run", *self.stand_in(name), "--out", folder)
        elif word == "my.json" and not path.exists():
            self.write(descriptor(), word)
        return sorted(glob.glob(str(path))) if re.fullmatch(r"[\w./-]*\*[\w.-]*", word) else [word]


if __name__ == "__main__":
    unittest.main()
