//! The last stage, which collects the hits of each chunk and puts them in order.

pub mod block;
pub mod ranking;
pub mod scan;
