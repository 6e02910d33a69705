"""Lists what scripts can read: CSV files with their columns, and the keys of JSON files, in order.

To record a release, run this with its program and its checkout, and store what it prints:

    APINT=old/build/apint python3 tests/cli/outputs.py old >tests/data/release-X/outputs.json
"""

import csv
import json
import pathlib
import subprocess
import sys
import tempfile

from support import DATA, ENVIRONMENT, command

RELEASES = ("format-1", "release-1.1")
# The best serial method has these only if it is of a certain kind, and a timing chooses it.
BY_CHANCE = {"window", "cutoff", "stride"}


def apint(*arguments, **environment):
    subprocess.run(command(*arguments), env={**ENVIRONMENT, **environment}, check=True,
                   capture_output=True)


def keys_in(value, path):
    """The keys of each object, by its path. Of a list, the first entry and all with a name."""
    if isinstance(value, dict):
        left_out = BY_CHANCE if path.endswith("best_serial") else ()
        yield path, [key for key in value if key not in left_out]
        for key, member in value.items():
            if key != "descriptor":
                yield from keys_in(member, f"{path}.{key}")
    elif isinstance(value, list):
        for position, entry in enumerate(value):
            if position == 0 or (isinstance(entry, dict) and "name" in entry):
                yield from keys_in(entry, f"{path}.{position}")


def keys_in_schema(part, schema, path):
    """The same for every key that a result may have."""
    if "$ref" in part:
        part = schema["definitions"][part["$ref"].rpartition("/")[2]]
    if "properties" in part:
        yield path, list(part["properties"])
    for key, member in part.get("properties", {}).items():
        yield from keys_in_schema(member, schema, f"{path}.{key}")
    if "items" in part:
        yield from keys_in_schema(part["items"], schema, path)


def csv_columns(scratch):
    """Of a report on each stored result, and on all together. Without a PATH it draws nothing."""
    stored = {name: DATA / name / "result.json" for name in RELEASES}
    stored.update({path.stem: path for path in sorted((DATA / "release-1.1/results").iterdir())})
    cases = {name: [path] for name, path in stored.items()} | {"all": stored.values()}
    for case, paths in cases.items():
        apint("report", *paths, "--out", scratch / case, PATH="")
        for table in sorted((scratch / case / "tables").glob("*.csv")):
            with open(table, newline="") as file:
                yield f"{table.name} of {case}", next(csv.reader(file))


def json_keys(scratch):
    """Of new results of the stored descriptors, whole and brief, and of the gate's findings."""
    for name in RELEASES:
        for case, settings in [(name, []), (f"brief {name}", ["--set", "brief=true"])]:
            apint("run", DATA / name / "descriptor.json", "--out", scratch, *settings)
            yield from keys_in(json.loads((scratch / f"{name}.json").read_text()), case)
    result = DATA / "release-1.1" / "result.json"
    apint("compare", result, result, "--json", scratch / "findings.json")
    yield from keys_in(json.loads((scratch / "findings.json").read_text()), "comparison")


def outputs(checkout):
    """Each list by its name. Later releases may add to the end of any."""
    schema = json.loads((checkout / "schemas" / "result.schema.json").read_text())
    with tempfile.TemporaryDirectory(prefix="apint-test-") as scratch:
        return dict([*csv_columns(pathlib.Path(scratch)), *json_keys(pathlib.Path(scratch)),
                     *keys_in_schema(schema, schema, "schema")])


def whole_experiments(checkout):
    """The bundled experiments whose results are not brief."""
    return sorted(path.stem for path in (checkout / "experiments").rglob("*.json")
                  if not json.loads(path.read_text()).get("brief"))


if __name__ == "__main__":
    release = pathlib.Path(sys.argv[1])
    lists = ",\n".join(f"  {json.dumps(name)}: {json.dumps(entries)}"
                       for name, entries in outputs(release).items())
    print(f'{{"whole": {json.dumps(whole_experiments(release))},\n "lists": {{\n{lists}\n}}}}')
