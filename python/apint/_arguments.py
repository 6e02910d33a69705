"""Turns Python's values into the JSON text and the paths that the library reads."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Mapping
from typing import Any, Union

import numpy as np

from ._arrays import plain_array
from ._errors import InputError, WrongType, wrong_type
from ._outcomes import Tuned
from ._results import Result

Path = Union[str, "os.PathLike[str]"]
Source = Union[Path, Mapping[str, Any], Result, Tuned]

MOST_LEVELS = 100


def path_of(name: str, path: object) -> bytes:
    if not isinstance(path, (str, os.PathLike)):
        raise wrong_type(name, "a path", path)
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InputError(f"{name}: a path cannot hold a null character")
    return encoded


def source_of(name: str, source: object) -> bytes:
    """JSON text, which starts with a brace, or else a path or a bundled name."""
    if isinstance(source, Result):
        return source.json.encode()
    if isinstance(source, Tuned):
        source = source.descriptor
    if isinstance(source, Mapping):
        return json.dumps(_plain(source, ())).encode()
    if not isinstance(source, (str, os.PathLike)):
        raise wrong_type(name, "a bundled name, a path or a dict", source)
    path = path_of(name, source)
    if isinstance(source, str) and source.lstrip().startswith("{") and not os.path.exists(path):
        return path.lstrip()
    return b"./" + path if path.lstrip().startswith(b"{") else path


def settings_of(changes: Mapping[str, Any] | None) -> list[str]:
    if changes is None:
        return []
    if not isinstance(changes, Mapping):
        raise wrong_type("set", "a dict such as {'problem.epsilon': 0.5}", changes)
    for key in changes:
        if not isinstance(key, str):
            raise wrong_type(f"set: the key {key!r}", "a string", key)
    return [f"{key}={json.dumps(_plain(value, tuple(key.split('.'))))}"
            for key, value in changes.items()]


def _with_real_fields(problem: Mapping[str, Any]) -> Mapping[str, Any]:
    """An array for a complex field psi becomes psi_re and psi_im."""
    initial, names = problem.get("initial"), problem.get("complex")
    if not (isinstance(initial, Mapping) and isinstance(names, (list, tuple))):
        return problem
    parts: dict[str, Any] = {}
    for name, values in initial.items():
        if name in names and (isinstance(values, complex) or hasattr(values, "__array__")):
            parts.update({f"{name}_re": np.real(values), f"{name}_im": np.imag(values)})
        else:
            parts[name] = values
    return {**problem, "initial": parts}


def _plain(value: object, keys: tuple[str, ...]) -> object:
    """The value in JSON's types. `keys` lead to it."""
    if len(keys) > MOST_LEVELS:
        raise InputError(f"{'.'.join(keys[:5])}: nested more than {MOST_LEVELS} levels deep")
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{'.'.join(keys)}: expected a finite number, found {value}")
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, np.floating):
        return _plain(float(value), keys)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        for key in value:
            if not isinstance(key, str):
                raise wrong_type(f"the key {'.'.join((*keys, repr(key)))}", "a string", key)
        if keys[-1:] == ("problem",):
            value = _with_real_fields(value)
        return {key: _plain(entry, (*keys, key)) for key, entry in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [_plain(entry, (*keys, str(j))) for j, entry in enumerate(value)]
    if hasattr(value, "__array__") and np.asarray(value).dtype.kind in "biufUO":
        return _plain(plain_array(value, keys).tolist(), keys)
    raise WrongType(f"{'.'.join(keys)}: expected real numbers, text, a list or a dict, found "
                    f"{getattr(value, 'dtype', type(value).__name__)}")
