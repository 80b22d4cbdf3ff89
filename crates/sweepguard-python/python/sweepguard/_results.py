"""What writing and verifying return."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._spelling import respell


class Written(list[Path]):
    """The paths of the files that were written. Printing it gives the command's lines about them.

    Attributes:
        timing: For missions, what an autopilot is predicted to take, in seconds: the whole
            `duration`, the `longest` mission, and `starts`, which says for each file how long
            after the first it must be started. Otherwise `None`.
    """

    timing: dict[str, Any] | None = None
    _text = ""

    def __str__(self) -> str:
        return self._text


def written(account: str) -> Written:
    """From the JSON that the compiled part returns."""
    parts = json.loads(account)
    files = Written(Path(name) for name in parts["files"])
    files.timing = next(iter(parts["missions"]), None)
    files._text = respell("\n".join(parts["lines"]))
    return files


@dataclass(frozen=True)
class Report:
    """The verdict of `verify`. It is true if the plan passed, and prints as the command's report.

    Attributes:
        passed: Whether no fault was found.
        faults: The first faults, each with its `message`, `robot`, `leg`, `place` and `time`.
        summary: All that `sweepguard verify --json` prints.
    """

    passed: bool
    faults: list[dict[str, Any]]
    summary: dict[str, Any] = field(repr=False)
    _text: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self._text
