"""The exceptions and the warnings."""


class Error(Exception):
    """The base of this package's exceptions."""


class InputError(Error, ValueError):
    """A keyword, a map or a file is bad. The message names it, and what would mend it."""


class NoPlanError(Error):
    """The input is sound, but no plan meets it: the fleet is too small, for example."""


class SweepguardWarning(UserWarning):
    """The call went ahead, but its result may not be what you meant."""


class SweepguardNote(SweepguardWarning):
    """Something in the input was repaired, skipped or assumed."""
