//! Polarization weights for unpolarized LEPTO and AROMA events, after the POLDIS paper of Bravar,
//! Kurek and Windmolders (1997).
//!
//! Fortran programs link the library and call POLINI, POLASYM and POLEND. The items here are the
//! reentrant interface, which touches no common block:
//!
//! ```
//! use poldis::{Event, Sample, Settings, Weigher};
//!
//! let mut settings = Settings::default();
//! settings.polarized_switch = 4; // GRSV-96 LO
//! let weigher = Weigher::new(&settings)?;
//!
//! let kinematics = Event { x: 0.2, y: 0.5, q2: 10.0, ..Event::default() };
//! let event = Event { nucleon: 1, process: 1, flavour: 2, ..kinematics };
//! let weight = weigher.weigh(&event);
//! assert_eq!(weight.a_ll, 0.6);
//!
//! let mut sample = Sample::new(&weigher);
//! sample.add(&event);
//! assert_eq!(sample.asymmetry().a_ll, weight.for_a_ll());
//! # Ok::<(), poldis::Error>(())
//! ```

#![deny(unsafe_code, missing_docs, clippy::undocumented_unsafe_blocks)]
// libpoldis lacks the command, and a wheel lacks the C and Fortran interfaces. Dead code shows in
// the build with all features.
#![cfg_attr(not(feature = "python"), allow(dead_code))]
#![cfg_attr(wheel, allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
#[cfg(not(wheel))]
#[allow(unsafe_code)]
mod ffi;
mod files;
mod generator;
#[cfg(not(wheel))]
mod legacy;
mod math;
mod memory;
mod physics;
#[cfg(test)]
mod physics_checks;
mod prediction;
#[cfg(feature = "cli")]
mod projection;
#[cfg(feature = "python")]
mod python;
mod quoting;
mod sample;
mod sets;
#[cfg(feature = "stored")]
mod stored;
#[cfg(test)]
mod testing;
mod weigher;

pub use error::{Error, ErrorKind};
pub use physics::event::Event;
pub use physics::weight::{FullWeight, Weight};
pub use sample::{Asymmetry, Combination, Sample, SingleSpin};
pub use weigher::{Options, Prediction, Predictor, Settings, Weigher};
