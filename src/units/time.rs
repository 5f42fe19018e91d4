//! Integer simulated time, so that equal runs give equal instants.

use std::fmt;
use std::ops::{Add, AddAssign, Sub};

use super::{Unit, parse, show};

/// An instant or a duration in nanoseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(pub i64);

impl Time {
    pub const ZERO: Self = Self(0);
    pub const TICK: Self = Self(1);
    pub const NEVER: Self = Self(i64::MAX);
    /// The longest run: one year.
    pub const LONGEST: Self = Self::from_secs(365 * 86_400);

    pub const fn from_secs(seconds: i64) -> Self {
        Self(seconds * 1_000_000_000)
    }

    pub const fn from_millis(milliseconds: i64) -> Self {
        Self(milliseconds * 1_000_000)
    }

    /// The nearest nanosecond; saturates.
    pub fn seconds(seconds: f64) -> Self {
        Self((seconds * 1e9 + 0.5_f64.copysign(seconds)) as i64)
    }

    pub fn as_secs(self) -> f64 {
        self.0 as f64 / 1e9
    }

    /// Reads a time from zero to [`Self::LONGEST`].
    pub fn parse(text: &str) -> Result<Self, String> {
        let time = Self::seconds(parse(text, Unit::Second)?);
        if (Self::ZERO..=Self::LONGEST).contains(&time) {
            Ok(time)
        } else {
            Err(format!("'{}' is out of range; a time is from 0 s to 365 days", text.trim()))
        }
    }

    /// `h:mm:ss` with `decimals` digits of the second, cut rather than rounded like any clock.
    pub fn clock(self, decimals: usize) -> String {
        let (sign, ns) = (if self.0 < 0 { "−" } else { "" }, self.0.unsigned_abs());
        let whole = ns / 1_000_000_000;
        let mut text = format!("{sign}{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
        if decimals > 0 {
            text += &format!(".{:09}", ns % 1_000_000_000)[..=decimals.min(9)];
        }
        text
    }

    /// Text that [`Self::parse`] reads back to the same nanosecond, such as `1h30min` or `10min12.018s`.
    pub fn exact(self) -> String {
        const MINUTE: i64 = 60_000_000_000;
        if (1..1_000_000_000).contains(&self.0) {
            return super::exact(self.as_secs(), Unit::Second).replace(' ', "");
        }
        let (hours, minutes, rest) = (self.0 / (60 * MINUTE), self.0 / MINUTE % 60, self.0 % MINUTE);
        let mut text = String::new();
        if hours > 0 {
            text += &format!("{hours}h");
        }
        if minutes > 0 {
            text += &format!("{minutes}min");
        }
        if rest > 0 || text.is_empty() {
            text += &format!("{}s", Self(rest).as_secs());
        }
        text
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&show(self.as_secs(), Unit::Second))
    }
}

impl Add for Time {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Time {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Time {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_as_a_clock() {
        assert_eq!(Time::seconds(2467.0189).clock(0), "0:41:07");
        assert_eq!(Time::seconds(3612.0189).clock(3), "1:00:12.018");
        assert_eq!(Time::from_secs(5400).exact(), "1h30min");
    }

    proptest::proptest! {
        #[test]
        fn exact_text_reads_back(ns in 0..1_000_000_000_000_000_i64, scale in 0..15_u32) {
            let time = Time(ns / 10_i64.pow(scale));
            proptest::prop_assert_eq!(Time::parse(&time.exact()), Ok(time));
        }
    }
}
