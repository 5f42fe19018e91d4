//! How a run is shown. None of it changes the run.

use crate::trace::Span;
use crate::units::{self, Time, Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speed {
    /// Simulated seconds for each real one.
    Times(f64),
    Fastest,
}

impl Speed {
    pub const RANGE: (f64, f64) = (0.001, 100_000.0);

    pub fn parse(text: &str) -> Result<Self, String> {
        if text.trim().eq_ignore_ascii_case("max") {
            return Ok(Self::Fastest);
        }
        let factor = units::parse(text.trim().trim_end_matches(['x', 'X', '×']), Unit::None).ok();
        let factor = factor.filter(|factor| (Self::RANGE.0..=Self::RANGE.1).contains(factor));
        factor.map(Self::Times).ok_or_else(|| format!("speed: '{}' is not 0.001 to 100000, or max", text.trim()))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lane {
    pub signal: &'static str,
    /// Relative to the usual height for its kind of signal.
    pub height: f32,
}

impl Lane {
    pub const HEIGHTS: (f32, f32) = (0.3, 8.0);
}

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub speed: Speed,
    /// Empty for the bench's usual lanes.
    pub lanes: Vec<Lane>,
    /// The time on screen; `None` for the whole run.
    pub span: Option<Span>,
    pub cursors: Option<[Time; 2]>,
    /// How far the run had got when it was saved.
    pub position: Option<Time>,
}

impl Default for View {
    fn default() -> Self {
        Self { speed: Speed::Times(1.0), lanes: Vec::new(), span: None, cursors: None, position: None }
    }
}
