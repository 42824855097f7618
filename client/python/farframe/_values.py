"""Checks each value as it is assigned, so that a bad one fails there and not in some later picture."""
import math
from typing import Any, Callable, Literal

import numpy as np

from .errors import Error

Kind = Literal["additions", "nodes", "materials", "lights"]
#: Returns the value as it is stored, or raises a TypeError or ValueError.
Convert = Callable[[Any], Any]

# As the server has them.
_LONGEST, _BRIGHTEST, _HEAVIEST = 1e15, 1e12, 1e6


def _number(least: float, most: float) -> Convert:
    def convert(value: Any) -> float:
        if isinstance(value, (str, bytes)) or not least <= (number := float(value)) <= most:
            raise ValueError
        return number
    return convert


def _numbers(counts: range, least: float = -_LONGEST, most: float = _LONGEST) -> Convert:
    def convert(value: Any) -> tuple[float, ...]:
        numbers = tuple(map(float, value.tolist() if isinstance(value, np.ndarray) else value))
        if (isinstance(value, (str, bytes)) or len(numbers) not in counts or min(numbers) < least or max(numbers) > most
                or math.isnan(sum(numbers))):
            raise ValueError
        return numbers
    return convert


def _rotation(value: Any) -> tuple[float, ...]:
    numbers: tuple[float, ...] = _FOUR(value)
    if math.hypot(*numbers) < 1e-6:
        raise ValueError
    return numbers


def _matrix(value: Any) -> tuple[float, ...]:
    """A flat list is glTF's, column by column."""
    numbers: tuple[float, ...] = _SIXTEEN(np.transpose(value).ravel() if np.shape(value) == (4, 4) else value)
    if math.dist(numbers[3::4], (0, 0, 0, 1)) > 1e-6:
        raise ValueError
    return numbers


def _flag(value: Any) -> bool:
    if value not in (False, True):
        raise ValueError
    return bool(value)


def _label(value: Any) -> int:
    if int(value) != value or not 0 <= value < 1 << 32:
        raise ValueError
    return int(value)


_FOUR, _SIXTEEN = _numbers(range(4, 5)), _numbers(range(16, 17))
_VECTOR = (_numbers(range(3, 4)), "three finite numbers within 1e15")
_SHARE = (_number(0, 1), "a number from 0 to 1")
_FLAG = (_flag, "True or False")
_PROPERTIES: dict[Kind, dict[str, tuple[Convert, str]]] = {
    "nodes": {"translation": _VECTOR, "rotation": (_rotation, "a quaternion x, y, z, w that is not zero"),
              "scale": _VECTOR, "matrix": (_matrix, "a finite 4x4 matrix whose last row is 0, 0, 0, 1"),
              "weights": (_numbers(range(1, 1 << 16), -_HEAVIEST, _HEAVIEST), "a number for each morph target"),
              "label": (_label, "a whole number from 0 to 4294967295"), "visible": _FLAG, "outlined": _FLAG},
    "materials": {"base_color": (_numbers(range(3, 5), 0, 1), "three or four numbers from 0 to 1"),
                  "metallic": _SHARE, "roughness": _SHARE,
                  "emissive": (_numbers(range(3, 4), 0, _BRIGHTEST), "three numbers from 0 to 1e12")},
    "lights": {"color": (_numbers(range(3, 4), 0, 1), "three numbers from 0 to 1"),
               "intensity": (_number(0, _BRIGHTEST), "a number from 0 to 1e12")},
}


def checked(kind: Kind, name: str, value: Any) -> Any:
    if name not in _PROPERTIES[kind]:
        raise Error(f"There is no property {name!r} of {kind}; they have {', '.join(_PROPERTIES[kind])}.")
    convert, form = _PROPERTIES[kind][name]
    try:
        return convert(value)
    except (TypeError, ValueError, OverflowError):
        raise Error(f"`{name}` takes {form}, not {repr(value)[:80]}.") from None
