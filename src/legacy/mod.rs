//! What the 1997 interface means: POLINI, POLASYM, POLEND and the stand-ins, for any `Host`.
//!
//! Data flows one way: /LEPTOU/ → event → weight → sample → /POLDISU/.

pub mod blocks;
mod choice;
pub mod djangoh;
pub mod functions;
mod generation;
pub mod host;
pub mod link;
mod owner;
mod rate_grid;
mod review;
mod seed;
mod session;
mod stand_ins;
mod start;
mod store;
pub mod symbols;

pub use owner::Poldis;
pub use stand_ins::generator::fill_defaults;

#[cfg(test)]
mod tests;
