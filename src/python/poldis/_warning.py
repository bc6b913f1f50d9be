"""How poldis warns."""

import inspect
import warnings
from collections.abc import Iterable


class PoldisWarning(UserWarning):
    """A result may be biased, or a setting may not do what was meant."""


def warn(messages: Iterable[str]) -> None:
    """Warn at the line that called into the package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    for message in messages:
        text = message.removeprefix("CAUTION: ").removeprefix("NOTE: ").removesuffix(".")
        warnings.warn(text, PoldisWarning, stacklevel=level)
