"""What the two examples with Pythia 8 share: their options, and the way from its records to poldis."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import awkward as ak
import pythia8mc

import poldis

AT_ONCE = 5000
PB_PER_MB = 1e9


def parser(description: str, name: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--events", type=int, default=100_000, help="how many to generate")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--luminosity", type=float, default=1, help="in fb^-1")
    parser.add_argument("--output", default=name, help="how the names of the pictures and results files start")
    return parser


def hepmc_status(particles: ak.Array) -> ak.Array:
    """HepMC has 1 for a final particle, 4 for a beam and 2 for a hadron that has decayed."""
    status = abs(particles.status)
    of_daughter = status[particles.daughter1]
    status = ak.where((of_daughter >= 91) & (of_daughter <= 94), 2, status)
    return ak.where(particles.status > 0, 1, ak.where(particles.status == -12, 4, status))


def chunks(card: str, options: argparse.Namespace, scheme: str) -> Iterator[poldis.Events]:
    pythia = pythia8mc.Pythia("", False)
    settings = ["Print:quiet = on", "Random:setSeed = on", f"Random:seed = {options.seed}", *card.strip().splitlines()]
    if not (all(pythia.readString(setting) for setting in settings) and pythia.init()):
        raise SystemExit("Pythia cannot start with these settings")
    for start in range(0, options.events, AT_ONCE):
        batch = pythia.nextBatch(min(AT_ONCE, options.events - start))
        hard, particles = batch.info, batch.prt
        mothers = ak.concatenate([particles.mother1[..., None], particles.mother2[..., None]], axis=2)
        # With Pythia's own density of each event, nobody need name the set that it generates with.
        densities = ak.zip([hard.id1, hard.id2, hard.x1, hard.x2, hard.Q2Fac**0.5, hard.pdf1, hard.pdf2])
        yield poldis.from_particles(
            code=particles.id,
            status=hepmc_status(particles),
            px=particles.p.px,
            py=particles.p.py,
            pz=particles.p.pz,
            energy=particles.p.e,
            mass=particles.m,
            parents=mothers[mothers > 0],
            mc_weight=hard.weights[:, 0],
            attributes={"GenPdfInfo": densities, "GenCrossSection": PB_PER_MB * pythia.infoPython().sigmaGen()},
            scheme=scheme,
            particles=True,
        )


def save(name: str, sample: poldis.Sample, projection: poldis.Projection, quantity: str) -> None:
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    sample.write(f"{name}.json")
    print(projection, f"Wrote {name}.json", sep="\n")
    if projection["few_events"].all():
        print("No bin has enough events for a picture. Raise --events.\n")
    else:
        projection.plot(f"{name}.svg", quantity=quantity)
        print(f"Wrote {name}.svg\n")
