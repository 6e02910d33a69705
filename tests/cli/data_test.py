"""Initial fields from CSV, field output as NetCDF, and the examples of docs/data.md."""

import json
import math
import re
import subprocess
import sys
import unittest

import numpy
import xarray

from support import ROOT, ProgramTest

X = [2 * math.pi * j / 4 for j in range(4)]
FIELDS = {"v1": [0.001, -0.25, 1.5, 0], "h": [0.5, 1.234, -2, 1e-120]}
PLAIN = "v1,h\n0.001,0.5\n-0.25,1.234\n1.5,-2\n0,1e-120\n"
SEMICOLONS = PLAIN.replace(",", ";").replace(".", ",")
ROWS = PLAIN.splitlines()[1:]

ALIKE = {
    "plain": PLAIN,
    "semicolons and decimal commas": SEMICOLONS,
    "semicolons and decimal points": PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "tabs and decimal commas": SEMICOLONS.replace(";", "\t"),
    "quoted decimal commas": re.sub(r"[^;\n]+", r'"\g<0>"', SEMICOLONS).replace(";", ","),
    "a title that names fields": "Initial h, v1 and more\n2024\n\n" + PLAIN,
    "empty rows and columns": "\n" + PLAIN.replace("\n", ",,\n,,,\n\n"),
    "other order and case": "H , V1\n0.5,0.001\n1.234,-0.25\n-2,1.5\n1e-120,0",
    "remarks": "Remarks,v1,h\n" + "".join(f'"seen, ""ok"", in 2024",{row}\n' for row in ROWS),
    "units": PLAIN.replace("v1,h", "v1 (m/s),h [m]"),
    "Fortran": "  v1   h\n 1.0D-3  +.5\n -2.5d-01 1.234\n 0.15E+01 -2.\n 0 0.1-119\n",
    "NumPy": "# made by savetxt\n# " + PLAIN.replace(",", " "),
    "pandas": ",v1,h\n" + "".join(f"{j},{row}\n" for j, row in enumerate(ROWS)),
    "rounded coordinates": "X,v1,h\n" + "".join(f"{x:.2f},{r}\n" for x, r in zip(X, ROWS)),
    "units after blanks": "# v1 [m s-1] h [m]\n" + "\n".join(ROWS).replace(",", " "),
    "units in a second row": "v1,h\nm/s,m\n" + "\n".join(ROWS),
    "any units in a second row": "v1,h\nknots,µmol/L\n" + "\n".join(ROWS),
    "MATLAB": "% v1 km/s h nm\n" + "\n".join(ROWS).replace(",", " "),
    "named rows": ",v1,h\n" + "".join(f"{name},{row}\n" for name, row in zip("ab73", ROWS)),
    "a comment below the header": "# v1 h\n# h (deep)\n" + "\n".join(ROWS).replace(",", " "),
    "R's write.table": '"v1" "h"\n' + "".join(f'"{j + 1}" {row.replace(",", " ")}\n'
                                              for j, row in enumerate(ROWS)),
    "R's write.csv": '"","v1","h"\n' + "".join(f'"{j + 1}",{row}\n' for j, row in enumerate(ROWS)),
    "a grid from -pi": "x,v1,h\n" + "".join(f"{X[j] - math.pi},{ROWS[j - 2]}\n" for j in range(4)),
    "rows in any order": "x,v1,h\n" + "".join(f"{X[j]},{ROWS[j]}\n" for j in (2, 0, 3, 1)),
    "the end point too": PLAIN + ROWS[0],
    "the end point and its x": "x,v1,h\n" + "".join(f"{j * math.pi / 2},{ROWS[j % 4]}\n"
                                                    for j in range(5)),
    "Windows": ("Höhe €\n" + SEMICOLONS).replace("\n", "\r\n").encode("cp1252"),
    "UTF-16": PLAIN.encode("utf-16"),
    "byte-order mark": PLAIN.encode("utf-8-sig"),
}

