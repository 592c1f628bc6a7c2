//! Sets of positions in a key, one bit each, filled many letters at a time.

/// How many letters one comparison covers.
pub const LANE: usize = 16;
/// How many letters one word of a set covers. Keys are followed by this much readable memory.
pub const WORD: usize = 64;

/// The instructions that compare a word. A value is the proof that the processor has them.
pub trait Lanes: Copy {
    /// The bit of each byte of `bytes` that equals `value`.
    fn equal_word(self, bytes: &[u8; WORD], value: u8) -> u64;
}

/// The instructions that every processor of its kind has.
#[derive(Clone, Copy)]
pub struct Baseline;

impl Lanes for Baseline {
    #[inline(always)]
    fn equal_word(self, bytes: &[u8; WORD], value: u8) -> u64 {
        equal_word(bytes, value)
    }
}

/// AVX2, and the bit instructions that came with it.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub struct Avx2(());

#[cfg(target_arch = "x86_64")]
impl Avx2 {
    #[inline(always)]
    pub fn detect() -> Option<Self> {
        static HAS: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
            is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("lzcnt")
                && is_x86_feature_detected!("popcnt")
        });
        HAS.then_some(Self(()))
    }
}

#[cfg(target_arch = "x86_64")]
impl Lanes for Avx2 {
    #[inline(always)]
    fn equal_word(self, bytes: &[u8; WORD], value: u8) -> u64 {
        use std::arch::x86_64::*;
        // SAFETY: only `detect` makes a `Self`, and the two loads read exactly `bytes`.
        unsafe {
            let value = _mm256_set1_epi8(value as i8);
            let low = _mm256_loadu_si256(bytes.as_ptr().cast());
            let high = _mm256_loadu_si256(bytes[32..].as_ptr().cast());
            let low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(low, value)) as u32;
            let high = _mm256_movemask_epi8(_mm256_cmpeq_epi8(high, value)) as u32;
            u64::from(high) << 32 | u64::from(low)
        }
    }
}

/// As `equal`, for a whole word.
#[inline(always)]
pub fn equal_word(bytes: &[u8; WORD], value: u8) -> u64 {
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    // SAFETY: NEON is part of aarch64, and the load reads exactly `bytes`.
    unsafe {
        use std::arch::aarch64::*;
        // The load deals the letters out in turn, so each byte gathers the bits of four neighbours.
        let (uint8x16x4_t(a, b, c, d), value) = (vld4q_u8(bytes.as_ptr()), vdupq_n_u8(value));
        let low = vsriq_n_u8::<1>(vceqq_u8(b, value), vceqq_u8(a, value));
        let high = vsriq_n_u8::<1>(vceqq_u8(d, value), vceqq_u8(c, value));
        let four = vsriq_n_u8::<2>(high, low);
        let twice = vreinterpretq_u16_u8(vsriq_n_u8::<4>(four, four));
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(twice)))
    }
    #[cfg(not(all(target_arch = "aarch64", target_endian = "little")))]
    bytes.as_chunks().0.iter().rfold(0, |all, lane| all << LANE | u64::from(equal(lane, value)))
}

/// The positions in one word of a set, in order.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then_some(word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(position)
    })
}

/// Starts fetching the memory at `address`, which need not be valid.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch never faults.
    unsafe {
        use std::arch::x86_64::*;
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults, and changes nothing that a program can see.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}

/// Defines a function that calls `$generic` with the widest [`Lanes`] that the processor has, and
/// compiled for them. What that calls must be inlined to gain from it.
macro_rules! widest {
    ($visibility:vis fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? = $generic:ident) => {
        #[inline(never)]
        $visibility fn $name($($argument: $type),*) $(-> $result)? {
            #[cfg(target_arch = "x86_64")]
            if let Some(lanes) = $crate::matching::bits::Avx2::detect() {
                #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
                fn wide(lanes: $crate::matching::bits::Avx2, $($argument: $type),*) $(-> $result)? {
                    $generic(lanes, $($argument),*)
                }
                // SAFETY: the processor has those features.
                return unsafe { wide(lanes, $($argument),*) };
            }
            $generic($crate::matching::bits::Baseline, $($argument),*)
        }
    };
}
pub(super) use widest;

