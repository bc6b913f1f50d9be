//! Opens the results files of earlier releases. Version 1 becomes version 2, and that version 3.

pub mod version1;
pub mod version2;
