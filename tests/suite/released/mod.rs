//! What a release offered, every later one keeps.

mod commands;
mod files;
mod library;
