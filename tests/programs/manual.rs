//! The README and the manual: their links lead somewhere, and the first pages run as they stand.

use crate::reference_data::shared;
use crate::support::*;
use std::fs;
use std::path::{Path, PathBuf};

/// The anchor that a heading gets on the usual git hosts.
fn anchor(heading: &str) -> String {
    let kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
    let words: String = heading
        .trim_start_matches(['#', ' '])
        .chars()
        .filter(kept)
        .collect();
    words.to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    let listed = Desk::new().sh("cd \"$R\" && find *.md data docs examples src tests -name '*.md'");
    let mut links = 0;
    for page in listed
        .ok()
        .out
        .lines()
        .map(|name| Path::new(ROOT).join(name))
    {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap());
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let has_heading = || {
                let text = fs::read_to_string(&path).unwrap();
                text.lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            assert!(
                path.exists() && (heading.is_empty() || has_heading()),
                "{}: {target}",
                page.display()
            );
            links += 1;
        }
    }
    assert!(links > 100);
}

/// The language and the content of each block of code on a page.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(Path::new(ROOT).join(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    let split = fenced.map(|block| block.split_once('\n').unwrap());
    split
        .map(|(language, code)| (language.into(), code.into()))
        .collect()
}

/// The words of a line. Unless it must be `exact`, its numbers are left out.
fn words(line: &str, exact: bool) -> Vec<&str> {
    let counts = |word: &&str| exact || word.parse::<f64>().is_err();
    line.split_whitespace().filter(counts).collect()
}

/// Stands in for the download of a set.
const DOWNLOAD: &str = r#"curl() { tar czh -C ~/sets "$(basename "$2" .tar.gz)"; }"#;

/// Runs a page's commands in one shell, and finds the lines that it shows in what they print.
fn follow(desk: &Desk, page: &str) {
    let mut script = format!("set -e; cd source; {DOWNLOAD}\n");
    // Each line that is shown, and whether its numbers are the same on every machine.
    let mut shown = Vec::new();
    for (language, code) in blocks(page) {
        match language.as_str() {
            "sh" if code.contains("curl") && !desk.path("sets").exists() => {}
            // The tests cannot run themselves, so make only says what it would do.
            "sh" => script += &code.replace("make test", "make -n test"),
            "python" => script += &format!("python - <<'END'\n{code}END\n"),
            "fortran" => script += &format!("cat >prog.f <<'END_OF_FILE'\n{code}END_OF_FILE\n"),
            "text" => {
                let lines = code
                    .lines()
                    .filter(|line| !["", "..."].contains(&line.trim()));
                shown.extend(lines.map(|line| (line.to_owned(), !script.contains("pythia"))));
            }
            other => panic!("{page} has a block of {other:?}"),
        }
    }
    desk.write("script", script);
    let printed = desk.sh("sh script 2>&1").ok().out;
    assert!(shown.len() > 3);
    for (line, exact) in shown {
        let is_it = |own: &str| words(own, exact) == words(&line, exact);
        assert!(
            printed.lines().any(is_it),
            "{page} shows\n{line}\nwhich is not in\n{printed}"
        );
    }
}

#[test]
#[ignore = "it builds everything again, and runs Pythia 8"]
fn the_readme_and_the_tutorial_run_on_a_fresh_tarball() {
    let home = PathBuf::from(std::env::var_os("HOME").unwrap_or_default());
    let kept =
        |name: &str, usual: &str| std::env::var_os(name).map_or(home.join(usual), PathBuf::from);
    let desk = Desk::new();
    let own_home = desk.path("");
    // The pages install into the home directory, so they get one of their own.
    let desk = desk
        .with("CARGO_HOME", kept("CARGO_HOME", ".cargo"))
        .with("RUSTUP_HOME", kept("RUSTUP_HOME", ".rustup"))
        .with(
            "CARGO_TARGET_DIR",
            concat!(env!("CARGO_TARGET_TMPDIR"), "/manual"),
        )
        .with("HOME", own_home);
    let link = |from: PathBuf, name| std::os::unix::fs::symlink(from, desk.path(name)).unwrap();
    for settings in [".config", ".pip", ".pyenv"]
        .into_iter()
        .filter(|name| home.join(name).exists())
    {
        link(home.join(settings), settings);
    }
    if let Some(sets) = shared("lhapdf") {
        fs::create_dir(desk.path("sets")).unwrap();
        link(sets.join("NNPDFpol11_100"), "sets/NNPDFpol11_100");
        // The reference data lack the true partner.
        link(
            sets.join("JAM20-SIDIS_PDF_proton_nlo"),
            "sets/NNPDF23_nlo_as_0119",
        );
    }
    let name = concat!("poldis-", env!("CARGO_PKG_VERSION"));
    desk.sh(&format!(
        "make -C \"$R\" dist && tar xf $B/{name}.tar.gz && mv {name} source"
    ))
    .ok();
    follow(&desk, "README.md");
    follow(&desk, "docs/tutorial.md");
}
