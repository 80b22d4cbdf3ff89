"""What the keywords take."""

import os
from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, Union

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Geo(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


class HasEpsg(Protocol):
    def to_epsg(self) -> int | None: ...


PathLike: TypeAlias = str | os.PathLike[str]
Map: TypeAlias = PathLike | Geo | Mapping[str, Any]
Maps: TypeAlias = Map | Sequence[Map]
Point: TypeAlias = Union[str, Sequence[float], "NDArray[Any]", Geo]
Points: TypeAlias = Point | Sequence[Point]
Crs: TypeAlias = str | int | HasEpsg
Names: TypeAlias = str | Sequence[str]
Time: TypeAlias = float | str | timedelta
Sweep: TypeAlias = Literal["linear", "circular", "radial", "fronts"]
Progress: TypeAlias = Callable[[str, int, int], object]
