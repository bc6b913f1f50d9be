//! The files of ePIC and CLAS12: BeAGLE, eic-smear's HepMC, nuclei, backgrounds and named weights.

use super::samples::unpacked;
use super::*;
use crate::physics::skip::Skip;
use crate::stored::source::Generator;
use crate::testing::shared;

fn of_shared(name: &str, scheme: Scheme) -> Option<Chunk> {
    Some(read_file(&shared(name)?, scheme).unwrap())
}

/// Each event's own weight and its weight for A_LL.
fn weights(chunk: &Chunk, options: &str) -> Vec<f64> {
    let all = weigh(chunk, options).unwrap();
    let both = |(record, full): (&Record, &FullWeight)| [record.context.mc_weight, full.a_ll[0]];
    chunk.records.iter().zip(&all).flat_map(both).collect()
}

fn mean(chunk: &Chunk, options: &str) -> f64 {
    let all = weights(chunk, options);
    let sum = |term: fn(&[f64]) -> f64| all.chunks(2).map(term).sum::<f64>();
    sum(|own| own[0] * own[1]) / sum(|own| own[0])
}

fn without_lines(text: &str, start: &str) -> String {
    let kept = text.lines().filter(|line| !line.starts_with(start));
    kept.map(|line| format!("{line}\n")).collect()
}

#[test]
fn a_conversion_is_weighed_as_its_text_is() {
    let pairs = [
        (
            "epic/pepsi_weighted.txt.gz",
            "epic/smear_pepsi_weighted.hepmc.gz",
        ),
        (
            "other-generators/pythia6_10x250.txt.gz",
            "epic/smear_pythia6.hepmc.gz",
        ),
        ("epic/beagle_he3.txt.gz", "epic/beagle_he3.hepmc.gz"),
    ];
    let mut first_order = 0;
    for (text, hepmc) in pairs {
        for scheme in [Scheme::Paper, Scheme::Inclusive] {
            let both = [text, hepmc].map(|name| of_shared(&format!("samples/{name}"), scheme));
            let [Some(mut text), Some(hepmc)] = both else {
                return;
            };
            text.records.truncate(hepmc.records.len());
            first_order += hepmc
                .records
                .iter()
                .filter(|own| own.event.process > 1)
                .count();
            assert_eq!(
                (text.source, text.sigma.is_some()),
                (hepmc.source, hepmc.sigma.is_some())
            );
            let options = format!("scheme={}", scheme.name());
            // The attributes have single precision.
            assert_close(&weights(&hepmc, &options), &weights(&text, &options), 2e-4);
        }
    }
    assert!(first_order > 20);
}

#[test]
fn a_conversion_without_attributes_has_the_same_partons() {
    for name in ["smear_pythia6", "smear_pepsi_weighted"] {
        let Some(path) = shared(&format!("samples/epic/{name}.hepmc.gz")) else {
            return;
        };
        let whole = read_file(&path, Scheme::Paper).unwrap();
        let bare = without_lines(&unpacked(&path), "A ");
        // A reconstructed file does not name the tool either.
        let nameless = (name == "smear_pythia6").then(|| without_lines(&bare, "T "));
        for text in [Some(bare), nameless].into_iter().flatten() {
            let bare = read(text, Scheme::Paper).unwrap();
            assert_eq!(
                bare.source.unwrap().generator,
                whole.source.unwrap().generator
            );
            let [found, expected] = [&bare, &whole].map(|chunk| {
                let all = weigh(chunk, "").unwrap();
                Vec::from_iter(all.iter().map(|full| full.a_ll[0]))
            });
            assert_close(&found, &expected, 2e-3);
        }
    }
}

#[test]
fn beagles_helium_has_its_own_nucleus_and_tags_its_nucleon() {
    let Some(chunk) = of_shared("samples/epic/beagle_he3.hepmc.gz", Scheme::Inclusive) else {
        return;
    };
    let spins = "scheme=inclusive nucleon_spins=helium3";

    let all = weigh(&chunk, spins).unwrap();
    let a_1 = all.iter().map(|full| full.a_1[0]).sum::<f64>() / all.len() as f64;
    assert_close(&[a_1], &[-0.0086], 0.01);

    let tagged = weigh(&chunk, &format!("{spins} by_nucleon=on")).unwrap()[0];
    assert_close(&[all[0].a_1[0], tagged.a_1[0]], &[-0.0079, -0.0167], 0.01);
    assert_refused(
        weigh(&chunk, "scheme=inclusive target=2,1"),
        "has the target A,Z = 3,2",
    );
}

