//! The hard process of a HepMC event. Nothing depends on positions in the record, or on the frame.

use super::{GenEvent, Momenta, Particle, attributes};
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Event, Process, is_quark};
use crate::physics::skip::Skip;
use crate::stored::momentum::{
    self, GLUON, Momentum, PHOTON, bjorken, is_lepton, is_parton, is_scattered, lst22,
};
use crate::stored::record::{Fault, Generator, Reading, Source};
use crate::stored::words;
use crate::weigher::{Context, Scheme};

const FINAL: i32 = 1;
const BEAM: i32 = 4;
/// Pythia 8's statuses: a photon from the beam lepton, and what enters the hard process.
const BEAM_INSIDE_BEAM: i32 = 13;
const INCOMING: i32 = 21;

/// One beam's side of GenPdfInfo.
#[derive(Clone, Copy)]
struct Side {
    code: i32,
    x: f64,
    xf: f64,
}

/// GenPdfInfo, with the lepton's or the photon's side first if there is one.
struct PdfInfo {
    probe: Side,
    parton: Side,
    /// μ in GeV, whatever the momenta's unit.
    scale: f64,
}

impl PdfInfo {
    fn read(text: &str) -> Result<Self, Fault> {
        let (mut words, mut values) = (text.split_ascii_whitespace(), [0.0; 7]);
        for value in &mut values {
            *value = words::real(words.next(), "a field of GenPdfInfo")?;
        }
        // Some writers have 0 for the gluon.
        let code = |value: f64| if value == 0.0 { GLUON } else { value as i32 };
        let [a, b] = [0, 1].map(|k| Side {
            code: code(values[k]),
            x: values[2 + k],
            xf: values[5 + k],
        });
        let is_first = is_lepton(a.code) || (a.code == PHOTON && !is_lepton(b.code));
        let (probe, parton) = if is_first { (a, b) } else { (b, a) };
        Ok(Self {
            probe,
            parton,
            scale: values[4],
        })
    }
}

/// An event whose beams have been found.
struct Collision<'a> {
    event: &'a GenEvent<'a>,
    momenta: Momenta<'a>,
    scheme: Scheme,
    beam: i32,
    /// The indices of the lepton and the nucleon.
    beams: [usize; 2],
}

impl GenEvent<'_> {
    /// What the event says, for weights in this scheme.
    pub fn reading(&self, momenta: Momenta, scheme: Scheme) -> Result<Reading, Fault> {
        let mut reading = self.collision(momenta, scheme)?;
        reading.context.mc_weight = self.weight;
        if let Some(text) = self.attribute("GenCrossSection") {
            reading.sigma = Some(words::real(
                text.split_ascii_whitespace().next(),
                "the cross section",
            )?);
        }
        Ok(reading)
    }

    fn find(&self, is_it: impl Fn(&Particle) -> bool) -> Option<usize> {
        self.particles.iter().position(is_it)
    }

    fn momentum(&self, momenta: Momenta, index: usize) -> Result<Momentum, Fault> {
        momenta(index).map(|[px, py, pz, e, _]| Momentum([px, py, pz, e]) * self.unit)
    }

    fn collision(&self, momenta: Momenta, scheme: Scheme) -> Result<Reading, Fault> {
        let beam = |lepton: bool| self.find(|p| p.status == BEAM && is_lepton(p.code) == lepton);
        let (Some(lepton), Some(hadron)) = (beam(true), beam(false)) else {
            let cause = "the event has not a lepton and a hadron as its beams, with status 4, and so is no DIS";
            return Err(Fault::Refused(cause.into()));
        };
        let (beams, beam, hadron) = (
            [lepton, hadron],
            self.particles[lepton].code,
            self.particles[hadron].code,
        );
        let collision = Collision {
            event: self,
            momenta,
            scheme,
            beam,
            beams,
        };
        if let Some(reading) = attributes::reading(self, beam, scheme)? {
            return collision.with_beams(reading);
        }
        if !matches!(hadron, 2212 | 2112) {
            return Err(Fault::Refused(format!(
                "the hadron beam is {hadron}, and only protons and neutrons are weighed"
            )));
        }
        let pdf = self
            .attribute("GenPdfInfo")
            .map(PdfInfo::read)
            .transpose()?;
        let mut reading = match self.find(|p| p.status == BEAM_INSIDE_BEAM && p.code == PHOTON) {
            Some(photon) => collision.photoproduction(photon, pdf)?,
            None => collision.deep_inelastic(pdf)?,
        };
        reading.event.nucleon = lst22(hadron);
        if reading.s.is_some() {
            Ok(reading)
        } else {
            collision.with_beams(reading)
        }
    }
}

