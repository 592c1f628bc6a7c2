//! One comparison of 64 letters, as a function whose instructions can be counted.

#[allow(unused)]
#[path = "../../src/matching/bits.rs"]
mod bits;

#[unsafe(no_mangle)]
pub fn compare(bytes: &[u8; 64], value: u8) -> u64 {
    bits::equal_word(bytes, value)
}
