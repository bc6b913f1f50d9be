"""What the two examples with Pythia 8 share: their options, the generator, and their pictures' points."""

import argparse
from pathlib import Path

import awkward as ak
import numpy as np
import pythia8mc

AT_ONCE = 5000


def parser(description: str, name: str, events: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--events", type=int, default=events, help="how many to generate")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--output", default=name, help="the picture and the results file, without .png and .json")
    return parser


def batches(card: str, options: argparse.Namespace):
    """Yield the events as awkward arrays, with the fields prt (the particles) and info (the hard process)."""
    pythia = pythia8mc.Pythia("", False)
    settings = ["Print:quiet = on", "Random:setSeed = on", f"Random:seed = {options.seed}", *card.strip().splitlines()]
    if not (all(pythia.readString(setting) for setting in settings) and pythia.init()):
        raise SystemExit("Pythia cannot start with these settings")
    for start in range(0, options.events, AT_ONCE):
        yield pythia.nextBatch(min(AT_ONCE, options.events - start))


def dot(a: ak.Array, b: ak.Array) -> ak.Array:
    return a.e * b.e - a.px * b.px - a.py * b.py - a.pz * b.pz


def draw(axes, bins: dict, quantity: str, centres: np.ndarray, **style) -> None:
    """Draw an asymmetry with its statistical errors, and behind it the band if the set has members."""
    values, band = bins[quantity], bins[f"{quantity}_density_error"]
    axes.errorbar(centres, values, bins[f"{quantity}_error"], linestyle="none", capsize=2, **style)
    if np.isfinite(band).any():
        axes.fill_between(centres, values - band, values + band, color=style["color"], alpha=0.2, linewidth=0)


def save(figure, sample, options: argparse.Namespace) -> None:
    Path(options.output).parent.mkdir(parents=True, exist_ok=True)
    sample.write(f"{options.output}.json")
    figure.savefig(f"{options.output}.png", dpi=150)
    print(sample, f"Wrote {options.output}.png and {options.output}.json", sep="\n")
