//! Files that are long, joined, re-saved, cut, or damaged at random.

use super::*;
use crate::testing::{Random, fuzz_rounds};

const ALL: [&str; 7] = [HEPMC3, HEPMC2, PHOTONS, PEPSI, DJANGOH, PYTHIA6, CLASDIS];

fn contents(chunk: &Chunk) -> Vec<String> {
    chunk
        .records
        .iter()
        .map(
            |Record {
                 event,
                 context,
                 skip,
                 ..
             }| format!("{event:?} {context:?} {skip:?}"),
        )
        .collect()
}

#[test]
fn joined_files_read_as_their_parts_across_blocks() {
    for text in ALL {
        let (one, copies) = (read(text, Scheme::Paper).unwrap(), 800_000 / text.len());
        let all = read(text.repeat(copies), Scheme::Paper).unwrap();
        assert!(
            contents(&all)
                .chunks(one.records.len())
                .eq(vec![&contents(&one)[..]; copies])
                && all.cut.is_none()
        );
        let last_line = (copies - 1) * text.lines().count() + one.records.last().unwrap().line;
        assert_eq!(all.records.last().unwrap().line, last_line);
        if text == CLASDIS {
            assert!(
                all.records
                    .iter()
                    .zip(1..)
                    .all(|(record, number)| record.number == Some(number))
            );
        }
    }
}

#[test]
fn a_file_as_people_save_it_reads_like_a_clean_one() {
    for text in ALL {
        let variants: [Vec<u8>; 7] = [
            text.replace('\n', "\r\n").into(),
            text.replace('\n', " \n\n").into(),
            text.trim_end().into(),
            format!("\u{feff}{text}\u{1a}").into(),
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect(),
            text.replace(" 0 ", "  0 ").into(),
            text.replace(" 0 0", " 0\t0").into(),
        ];
        for (k, variant) in variants.into_iter().enumerate() {
            let chunk = read(variant, Scheme::Paper).unwrap();
            assert_eq!(
                (contents(&chunk), chunk.cut),
                (contents(&read(text, Scheme::Paper).unwrap()), None),
                "{k}"
            );
        }
    }
}

#[test]
fn wherever_a_file_is_cut_no_event_comes_out_wrong_or_vanishes_unnoticed() {
    for text in ALL {
        let (text, whole) = (text.repeat(2), read(text.repeat(2), Scheme::Paper).unwrap());
        let offset = |line: usize| {
            text.lines()
                .take(line - 1)
                .map(|line| line.len() + 1)
                .sum::<usize>()
        };
        let last = whole.records.last().unwrap();
        let start = offset(last.line) + 3;
        for end in start..text.trim_end_matches(['=', '\n', ' ']).len() - 3 {
            let chunk = read(&text[..end], Scheme::Paper).unwrap();
            let sound = chunk.records.len() - chunk.unreadable.len();
            assert!(chunk.cut.is_some(), "{}", &text[..end]);
            assert_eq!(
                contents(&chunk)[..sound],
                contents(&whole)[..sound],
                "{}",
                &text[..end]
            );
            assert!(
                chunk
                    .unreadable
                    .iter()
                    .all(|(line, _)| *line >= whole.records[whole.records.len() - 2].line)
            );
        }
        let chunk = read(&text[..offset(last.line + 3)], Scheme::Paper).unwrap();
        assert_eq!(
            chunk.unreadable,
            [(last.line, "the file is cut short inside this event".into())]
        );
    }
}

