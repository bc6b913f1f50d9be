//! The hard process of a HepMC event. Nothing depends on positions in the record, or on the frame.

use super::beams::Beams;
use super::event::{DECAYED, FINAL, GenEvent, Momenta, Particle};
use crate::physics::electroweak::Exchange;
use crate::physics::event::{Event, Nucleon, Process, is_quark};
use crate::physics::skip::Skip;

use crate::stored::momentum::{
    self, GLUON, Momentum, PHOTON, bjorken, is_lepton, is_parton, is_scattered, leptonic,
};
use crate::stored::particles::{Fate, Frame};
use crate::stored::record::{Fault, Reading, Wants};
use crate::stored::source::{Generator, Source};
use crate::stored::words;
use crate::weigher::Scheme;
use std::ops::RangeInclusive;

/// Pythia 8's statuses: a photon from the beam lepton, and what enters the hard process.
const BEAM_INSIDE_BEAM: i32 = 13;
const INCOMING: i32 = 21;
/// Pythia 8's codes of the soft QCD processes.
const SOFT_PROCESSES: RangeInclusive<i32> = 101..=106;
const CHARM: i32 = 4;

/// No scattering of a lepton has so many pb. Until September 2023, eic-smear wrote such cross
/// sections in a wrong unit.
const IMPOSSIBLE_SIGMA: f64 = 1e9;

/// One beam's side of GenPdfInfo.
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
        let [code_a, code_b, x_a, x_b, scale, xf_a, xf_b] =
            words::reals(text, "a field of GenPdfInfo")?;
        let side = |code: f64, x, xf| {
            // Some writers have 0 for the gluon.
            let code = if code == 0.0 { GLUON } else { code as i32 };
            Side { code, x, xf }
        };
        let a = side(code_a, x_a, xf_a);
        let b = side(code_b, x_b, xf_b);
        let is_first = is_lepton(a.code) || (a.code == PHOTON && !is_lepton(b.code));
        let (probe, parton) = if is_first { (a, b) } else { (b, a) };
        Ok(Self {
            probe,
            parton,
            scale,
        })
    }
}

/// An event whose beams have been found.
struct Scattering<'a> {
    event: &'a GenEvent<'a>,
    momenta: Momenta<'a>,
    scheme: Scheme,
    /// The PDG code of the beam lepton.
    beam: i32,
    /// The momenta of the beam lepton and of the beam nucleon.
    k: Momentum,
    nucleon: Momentum,
}

