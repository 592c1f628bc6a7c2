//! The C side of the text view's seven virtual methods.

crate::source::slots::slots!();
