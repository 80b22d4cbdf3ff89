"""Writes the tables of coordinate systems and datums from PROJ's database, into the given folder.

Their format is described where they are read, in sweep-maps/src/coordinates/epsg/mod.rs.
"""

import math
import re
import sqlite3
import sys
import warnings
from collections import defaultdict
from pathlib import Path

import pyproj
from pyproj import CRS, Geod, Transformer
from pyproj.exceptions import CRSError, ProjError
from pyproj.transformer import TransformerGroup

DATABASE = sqlite3.connect(Path(pyproj.datadir.get_data_dir()) / "proj.db")
EARTH = Geod(ellps="WGS84")
ARC_SECOND = math.radians(1 / 3600)
# Datums this many metres from WGS84 are taken for it, as WGS84's own versions differ as much.
NEGLIGIBLE = 5
# A shift of another kind is written as Helmert transformations that are this close to it.
FIT = 8
# What a datum's line says, and what has no effect.
NOT_CONVERSION = "a b R f rf ellps datum towgs84 nadgrids pm no_defs type wktext units to_meter"
DEFAULTS = "lat_0=0 lon_0=0 x_0=0 y_0=0 k=1 k_0=1 axis=enu"
# PROJ has no string for these. The second's stand-in is within a few metres.
STAND_INS = {
    3752: "merc lat_ts=-41 lon_0=100",
    22700: "lcc lat_1=34.65 lat_0=34.65 lon_0=37.35 k_0=0.9996256 x_0=300000 y_0=300000",
}


def rows(query, *values):
    return DATABASE.execute(query, values).fetchall()


def number(value, decimals):
    text = f"{value:.{decimals}f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def key(name):
    """As `datum::key` in sweep-maps."""
    name = re.sub(r"^(d|gcs)_|[ _]ensemble$", "", name.lower())
    return re.sub(r"[^a-z0-9+]", "", name)


def spots(bounds, fractions=(0.02, 0.5, 0.98)):
    west, south, east, north = bounds
    width = east - west if east > west else east - west + 360
    return [
        ((west + across * width + 180) % 360 - 180, south + up * (north - south))
        for across in fractions
        for up in fractions
    ]


def figure(crs):
    ellipsoid = crs.ellipsoid
    return f"+a={ellipsoid.semi_major_metre} +b={ellipsoid.semi_minor_metre}"


def meridian(crs):
    prime = crs.prime_meridian
    return math.degrees(prime.longitude * prime.unit_conversion_factor)


def from_greenwich(crs, transformer):
    """The transformer, as a function of degrees east of Greenwich and north."""
    unit = math.degrees(crs.axis_info[0].unit_conversion_factor)
    prime = meridian(crs)
    return lambda lon, lat: transformer.transform((lon - prime) / unit, lat / unit)


def helmert(pipeline):
    """The sum of a pipeline's steps, as the seven parameters of a position vector transformation."""
    total = [0.0] * 7
    for step in pipeline.split(" step "):
        if not re.search("proj=(helmert|molobadekas)", step):
            continue
        given = dict(re.findall(r"(\w+)=(\S+)", step))
        x, y, z, rx, ry, rz, s, px, py, pz = (
            float(given.get(name, 0))
            for name in ("x", "y", "z", "rx", "ry", "rz", "s", "px", "py", "pz")
        )
        if given.get("convention") == "coordinate_frame":
            rx, ry, rz = -rx, -ry, -rz
        # Molodensky-Badekas turns and scales about a point other than the Earth's centre.
        x -= s * 1e-6 * px + ARC_SECOND * (ry * pz - rz * py)
        y -= s * 1e-6 * py + ARC_SECOND * (rz * px - rx * pz)
        z -= s * 1e-6 * pz + ARC_SECOND * (rx * py - ry * px)
        sign = -1 if step.startswith("inv ") else 1
        total = [old + sign * new for old, new in zip(total, (x, y, z, rx, ry, rz, s), strict=True)]
    return total


