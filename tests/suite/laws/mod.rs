//! The laws of reversing.

mod command;
mod plain;
mod screen;
mod second_opinion;
