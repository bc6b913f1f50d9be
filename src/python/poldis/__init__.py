"""Polarization weights for unpolarized deep inelastic events: arrays in, weights out.

>>> import poldis
>>> weighed = poldis.Weigher(polarized=4).weigh(x=[0.1, 0.2], y=0.5, q2=10, flavour=2)
>>> weighed["a_ll"]
array([0.6, 0.6])
"""

from ._events import Events, Particles
from ._from_particles import from_particles
from ._generate import generate
from ._native import VERSION as _VERSION
from ._project import project
from ._projection import Projection
from ._pseudo_data import polarized_factor
from ._read import read
from ._sample import Sample
from ._warning import PoldisWarning
from ._weighed import Weighed, skip_reason
from ._weigher import Weigher

__version__ = _VERSION
__all__ = [
    "Events",
    "Particles",
    "PoldisWarning",
    "Projection",
    "Sample",
    "Weighed",
    "Weigher",
    "from_particles",
    "generate",
    "polarized_factor",
    "project",
    "read",
    "skip_reason",
]

# Pickles then name only what is public, and so outlive any change of the private modules.
for _name in __all__:
    globals()[_name].__module__ = __name__
