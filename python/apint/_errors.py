"""Exceptions, and the checks of simple arguments."""

import math
import numbers
import re


class InputError(ValueError):
    """Bad input. The message names the key or the argument."""

    __module__ = "apint"


class Failure(RuntimeError):
    """The library could not finish, for another reason than bad input."""

    __module__ = "apint"


class WrongType(InputError, TypeError):
    """Bad input that is also of the wrong type."""


class ApintWarning(UserWarning):
    """A result may not mean what it seems to."""


def message_of(text: bytes) -> str:
    """The library's message, without the file and line that it makes up for a dict."""
    return re.sub(r"(?m)^result(:1)?: ", "", text.decode(errors="backslashreplace"))


def wrong_type(name: str, expected: str, found: object) -> WrongType:
    return WrongType(f"{name}: expected {expected}, found {type(found).__name__}")


def whole_number(name: str, value: object, least: int) -> int:
    most = 2**31 - 1
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise wrong_type(name, "a whole number", value)
    if not least <= int(value) <= most:
        raise InputError(f"{name}: expected a whole number from {least} to {most}, found {value}")
    return int(value)


def amount(name: str, value: object, *, positive: bool = False) -> float:
    """A finite number that is not negative."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise wrong_type(name, "a number", value)
    number = float(value)
    if not math.isfinite(number) or number < 0 or (positive and number == 0):
        bound = "above 0" if positive else "of at least 0"
        raise InputError(f"{name}: expected a finite number {bound}, found {value}")
    return number
