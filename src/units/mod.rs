//! Simulated time, quantities as engineers type and read them, and preferred values.

mod format;
mod parse;
mod series;
mod suggest;
mod time;

pub use format::{digits, exact, show};
pub use parse::parse;
pub use series::Series;
pub use suggest::unknown_name;
pub use time::Time;

/// The unit of a quantity. Values are always held in it, without a prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Volt,
    Ampere,
    Ohm,
    Farad,
    Henry,
    Second,
    Hertz,
    Watt,
    AmpereHour,
    Celsius,
    /// A share of one, read and shown as a percentage.
    Fraction,
    /// A plain number.
    None,
    /// A compound unit such as "°C/W", which takes no prefix.
    Other(&'static str),
}

impl Unit {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Volt => "V",
            Self::Ampere => "A",
            Self::Ohm => "Ω",
            Self::Farad => "F",
            Self::Henry => "H",
            Self::Second => "s",
            Self::Hertz => "Hz",
            Self::Watt => "W",
            Self::AmpereHour => "Ah",
            Self::Celsius => "°C",
            Self::Fraction | Self::None => "",
            Self::Other(symbol) => symbol,
        }
    }

    fn takes_prefix(self) -> bool {
        !matches!(self, Self::Celsius | Self::Fraction | Self::None | Self::Other(_))
    }
}

/// Linear interpolation in a table sorted by its first column; the end segments continue outwards.
pub fn interpolate(table: &[(f64, f64)], x: f64) -> f64 {
    match table {
        [] => 0.0,
        [(_, only)] => *only,
        _ => {
            let upper = table.partition_point(|row| row.0 < x).clamp(1, table.len() - 1);
            let ((x0, y0), (x1, y1)) = (table[upper - 1], table[upper]);
            if x1 == x0 { y1 } else { y0 + (y1 - y0) * (x - x0) / (x1 - x0) }
        }
    }
}
