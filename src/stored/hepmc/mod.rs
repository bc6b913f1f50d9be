//! HepMC events: their plain content in `event`, its meaning in `beams`, `meaning` and `converted`, and the
//! two ASCII layouts in `ascii3` and `ascii2`, which `listing` feeds and which share `ascii`.

mod ascii;
mod ascii2;
mod ascii3;
mod beams;
mod converted;
mod event;
pub(super) mod listing;
mod meaning;
mod run_info;

// Only the Python package and the tests build events outside this module.
#[cfg_attr(not(feature = "python"), allow(unused_imports))]
pub use event::{GenEvent, Particle};
pub use run_info::RunInfo;
