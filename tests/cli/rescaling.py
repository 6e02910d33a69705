"""A descriptor with an equation as text, in other units."""

import copy
import re

NAME = r"(?<![\w.]){}(?![\w(])"
ORDERS = {"dx": 1, "dy": 1, "lap": 2, "inv_lap": -2}


def substituted(formula, scales):
    """Each name in `scales` divided by its scale, which gives it in the old units."""
    if not scales:
        return str(formula)
    names = NAME.format("(" + "|".join(scales) + ")")
    return re.sub(names, lambda found: f"({found[1]}/{scales[found[1]]!r})", str(formula))


def with_derivatives_scaled(formula, length):
    found = re.search(r"\b(dx|dy|lap|inv_lap)\(", formula)
    if not found:
        return formula
    end, depth = found.end(), 1
    while depth:
        depth += {"(": 1, ")": -1}.get(formula[end], 0)
        end += 1
    inner = formula[found.end():end - 1]
    repeated = re.search(r",\s*(\d+)$", inner)
    factor = length ** (ORDERS[found[1]] * (int(repeated[1]) if repeated else 1))
    return (f"{formula[:found.start()]}({factor!r}*{found[1]}"
            f"({with_derivatives_scaled(inner, length)}))"
            + with_derivatives_scaled(formula[end:], length))


def rescaled(descriptor, time=1.0, length=1.0, fields=None):
    """Times, lengths and each field are so many times their old numbers. Runs are as resolved."""
    new = copy.deepcopy(descriptor)
    problem = new["problem"]
    fields = fields or {}
    scales = {"t": time, **dict.fromkeys(problem.get("domain", {}), length), **fields}

    def converted(formula):
        return with_derivatives_scaled(substituted(formula, scales), length)

    for group in ("definitions", "diagnostics"):
        for name, formula in problem.get(group, {}).items():
            problem[group][name] = converted(formula)
    for group, per_time in (("equations", time), ("initial", 1)):
        for name, formula in problem[group].items():
            problem[group][name] = f"{fields.get(name, 1) / per_time!r}*({converted(formula)})"
    for axis, ends in problem.get("domain", {}).items():
        problem["domain"][axis] = [f"{length!r}*({end})" for end in ends]

    def scale_times(keys):
        keys.pop("formulas", None)
        for key, value in keys.items():
            if isinstance(value, dict):
                scale_times(value)
            elif key in ("slice_length", "step", "window"):
                keys[key] = value * time

    for run in new["runs"]:
        scale_times(run)
    return new
