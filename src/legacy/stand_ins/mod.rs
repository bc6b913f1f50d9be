//! What `libpoldis-gen.a` and `libpoldis-pdflib.a` do.

pub mod generator;
pub mod pdflib;
