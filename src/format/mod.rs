//! The formats that nets, runs and answers are read from and written in.

pub mod chart;
mod claim;
pub mod coloured;
mod contents;
pub mod document;
pub mod dot;
pub mod export;
mod figure;
pub mod goal;
mod items;
pub mod json;
pub mod lp;
mod namer;
mod picture;
pub mod question;
pub mod recovery;
pub mod rule;
pub mod scenario;
mod side;
mod simulator;
pub mod slides;
pub mod specimen;
pub mod syntax;
mod tex;
pub mod toml;
mod web;
mod xml;
