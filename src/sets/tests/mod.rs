mod built_in;
mod files;
mod parameter_files;

use super::catalog::{self, PolarizedSet};
use super::unpolarized::Unpolarized;
use std::path::PathBuf;

fn polarized(switch: i32, directories: &[PathBuf]) -> PolarizedSet {
    PolarizedSet::of_switch(switch, directories).unwrap()
}

fn unpolarized(code: i32, directories: &[PathBuf]) -> Unpolarized {
    catalog::unpolarized(code, directories).unwrap().unwrap()
}
