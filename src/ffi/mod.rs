//! The boundary: the exports, the blocks' definitions, and the `unsafe` that both need. What the
//! calls mean is in `legacy` and `weigher`.

mod blocks;
mod calls;
mod combination;
mod float;
mod fortran;
mod grids;
mod guard;
#[cfg(all(test, feature = "header-check"))]
mod header_check;
mod host;
mod reentrant;