impl GenEvent<'_> {
    /// What the event says.
    pub fn reading(&self, momenta: Momenta, wants: Wants) -> Result<Reading, Fault> {
        let beams = self.beams(momenta)?;
        if let Some(particles) = self.without_backgrounds(&beams, momenta)? {
            let attributes = self.attributes.clone();
            return GenEvent {
                particles,
                attributes,
                ..*self
            }
            .reading(momenta, wants);
        }
        let mut reading = self.hard_process(&beams, momenta, wants.scheme)?;
        reading.context.mc_weight *= self.weight;
        reading.sigma = reading.sigma.or(self.cross_section()?);
        if wants.particles {
            for (index, &Particle { code, status, .. }) in self.particles.iter().enumerate() {
                if let Some(fate) = Fate::of(code, status == FINAL, status == DECAYED) {
                    reading.add_particle(code, fate, self.momentum(momenta, index)?);
                }
            }
        }
        Ok(reading)
    }

    /// In pb. GenCrossSection has the first weight's and its error, two counts of events, and then
    /// perhaps the cross section and the error of each further weight.
    fn cross_section(&self) -> Result<Option<f64>, Fault> {
        let Some(text) = self.attribute("GenCrossSection") else {
            return Ok(None);
        };
        let word = |place| text.split_ascii_whitespace().nth(place);
        let place = match self.run.map_or(0, |run| run.nominal) {
            nominal if nominal > 0 && word(2 + 2 * nominal).is_some() => 2 + 2 * nominal,
            _ => 0,
        };
        let sigma = words::real(word(place), "the cross section")?;
        // eic-smear writes 1 ± 0 where it was given no cross section.
        let is_placeholder =
            sigma == 1.0 && words::real(word(place + 1), "").is_ok_and(|error| error == 0.0);
        Ok((!is_placeholder && sigma < IMPOSSIBLE_SIGMA).then_some(sigma))
    }

    fn hard_process(
        &self,
        beams: &Beams,
        momenta: Momenta,
        scheme: Scheme,
    ) -> Result<Reading, Fault> {
        let scattering = Scattering {
            event: self,
            momenta,
            scheme,
            beam: self.particles[beams.lepton].code,
            k: beams.k,
            nucleon: beams.nucleon,
        };
        if let Some(reading) = self.converted(beams, momenta, scheme)? {
            return scattering.complete(reading);
        }
        let Some(target) = beams.target else {
            return Err(Fault::Refused(format!(
                "the hadron beam is {}, and only protons, neutrons and nuclei are weighed",
                self.particles[beams.hadron].code
            )));
        };
        let is_nucleon = target.a == 1.0;
        if !is_nucleon && scheme.is_by_flavour() {
            return Err(Fault::needs_inclusive(
                "the beam is a nucleus, and the event does not say which nucleon was struck",
            ));
        }
        let pdf_text = self.attribute("GenPdfInfo");
        let pdf = pdf_text.map(PdfInfo::read).transpose()?;
        let mut reading = match self.find(|p| p.status == BEAM_INSIDE_BEAM && p.code == PHOTON) {
            Some(photon) => scattering.photoproduction(photon, pdf)?,
            None => scattering.deep_inelastic(pdf)?,
        };
        if is_nucleon {
            let nucleon = if target.z == 0.0 {
                Nucleon::Neutron
            } else {
                Nucleon::Proton
            };
            reading.event.nucleon = nucleon as i32;
        } else if let Some(source) = &mut reading.source {
            source.nucleus = Some(target);
            source.has_nucleons = false;
        }
        scattering.complete(reading)
    }
}

