//! The authors' files, as users have them. Files in their formats are made from the built-in
//! sets, so that these tests need none of the real ones.

use super::{polarized, unpolarized};
use crate::error::Result;
use crate::physics::flavours::{Flavours, Partons};
use crate::sets::catalog::{self, PolarizedSet};
use crate::sets::paper::grid::{Family, Nodes};
use crate::sets::paper::mrs;
use crate::testing::{Random, fuzz_rounds, shared, shared_table};
use std::sync::LazyLock;

/// Fortran's 1PE10.3.
fn e_format(v: f64) -> String {
    let text = format!("{v:.3e}");
    let (mantissa, exponent) = text.split_once('e').unwrap();
    format!("{mantissa:>6}E{:+03}", exponent.parse::<i32>().unwrap())
}

type Files = Vec<(String, Vec<u8>)>;

/// Each file's text, given its rows and the number that it must start with.
fn files(
    names: &[(&str, f64)],
    format: fn(f64) -> String,
    rows: impl Fn(usize) -> Vec<Vec<f64>>,
) -> Files {
    let file = |(subset, &(name, first)): (usize, &(&str, f64))| {
        let mut rows = rows(subset);
        rows[0][0] = first;
        let text: String = rows
            .into_iter()
            .map(|row| row.into_iter().map(format).collect::<String>() + "\n")
            .collect();
        (name.to_owned(), text.into_bytes())
    };
    names.iter().enumerate().map(file).collect()
}

static GS: LazyLock<Files> = LazyLock::new(|| {
    let (set, nodes) = (polarized(2, &[]), Nodes::of(Family::Gs));
    let names = [
        ("polparA.dat", 1.540736878),
        ("polparB.dat", 1.465422369),
        ("polparC.dat", 1.47047755),
    ];
    files(
        &names,
        |v| format!("{v:14.9}"),
        |subset| {
            let row = |k: usize| {
                let p = Partons::from(set.grid.xdf(nodes.x[k % 151], nodes.q2[k / 151])[subset]);
                let [uv, dv, sea, _, s, g] =
                    nodes.reduce(k % 151, [p.uv, p.dv, p.ubar, p.dbar, p.s, p.g]);
                vec![uv, dv, g, sea, s]
            };
            (0..3020).map(row).collect()
        },
    )
});

static GRSV: LazyLock<Files> = LazyLock::new(|| {
    let (set, nodes) = (polarized(4, &[]), Nodes::of(Family::Grsv));
    files(
        &[("STDLO.GRID", 1.731e-3), ("VALLO.GRID", 1.846e-3)],
        e_format,
        |subset| {
            let row =
                |k: usize| Partons::from(set.grid.xdf(nodes.x[k / 21], nodes.q2[k % 21])[subset]);
            (0..861)
                .map(row)
                .map(|p| vec![p.uv, p.dv, p.ubar, p.s, p.g])
                .collect()
        },
    )
});

static MRS: LazyLock<Files> = LazyLock::new(|| {
    let (set, xs, q2s) = (unpolarized(3039, &[]), mrs::x_nodes(), mrs::q2_nodes());
    files(
        &[("MRSa1.dat", 0.00341)],
        |v| format!("{v:10.5}"),
        |_| {
            let row = |k: usize| Partons::from(set.xf(xs[k / 19], q2s[k % 19]));
            (0..874)
                .map(row)
                .map(|p| vec![p.uv, p.dv, p.g, p.ubar, p.c, p.b, p.s, p.dbar])
                .collect()
        },
    )
});

/// Reads `files` as the set with this POLLST(1) or PDFLIB code, and returns some of its values.
fn read(set: i32, files: &Files) -> Result<Vec<Flavours>> {
    let directory = tempfile::tempdir().unwrap();
    files
        .iter()
        .for_each(|(name, bytes)| std::fs::write(directory.path().join(name), bytes).unwrap());
    let directories = ["no such directory".into(), directory.path().into()];
    let points = [(2e-4, 0.55), (0.013, 1.3), (0.37, 22.0), (0.93, 9e3)];
    let (identity, values) = match catalog::unpolarized(set, &directories)? {
        Some(set) => (
            set.identity.clone(),
            points.map(|(x, q2)| set.xf(x, q2)).into(),
        ),
        None => PolarizedSet::of_switch(set, &directories).map(|set| {
            (
                set.identity,
                points.iter().flat_map(|p| set.grid.xdf(p.0, p.1)).collect(),
            )
        })?,
    };
    // These are not the published numbers, and the reader must say so.
    assert!(identity.place.is_some() && identity.caveats[0].contains("DIFFERS"));
    Ok(values)
}

