//! Everything that is read from or written to disk.

pub mod disk;
pub mod log;
pub mod text;