impl Scattering<'_> {
    fn momentum(&self, index: usize) -> Result<Momentum, Fault> {
        self.event.momentum(self.momenta, index)
    }

    fn frame(&self, q: Momentum) -> Frame {
        Frame {
            k: self.k,
            nucleon: self.nucleon,
            q,
        }
    }

    fn mass(&self, index: usize) -> Result<f64, Fault> {
        let [.., mass] = (self.momenta)(index)?;
        Ok(mass * self.event.unit)
    }

    /// The code and the momentum of the scattered lepton, after all its radiation.
    fn final_lepton(&self) -> Result<Option<(i32, Momentum)>, Fault> {
        let particles = self.event.particles.iter().enumerate();
        let finals =
            particles.filter(|(_, p)| p.status == FINAL && is_scattered(self.beam, p.code));
        let mut best = None;
        for (k, particle) in finals {
            let own = (particle.code, self.momentum(k)?);
            best = momentum::leading(self.nucleon, best.into_iter().chain([own]));
        }
        Ok(best)
    }

    /// Adds what the beams and the final lepton show, where the reading lacks it.
    fn complete(&self, mut reading: Reading) -> Result<Reading, Fault> {
        if let Some((_, k_out)) = self.final_lepton()? {
            reading.set_leptonic(leptonic(self.k, self.nucleon, k_out));
            reading.frame.get_or_insert(self.frame(self.k - k_out));
        }
        reading.s.get_or_insert(2.0 * self.k.dot(self.nucleon));
        Ok(reading)
    }

    fn code(&self, index: usize) -> i32 {
        self.event.particles[index].code
    }

    /// The indices of what leaves the vertex that this particle enters.
    fn products(&self, index: usize) -> impl Iterator<Item = usize> {
        let particles = &self.event.particles;
        let vertex = particles[index].to;
        (0..particles.len()).filter(move |&k| vertex != 0 && particles[k].from == vertex)
    }

    /// The parton that alone enters a vertex with this particle.
    fn partner(&self, index: usize) -> Option<usize> {
        let particles = &self.event.particles;
        let vertex = particles[index].to;
        let mut others = (0..particles.len()).filter(|&k| k != index && particles[k].to == vertex);
        let partner = others.next()?;
        (vertex != 0 && is_parton(self.code(partner)) && others.next().is_none()).then_some(partner)
    }

    /// The lepton and the parton that enter the hard vertex, and the lepton that leaves it. Showers
    /// make copies of them, and the final lepton may have radiated.
    fn hard_vertex(&self) -> Option<[usize; 3]> {
        /// A lepton has a few copies. The limit bounds the time for a record full of leptons.
        const TRIES: usize = 100;
        let particles = &self.event.particles;
        let is_marked = |p: &Particle| p.status == INCOMING && p.code == self.beam;
        let marked = self.event.find(is_marked).into_iter();
        let others = (0..particles.len())
            .filter(|&k| particles[k].code == self.beam && particles[k].to != 0);
        marked.chain(others.take(TRIES)).find_map(|lepton| {
            let parton = self.partner(lepton)?;
            let mut products = self.products(lepton);
            let scattered = products.find(|&k| is_scattered(self.beam, self.code(k)))?;
            Some([lepton, parton, scattered])
        })
    }

    /// LST(23) of a charged current. The file does not say whether a neutral current has the Z.
    fn lst23(&self, scattered: i32) -> Option<i32> {
        (scattered != self.beam).then_some(Exchange::Charged as i32)
    }

    fn deep_inelastic(&self, pdf: Option<PdfInfo>) -> Result<Reading, Fault> {
        let Some([lepton, parton, scattered]) = self.hard_vertex() else {
            return self.by_final_lepton();
        };
        let k = self.momentum(lepton)?;
        let p = self.momentum(parton)?;
        let flavour = self.code(parton);
        let q = k - self.momentum(scattered)?;
        let q2 = -q.square();
        let pdf = pdf.filter(|pdf| is_lepton(pdf.probe.code));
        let generator = match self.event.particles[lepton].status {
            INCOMING => Generator::Pythia8,
            _ => Generator::OtherHepMc,
        };
        let source = Source {
            has_densities: pdf.is_some(),
            ..Source::new(generator, Some(self.beam))
        };
        let partons = self.products(lepton).filter(|&k| is_parton(self.code(k)));
        let is_leading_order =
            is_quark(flavour) && partons.count() == 1 && self.event.weight >= 0.0;
        let mut reading = match pdf {
            Some(pdf) if is_leading_order && pdf.parton.code == flavour => {
                // y = −t̂/ŝ. Showers radiate from this vertex almost along the leptons, and keep
                // their helicity, so the radiative a_LL is this vertex's own.
                let x = pdf.parton.x;
                let s_hat = (k + p).square();
                let event = Event {
                    x,
                    y: q2 / s_hat,
                    q2,
                    process: Process::LeadingOrder as i32,
                    flavour,
                    ..Event::default()
                };
                let mut reading = Reading::new(event, source);
                reading.context.generator_xf = Some(pdf.parton.xf);
                // The parton's x is not Bjorken's, since the outgoing quark has a mass. The nucleon
                // is taken as p/x: with the lepton's density on, the beams are in another frame.
                reading.context.bjorken = Some([x * q2 / (2.0 * p.dot(q)), p.dot(q) / p.dot(k)]);
                reading.s = Some(s_hat / (x * pdf.probe.x));
                reading
            }
            None if self.scheme.is_by_flavour() => {
                return Err(Fault::needs_inclusive(
                    "the event has no GenPdfInfo, and so no parton's x and density",
                ));
            }
            _ => Reading {
                skip: Some(Skip::MatchedNlo),
                ..Reading::new(bjorken(k, self.nucleon, q, q2), source)
            },
        };
        reading.context.lst23 = self.lst23(self.code(scattered));
        reading.frame = Some(self.frame(q));
        Ok(reading)
    }

    /// For an event without a hard vertex, x, y and Q² follow from the scattered lepton alone.
    fn by_final_lepton(&self) -> Result<Reading, Fault> {
        let Some((code, scattered)) = self.final_lepton()? else {
            return Ok(Reading::skipped(Skip::NoLepton));
        };
        if self.scheme.is_by_flavour() {
            return Err(Fault::needs_inclusive(
                "the event has no vertex at which the lepton strikes a parton",
            ));
        }
        let source = Source::new(Generator::FinalHepMc, Some(self.beam));
        let mut reading = Reading::new(leptonic(self.k, self.nucleon, scattered), source);
        reading.context.lst23 = self.lst23(code);
        Ok(reading)
    }

    fn photoproduction(&self, photon: usize, pdf: Option<PdfInfo>) -> Result<Reading, Fault> {
        if self.scheme.has_prediction() {
            let scheme = self.scheme.name();
            return Err(Fault::Refused(format!(
                "this is photoproduction, and the scheme {scheme} is for inclusive DIS. \
                 Choose the scheme paper"
            )));
        }
        // The photon's mass is −Q. Its momentum's square has lost that to rounding.
        let q2 = self.mass(photon)?.powi(2);
        let source = Source {
            has_densities: true,
            ..Source::new(Generator::Photoproduction, Some(self.beam))
        };
        let event = bjorken(self.k, self.nucleon, self.momentum(photon)?, q2);
        let mut reading = Reading::new(event, source);
        reading.context.lst23 = Some(Exchange::Photon as i32);
        reading.frame = Some(self.frame(self.momentum(photon)?));
        let process_id = self.event.attribute("signal_process_id");
        if let Some(Ok(code)) = process_id.map(str::parse)
            && SOFT_PROCESSES.contains(&code)
        {
            reading.skip = Some(Skip::Soft);
            return Ok(reading);
        }
        let pdf = pdf.ok_or_else(|| Fault::Unreadable("the event has no GenPdfInfo".into()))?;
        let is_direct = |p: &Particle| p.status == INCOMING && p.code == PHOTON;
        let Some(direct) = self
            .event
            .find(is_direct)
            .filter(|_| pdf.probe.code == PHOTON)
        else {
            reading.skip = Some(Skip::Resolved);
            return Ok(reading);
        };
        let products: Vec<usize> = self.products(direct).collect();
        let (Some(parton), &[mut quark, mut other]) = (self.partner(direct), &products[..]) else {
            reading.skip = Some(Skip::Process);
            return Ok(reading);
        };
        if self.code(quark) == GLUON {
            (quark, other) = (other, quark);
        }
        let flavour = self.code(quark);
        let is_pair = is_quark(flavour) && self.code(other) == -flavour;
        let process = match (self.code(parton), self.code(other)) {
            (GLUON, _) if is_pair && flavour.abs() >= CHARM => Process::Heavy,
            (GLUON, _) if is_pair => Process::Fusion,
            (struck, GLUON) if struck == flavour => Process::Compton,
            _ => {
                reading.skip = Some(Skip::Process);
                return Ok(reading);
            }
        };
        let p = self.momentum(parton)?;
        let p1 = self.momentum(quark)?;
        let pair = p1 + self.momentum(other)?;
        // (B.1) and (B.2). Pythia's own ξ is not quite x/x_p, so x is made to fit it.
        let xp = q2 / (q2 + pair.square());
        reading.event = Event {
            x: pdf.parton.x * xp,
            y: pdf.probe.x,
            q2,
            xp,
            zq: p.dot(p1) / p.dot(pair),
            process: process as i32,
            flavour,
            ..Event::default()
        };
        let context = &mut reading.context;
        context.parton = Some([pdf.parton.x, pdf.scale * pdf.scale]);
        context.flat_phi = true;
        context.generator_xf = Some(pdf.parton.xf);
        if process == Process::Heavy {
            context.mass = Some(self.mass(quark)?);
        }
        Ok(reading)
    }
}
