//! All the tests but the doc test, in one binary so that they link once.

#![allow(clippy::unwrap_used)]

mod support;

mod analyse;
mod architecture;
mod causes;
mod cli;
mod collective;
mod cues;
mod departures;
mod dependence;
mod diagram;
mod docs;
mod encodings;
mod endless;
mod engine;
mod errors;
mod exports;
mod facts;
mod formulas;
mod hunt;
mod keys;
mod laws;
mod limits;
mod map;
mod mutations;
mod outcomes;
mod own;
mod paper;
mod properties;
mod reach;
mod released;
mod rules;
mod saving;
mod screen;
mod simulators;
mod slides;
mod starters;
mod stopping;
mod suggestions;
mod terminal;
mod types;
mod verdict;
mod verify;
mod workbench;