REFUSED = [
    ("", 1, "empty"),
    ("\n".join(ROWS), 1, "expected a header"),
    (PLAIN.replace("v1", "vl"), 1, 'did you mean "v1"'),
    (PLAIN.replace("v1", "velocity"), 1, "not a field"),
    (PLAIN.replace("-0.25", "#REF!"), 3, "#REF!"),
    (PLAIN.replace("v1", "H"), 1, "repeated"),
    (PLAIN.replace("v1", ""), 2, "names no field"),
    (PLAIN.replace("1.234", ""), 3, "an empty cell"),
    (PLAIN.replace("1.234", "nan"), 3, "finite"),
    (PLAIN.replace("1.234", "1e999"), 3, "finite"),
    (PLAIN.replace("0.5", "0,5"), 2, "decimal commas"),
    (SEMICOLONS.replace("1,234", "1.234"), 3, "different decimal marks"),
    ("v1\th\n1\t1,234\n2\t2\n3\t12,500\n4\t4\n", 2, "ambiguous"),
    ("v1;h\n1;1.234\n2;2\n3;3\n4;4\n", 2, "ambiguous"),
    (PLAIN + ROWS[1], 6, "must repeat line 2"),
    (PLAIN + ROWS[0] + "\n" + ROWS[1], 7, "found 6 rows of values; expected 4"),
    ("x,h\n0,1\n1.57,2\n1.57,3\n4.71,4\n", 4, "same grid point as that on line 3"),
    ("x,h\n" + "".join(f"{x + 0.78},1\n" for x in X), 2, "the grid has 0 nearest"),
    ("x,h\n" + "".join(f"{j * 90},1\n" for j in range(4)), 3, "the grid has the period 6.28"),
    ("# v1\n# h\n1\n2\n3\n4\n", 2, "could be the header"),
    ("# h (deep)\n# v1\n1\n2\n3\n4\n", 2, "could be the header"),
    ("# h, in metres\n# v1 (zero)\n1\n2\n3\n4\n", 2, "could be the header"),
    (PLAIN.replace("h\n", "h\nNA,NaN\n"), 2, "finite"),
    (SEMICOLONS.replace("1,234", "1.234,5"), 3, "thousands separators"),
    ("h\n1\n(1+2j)\n3\n4\n", 3, "h is real"),
    ("h\n1\n2\n3\n", 4, "found 3 rows of values; expected 4"),
    ("x,h\n" + "".join(f"{2 * math.pi * j / 3},1\n" for j in range(4)), 3, "both ends of"),
]


def descriptor(problem, **run):
    return {
        "name": "data", "reference": False,
        "problem": {"type": "rsw1d", "epsilon": 1, "grid_points": 4, **problem},
        "runs": [{"name": "run", "type": "serial", "slices": 4, "slice_length": 0.01,
                  "solver": {"method": "strang"}, **run}],
    }


