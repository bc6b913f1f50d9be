//! Tests of the built libraries and command, used as a user would: compiled against, linked and run.

mod biases;
mod choices;
mod columns;
mod combining;
mod command;
mod densities;
mod examples;
mod failures;
mod finding_sets;
mod hosts;
mod htcondor;
mod installing;
mod interrupts;
mod linking;
mod manual;
mod merging;
mod modern;
mod plots;
mod predictions;
mod projecting;
mod real_lepto;
#[path = "../support/reference_data.rs"]
mod reference_data;
mod schemes;
mod stored_events;
mod support;
mod tables;
mod weak;
mod weights;
