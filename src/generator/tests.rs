use super::*;
use crate::math::quadrature::gauss;
use crate::physics::lepto::{NUCLEON_MASS, Remnant};
use crate::sets::catalog::built_in;
use crate::{Event, Sample, Settings, Weigher};

const OPEN: [f64; 2] = [0.0, 1e8];

/// SMC's beam and cuts on protons, with LEPTO's defaults but for the matrix elements.
fn smc() -> Setup {
    Setup {
        beams: Beams {
            lepton_mass: 0.105_66,
            lepton: 190.0,
            nucleon: 0.0,
        },
        cuts: [
            [0.003, 0.7],
            [0.0, 0.9],
            [1.0, 1e8],
            [5.0, 1e8],
            [15.0, 1e8],
            [1.0, 1e8],
            OPEN,
        ],
        densities: Arc::new(built_in(5005).unwrap()),
        neutron_share: 0.0,
        flavours: 4,
        alpha: None,
        matrix_elements: None,
        heavy: None,
    }
}

fn events(generator: &mut Generator, count: usize) -> Vec<Event> {
    let mut random = Rand64::new(12);
    (0..count)
        .map(|_| generator.next(&mut random).event.into())
        .collect()
}

#[test]
fn cross_sections_are_leptos() {
    let cuts = |x_min| {
        [
            [x_min, 1.0],
            [0.0, 1.0],
            [1.0, 1e8],
            [5.0, 1e8],
            [1.0, 1e8],
            [1.0, 1e8],
            OPEN,
        ]
    };
    let electrons = |lepton, nucleon| Beams {
        lepton_mass: 0.000_511,
        lepton,
        nucleon,
    };
    // PARL(23) of real LEPTO 6.5.1, which aims at 1%.
    let cases = [
        (smc(), 174_929.0),
        (
            Setup {
                neutron_share: 0.5,
                ..smc()
            },
            163_840.0,
        ),
        (
            Setup {
                beams: electrons(27.5, 0.0),
                cuts: cuts(1e-4),
                ..smc()
            },
            125_924.0,
        ),
        (
            Setup {
                beams: electrons(10.0, 275.0),
                cuts: cuts(1e-5),
                ..smc()
            },
            681_659.0,
        ),
    ];
    for (setup, leptos) in cases {
        let mut generator = Generator::new(setup).unwrap();
        let envelope = generator.envelope;
        events(&mut generator, 50_000);
        println!("{} for {leptos}", generator.sigma);
        assert!(
            (generator.sigma / leptos - 1.0).abs() < 0.01
                && (generator.estimate() / generator.sigma - 1.0).abs() < 0.015
        );
        assert_eq!(generator.envelope, envelope);
    }
}

#[test]
fn asymmetries_without_matrix_elements_are_leptos() {
    // From 1e6 events of real LEPTO, with an error of 1e-4.
    for (neutron_share, flavours, leptos) in [(0.0, 4, 0.0230), (0.0, 3, 0.0232), (0.5, 4, 0.0037)]
    {
        let weigher = Weigher::new(&Settings {
            target_z: 1.0 - neutron_share,
            ..Settings::default()
        })
        .unwrap();
        let mut sample = Sample::new(&weigher);
        events(
            &mut Generator::new(Setup {
                neutron_share,
                flavours,
                ..smc()
            })
            .unwrap(),
            400_000,
        )
        .iter()
        .for_each(|e| _ = sample.add(e));
        let ours = sample.asymmetry();
        assert!(
            (ours.a_ll[0] - leptos).abs() < 3.0 * ours.a_ll_error[0].hypot(1e-4),
            "{ours:?}"
        );
    }
}

#[test]
fn every_cut_is_honoured() {
    let cuts = [
        [0.01, 0.2],
        [0.2, 0.8],
        [2.0, 30.0],
        [70.0, 250.0],
        [45.0, 140.0],
        [55.0, 140.0],
        [0.012, 0.03],
    ];
    for open in 0..7 {
        let mut generator = Generator::new(Setup {
            cuts: std::array::from_fn(|k| if k == open || k == 2 { cuts[k] } else { OPEN }),
            ..smc()
        })
        .unwrap();
        let values =
            events(&mut generator, 20_000)
                .into_iter()
                .map(|Event { x, y, q2, .. }| {
                    let (nu, energy) = (190.0 * y, 190.0 * (1.0 - y));
                    [
                        x,
                        y,
                        q2,
                        2.0 * NUCLEON_MASS * nu - q2 + 0.8804,
                        nu,
                        energy,
                        (1.0 - q2 / (380.0 * energy)).acos(),
                    ][open]
                });
        let (least, most) = values.fold((f64::MAX, 0.0f64), |(least, most), v| {
            (least.min(v), most.max(v))
        });
        let [low, high] = [least / cuts[open][0], cuts[open][1] / most];
        assert!(
            (0.9999..1.02).contains(&low) && (0.9999..1.02).contains(&high),
            "cut {open}: {least} to {most}"
        );
    }
}

