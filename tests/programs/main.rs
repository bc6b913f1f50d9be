//! Tests of the built libraries and command, used as a user would: compiled against, linked and run.

mod command;
mod densities;
mod examples;
mod failures;
mod finding_sets;
mod htcondor;
mod installing;
mod linking;
mod merging;
mod modern;
mod plots;
mod real_lepto;
#[path = "../support/reference_data.rs"]
mod reference_data;
mod support;
mod tables;
mod weights;