def corrected(crs, move, parameters, spot):
    """The parameters with the further translation that makes them do at one spot as `move` does."""
    geocentric = Transformer.from_pipeline("+proj=cart +ellps=WGS84").transform
    found, wanted = (geocentric(*shift(*spot), 0) for shift in (mover(crs, parameters), move))
    return [parameters[i] + wanted[i] - found[i] for i in range(3)] + parameters[3:]


def mover(crs, parameters):
    names = ("x", "y", "z", "rx", "ry", "rz", "s")
    words = " ".join(f"+{name}={value}" for name, value in zip(names, parameters, strict=True))
    return Transformer.from_pipeline(
        f"+proj=pipeline +step +proj=cart {figure(crs)} +step +proj=helmert {words}"
        " +convention=position_vector +step +inv +proj=cart +ellps=WGS84"
    ).transform


def apart(one, other, bounds):
    return max(EARTH.inv(*one(*spot), *other(*spot))[2] for spot in spots(bounds))


def tiles(crs, move, parameters, bounds, splits=3):
    """Boxes and their shifts that do as `move` does, which need not be a Helmert transformation."""
    for shift in (parameters, corrected(crs, move, parameters, spots(bounds)[4])):
        if apart(move, mover(crs, shift), bounds) < FIT:
            return [(bounds, shift)]
    if splits == 0:
        sys.exit(f"no shift fits {crs.name} in {bounds}")
    (west, south, east, north), (lon, lat) = bounds, spots(bounds)[4]
    return [
        tile
        for left, right in ((west, lon), (lon, east))
        for low, high in ((south, lat), (lat, north))
        for tile in tiles(crs, move, parameters, (left, low, right, high), splits - 1)
    ]


def operations(crs):
    """All that PROJ lists with no grid file, and those by way of a third datum that it falls to."""
    group = TransformerGroup(crs, 4326, always_xy=True)
    found = list(group.transformers)
    if group.unavailable_operations:
        chooser = Transformer.from_crs(crs, 4326, always_xy=True)
        for spot in spots(crs.area_of_use.bounds, (0.1, 0.3, 0.5, 0.7, 0.9)):
            from_greenwich(crs, chooser)(*spot)
            try:
                found.append(chooser.get_last_used_operation())
            except ProjError:
                found.append(chooser)
    named = {it.description: it for it in found if it.accuracy >= 0 and it.area_of_use}
    return named.values()


def shifts(crs):
    ellipsoid = crs.ellipsoid
    is_like_wgs84 = (
        abs(ellipsoid.semi_major_metre - EARTH.a) + abs(ellipsoid.semi_minor_metre - EARTH.b) < 1.5
    )
    found = {}
    for operation in operations(crs):
        move = from_greenwich(crs, operation)
        guess = helmert(operation.definition)
        for bounds, parameters in tiles(crs, move, guess, operation.area_of_use.bounds):
            if is_like_wgs84 and apart(move, lambda *spot: spot, bounds) < NEGLIGIBLE:
                parameters = [0] * 7
            if bounds not in found or operation.accuracy < found[bounds][0]:
                found[bounds] = (operation.accuracy, parameters)
    # Datums that were fixed by satellite agree with WGS84, also where no shift is registered.
    if is_like_wgs84 and not any(any(parameters) for _, parameters in found.values()):
        found = {crs.area_of_use.bounds: (NEGLIGIBLE, [0] * 7)}
    for bounds, (accuracy, parameters) in found.items():
        values = [number(value, 6) for value in parameters[: 7 if any(parameters[3:]) else 3]]
        box = " ".join(number(angle, 2) for angle in bounds)
        yield f"{box} {number(accuracy, 2)} {','.join(values)}"


def aliases(table, authority, code):
    query = "select alt_name from alias_name where table_name=? and auth_name=? and code=?"
    return [name for (name,) in rows(query, table, authority, code)]


