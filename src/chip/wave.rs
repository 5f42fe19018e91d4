//! A signal as a slow mean plus fast detail that is described, not stored.

use std::f64::consts::TAU;

use crate::units::Time;

/// Pulses of `width` that start at `origin` and in every `period` after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Train {
    pub origin: Time,
    pub width: Time,
    pub period: Time,
}

impl Train {
    pub fn new(origin: Time, width_s: f64, period_s: f64) -> Self {
        let period = Time::seconds(period_s).max(Time::TICK);
        Self { origin, width: Time::seconds(width_s).clamp(Time::TICK, period), period }
    }

    pub fn duty(self) -> f64 {
        self.width.0 as f64 / self.period.0 as f64
    }

    /// How far into its period the train is at `t`.
    pub fn phase(self, t: Time) -> Time {
        Time((t - self.origin).0.rem_euclid(self.period.0))
    }

    pub fn is_on(self, t: Time) -> bool {
        self.phase(t) < self.width
    }

    /// The first edge after `t`.
    pub fn next_edge(self, t: Time) -> Time {
        t - self.phase(t) + if self.is_on(t) { self.width } else { self.period }
    }
}

/// Fast detail with a mean of zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shape {
    #[default]
    Flat,
    /// The signal is higher by `swing` during each pulse than between them.
    Pulses { train: Train, swing: f64 },
    /// It falls by `swing` over each period and jumps back.
    Sawtooth { train: Train, swing: f64 },
}

/// Seeded noise and mains hum: a function of time alone, so every run sees the same.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interference {
    pub noise_rms_v: f64,
    pub hum_peak_v: f64,
    pub mains_hz: f64,
    pub seed: u64,
}

impl Interference {
    /// Noise takes a new value this often; shorter than the spacing of a chip's readings, so they are independent.
    pub const NOISE_HOLD: Time = Time(500_000);

    pub fn is_quiet(&self) -> bool {
        self.noise_rms_v == 0.0 && self.hum_peak_v == 0.0
    }

    pub fn at(&self, t: Time) -> f64 {
        if self.is_quiet() {
            return 0.0;
        }
        // SplitMix64 of the slot number. It is fixed here because saved runs must replay to the same events for ever.
        let slot = t.0.div_euclid(Self::NOISE_HOLD.0) as u64;
        let mut bits = (slot ^ self.seed.wrapping_mul(0xd6e8_feb8_6659_fd93)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^= bits >> 31;
        // Four uniform numbers sum to a near-Gaussian one with a variance of 1/3.
        let sum: f64 = (0..4).map(|part| f64::from((bits >> (16 * part)) as u16) / 65_535.0 - 0.5).sum();
        self.noise_rms_v * 3_f64.sqrt() * sum + self.hum_peak_v * (TAU * (self.mains_hz * t.as_secs()).fract()).sin()
    }

    /// The largest excursion either way.
    pub fn peak(&self) -> f64 {
        self.noise_rms_v * 2.0 * 3_f64.sqrt() + self.hum_peak_v
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ripple {
    pub shape: Shape,
    pub interference: Interference,
}

impl Ripple {
    #[inline]
    pub fn is_flat(&self) -> bool {
        matches!(self.shape, Shape::Flat) && self.interference.is_quiet()
    }

    /// The distance from the mean at `t`.
    pub fn at(&self, t: Time) -> f64 {
        self.interference.at(t)
            + match self.shape {
                Shape::Flat => 0.0,
                Shape::Pulses { train, swing } => swing * (f64::from(train.is_on(t)) - train.duty()),
                Shape::Sawtooth { train, swing } => swing * (0.5 - train.phase(t).0 as f64 / train.period.0 as f64),
            }
    }

    /// The lowest and highest distance from the mean.
    pub fn envelope(&self) -> (f64, f64) {
        let (a, b) = match self.shape {
            Shape::Flat => (0.0, 0.0),
            Shape::Pulses { train, swing } => (-swing * train.duty(), swing * (1.0 - train.duty())),
            Shape::Sawtooth { swing, .. } => (-swing / 2.0, swing / 2.0),
        };
        (a.min(b) - self.interference.peak(), a.max(b) + self.interference.peak())
    }
}

/// A signal at one instant. A logic level is 0 for low and 1 for high or high-Z.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    pub mean: f64,
    pub ripple: Ripple,
}

impl Reading {
    pub fn steady(mean: f64) -> Self {
        Self { mean, ripple: Ripple::default() }
    }

    pub fn logic(high: bool) -> Self {
        Self::steady(high.into())
    }

    pub fn shaped(mean: f64, shape: Shape) -> Self {
        Self { mean, ripple: Ripple { shape, ..Ripple::default() } }
    }

    /// At `rest` between the pulses and at `active` during them.
    pub fn pulsed(train: Train, rest: f64, active: f64) -> Self {
        let swing = active - rest;
        Self::shaped(rest + swing * train.duty(), Shape::Pulses { train, swing })
    }

    /// An open-drain LED pin that is low for half of each period.
    pub fn flashing(origin: Time, period_s: f64) -> Self {
        Self::pulsed(Train::new(origin, period_s / 2.0, period_s), 1.0, 0.0)
    }

    /// Its pulse train and the level during the pulses.
    pub fn pulses(&self) -> Option<(Train, f64)> {
        match self.ripple.shape {
            Shape::Pulses { train, swing } => Some((train, self.mean + swing * (1.0 - train.duty()))),
            Shape::Flat | Shape::Sawtooth { .. } => None,
        }
    }

    pub fn at(&self, t: Time) -> f64 {
        self.mean + self.ripple.at(t)
    }
}