#[test]
fn first_order_events_keep_the_cut_offs_and_follow_leptos() {
    let matrix_elements = Some(Cutoffs {
        z_min: 0.04,
        s_min: 4.0,
        flavours: 5,
        remnant: Remnant::Parton,
    });
    let events = events(
        &mut Generator::new(Setup {
            matrix_elements,
            ..smc()
        })
        .unwrap(),
        100_000,
    );
    let weigher = Weigher::new(&Settings::default()).unwrap();
    // Shares and A_LL in 1e6 events of real LEPTO, which has no showers and as simple a remnant
    // with LST(8) = 1, LST(14) = 0 and LST(34) = 0.
    for (process, share, leptos) in [(2, 0.1182, 0.0583), (3, 0.0552, -0.0867)] {
        let mut sample = Sample::new(&weigher);
        for event in events.iter().filter(|event| event.process == process) {
            assert!(
                (0.04..=0.96).contains(&event.zq) && event.q2 * (1.0 - event.xp) / event.xp >= 4.0
            );
            assert_eq!(sample.add(event).status, 0);
        }
        let ours = sample.asymmetry();
        assert!(
            (ours.a_ll[0] - leptos).abs() < 3.0 * ours.a_ll_error[0].hypot(4e-4),
            "{ours:?}"
        );
        assert!(
            (ours.entries as f64 / 1e5 / share - 1.0).abs() < 0.06,
            "{ours:?}"
        );
    }
}

/// The charm cross section from the closed forms of F₂ᶜ and F_Lᶜ (Witten; Glück and Reya), which
/// are already integrated over z_q and φ.
#[test]
fn charm_cross_section_matches_a_direct_integration() {
    let (mass, muon, alpha) = (1.35, 0.105_66, 1.0 / 137.0);
    let beams = Beams {
        lepton_mass: muon,
        lepton: 160.0,
        nucleon: 0.0,
    };
    let cuts = std::array::from_fn(|k| if k == 1 { [0.35, 0.85] } else { OPEN });
    let setup = Setup {
        beams,
        cuts,
        alpha: Some(alpha),
        heavy: Some((4, mass)),
        ..smc()
    };
    let (mut direct, threshold) = (0.0, 4.0 * mass * mass);
    for (y, y_weight) in gauss(0.35, 0.85, 1) {
        let flux = y * beams.s();
        for (ln_q2, q2_weight) in gauss(
            (muon * muon * y * y / (1.0 - y)).ln(),
            (flux - threshold).ln(),
            4,
        ) {
            let q2 = ln_q2.exp();
            for (ln_s, s_weight) in gauss(threshold.ln(), (flux - q2).ln(), 8) {
                let (s, e) = (ln_s.exp(), mass * mass / q2);
                let (z, v) = (q2 / (q2 + s), (1.0 - threshold / s).sqrt());
                let log = ((1.0 + v) / (1.0 - v)).ln();
                let c2 = (z * z + (1.0 - z).powi(2) + 4.0 * e * z * (1.0 - 3.0 * z)
                    - 8.0 * (e * z).powi(2))
                    * log
                    + v * (8.0 * z * (1.0 - z) - 1.0 - 4.0 * e * z * (1.0 - z));
                let cl = 4.0 * v * z * (1.0 - z) - 8.0 * e * z * z * log;
                let partons = 4.0 / 9.0 * setup.alpha_s(s) / (2.0 * PI)
                    * setup.densities.xf((q2 + s) / flux, s)[0]
                    * z
                    * (1.0 - z);
                let leptons = 2.0 * PI * alpha * alpha / (q2 * y)
                    * ((1.0 + (1.0 - y).powi(2)) * c2 - y * y * cl);
                direct += PICOBARN * leptons * partons * y_weight * q2_weight * s_weight;
            }
        }
    }
    let mut generator = Generator::new(setup).unwrap();
    let events = events(&mut generator, 50_000);
    println!("{} for {direct}", generator.sigma);
    assert!(
        (generator.sigma / direct - 1.0).abs() < 0.003
            && (generator.estimate() / direct - 1.0).abs() < 0.015
    );
    assert!(events.iter().any(|event| event.q2 < 0.005));
    let weigher = Weigher::new(&Settings::default()).unwrap();
    assert!(
        events
            .iter()
            .all(|event| event.process == 5 && weigher.weigh(event).status == 0)
    );
}
