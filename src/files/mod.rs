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