fn sets() -> [(i32, &'static Files); 3] {
    [(2, &GS), (4, &GRSV), (3039, &MRS)]
}

/// The files, with the last one edited.
fn edited(files: &Files, edit: impl FnOnce(&str) -> Vec<u8>) -> Files {
    let mut files = files.clone();
    let last = files.last_mut().unwrap();
    last.1 = edit(std::str::from_utf8(&last.1).unwrap());
    files
}

#[test]
fn files_as_users_save_them_give_the_same_numbers() {
    let edits: [fn(&str) -> Vec<u8>; 9] = [
        |t| t.replace('\n', "\r\n").into(),
        |t| t.replace('\n', "\r").into(),
        |t| format!("\u{feff}{t}").into(),
        |t| {
            format!("\u{feff}{t}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |t| (t.replace('\n', "  \t\n") + "\n \n").into(),
        |t| t.trim_end().into(),
        |t| t.replace('E', "D").into(),
        |t| {
            t.replace("  ", " ")
                .replace("  ", " ")
                .replace("  ", " ")
                .replace(" -", "-")
                .into()
        },
        |t| t.replace(" 0.", "  .").replace("-0.", " -.").into(),
    ];
    for (set, files) in sets() {
        let clean = read(set, files).unwrap();
        for (k, edit) in edits.into_iter().enumerate() {
            assert_eq!(
                read(set, &edited(files, edit)).unwrap(),
                clean,
                "set {set}, edit {k}"
            );
        }
        for case in [str::to_lowercase, str::to_uppercase] {
            assert_eq!(
                read(
                    set,
                    &files
                        .iter()
                        .map(|(name, bytes)| (case(name), bytes.clone()))
                        .collect()
                )
                .unwrap(),
                clean
            );
        }
    }
}

#[test]
fn the_later_grsv_release_gives_the_same_numbers() {
    let mut later = edited(&GRSV, |text| {
        // Q² = 0.5 and 0.6 follow the first node, 1.25 the third and 2 the fourth.
        let added = |k: usize| [2, 0, 1, 1].get(k % 21).map_or(0, |&count| count);
        let line = |(k, line)| {
            format!(
                "{line} 1.000E-01-2.000E-01 3.000E-01\n{}",
                (" 9.000E+00".repeat(8) + "\n").repeat(added(k))
            )
        };
        text.lines()
            .enumerate()
            .map(line)
            .collect::<String>()
            .into()
    });
    assert_eq!(read(4, &later).unwrap(), read(4, &GRSV).unwrap());
    later[1].0 = "VALLOA1.GRID".into();
    assert_eq!(read(4, &later).unwrap(), read(4, &GRSV).unwrap());
}

#[test]
fn damaged_files_are_refused_by_name_and_line() {
    type Edit = fn(&mut Vec<String>);
    let edits: [(Edit, &str); 9] = [
        (Vec::clear, "line 1: the file is empty"),
        (|lines| lines.truncate(400), "line 400: the file ends here"),
        (
            |lines| lines[99] = lines[99].replacen('.', "x", 1),
            "line 100: ",
        ),
        (
            |lines| lines[99] = lines[99].replacen('.', "", 1),
            "line 100: ",
        ),
        (|lines| lines[99] += " NaN", "line 100: \"NaN\""),
        (|lines| lines[99].truncate(30), "line 100: "),
        (|lines| lines.push(lines[5].clone()), "has only"),
        (
            |lines| _ = lines.last_mut().unwrap().pop(),
            "in the middle of a number",
        ),
        (|lines| lines.swap(0, 300), "line 1: "),
    ];
    for (set, files) in sets() {
        for (edit, expected) in edits {
            let damaged = edited(files, |text| {
                let mut lines = text.lines().map(String::from).collect();
                edit(&mut lines);
                lines.join("\n").into()
            });
            let error = read(set, &damaged).unwrap_err().to_string();
            assert!(
                error.contains(&files[files.len() - 1].0) && error.contains(expected),
                "{error}"
            );
        }
    }
}

#[test]
fn wrong_missing_and_oversized_files_are_refused() {
    let refusal = |set, files: Files| read(set, &files).unwrap_err().to_string();
    assert!(refusal(2, edited(&GS, |_| GS[1].1.clone())).contains("it is polparB.dat"));
    assert!(refusal(4, edited(&GRSV, |_| GRSV[0].1.clone())).contains("it is STDLO.GRID"));
    assert!(refusal(4, edited(&GRSV, |_| MRS[0].1.clone())).contains("VALLO.GRID, line"));
    assert!(refusal(2, GS[..2].to_vec()).contains("but not polparC.dat"));
    assert!(
        refusal(2, edited(&GS, |_| vec![b' '; 9 << 20]))
            .contains("the limit for such a file is 8 MiB")
    );
}

#[test]
fn fuzzed_files_are_refused_or_finite() {
    let mut random = Random::new(7);
    for (set, files) in sets() {
        for _ in 0..fuzz_rounds(100) {
            match read(set, &edited(files, |text| random.mutate(text).into())) {
                Ok(values) => assert!(values.iter().flat_map(|f| f.0).all(f64::is_finite)),
                Err(error) => assert!(error.to_string().contains(", line "), "{error}"),
            }
        }
    }
}

#[test]
fn the_unweighted_polpar_a_is_recognised() {
    let (Some(grids), Some(variant)) = (
        shared("grids"),
        shared("grids/variants/polparA_unscaled.dat"),
    ) else {
        return;
    };
    let directory = tempfile::tempdir().unwrap();
    std::fs::copy(variant, directory.path().join("polparA.dat")).unwrap();
    let (plain, weighted) = (
        polarized(2, &[directory.path().into(), grids.clone()]),
        polarized(2, &[grids]),
    );
    assert!(
        plain.identity.caveats.is_empty()
            && plain.identity.fingerprint != weighted.identity.fingerprint
    );
    let rows = shared_table("expected/densities/gs96_lo_a.txt").unwrap();
    for column in [2, 7] {
        let peak = rows
            .iter()
            .map(|row| row.numbers[column].abs())
            .fold(0.0, f64::max);
        for row in &rows {
            let p = Partons::from(plain.grid.xdf(row.numbers[0], row.numbers[1])[0]);
            assert!(
                (if column == 2 { p.uv } else { p.g } - row.numbers[column]).abs() < 0.0025 * peak
            );
        }
    }
}