def datums():
    """Their lines, and for each geographic system its datum's code."""
    members = defaultdict(list)
    for authority, code, *datum in rows(
        "select auth_name, code, datum_auth_name, datum_code from geodetic_crs"
        " where auth_name in ('EPSG', 'ESRI') and type like 'geographic%'"
        " order by auth_name, deprecated, type, code"
    ):
        members[tuple(datum)].append((authority, code))
    lines, datum_of, taken, names = {}, {}, set(), defaultdict(list)
    for datum, systems in members.items():
        crs = CRS.from_authority(*systems[0])
        if abs(crs.ellipsoid.semi_major_metre - EARTH.a) > 20e3 or not str(datum[1]).isdigit():
            continue
        datum_of.update(dict.fromkeys(systems, datum[1]))
        shape = [number(crs.ellipsoid.semi_major_metre, 4)]
        shape += [number(crs.ellipsoid.semi_minor_metre, 4), number(meridian(crs), 9)]
        lines[datum] = (" ".join(shape), list(shifts(crs)))
    # Where two datums share a name, it goes to the one whose own name it is.
    own_name = "select name from {} where auth_name=? and code=?"
    for named in (
        lambda datum: rows(own_name.format("geodetic_datum"), *datum)[0],
        lambda datum: [rows(own_name.format("geodetic_crs"), *it)[0][0] for it in members[datum]],
        lambda datum: aliases("geodetic_datum", *datum),
        lambda datum: [name for it in members[datum] for name in aliases("geodetic_crs", *it)],
    ):
        for datum in lines:
            for name in map(key, named(datum)):
                if re.search("[a-z]", name) and name not in taken:
                    taken.add(name)
                    names[datum].append(name)
    text = [
        "|".join([str(datum[1]), shape, " ".join(names[datum]), *moves])
        for datum, (shape, moves) in sorted(lines.items())
    ]
    return text, datum_of


def conversion(crs):
    """A PROJ string with no plus signs, and nothing of the datum."""
    unit = crs.axis_info[0].unit_conversion_factor
    if crs.is_geographic:
        return "longlat" if math.isclose(unit, math.radians(1)) else None
    try:
        words = crs.to_proj4().replace(" +", " ").removeprefix("+proj=").split()
    except CRSError:
        return None
    if "nadgrids=@null" in words and words[0] == "merc":
        words[0] = "webmerc"
    first, second = (axis.direction[0] for axis in crs.axis_info[:2])
    if first + second in ("sw", "ws") and not any(word.startswith("axis=") for word in words):
        words.append(f"axis={first}{second}u")
    kept = [word for word in words if word.split("=")[0] not in NOT_CONVERSION.split()]
    if unit != 1:
        kept.append(f"to_meter={unit:.12g}")
    rounded = (re.sub(r"-?\d+\.\d+", lambda it: f"{float(it[0]):.12g}", word) for word in kept)
    return " ".join(word for word in rounded if word not in DEFAULTS.split())


def systems(datum_of):
    known = {}
    query = "select auth_name, code, geodetic_crs_auth_name, geodetic_crs_code from projected_crs"
    projected = [((a, code), datum_of.get((b, base))) for a, code, b, base in rows(query)]
    # Where both have a number, EPSG's meaning stands.
    for (authority, code), datum in sorted([*datum_of.items(), *projected], key=str):
        if authority in ("EPSG", "ESRI") and datum and code not in known:
            words = conversion(CRS.from_authority(authority, code))
            known[code] = (words or STAND_INS.get(code, "unread"), datum)
    for code, plane in rows("select code, horiz_crs_code from compound_crs where auth_name='EPSG'"):
        if plane in known:
            known[code] = known[plane]
    users = defaultdict(list)
    for code, (words, datum) in sorted(known.items()):
        users[words].append(f"{code}:{datum}")
    return [f"{words}|{' '.join(codes)}" for words, codes in sorted(users.items())]


def main():
    warnings.simplefilter("ignore")
    about = dict(rows("select key, value from metadata"))
    heading = (
        f"# Derived from the EPSG Dataset {about['EPSG.VERSION']}, owned by IOGP, and from Esri's"
        f" for {about['ESRI.VERSION']}, through PROJ {about['PROJ.VERSION']}.\n"
        "# See NOTICE.md for their terms. `cargo xtask crs tables` writes this file.\n"
    )
    datum_lines, datum_of = datums()
    for name, lines in (("datums.txt", datum_lines), ("systems.txt", systems(datum_of))):
        (Path(sys.argv[1]) / name).write_bytes((heading + "\n".join(lines) + "\n").encode())


main()
