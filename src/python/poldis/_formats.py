"""Which files other packages read for us. The extension reads the text formats itself."""

import os
import re
import stat
from collections.abc import Iterator

from ._entries import Entries


def entries(path: str) -> Iterator[str | Entries] | None:
    """Return an iterator over the format's name and then the entries, or None for a file of text."""
    is_address = re.match(r"[A-Za-z][A-Za-z0-9+.-]+://", path) is not None
    start = b""
    # A pipe cannot be read twice.
    if not is_address and stat.S_ISREG(os.stat(path).st_mode):
        with open(path, "rb") as file:
            start = file.read(8)
    # No table's header has a zero byte.
    if is_address or start.startswith(b"root\0"):
        from . import _root

        return _root.entries(path, is_address)
    if start.startswith((b"HIPO", b"HREC")) and b"\0" in start:
        from . import _hipo

        return _hipo.entries(path)
    return None
