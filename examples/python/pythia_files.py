"""Writes Pythia 8's events of 18 GeV electrons on 275 GeV protons as HepMC3.

Pythia's Python package lacks its converter to HepMC, so this fills the record as that does.
"""

import argparse
from graphlib import TopologicalSorter
from pathlib import Path

import pyhepmc
import pythia8mc

PB_PER_MB = 1e9

DIS = """
Beams:idA = 2212
Beams:idB = 11
Beams:eA = 275
Beams:eB = 18
WeakBosonExchange:ff2ff(t:gmZ) = on
PDF:lepton = off
SpaceShower:dipoleRecoil = on
SpaceShower:pTmaxMatch = 2
PhaseSpace:mHatMin = 1
PhaseSpace:pTHatMinDiverge = force 0.45
PhaseSpace:Q2Min = 10
"""


def converted(pythia: pythia8mc.Pythia, number: int) -> pyhepmc.GenEvent:
    record, info = pythia.event, pythia.infoPython()
    event = pyhepmc.GenEvent()
    event.event_number = number
    particles, ends = {}, {}
    for index in range(1, record.size()):
        p = record[index]
        momentum = (p.px(), p.py(), p.pz(), p.e())
        particles[index] = pyhepmc.GenParticle(momentum, p.id(), p.statusHepMC())
        particles[index].generated_mass = p.m()
    origins = {k: [m for m in record[k].motherList() if m > 0] for k in particles}
    # HepMC's reader needs each mother before her daughters, and Pythia's showers run backwards.
    for index in TopologicalSorter(origins).static_order():
        particle, mothers = particles[index], origins[index]
        if not mothers:
            continue
        vertex = next((ends[mother] for mother in mothers if mother in ends), None)
        if vertex is None:
            vertex = pyhepmc.GenVertex()
            event.add_vertex(vertex)
        for mother in mothers:
            if mother not in ends:
                ends[mother] = vertex
                vertex.add_particle_in(particles[mother])
        vertex.add_particle_out(particle)
    event.weights = [info.weight()]
    event.pdf_info = pyhepmc.GenPdfInfo(
        info.id1pdf(),
        info.id2pdf(),
        info.x1pdf(),
        info.x2pdf(),
        info.QFac(),
        info.pdf1(),
        info.pdf2(),
    )
    sigma = pyhepmc.GenCrossSection()
    event.cross_section = sigma
    sigma.set_cross_section(info.sigmaGen() * PB_PER_MB, info.sigmaErr() * PB_PER_MB)
    event.attributes["signal_process_id"] = info.code()
    event.attributes["event_scale"] = info.QRen()
    event.attributes["alphaQCD"] = info.alphaS()
    event.attributes["alphaQED"] = info.alphaEM()
    event.attributes["mpi"] = info.nMPI()
    for index, particle in particles.items():
        if record[index].colType():
            particle.attributes["flow1"] = record[index].col()
            particle.attributes["flow2"] = record[index].acol()
    return event


def write(path: str | Path, card: str, events: int, seed: int) -> None:
    pythia = pythia8mc.Pythia("", False)
    common = ["Print:quiet = on", "Beams:frameType = 2", "PartonLevel:MPI = off"]
    seeded = ["Random:setSeed = on", f"Random:seed = {seed}"]
    for line in common + seeded + card.splitlines():
        if not pythia.readString(line):
            raise ValueError(f"Pythia does not take {line!r}")
    if not pythia.init():
        raise RuntimeError("Pythia cannot start")
    with pyhepmc.open(path, "w") as file:
        number = 0
        while number < events:
            if pythia.next():
                file.write(converted(pythia, number))
                number += 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("output", help="the file to write")
    parser.add_argument("--events", type=int, default=20_000, help="how many to generate")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    write(options.output, DIS, options.events, options.seed)


if __name__ == "__main__":
    main()
