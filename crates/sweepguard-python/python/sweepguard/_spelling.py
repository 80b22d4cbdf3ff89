"""Rewrites the flags in the command's messages as keywords."""

import re
import shlex

SWITCHES = {"above-terrain", "fly-over", "redeploy", "reverse", "tours"}
_OTHERS = [
    "acceleration",
    "altitude",
    "altitude-step",
    "angle",
    "autopilot",
    "avoid",
    "base",
    "center",
    "clearance",
    "crs",
    "effort",
    "endurance",
    "from",
    "fronts",
    "margin",
    "obstacles",
    "position-error",
    "probability",
    "region",
    "robots",
    "select",
    "sensor",
    "separation",
    "speed",
    "start-time",
    "step",
    "sweep",
    "to",
    "tolerance",
    "turnaround",
    "within",
]

# Whole phrases that only make sense in a shell.
_PHRASES = {
    "`sweepguard plan MAP ... -o plan.sweep`": 'plan(...).write("plan.sweep")',
    "`sweepguard plan --angle best`": 'plan(..., angle="best")',
    "needs -o with": "needs write() with",
    "; -o with": "; write() with",
    "; plan --json lists all": "; timing lists all",
}

_NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
_FLAG = re.compile(
    rf"""
    (?<![^\s(]) -- (?P<flag> {"|".join(sorted([*SWITCHES, *_OTHERS]))} ) (?![\w-]|\.\w)
    (?: [ ] (?:
        (?P<point> {_NUMBER},{_NUMBER} | X,Y )
        | (?P<number> {_NUMBER} ) s?
        | (?P<placeholder> FILE | NAME | TIME | [A-Z] )
        | (?P<word> EPSG:\w+ | planar | lonlat | largest | best | px4 | ardupilot
            | linear | circular | radial | fronts )
        | (?P<quoted> (?:'[^']*'|\\')+ )
    ) (?![\w-]) )?
    """,
    re.VERBOSE,
)


def keyword_of(flag: str) -> str:
    """The keyword for a flag, given without its dashes."""
    return "from_" if flag == "from" else flag.replace("-", "_")


def flag_of(keyword: str) -> str:
    """The flag for a keyword, with its dashes."""
    return "--" + keyword.rstrip("_").replace("_", "-")


def respell(message: str) -> str:
    """`--crs lonlat` becomes `crs="lonlat"`, and `--fly-over` becomes `fly_over=True`."""
    for phrase, replacement in _PHRASES.items():
        message = message.replace(phrase, replacement)
    return _FLAG.sub(_as_keyword, message)


def _as_keyword(match: re.Match[str]) -> str:
    keyword = keyword_of(match["flag"])
    if match["flag"] in SWITCHES:
        return f"{keyword}=True{match.string[match.end('flag') : match.end()]}"
    if match["point"]:
        return f"{keyword}=({match['point'].lower().replace(',', ', ')})"
    if match["number"]:
        return f"{keyword}={match['number']}"
    if text := match["word"] or match["quoted"]:
        escaped = shlex.split(text)[0].replace("\\", "\\\\").replace('"', '\\"')
        return f'{keyword}="{escaped}"'
    return f"{keyword}=..." if match["placeholder"] else keyword
