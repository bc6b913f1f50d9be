"""How poldis warns."""

import warnings
from collections.abc import Iterable


class PoldisWarning(UserWarning):
    """A result may be biased, or a setting may not do what was meant."""


def warn(messages: Iterable[str]) -> None:
    """Warn at the line that called the public function which calls this."""
    for message in messages:
        warnings.warn(message.removeprefix("CAUTION: ").removesuffix("."), PoldisWarning, stacklevel=3)
