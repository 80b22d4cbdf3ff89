"""Writes keywords as the command's flags. Whether their values are sound is the command's to say."""

import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from typing import Any

from ._errors import InputError
from ._spelling import SWITCHES, flag_of


def flags(keywords: Mapping[str, object]) -> list[str]:
    """`None` stands for a keyword that was left out."""
    words = []
    for keyword, value in keywords.items():
        if value is None:
            continue
        if flag_of(keyword).removeprefix("--") in SWITCHES:
            if not _is_boolean(value):
                raise refusal(keyword, "True or False", value)
            words += [flag_of(keyword)] if value else []
        else:
            texts = _WRITERS.get(keyword, _one)(keyword, value)
            words += [f"{flag_of(keyword)}={checked(keyword, text)}" for text in texts]
    return words


def refusal(keyword: str, expected: str, value: object) -> InputError:
    """The error for a value of the wrong type."""
    return InputError(f"{keyword}: expected {expected}, not {type(value).__name__}")


def path_of(keyword: str, value: Any) -> str:
    """A path as text."""
    if not isinstance(value, str | os.PathLike):
        raise refusal(keyword, "a path", value)
    path = checked(keyword, os.fsdecode(value))
    if not path:
        raise InputError(f"{keyword}: the path is empty")
    return path


def checked(keyword: str, text: str) -> str:
    """Refuses text that could not be an argument of a command."""
    try:
        (os.fsencode if keyword in _PATHS else str.encode)(text)
    except UnicodeError:
        raise InputError(f"{keyword}: the text is not valid Unicode") from None
    return text


def scalar(keyword: str, value: Any) -> str:
    """Text as it is, or a number with all its digits."""
    if isinstance(value, str):
        return value
    if _is_boolean(value) or not _is_number(value):
        raise refusal(keyword, "a number or text", value)
    try:
        if hasattr(value, "__index__"):
            return str(int(value))
        return repr(float(value)).removesuffix(".0")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{keyword}: expected a real number of ordinary size") from None


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal)


def _is_boolean(value: object) -> bool:
    is_numpy = getattr(getattr(value, "dtype", None), "kind", None) == "b"
    return isinstance(value, bool) or (is_numpy and getattr(value, "ndim", None) == 0)


def _items(keyword: str, value: Any, expected: str) -> list[Any]:
    is_list = isinstance(value, Iterable) and not isinstance(value, bytes | Mapping | set)
    if is_list and getattr(value, "ndim", 1) > 0:
        return list(value)
    raise refusal(keyword, expected, value)


def _one(keyword: str, value: object) -> list[str]:
    return [scalar(keyword, value)]


def _names(keyword: str, value: object) -> list[str]:
    is_one = isinstance(value, str | numbers.Number)
    names = [value] if is_one else _items(keyword, value, "a name or a list of names")
    # No flag at all would search everything, which is not what an empty selection means.
    if not names and keyword == "select":
        raise InputError("select: the list is empty, which leaves nothing to search")
    return [scalar(keyword, name) for name in names]


def _points(keyword: str, value: object) -> list[str]:
    if isinstance(value, str):
        return [value]
    if geo := getattr(value, "__geo_interface__", None):
        parts = geo.get("features", [geo])
        shapes = [part.get("geometry", part) or {} for part in parts]
        if any(shape.get("type") not in ("Point", "MultiPoint") for shape in shapes):
            raise InputError(f"{keyword}: expected points, not other shapes")
        lists = [
            [shape["coordinates"]] if shape["type"] == "Point" else shape["coordinates"]
            for shape in shapes
        ]
        return [_pair(keyword, point[:2]) for points in lists for point in points]
    items = _items(keyword, value, "a point (x, y)")
    if items and isinstance(items[0], numbers.Number):
        return [_pair(keyword, items)]
    if any(item is value for item in items):
        raise refusal(keyword, "a point (x, y)", value)
    return [point for item in items for point in _points(keyword, item)]


def _point(keyword: str, value: object) -> list[str]:
    points = _points(keyword, value)
    if len(points) != 1:
        raise InputError(f"{keyword}: expected one point (x, y), not {len(points)}")
    return points


def _pair(keyword: str, pair: list[object]) -> str:
    if len(pair) != 2:
        raise InputError(f"{keyword}: a point is two numbers (x, y), not {len(pair)}")
    return ",".join(scalar(keyword, number) for number in pair)


def _time(keyword: str, value: object) -> list[str]:
    # NumPy counts this among its integers, whatever its unit.
    if type(value).__name__ == "timedelta64":
        raise refusal(keyword, "seconds, text or a datetime.timedelta", value)
    return _one(keyword, value.total_seconds() if isinstance(value, timedelta) else value)


def _date(keyword: str, value: object) -> list[str]:
    if not isinstance(value, datetime):
        return _one(keyword, value)
    if value.utcoffset() is None:
        raise InputError(f"{keyword}: the datetime has no time zone; give it a tzinfo")
    return [value.astimezone(timezone.utc).isoformat().replace("+00:00", "Z")]


def _crs(keyword: str, value: Any) -> list[str]:
    code = value.to_epsg() if hasattr(value, "to_epsg") else value
    if code is None:
        raise InputError(f"{keyword}: it has no EPSG code; give the map as a GeoSeries in it")
    text = scalar(keyword, code)
    return [text if isinstance(code, str) else f"EPSG:{text}"]


_PATHS = {"map", "obstacles", "fronts", "path", "plan"}
_WRITERS: dict[str, Callable[[str, object], list[str]]] = {
    "avoid": _names,
    "base": _points,
    "center": _point,
    "crs": _crs,
    "endurance": _time,
    "region": _point,
    "select": _names,
    "start_time": _date,
    "turnaround": _time,
    "within": _time,
}