#[test]
fn a_damaged_event_is_named_and_the_rest_is_read() {
    let cases = [
        (
            HEPMC3.replace("P 8 6 22 4.330127019 0 -2.5 5 0 1\n", ""),
            4,
            "announces 8 particles, and has 7",
        ),
        (
            HEPMC3.replace("U GEV", "U TEV"),
            4,
            "must start with GEV or MEV",
        ),
        (
            HEPMC3.replace("P 6 -3 11 8.6", "P 6 -3 11 x.6"),
            4,
            "a particle's momentum is \"x.660254038\"",
        ),
        (HEPMC3.replace("E 7 3 8\n", ""), 10, "which is not HepMC"),
        (
            HEPMC2.replace("V -4 0 0 0 0 0 0 2 0\n", ""),
            4,
            "announces 4 vertices, and has 3",
        ),
        (PEPSI.replacen(" 0.25 100", " 100", 1), 7, "has 41 fields"),
        (
            PYTHIA6.replacen(" 3 21 22 1 0 0", " 3 21 22", 1),
            7,
            "particles of 14 fields",
        ),
        (
            CLASDIS.replacen(" 5 2 1", " 6 2 1", 1) + CLASDIS,
            1,
            "announces 6 particles, and has 5",
        ),
    ];
    for (text, line, cause) in cases {
        let chunk = read(text, Scheme::Paper).unwrap();
        assert!(
            matches!(&chunk.unreadable[..], [(at, fault)] if *at == line && fault.contains(cause)),
            "{:?}",
            chunk.unreadable
        );
        assert!(
            chunk.records[0].skip.is_some()
                && chunk.records[1].skip.is_none()
                && chunk.cut.is_none()
        );
    }
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    let endless =
        HEPMC3[..HEPMC3.find("P 1").unwrap()].to_owned() + &"A 3 flow1 101\n".repeat(1_300_000);
    let cases: [(&[u8], &str); 6] = [
        (
            b"root\0\0\xf3\x10",
            "is a ROOT file. The poldis command that pip installs",
        ),
        (b"HREC\0\0", "is a HIPO file"),
        (b"<LesHouchesEvents version=\"3.0\">\n", "Les Houches"),
        (
            b"HepMC::IO_Ascii-START_EVENT_LISTING\n",
            "layout \"IO_Ascii\"",
        ),
        (b"1 2 3\n", "is not HepMC, eic-smear text or LUND"),
        (
            endless.as_bytes(),
            "line 4: the event is larger than the limit of 16 MiB",
        ),
    ];
    cases
        .into_iter()
        .for_each(|(bytes, cause)| assert_refused(read(bytes, Scheme::Paper), cause));
}

#[test]
fn fuzzed_files_give_errors_or_finite_weights() {
    let tables = [
        "x y q2 lst24 lst25 nucleon weight xp zq phi\n1 0.3 0.5 20 1 2 2212 1 0 0 0\n2 0.1 0.5 8 2 1 2212 2 0.5 0.5 1\n",
        "*****\n* Row * x * y * q2 * lst24 * lst25 * lst23 *\n*****\n* 0 * 0.3 * 0.5 * 20 * 1 * 2 * 1 *\n==> 1 selected entry\n",
        "x/F:y/F:q2/F:lst24/I:lst25/I\n0.3,0.5,20,1,2\n",
    ];
    let mut random = Random::new(12);
    let (mut sample, mut weighed) = (
        Sample::new(&crate::Weigher::new(&Settings::default()).unwrap()),
        0,
    );
    for text in ALL.into_iter().chain([FINAL_LUND]).chain(tables) {
        for _ in 0..fuzz_rounds(1000) {
            let scheme = random.pick(&[Scheme::Paper, Scheme::Inclusive]);
            for record in
                read(random.mutate(text), scheme).map_or(Vec::new(), |chunk| chunk.records)
            {
                let full = sample
                    .keep(0, &record.event, &record.context, record.skip)
                    .unwrap_or_else(FullWeight::from);
                assert!(
                    [full.a_ll, full.a_1, [full.u; 3]]
                        .as_flattened()
                        .iter()
                        .all(|weight| weight.is_finite())
                );
                weighed += usize::from(full.weight.status == 0);
            }
        }
    }
    assert!(
        weighed > 2000 && sample.asymmetry().a_ll[0].is_finite(),
        "{weighed}"
    );
}
