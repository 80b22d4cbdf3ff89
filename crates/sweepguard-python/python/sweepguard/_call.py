"""Turns what a compiled call says into exceptions and warnings."""

import inspect
import warnings
from collections.abc import Callable, Iterable
from typing import TypeVar

from . import _native
from ._errors import Error, InputError, NoPlanError, SweepguardNote, SweepguardWarning
from ._spelling import respell
from ._types import Progress

T = TypeVar("T")


def call(
    work: Callable[[_native.Caller], T],
    progress: Progress | None = None,
    paths: Iterable[tuple[str, str]] = (),
) -> T:
    """Does `work`. `paths` are the keywords that were given files, each with its file."""
    if progress is not None and not callable(progress):
        raise InputError("progress: expected a function of (stage, done, total)")
    told: list[tuple[str, str]] = []
    try:
        return work(_native.Caller(progress, told))
    except _native.BadInput as error:
        raise InputError(_explain(str(error), paths)) from None
    except _native.Unmet as error:
        raise NoPlanError(_explain(str(error), paths)) from None
    except _native.Fault as error:
        raise Error(str(error)) from None
    finally:
        for label, text in told:
            category = SweepguardWarning if label == "warning" else SweepguardNote
            warnings.warn(respell(text), category, stacklevel=_depth_in_package())


def _explain(message: str, paths: Iterable[tuple[str, str]]) -> str:
    # The command names a file by its path alone, and drawn fronts by both flag and name.
    for keyword, path in paths:
        if message.startswith((f"{path}:", f"{path},", f"cannot write {path}:")):
            return f"{keyword}: {respell(message)}"
    return respell(message.replace("--fronts fronts:", "--fronts:"))


def _depth_in_package() -> int:
    """The stack level at which a warning points to the user's line."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level
