"""Prints where PROJ puts five points of every projected EPSG system, one system to a line."""

import json
import math

from pyproj import CRS, Transformer
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError

SPELLINGS = {"esri": "WKT1_ESRI", "gdal": "WKT1_GDAL", "wkt2": "WKT2_2019"}
# As fractions of the box in which the system is used. The middle comes first.
SPOTS = [(0.5, 0.5), (0.15, 0.15), (0.85, 0.15), (0.15, 0.85), (0.85, 0.85)]


def points(crs):
    """Each is x, y, longitude and latitude."""
    try:
        transformer = Transformer.from_crs(crs, 4326, always_xy=True)
    except ProjError:
        return
    west, south, east, north = crs.area_of_use.bounds
    width = east - west if east > west else east - west + 360
    for across, up in SPOTS:
        longitude = (west + across * width + 180) % 360 - 180
        latitude = south + up * (north - south)
        x, y = transformer.transform(longitude, latitude, direction="INVERSE")
        point = [round(x, 3), round(y, 3)]
        point += [round(angle, 8) for angle in transformer.transform(*point)]
        if all(map(math.isfinite, point)):
            yield point


def main():
    systems = query_crs_info("EPSG", PJType.PROJECTED_CRS, allow_deprecated=True)
    for code, deprecated in sorted({(int(info.code), info.deprecated) for info in systems}):
        crs = CRS.from_epsg(code)
        row = {"code": code, "name": crs.name, "deprecated": deprecated}
        row["points"] = list(points(crs))
        for spelling, version in SPELLINGS.items():
            try:
                row[spelling] = crs.to_wkt(version)
            except CRSError:
                continue
        print(json.dumps(row))


main()
