"""The published schemas accept what the program accepts and writes, and refuse what it refuses."""

import copy
import json
import unittest

import jsonschema

from support import DATA, ROOT, ProgramTest

EVERY_KEY = json.loads((DATA / "every-key.json").read_text())
ABSENT = object()
GOOD = [
    ("problem.grid_points", 8.0), ("problem.grid_points", "2^3"), ("problem.type", "RSW1D"),
    ("problem.initial", "haut-wingate"), ("problem.initial.h", [0] * 8), ("problem.initial.h", 0),
    ("runs.0.fine.method", "ETDRK4"), ("runs.0.tolerance", None), ("runs.0.iterations", 0),
    ("runs.0.coarse.averaging", ABSENT), ("runs.0.coarse.averaging.cutoff", 0), ("name", ABSENT),
]
BAD = [
    ("schema", 2), ("name", "../up"), ("name", ".hidden"), ("refrence", True), ("runs", []),
    ("runs", ABSENT), ("reference", "yes"), ("problem.type", "rsw3d"), ("problem.epsilon", 0),
    ("problem.grid_points", 8.5), ("problem.g", 1), ("problem.initial.u", "1"),
    ("runs.0.name", ABSENT), ("runs.0.type", "both"), ("runs.0.slices", 0),
    ("runs.0.slice_length", ABSENT), ("runs.0.iterations", -1), ("runs.0.iterations", ABSENT),
    ("runs.0.coarse", ABSENT), ("runs.0.solver", {"method": "strang"}), ("runs.0.fine.step", 0),
    ("runs.0.fine.method", ABSENT), ("runs.0.fine.method", "leapfrog"),
    ("runs.0.fine.tolerance", 0.1), ("runs.0.coarse.averaging.samples", 1),
    ("runs.0.coarse.averaging.cutoff", 1),
    ("runs.0.coarse.averaging.kernel", "box"), ("runs.0.record.every", 0), ("runs.1.iterations", 1),
    ("runs.1.sweep", {"slices": []}), ("figures.0.series", []), ("claims.0.reason", ABSENT),
]


def validator(name, closed=False):
    """With `closed`, keys that the schema does not describe are errors."""
    def close(node):
        return {"additionalProperties": False, **node} if closed and "properties" in node else node

    schema = json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text(), object_hook=close)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def changed(path, value):
    descriptor = node = copy.deepcopy(EVERY_KEY)
    del descriptor["sweep"]
    *parents, last = [int(key) if key.isdigit() else key for key in path.split(".")]
    for key in parents:
        node = node[key]
    if value is ABSENT:
        del node[last]
    else:
        node[last] = value
    return descriptor


class SchemaTest(ProgramTest):
    descriptors = validator("descriptor")
    results = validator("result", closed=True)

    def test_bundled_descriptors(self):
        paths = list((ROOT / "experiments").rglob("*.json"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                self.descriptors.validate(json.loads(path.read_text()))

    def test_both_accept(self):
        for path, value in GOOD:
            with self.subTest(path=path, value=value):
                self.descriptors.validate(changed(path, value))
                self.apint("check", self.write(changed(path, value)))

    def test_both_refuse(self):
        for path, value in BAD:
            with self.subTest(path=path, value=value):
                self.assertFalse(self.descriptors.is_valid(changed(path, value)))
                self.apint("check", self.write(changed(path, value)), status=2)

    def test_every_key_of_a_result_is_described(self):
        blow_up = changed("problem.initial.h", "1e4*cos(x)")
        blow_up["reference"] = False
        del blow_up["runs"][1]
        for descriptor, status in [(EVERY_KEY, "not_converged"), (blow_up, "diverged")]:
            result = self.solve(descriptor)
            self.assertEqual(result["runs"][0]["status"], status)
            self.results.validate(result)
            self.descriptors.validate(result["descriptor"])
        result["runs"][0]["error"] = "small"
        self.assertFalse(self.results.is_valid(result))


if __name__ == "__main__":
    unittest.main()
