"""Minimum flow, alone."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _arrays, _native
from ._call import call
from ._errors import InputError

if TYPE_CHECKING:
    import numpy
    from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, eq=False)
class MinFlow:
    """The least flow that meets every demand, with its proof.

    Attributes:
        value: All that leaves the nodes that no arc enters.
        flows: What each arc carries.
        antichain: The indices of arcs of which no path holds two, and whose demands add up to
            `value`. So no smaller flow exists.
    """

    value: int
    flows: NDArray[numpy.int64]
    antichain: NDArray[numpy.int64]


def min_flow(arcs: ArrayLike, demands: ArrayLike) -> MinFlow:
    """Finds the least flow through an acyclic graph that gives every arc at least its demand.

    Flow starts at nodes that no arc enters, and ends at those that none leaves.

    Args:
        arcs: An `(n, 2)` array of tails and heads. Nodes are any whole numbers from 0.
        demands: A whole number from 0 for each arc.

    Raises:
        InputError: If an array is bad, or the graph has a cycle.
    """
    ends, amounts = _counts("arcs", arcs), _counts("demands", demands)
    if ends.shape != (0,) and (ends.ndim != 2 or ends.shape[1] != 2):
        raise InputError(f"arcs: expected the shape (n, 2), not {ends.shape}")
    if amounts.shape != (len(ends),):
        raise InputError(f"demands: expected the shape ({len(ends)},), not {amounts.shape}")
    value, flows, antichain = call(
        lambda caller: _native.min_flow(caller, ends.tobytes(), amounts.tobytes())
    )
    return MinFlow(value, _arrays.array(flows, "i8"), _arrays.array(antichain, "i8"))


def _counts(keyword: str, values: ArrayLike) -> NDArray[Any]:
    import numpy

    refusal = InputError(f"{keyword}: expected an array of whole numbers from 0 to 2**63 - 1")
    try:
        given = numpy.asarray(values)
    except (TypeError, ValueError):
        raise refusal from None
    # Floats are welcome, since `numpy.ceil` gives them, but only while they are exact.
    limit = 2**53 if given.dtype.kind == "f" else 2**63 - 1
    if given.dtype.kind not in "iuf" or not numpy.isfinite(given).all():
        raise refusal
    if given.size and (given.min() < 0 or int(given.max()) > limit):
        raise refusal
    counts = given.astype(numpy.int64)
    if given.dtype.kind == "f" and (counts != given).any():
        raise refusal
    return counts
