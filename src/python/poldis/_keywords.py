"""The command's flags as keywords."""

import os
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Literal, TypedDict

import numpy as np

Set = int | str | os.PathLike[str]
Scheme = Literal["paper", "matched", "inclusive"]
Texts = tuple[tuple[str, str], ...]


class SampleKeywords(TypedDict, total=False):
    """The keywords that say how runs are combined."""

    target: str | Sequence[float] | None
    nucleon_spins: str | Sequence[float] | None
    cross_sections: bool | None
    q2_ranges: str | Sequence[str | tuple[float | None, float | None]] | None


class Keywords(SampleKeywords, total=False):
    """For type checkers only: the library's table of choices says what is valid."""

    polarized: Set | None
    unpolarized: Set | None
    r: int | None
    by_nucleon: bool | None
    scale_q2_4m2: bool | None
    charm_mass: float | None
    bottom_mass: float | None
    scheme: Scheme | None
    order: Literal["lo", "nlo"] | None
    target_mass: bool | None
    partner: Set | None
    cutoffs: str | Sequence[float | str] | None
    exchange: Literal["photon", "nc", "cc", "z"] | None
    beam: int | None
    beam_polarization: float | None
    couplings: Literal["standard", "lepto", "pythia"] | None
    environment: bool | None


def _part(keyword: str, part: object) -> str:
    """Return one value of a list. A pair is a range, either end of which may be open."""
    if isinstance(part, list | tuple):
        return ":".join("" if end in (None, np.inf) else _text(keyword, end) for end in part)
    return _text(keyword, part)


def _text(keyword: str, value: object) -> str:
    if isinstance(value, os.PathLike):
        # As a bare name it might be taken for a number, or for a set on the search path.
        return os.path.join(os.curdir, os.fsdecode(value))
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        value = ",".join(_part(keyword, part) for part in value)
    if not isinstance(value, str | Real | np.bool_):
        raise TypeError(f"{keyword} must be a number, a string, a path or a pair, not {type(value).__name__}")
    if not str(value).strip():
        raise ValueError(f"{keyword} is empty. Leave it out for the default")
    return str(value)


def as_texts(keywords: Mapping[str, object]) -> Texts:
    """Return the values as a command line has them. None leaves a known keyword out."""
    given = {
        name: value for name, value in keywords.items() if value is not None or name not in Keywords.__annotations__
    }
    return tuple((name, _text(name, "None" if value is None else value)) for name, value in given.items())