/// The bit of each byte of `lane` that equals `value`.
#[inline(always)]
fn equal(lane: &[u8; LANE], value: u8) -> u16 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE2 is part of x86-64, and the unaligned load reads exactly the bytes of `lane`.
    unsafe {
        use std::arch::x86_64::*;
        let bytes = _mm_loadu_si128(lane.as_ptr().cast());
        _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(value as i8))) as u16
    }
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    // SAFETY: NEON is part of aarch64, and the load reads exactly the bytes of `lane`.
    unsafe {
        use std::arch::aarch64::*;
        let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let bits = vandq_u8(vceqq_u8(vld1q_u8(lane.as_ptr()), vdupq_n_u8(value)), weights);
        vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8::<8>(bits, bits))))
    }
    #[cfg(not(any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_endian = "little")
    )))]
    lane.iter().rev().fold(0, |bits, byte| bits << 1 | u16::from(*byte == value))
}

/// Storage for a set, chosen by the key's length so that common keys stay in registers.
pub trait Words: AsRef<[u64]> + AsMut<[u64]> + Clone {
    fn zeroed(len: usize) -> Self;
}

impl<const N: usize> Words for [u64; N] {
    #[inline(always)]
    fn zeroed(_: usize) -> Self {
        [0; N]
    }
}

impl Words for Vec<u64> {
    fn zeroed(len: usize) -> Self {
        vec![0; len.div_ceil(64)]
    }
}

#[derive(Clone)]
pub struct Bits<W>(W);

impl<W: Words> Bits<W> {
    #[inline(always)]
    pub fn none(len: usize) -> Self {
        Self(W::zeroed(len))
    }

    /// The positions below `len`, out of the word that `from` gives for each word's first one.
    #[inline(always)]
    pub fn new(len: usize, from: impl Fn(usize) -> u64) -> Self {
        let mut bits = Self::none(len);
        for (word, start) in bits.0.as_mut().iter_mut().zip((0..).step_by(WORD)) {
            let beyond = WORD - len.saturating_sub(start).min(WORD);
            *word = from(start) & u64::MAX.unbounded_shr(beyond as u32);
        }
        bits
    }

    /// The positions below `len` whose byte equals `value`.
    #[inline(always)]
    pub fn matching(bytes: &[u8], len: usize, value: u8) -> Self {
        Self::new(len, |start| {
            let word = bytes.get(start..).and_then(<[u8]>::first_chunk::<WORD>);
            word.map_or(0, |word| match word.first_chunk() {
                Some(lane) if len <= LANE => equal(lane, value).into(),
                _ => equal_word(word, value),
            })
        })
    }

    #[inline(always)]
    fn zip(mut self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        for (word, other) in self.0.as_mut().iter_mut().zip(other.0.as_ref()) {
            *word = combine(*word, *other);
        }
        self
    }

    #[inline(always)]
    pub fn and(self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    pub fn or(self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    /// The positions right after those of the set.
    #[inline(always)]
    pub fn next(&self) -> Self {
        let (mut bits, mut carry) = (self.clone(), 0);
        for word in bits.0.as_mut() {
            (*word, carry) = (*word << 1 | carry, *word >> 63);
        }
        bits
    }

    /// Every position after the first of the set.
    #[inline(always)]
    pub fn later(&self) -> Self {
        let (mut bits, mut seen) = (self.clone(), 0);
        for word in bits.0.as_mut() {
            let later = seen | (*word ^ word.wrapping_neg());
            seen |= u64::from(*word != 0).wrapping_neg();
            *word = later;
        }
        bits
    }

    #[inline(always)]
    pub fn any(&self) -> bool {
        self.0.as_ref().iter().fold(0, |all, word| all | word) != 0
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.0.as_ref().iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn has(&self, position: usize) -> bool {
        self.0.as_ref().get(position / 64).is_some_and(|word| word >> (position % 64) & 1 == 1)
    }

    /// How many positions it has up to and with `position`.
    #[inline(always)]
    pub fn count_to(&self, position: usize) -> usize {
        let below = |(start, word): (usize, &u64)| {
            let beyond = (start + WORD - 1).saturating_sub(position);
            word.unbounded_shl(beyond.min(WORD) as u32).count_ones() as usize
        };
        (0..=position).step_by(WORD).zip(self.0.as_ref()).map(below).sum()
    }

    #[inline(always)]
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        let words = (0..).step_by(WORD).zip(self.0.as_ref());
        words.flat_map(|(start, word)| ones(*word).map(move |at| start + at))
    }
}
