"""What scripts could read from a release is still there, in its place. outputs.py lists it."""

import json
import unittest

from outputs import outputs, whole_experiments
from support import DATA, ROOT

RECORDS = {path.parent.name: json.loads(path.read_text()) for path in DATA.glob("*/outputs.json")}


class OutputsTest(unittest.TestCase):
    def test_files_columns_and_keys_are_only_added_at_the_end(self):
        self.assertIn("release-1.1", RECORDS)
        today = outputs(ROOT)
        for release, record in RECORDS.items():
            for name, released in record["lists"].items():
                with self.subTest(name, release=release):
                    self.assertEqual(today.get(name, [])[:len(released)], released)

    def test_no_bundled_result_loses_keys_to_brief(self):
        for record in RECORDS.values():
            self.assertEqual(set(record["whole"]) - set(whole_experiments(ROOT)), set())


if __name__ == "__main__":
    unittest.main()
