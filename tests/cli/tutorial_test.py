"""The tutorial quotes the example's files. tests/package/run builds and runs them."""

import re
import unittest

from support import ROOT


def quoted(language):
    text = (ROOT / "docs" / "tutorial.md").read_text()
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL))


class Tutorial(unittest.TestCase):
    def test_it_shows_each_file_of_the_example_whole(self):
        example = ROOT / "examples" / "equation"
        source = (example / "klein_gordon.cpp").read_text()
        self.assertEqual(quoted("cpp"), source[source.index("#include"):])
        self.assertEqual(quoted("cmake"), (example / "CMakeLists.txt").read_text())
        self.assertEqual(quoted("json"), "\n".join(
            (example / name).read_text() for name in ("klein-gordon.json", "waves.json")))


if __name__ == "__main__":
    unittest.main()
