"""Arrays of NumPy, xarray and pandas, by what their labels and masks say."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

AXES = ("y", "x")
"""In the order of a field's indices."""


def plain_array(value: Any, keys: tuple[str, ...]) -> NDArray[Any]:
    """The values alone; those of an initial field with x running fastest. `keys` lead to it."""
    place = ".".join(keys)
    if isinstance(value, np.ma.MaskedArray) and (count := np.count_nonzero(value.mask)):
        raise InputError(f"{place}: {count} of {value.size} values are masked; give each a number, "
                         "as with filled(0)")
    array = np.asarray(value)
    if keys[-2:-1] != ("initial",) or array.ndim not in (1, 2):
        return array
    labels = _labels_of(value, array.ndim)
    for axis, (name, points) in enumerate(labels):
        if points is not None:
            array = np.take(array, _ascending(points, f"{place}: the coordinate {name}"), axis)
    return (array.T if _is_transposed([name for name, _ in labels], place) else array).ravel()


def _labels_of(value: Any, dimensions: int) -> list[tuple[str | None, NDArray[Any] | None]]:
    """The name and the coordinates of each dimension, where it has them."""
    if hasattr(value, "dims") and hasattr(value, "coords"):
        return [(None if re.fullmatch(r"dim_\d+", str(name)) else str(name),
                 np.asarray(value.coords[name]) if name in value.coords else None)
                for name in value.dims]
    if hasattr(value, "dims"):
        return [(str(name), None) for name in value.dims]
    if hasattr(value, "iloc"):
        return [(None, None) if index.name is None else (str(index.name), np.asarray(index))
                for index in value.axes]
    return [(None, None)] * dimensions


def _ascending(points: NDArray[Any], place: str) -> NDArray[np.intp]:
    if points.dtype.kind not in "iuf" or points.size < 2:
        return np.arange(points.size)
    order = np.argsort(points)
    cells = np.diff(points[order].astype(float))
    # Coordinates are often stored in single precision.
    slack = 1e-3 * cells.mean() + 2.5e-7 * float(np.abs(points).max())
    if not (cells.min() > 0 and np.ptp(cells) <= slack):
        raise InputError(f"{place} is not evenly spaced, as the grid is")
    return order


def _is_transposed(names: list[str | None], place: str) -> bool:
    if len(names) < 2 or names == [None, None]:
        return False
    first, second = (name.lower() if name else None for name in names)
    if first == second or not {first, second} & {*AXES}:
        raise InputError(f"{place}: cannot tell x from y in the dimensions {tuple(names)}; rename "
                         "them, or give the values alone, indexed [y, x]")
    return first == AXES[1] or second == AXES[0]