#[test]
fn public_files_of_beagle_and_gibuu_are_read() {
    let public = |name| of_shared(&format!("samples/public/{name}"), Scheme::Inclusive);
    let Some(bare) = public("beagle_test_data.txt") else {
        return;
    };
    assert_eq!(
        bare.source.unwrap().to_string(),
        "BeAGLE, e- beam, target A,Z = 2,1"
    );
    assert_eq!(kinematics(&bare.records[0]), [0.00185665, 0.81699, 1.52026]);

    let converted = public("beagle_afterburner_input.hepmc.gz").unwrap();
    assert_eq!(
        (converted.source.unwrap().generator, converted.sigma),
        (Generator::Beagle, None)
    );
    for nucleon in [1, 2] {
        assert!(
            converted
                .records
                .iter()
                .any(|own| own.event.nucleon == nucleon)
        );
    }

    // The first electron has kept 1.0550 of 10.547 GeV.
    let gibuu = public("gibuu.dat").unwrap();
    assert_close(&[gibuu.records[0].event.y], &[1.0 - 1.0550 / 10.547], 1e-6);
    assert_eq!(gibuu.records[0].context.mc_weight, 21.067);
}

#[test]
fn beagles_text_is_pythia_6s_with_a_nucleus() {
    let line = |line: &str| {
        let mut words = Vec::from_iter(line.split_ascii_whitespace());
        match words.len() {
            30 => {
                words.splice(29..29, ["0"; 22]);
                words.splice(3..3, ["11", "3", "2", "-10", "100", "100", "0", "0"]);
            }
            14 => {
                words.insert(3, "0");
                words.extend(["0"; 3]);
            }
            _ => {}
        }
        words.join(" ") + "\n"
    };
    let beagle: String = PYTHIA6
        .replace("PYTHIA", "BEAGLE")
        .lines()
        .map(line)
        .collect();
    let [beagle, pythia] = [&beagle, PYTHIA6].map(|text| read(text, Scheme::Paper).unwrap());
    assert_eq!(
        beagle.source.unwrap().to_string(),
        "BeAGLE, e- beam, target A,Z = 3,2"
    );
    assert_eq!(
        weights(&beagle, "nucleon_spins=helium3"),
        weights(&pythia, "nucleon_spins=-0.028,0.86")
    );
    let tagged = weights(&beagle, "scheme=inclusive by_nucleon=on");
    assert_eq!(tagged, weights(&pythia, "scheme=inclusive"));
    assert_ne!(tagged, weights(&beagle, "scheme=inclusive"));
}

/// An electron of 10 GeV scatters by 90° on a nucleon of 100 GeV.
const SIMPLE: &str = "HepMC::Asciiv3-START_EVENT_LISTING
W Weight
E 0 1 3
W 1
A 0 GenCrossSection 5 1 1 1
P 1 0 11 0 0 -10 10 0 4
P 2 0 2212 0 0 100 100 0.938 4
V -1 0 [1,2]
P 3 -1 11 10 0 0 10 0 1
HepMC::Asciiv3-END_EVENT_LISTING
";
const RIGHT_ANGLE: [f64; 3] = [0.1, 0.5, 200.0];

fn simple(changes: &[(&str, &str)]) -> Result<Chunk> {
    let change = |text: String, (from, to): &(&str, &str)| text.replace(from, to);
    read(
        changes.iter().fold(SIMPLE.into(), change),
        Scheme::Inclusive,
    )
}

#[test]
fn beams_may_be_nuclei_or_have_another_status() {
    let proton = "2212 0 0 100 100 0.938";
    for helium in [
        "1000020030 0 0 300 300 2.81",
        "1000020030 0 0 100 100 0.938",
    ] {
        let chunk = simple(&[(proton, helium)]).unwrap();
        assert_close(&kinematics(&chunk.records[0]), &RIGHT_ANGLE, 1e-12);
        let table = read("x y q2\n0.1 0.5 200\n", Scheme::Inclusive).unwrap();
        let options = "scheme=inclusive exchange=photon nucleon_spins=helium3";
        assert_close(
            &weights(&chunk, options),
            &weights(&table, &format!("{options} target=3,2")),
            1e-9,
        );
    }
    let chunk = simple(&[(" 4\n", " 3\n")]).unwrap();
    assert_close(&kinematics(&chunk.records[0]), &RIGHT_ANGLE, 1e-12);
    assert_refused(simple(&[("2212", "211")]), "the hadron beam is 211");
}

