//! The second stage, which keeps the folded keys of a list in a form that is quick to sweep.

pub mod chunk;
pub mod index;
pub mod key;
mod keywords;
mod packer;
pub mod planes;
