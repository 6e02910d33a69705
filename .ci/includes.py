"""Checks that dependencies point one way: includes.py [ROOT].

A C++ file may include what the table of folders in docs/architecture.md allows, and the modules of
the Python package may not import each other in a circle.
"""

import ast
import graphlib
import pathlib
import re
import sys
from collections.abc import Iterator

TABLE = "docs/architecture.md"
TABLE_HEADING = "| folder | holds | may include | libraries |"
PACKAGE = "python/apint"
# These use the product from outside, and may include anything.
UNCHECKED = ("tests", "benchmarks", "examples", "build*", ".*")

Allowed = dict[str, set[str]]


def allowed_by_table(page: str) -> Allowed:
    """For each row, the rows that it may include: itself, those it names, and all that they may."""
    _, found, rest = page.partition(TABLE_HEADING + "\n")
    if not found:
        sys.exit(f"{TABLE}: found no table that starts with {TABLE_HEADING}")
    allowed: Allowed = {}
    for row in rest.partition("\n\n")[0].splitlines()[1:]:
        cells = row.split("|")
        folder = cells[1].strip(" `")
        named = re.findall(r"`([^`]+)`", cells[3])
        if unknown := [name for name in named if name not in allowed]:
            sys.exit(f"{TABLE}: {folder} may include only rows above it, not {unknown[0]}")
        allowed[folder] = {folder}.union(*(allowed[name] for name in named))
    return allowed


def row_of(path: str, allowed: Allowed) -> str:
    """The row that holds a file; empty if there is none."""
    return max((row for row in allowed if path.startswith(row)), key=len, default="")


def include_faults(root: pathlib.Path) -> Iterator[str]:
    allowed = allowed_by_table((root / TABLE).read_text())
    folders = [top for top in sorted(root.iterdir()) if not any(map(top.match, UNCHECKED))]
    for file in (file for folder in folders for file in sorted(folder.rglob("*.[ch]pp"))):
        path = file.relative_to(root).as_posix()
        if not (row := row_of(path, allowed)):
            yield f"{path}: its folder has no row in {TABLE}"
            continue
        for name in re.findall(r'^\s*#\s*include\s*["<]([^">]+)', file.read_text(), re.MULTILINE):
            places = [base / name for base in (file.parent, root, root / "include")]
            for header in [place.resolve() for place in places if place.is_file()][:1]:
                if row_of(header.relative_to(root).as_posix(), allowed) not in allowed[row]:
                    yield f"{path}: {row} may not include {name}; see {TABLE}"


def relative_imports(module: pathlib.Path) -> set[str]:
    """Those inside functions or for type checking count too."""
    return {name for node in ast.walk(ast.parse(module.read_text()))
            if isinstance(node, ast.ImportFrom) and node.level == 1
            for name in ([node.module] if node.module else [alias.name for alias in node.names])}


def import_faults(root: pathlib.Path) -> Iterator[str]:
    graph = {module.stem: relative_imports(module) for module in (root / PACKAGE).glob("*.py")}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        yield f"{PACKAGE}: a circle of imports: {', '.join(error.args[1])}"


def main(folder: str = str(pathlib.Path(__file__).resolve().parents[1])) -> int:
    root = pathlib.Path(folder).resolve()
    faults = [*include_faults(root), *import_faults(root)]
    print(*faults, f"includes and imports: {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
