//! Everything that is read from or written to disk.

pub mod cell;
pub mod disk;
pub mod export;
pub mod log;
pub mod parts_list;
pub mod presets;
pub mod replay;
pub mod scenario;
pub mod source;
pub mod text;

/// How many damaged files a test tries; `FUZZ_ROUNDS` makes it a longer hunt.
#[cfg(test)]
fn fuzz_rounds(usual: usize) -> usize {
    std::env::var("FUZZ_ROUNDS").ok().and_then(|text| text.parse().ok()).unwrap_or(usual)
}
