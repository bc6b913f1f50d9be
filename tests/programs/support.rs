//! Builds programs against `build/`, and runs them.

use crate::reference_data::skipped;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const STATIC: &str = "$B/lib/libpoldis.a -lpthread -ldl -lm";
pub const SHARED: &str = "-L$B/lib -lpoldis -Wl,-rpath,$B/lib";
pub const STAND_INS: &str = "$B/lib/libpoldis-gen.a $B/lib/libpoldis-pdflib.a";

/// Commands for `sources/driver.f90`.
pub const SMC_CUTS: &str =
    "&set cut(1)=0.003, cut(2)=0.7, cut(4)=0.9, cut(5)=1, cut(9)=15, lst(7)=0 /\n";
pub const LINIT: &str = "linit -13 190 0 1\n";
/// A sound Compton event, which is as sound with LST(24) = 1, 3 or 5.
pub const EVENT: &str = "&set lst(21)=0, lst(22)=1, lst(24)=2, lst(25)=2, x=0.03125, y=0.5, w2=100, q2=4, u=60, parl(28)=0.125, parl(29)=0.25, parl(30)=1 /\n";

/// The driver, built once. It has the stand-ins linked in, and floating-point traps on.
static DRIVER: LazyLock<PathBuf> = LazyLock::new(|| {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let lock = File::create(directory.join("make.lock")).unwrap();
    lock.lock().unwrap();
    let line = format!(
        "make -C \"$R\" all && gfortran -ffpe-trap=invalid,zero,overflow -I$B/include $S/driver.f90 {STAND_INS} {STATIC} -o new && mv new driver"
    );
    finish(&mut shell(directory, &line)).ok();
    directory.join("driver")
});

pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, Some(0), "{}\n{}", self.out, self.err);
        self
    }

    /// Asserts status 1, and a message that has all these words.
    #[track_caller]
    pub fn refused(self, words: &[&str]) -> Self {
        assert!(
            self.status == Some(1) && words.iter().all(|word| self.err.contains(word)),
            "{:?} {words:?}\n{}\n{}",
            self.status,
            self.out,
            self.err
        );
        self
    }

    /// Asserts success, and output that has all these words.
    #[track_caller]
    pub fn says(self, words: &[&str]) -> Self {
        assert!(
            words.iter().all(|word| self.out.contains(word)),
            "{words:?}\n{}\n{}",
            self.out,
            self.err
        );
        self.ok()
    }

    /// The numbers of each line that starts with `@`.
    pub fn rows(&self) -> Vec<Vec<f64>> {
        let numbers = |line: &str| {
            line.split_whitespace()
                .map(|word| word.parse().unwrap())
                .collect()
        };
        self.out
            .lines()
            .filter_map(|line| line.trim_start().strip_prefix('@'))
            .map(numbers)
            .collect()
    }

    /// The numbers of the first line that starts with `label`.
    #[track_caller]
    pub fn line(&self, label: &str) -> Vec<f64> {
        let rest = self
            .out
            .lines()
            .find_map(|line| line.trim_start().strip_prefix(label))
            .unwrap_or_else(|| panic!("no {label} in {}", self.out));
        rest.split_whitespace()
            .filter_map(|word| word.trim_end_matches('%').parse().ok())
            .collect()
    }
}

/// POLPAR(`first`..=`last`) in a row that the driver's `show` printed.
pub fn polpar(row: &[f64], first: usize, last: usize) -> &[f64] {
    &row[9 + first..=9 + last]
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    assert!(
        found.len() == expected.len()
            && found
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?} for {expected:?}"
    );
}

/// `$R` is the repository, `$B` its build directory and `$S` the tests' sources.
fn shell(directory: &Path, line: &str) -> Command {
    let mut command = Command::new("sh");
    command
        .args(["-c", line])
        .current_dir(directory)
        .stdin(Stdio::null());
    command
        .env("R", ROOT)
        .env("B", format!("{ROOT}/build"))
        .env("S", format!("{ROOT}/tests/programs/sources"));
    let ours = |name: &String| {
        ["POLDIS_", "LHAPDF_", "MAKE", "MFLAGS", "LEPTO_LIBS"]
            .iter()
            .any(|start| name.starts_with(start))
    };
    std::env::vars()
        .map(|(name, _)| name)
        .filter(ours)
        .for_each(|name| _ = command.env_remove(name));
    command
}

fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Run {
        status: output.status.code(),
        out,
        err,
    }
}

/// A directory to work in, with variables for all that runs there.
pub struct Desk {
    directory: tempfile::TempDir,
    variables: Vec<(String, PathBuf)>,
}

impl Desk {
    pub fn new() -> Self {
        Self {
            directory: tempfile::tempdir().unwrap(),
            variables: vec![("DRIVER".into(), DRIVER.clone())],
        }
    }

    pub fn with(mut self, name: &str, value: impl Into<PathBuf>) -> Self {
        self.variables.push((name.into(), value.into()));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn sh(&self, line: &str) -> Run {
        finish(shell(self.directory.path(), line).envs(self.variables.clone()))
    }

    /// Runs the driver on a script. `before` comes first on its command line.
    pub fn drive_after(&self, before: &str, script: &str) -> Run {
        self.write("script", script);
        self.sh(&format!("{before} \"$DRIVER\" <script"))
    }

    pub fn drive(&self, script: &str) -> Run {
        self.drive_after("", script)
    }

    pub fn poldis(&self, arguments: &str) -> Run {
        self.sh(&format!("\"$B/bin/poldis\" {arguments}"))
    }
}

/// Whether the machine has this tool, as `.ci/need` calls it. If not, says that a part is skipped.
pub fn has(tool: &str) -> bool {
    let check = format!("sh .ci/need --check {tool}");
    let is_here = finish(&mut shell(Path::new(ROOT), &check)).status == Some(0);
    if !is_here {
        skipped(&format!("the part that needs {tool}"));
    }
    is_here
}

/// The flag for each linker that the machine has.
pub fn linkers() -> Vec<String> {
    let others = ["gold", "lld"].into_iter().filter(|name| has(name));
    let names = ["bfd"].into_iter().chain(others);
    names.map(|name| format!("-fuse-ld={name}")).collect()
}

pub fn drive(script: &str) -> Run {
    Desk::new().drive(script)
}