impl Collision<'_> {
    fn momentum(&self, index: usize) -> Result<Momentum, Fault> {
        self.event.momentum(self.momenta, index)
    }

    fn k(&self) -> Result<Momentum, Fault> {
        self.momentum(self.beams[0])
    }

    fn nucleon(&self) -> Result<Momentum, Fault> {
        self.momentum(self.beams[1])
    }

    fn with_beams(&self, reading: Reading) -> Result<Reading, Fault> {
        Ok(reading.with_beams(self.k()?, self.nucleon()?))
    }

    fn code(&self, index: usize) -> i32 {
        self.event.particles[index].code
    }

    /// The indices of what leaves the vertex that this particle enters.
    fn products(&self, index: usize) -> impl Iterator<Item = usize> {
        let (particles, vertex) = (&self.event.particles, self.event.particles[index].to);
        (0..particles.len()).filter(move |&k| vertex != 0 && particles[k].from == vertex)
    }

    /// The parton that alone enters a vertex with this particle.
    fn partner(&self, index: usize) -> Option<usize> {
        let (particles, vertex) = (&self.event.particles, self.event.particles[index].to);
        let mut others = (0..particles.len()).filter(|&k| k != index && particles[k].to == vertex);
        others
            .next()
            .filter(|&k| vertex != 0 && is_parton(particles[k].code) && others.next().is_none())
    }

    /// The lepton and the parton that enter the hard vertex, and the lepton that leaves it. Showers
    /// make copies of them, and the final lepton may have radiated.
    fn hard_vertex(&self) -> Option<[usize; 3]> {
        /// A lepton's line has a few copies. The limit bounds the time that a record of leptons takes.
        const TRIES: usize = 100;
        let particles = &self.event.particles;
        let marked = self
            .event
            .find(|p| p.status == INCOMING && p.code == self.beam);
        let others = (0..particles.len())
            .filter(|&k| particles[k].code == self.beam && particles[k].to != 0);
        marked
            .into_iter()
            .chain(others.take(TRIES))
            .find_map(|lepton| {
                let parton = self.partner(lepton)?;
                Some([
                    lepton,
                    parton,
                    self.products(lepton)
                        .find(|&k| is_scattered(self.beam, self.code(k)))?,
                ])
            })
    }

    /// The file does not say whether a neutral current has the Z.
    fn lst23(&self, scattered: i32) -> Option<i32> {
        (scattered != self.beam).then_some(Exchange::Charged as i32)
    }

    fn deep_inelastic(&self, pdf: Option<PdfInfo>) -> Result<Reading, Fault> {
        let Some([lepton, parton, scattered]) = self.hard_vertex() else {
            return self.by_final_lepton();
        };
        let (k, p, flavour) = (
            self.momentum(lepton)?,
            self.momentum(parton)?,
            self.code(parton),
        );
        let q = k - self.momentum(scattered)?;
        let (q2, is_pythia) = (-q.square(), self.event.particles[lepton].status == INCOMING);
        let pdf = pdf.filter(|pdf| is_lepton(pdf.probe.code));
        let generator = if is_pythia {
            Generator::Pythia8
        } else {
            Generator::OtherHepMc
        };
        let source = Source {
            has_densities: pdf.is_some(),
            ..Source::new(generator, Some(self.beam))
        };
        let partons = self
            .products(lepton)
            .filter(|&k| is_parton(self.code(k)))
            .count();
        let is_leading_order = is_quark(flavour) && partons == 1 && self.event.weight >= 0.0;
        let mut reading = match pdf {
            Some(pdf) if is_leading_order && pdf.parton.code == flavour => {
                // The parton's x is not Bjorken's, since the outgoing quark has a mass. y = −t̂/ŝ.
                let (x, s_hat, process) =
                    (pdf.parton.x, (k + p).square(), Process::LeadingOrder as i32);
                let event = Event {
                    x,
                    y: q2 / s_hat,
                    q2,
                    process,
                    flavour,
                    ..Event::default()
                };
                let context = Context {
                    generator_xf: Some(pdf.parton.xf),
                    ..Context::NONE
                };
                Reading {
                    context,
                    s: Some(s_hat / (x * pdf.probe.x)),
                    ..Reading::new(event, source)
                }
            }
            None if self.scheme.is_by_flavour() => {
                return Err(Fault::needs_inclusive(
                    "the event has no GenPdfInfo, and so no parton's x and density",
                ));
            }
            _ => Reading {
                skip: Some(Skip::MatchedNlo),
                ..Reading::new(bjorken(k, self.nucleon()?, q, q2), source)
            },
        };
        reading.context.lst23 = self.lst23(self.code(scattered));
        Ok(reading)
    }

    fn by_final_lepton(&self) -> Result<Reading, Fault> {
        let particles = self.event.particles.iter().enumerate();
        let finals =
            particles.filter(|(_, p)| p.status == FINAL && is_scattered(self.beam, p.code));
        let leptons = finals
            .map(|(k, p)| Ok((p.code, self.momentum(k)?)))
            .collect::<Result<_, Fault>>()?;
        let Some((code, scattered)) = momentum::leading(self.nucleon()?, leptons) else {
            return Ok(Reading::skipped(Skip::NoLepton));
        };
        if self.scheme.is_by_flavour() {
            return Err(Fault::needs_inclusive(
                "the event has no vertex at which the lepton strikes a parton",
            ));
        }
        let (q, source) = (
            self.k()? - scattered,
            Source::new(Generator::FinalHepMc, Some(self.beam)),
        );
        let mut reading = Reading::new(bjorken(self.k()?, self.nucleon()?, q, -q.square()), source);
        reading.context.lst23 = self.lst23(code);
        Ok(reading)
    }

    fn photoproduction(&self, photon: usize, pdf: Option<PdfInfo>) -> Result<Reading, Fault> {
        if self.scheme.has_prediction() {
            let scheme = self.scheme.name();
            return Err(Fault::Refused(format!(
                "this is photoproduction, and the scheme {scheme} is for inclusive DIS. Choose the scheme paper"
            )));
        }
        // The photon's mass is −Q. Its momentum's square has lost that to rounding.
        let q2 = ((self.momenta)(photon)?[4] * self.event.unit).powi(2);
        let source = Source {
            has_densities: true,
            ..Source::new(Generator::Photoproduction, Some(self.beam))
        };
        let mut reading = Reading::new(
            bjorken(self.k()?, self.nucleon()?, self.momentum(photon)?, q2),
            source,
        );
        reading.context.lst23 = Some(Exchange::Photon as i32);
        let code = self
            .event
            .attribute("signal_process_id")
            .and_then(|code| code.parse().ok());
        if matches!(code, Some(101..=106)) {
            return Ok(Reading {
                skip: Some(Skip::Soft),
                ..reading
            });
        }
        let pdf = pdf.ok_or_else(|| Fault::Unreadable("the event has no GenPdfInfo".into()))?;
        let direct = self
            .event
            .find(|p| p.status == INCOMING && p.code == PHOTON);
        let Some(direct) = direct.filter(|_| pdf.probe.code == PHOTON) else {
            return Ok(Reading {
                skip: Some(Skip::Resolved),
                ..reading
            });
        };
        let (Some(parton), &[a, b]) = (
            self.partner(direct),
            &self.products(direct).collect::<Vec<_>>()[..],
        ) else {
            return Ok(Reading {
                skip: Some(Skip::Process),
                ..reading
            });
        };
        let (quark, other) = if self.code(a) == GLUON {
            (b, a)
        } else {
            (a, b)
        };
        let flavour = self.code(quark);
        let process = match (self.code(parton), self.code(other)) {
            (GLUON, antiquark)
                if is_quark(flavour) && antiquark == -flavour && flavour.abs() >= 4 =>
            {
                Process::Heavy
            }
            (GLUON, antiquark) if is_quark(flavour) && antiquark == -flavour => Process::Fusion,
            (struck, GLUON) if struck == flavour => Process::Compton,
            _ => {
                return Ok(Reading {
                    skip: Some(Skip::Process),
                    ..reading
                });
            }
        };
        let (p, p1) = (self.momentum(parton)?, self.momentum(quark)?);
        let pair = p1 + self.momentum(other)?;
        // (B.1) and (B.2). Pythia's own ξ is not quite x/x_p, so x is made to fit it.
        let (xp, zq) = (q2 / (q2 + pair.square()), p.dot(p1) / p.dot(pair));
        let (x, y) = (pdf.parton.x * xp, pdf.probe.x);
        reading.event = Event {
            x,
            y,
            q2,
            xp,
            zq,
            process: process as i32,
            flavour,
            ..Event::default()
        };
        let context = &mut reading.context;
        (context.parton, context.flat_phi) = (Some([pdf.parton.x, pdf.scale * pdf.scale]), true);
        context.generator_xf = Some(pdf.parton.xf);
        if process == Process::Heavy {
            context.mass = Some((self.momenta)(quark)?[4] * self.event.unit);
        }
        Ok(reading)
    }
}
