"""The command's flags as keywords."""

import os
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Literal, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike

Set = int | str | os.PathLike[str]
Scheme = Literal["paper", "matched", "inclusive"]
Texts = tuple[tuple[str, str], ...]
Energies = float | str | Sequence[float]
Cut = Mapping[str, tuple[float | None, float | None]] | str | Sequence[str]
Bins = Mapping[str, ArrayLike] | str | Sequence[str]
Hadrons = int | str | Sequence[int | str]


class SampleKeywords(TypedDict, total=False):
    """The keywords that say how runs are combined."""

    target: str | Sequence[float] | None
    nucleon_spins: str | Sequence[float] | None
    cross_sections: bool | None
    q2_ranges: str | Sequence[str | tuple[float | None, float | None]] | None


class GeneratorKeywords(TypedDict, total=False):
    """The keywords of a weigher that also act on the stand-in generator."""

    polarized: Set | None
    unpolarized: Set | None
    target: str | Sequence[float] | None
    beam: int | str | None
    cutoffs: str | Sequence[float | str] | None
    charm_mass: float | None


class Keywords(GeneratorKeywords, SampleKeywords, total=False):
    """For type checkers only: the library's table of choices says what is valid."""

    r: int | None
    by_nucleon: bool | None
    scale_q2_4m2: bool | None
    bottom_mass: float | None
    scheme: Scheme | None
    order: Literal["lo", "nlo"] | None
    target_mass: bool | None
    partner: Set | None
    exchange: Literal["photon", "nc", "cc", "z"] | None
    beam_polarization: float | None
    couplings: Literal["standard", "lepto", "pythia"] | None
    environment: bool | None


def _part(keyword: str, part: object) -> str:
    """Return one value of a list. A pair is a range, either end of which may be open."""
    if isinstance(part, list | tuple):
        return ":".join(
            "" if end is None or end == (np.inf if place else -np.inf) else as_text(keyword, end)
            for place, end in enumerate(part)
        )
    return as_text(keyword, part)


def as_text(keyword: str, value: object) -> str:
    """Return the value as a command line has it."""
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
    return tuple((name, as_text(name, "None" if value is None else value)) for name, value in given.items())


def optional_text(keyword: str, value: object) -> str | None:
    return None if value is None else as_text(keyword, value)


class Selection(NamedTuple):
    """The texts of the flags --cut, --bins and --hadrons."""

    cut: tuple[str, ...] = ()
    bins: tuple[str, ...] = ()
    hadrons: str | None = None


def _repeated(keyword: str, value: Cut | Bins | None) -> tuple[str, ...]:
    if isinstance(value, Mapping):
        lists = {name: np.asarray(numbers, object).tolist() for name, numbers in value.items()}
        return tuple(f"{name}={(_part if keyword == 'cut' else as_text)(keyword, own)}" for name, own in lists.items())
    texts = () if value is None else (value,) if isinstance(value, str) else value
    if not (isinstance(texts, list | tuple) and all(isinstance(text, str) for text in texts)):
        raise TypeError(f'{keyword} must be a dictionary such as {{"y": (0.1, 0.9)}}, or strings as the command takes')
    return tuple(texts)


def as_selection(cut: Cut | None, bins: Bins | None = None, hadrons: Hadrons | None = None) -> Selection:
    return Selection(_repeated("cut", cut), _repeated("bins", bins), optional_text("hadrons", hadrons))


def whole_number(keyword: str, value: object, least: int) -> int:
    if not (isinstance(value, Integral) and least <= int(value) < 2**63):
        raise ValueError(f"{keyword} is {value!r}, but must be a {'positive ' * least}whole number")
    return int(value)