#[test]
fn a_merged_background_gives_neither_the_lepton_nor_hadrons() {
    let gas = "P 4 0 11 0 0 -10 10 0 4\nP 5 0 2212 0 0 0 0.938 0.938 4\nV -2 0 [4,5]
P 6 -2 11 0.002 0 -8 8 0 1\nP 7 6 211 0 0 -2 2 0 1\nHepMC::Asciiv3-END";
    let merged = [("E 0 1 3", "E 0 2 7"), ("HepMC::Asciiv3-END", gas)];
    let chunk = simple(&merged).unwrap();
    assert_close(&kinematics(&chunk.records[0]), &RIGHT_ANGLE, 1e-12);
    assert_eq!(chunk.particles[0].len(), 1);

    let gas_first = [
        ("0 0 100 100 ", "0 0 0 0.9383 "),
        ("0 0 0 0.938 0.938", "0 0 100 100 0.938"),
    ];
    assert_refused(simple(&[merged, gas_first].concat()), "merged backgrounds");
}

#[test]
fn the_nominal_weight_and_its_cross_section_are_found_by_name() {
    let second = [
        ("W Weight", "W MUR2 Default"),
        ("W 1\n", "W 9 2\n"),
        ("5 1 1 1", "50 1 1 1 7 1"),
    ];
    let chunk = simple(&second).unwrap();
    assert_eq!(
        (chunk.records[0].context.mc_weight, chunk.sigma),
        (2.0, Some(7.0))
    );
    let joined = SIMPLE.to_owned() + &SIMPLE.replace("W Weight", "W MUR2 Weight");
    assert_refused(
        read(joined, Scheme::Inclusive),
        "the nominal weight has another place",
    );

    // In HepMC2 the names follow each event's weights, and one may hold a line break.
    let text = HEPMC2.replacen(
        "N 2 \"Weight\" \"Other\"",
        "N 2 \"one\nP two\" \"Weight\"",
        1,
    );
    let chunk = read(text, Scheme::Paper).unwrap();
    assert_eq!(
        (chunk.records[0].skip, chunk.records[0].context.mc_weight),
        (None, 5.0)
    );
}

#[test]
fn a_placeholder_is_no_cross_section() {
    for (written, sigma) in [
        ("1 0", None),
        ("4e10 0", None),
        ("1 0.1", Some(1.0)),
        ("2 0", Some(2.0)),
    ] {
        let chunk = simple(&[("5 1 1 1", &format!("{written} -1 -1"))]).unwrap();
        assert_eq!(chunk.sigma, sigma);
    }
}

#[test]
fn the_inputs_that_once_misled_give_their_right_answers() {
    let input = |name| of_shared(&format!("inputs/hepmc/{name}"), Scheme::Inclusive);
    let Some(named) = input("nominal_weight_second.hepmc") else {
        return;
    };
    assert_close(&[mean(&named, "scheme=inclusive")], &[0.142], 0.005);
    for name in [
        "merged_background.hepmc",
        "helium3_beam.hepmc",
        "beams_status_3.hepmc",
    ] {
        assert_close(
            &kinematics(&input(name).unwrap().records[0]),
            &RIGHT_ANGLE,
            1e-4,
        );
    }
    let broken_name = input("weight_name_newline.hepmc2").unwrap();
    assert!(
        broken_name
            .records
            .iter()
            .all(|own| own.skip != Some(Skip::Unreadable))
    );
    let hepevt = shared("inputs/hepmc/pythia8.hepevt").unwrap();
    assert_refused(read_file(&hepevt, Scheme::Paper), "is HEPEVT text");
    let pepsi = of_shared(
        "samples/epic/smear_pepsi_weighted.hepmc.gz",
        Scheme::Inclusive,
    )
    .unwrap();
    assert_close(&[mean(&pepsi, "scheme=inclusive")], &[0.0091], 0.01);
}