class CsvTest(ProgramTest):
    def save(self, table):
        content = table.encode() if isinstance(table, str) else table
        (self.folder / "fields.csv").write_bytes(content)

    def test_each_way_of_saving_a_table_gives_the_same_values(self):
        for way, table in ALIKE.items():
            with self.subTest(way):
                self.save(table)
                result = self.solve(descriptor({"initial": "fields.csv"}))
                initial = result["descriptor"]["problem"]["initial"]
                self.assertEqual({name: initial[name] for name in FIELDS}, FIELDS)

    def test_a_doubtful_table_is_refused_with_line_and_cause(self):
        path = self.write(descriptor({"initial": "fields.csv"}))
        for table, line, cause in REFUSED:
            with self.subTest(table):
                self.save(table)
                message = self.apint("check", path, status=2).stderr
                self.assertIn(f"fields.csv:{line}:", message)
                self.assertIn(cause, message)

    def values(self, table: str | bytes, **problem: object) -> dict:
        self.save(table)
        result = self.solve(descriptor({"initial": "fields.csv", **problem}, slices=1))
        return result["descriptor"]["problem"]["initial"]

    def test_values_on_a_plane_go_to_their_points(self):
        def table(header: str, points: list[tuple[int, int]]) -> str:
            cells = [{"x": i * math.pi / 2, "y": j * math.pi / 2, "h": i % 4 + 10 * (j % 4)}
                     for i, j in points]
            return "\n".join([",".join(header)] +
                             [",".join(str(row[name]) for name in header) for row in cells])

        four, five, centred = range(4), range(5), range(-2, 2)
        for way, rows in {
                "x fastest": table("h", [(i, j) for j in four for i in four]),
                "y fastest": table("xyh", [(i, j) for i in four for j in four]),
                "from -pi": table("yxh", [(i, j) for j in centred for i in centred]),
                "with the ends": table("h", [(i, j) for j in five for i in five]),
                "ends and axes": table("hxy", [(i, j) for i in five for j in five])}.items():
            with self.subTest(way):
                self.assertEqual(self.values(rows, type="rsw2d")["h"],
                                 [i + 10 * j for j in four for i in four])

    def test_a_comment_below_the_header_is_not_the_header(self):
        self.assertEqual(self.values("# h\n# v1 (zero)\n1\n2\n3\n4\n"), {"h": [1, 2, 3, 4]})

    def test_a_lone_field_needs_no_header(self):
        self.assertEqual(self.values("1.5\n2\n-3e0\n4\n", type="kdv"), {"u": [1.5, 2, -3, 4]})
        self.assertEqual(self.values("0,1\n1.57,2\n3.14,3\n4.71,4\n", type="kdv"),
                         {"u": [1, 2, 3, 4]})

    def test_a_complex_column_gives_both_parts(self):
        psi = numpy.array([1, 0.5 - 2j, -1e-20j, -3 + 4e10j])
        for header in ("psi", ""):
            numpy.savetxt(self.folder / "psi.txt", psi, header=header)
            self.assertEqual(self.values((self.folder / "psi.txt").read_text(), type="nls"),
                             {"re": psi.real.tolist(), "im": psi.imag.tolist()})

    def test_as_many_rows_as_points_must_not_include_the_end(self):
        path = self.write(descriptor({"initial": "fields.csv", "grid_points": 64}))
        closed = numpy.linspace(0, 2 * math.pi, 64)
        for h in (numpy.cos(3 * closed), numpy.sin(closed), numpy.exp(numpy.sin(closed + 1))):
            self.save("h\n" + "\n".join(map(str, h)))
            self.assertIn("leaves out the end point", self.apint("check", path, status=2).stderr)
            as_list = descriptor({"initial": {"h": h.tolist()}, "grid_points": 64})
            self.assertIn("leaves out the end point",
                          self.apint("check", self.write(as_list, "list.json")).stderr)
        # Where the ends are flat, or may be equal by symmetry, the table is read.
        x = 2 * math.pi * numpy.arange(64) / 64
        for h, is_doubtful in ((numpy.exp(-(closed - math.pi)**2), True),
                               (numpy.cos(3 * (x + math.pi / 64)), True),
                               (numpy.exp(-8 * (x - math.pi)**2), False), (0 * x + 1, False)):
            self.save("h\n" + "\n".join(map(str, h)))
            self.assertEqual("end point" in self.apint("check", path).stderr, is_doubtful)

    def test_a_result_reruns_without_the_table(self):
        self.save(PLAIN)
        first = self.solve(descriptor({"initial": "fields.csv"}))
        (self.folder / "fields.csv").unlink()
        self.apint("run", "out/data.json", "--out", "again")
        again = json.loads((self.folder / "again" / "data.json").read_text())
        self.assertEqual(again["runs"][0]["final_state"], first["runs"][0]["final_state"])


class NetcdfTest(ProgramTest):
    def record(self, problem):
        self.result = self.solve(descriptor(problem, record={"netcdf": True, "every": 2}))
        self.path = self.folder / "out" / self.result["runs"][0]["record"]["netcdf"]
        return xarray.load_dataset(self.path)

    def test_fields_lie_on_their_coordinates(self):
        data = self.record({"type": "rsw2d", "grid_points": 8, "initial": {"h": "sin(x)+cos(2*y)"}})
        self.assertEqual(data.h.dims, ("time", "y", "x"))
        numpy.testing.assert_allclose(data.time, [0, 0.02, 0.04], atol=1e-15)
        self.assertLess(abs(data.h[0] - numpy.sin(data.x) - numpy.cos(2 * data.y)).max(), 1e-14)
        self.assertEqual(len(self.result["runs"][0]["final_state"]), 3)
        for name, values in self.result["runs"][0]["final_state"].items():
            self.assertEqual(data[name][-1].values.ravel().tolist(), values)
        self.assertEqual(json.loads(data.attrs["descriptor"]), self.result["descriptor"])
        self.assertEqual(data.attrs["run"], "run")
        header = subprocess.check_output(["ncdump", "-h", self.path], text=True)
        self.assertIn("time = UNLIMITED ; // (3 currently)", header)
        self.assertEqual(list(self.path.parent.glob("*.partial")), [])

    def test_the_examples_in_the_manual_run(self):
        page = (ROOT / "docs" / "data.md").read_text()
        (self.folder / "bump.json").write_text(re.search(r"```json\n(.*?)```", page, re.S)[1])
        make_table, *read_output = re.findall(r"```python\n(.*?)```", page, re.S)
        subprocess.run([sys.executable, "-c", make_table], cwd=self.folder, check=True)
        self.apint("run", "bump.json")
        shown = subprocess.check_output([sys.executable, "-c", "\n".join(read_output)],
                                        cwd=self.folder, text=True)
        self.assertIn("error_vs_fine", shown)
        self.assertIn("speedup.paper_model", shown)


if __name__ == "__main__":
    unittest.main()
