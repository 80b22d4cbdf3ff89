"""Plans how robots sweep an area so that every point is seen with a given probability.

`plan` finds the fewest robots, or tours for a given fleet. `tradeoff` compares fleets, `verify`
checks a plan, and `load` opens a saved one. `decompose` and `min_flow` are two of the planner's
stages, for use alone.
"""

from . import _native
from ._cells import Cell, Decomposition, decompose
from ._errors import Error, InputError, NoPlanError, SweepguardNote, SweepguardWarning
from ._flow import MinFlow, min_flow
from ._plan import Plan, load, plan, verify
from ._results import Report, Written
from ._tradeoff import Tradeoff, tradeoff

__version__: str = _native.VERSION

__all__ = [
    "Cell",
    "Decomposition",
    "Error",
    "InputError",
    "MinFlow",
    "NoPlanError",
    "Plan",
    "Report",
    "SweepguardNote",
    "SweepguardWarning",
    "Tradeoff",
    "Written",
    "decompose",
    "load",
    "min_flow",
    "plan",
    "tradeoff",
    "verify",
]

# Tracebacks and pickles then use the public names, which are the ones that stay.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name
