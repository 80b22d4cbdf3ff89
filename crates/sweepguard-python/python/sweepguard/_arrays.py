"""NumPy arrays from the compiled part's bytes, and GeoJSON from them.

NumPy is imported on first use, so that the command starts without it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import NDArray

WAYPOINT = [("time", "f8"), ("front", "f8"), ("x", "f8"), ("y", "f8")]
PAIR_OF_FLOATS = ("f8", 2)
PAIR_OF_INTEGERS = ("i8", 2)


def array(data: bytes, dtype: Any) -> NDArray[Any]:
    """A view that cannot be changed."""
    import numpy

    return numpy.frombuffer(data, dtype=dtype)


def positions(x: NDArray[Any], y: NDArray[Any], crs: str | None) -> list[tuple[float, float]]:
    """Longitudes run on past 180 degrees, or else a line would be drawn round the Earth."""
    import numpy

    if crs and (crs == "EPSG:4326" or "+proj=longlat" in crs):
        x = numpy.unwrap(x, period=360)
    return list(zip(x.tolist(), y.tolist(), strict=True))


def feature(kind: str, coordinates: object, **properties: object) -> dict[str, Any]:
    """A GeoJSON feature, which has no geometry if it has no coordinates."""
    geometry = {"type": kind, "coordinates": coordinates} if coordinates else None
    return {"type": "Feature", "geometry": geometry, "properties": properties}
