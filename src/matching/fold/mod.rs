//! The first stage, which turns text into the letters that every algorithm compares.

pub mod accents;
pub mod letters;
pub mod signs;
