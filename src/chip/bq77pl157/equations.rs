//! The CD capacitor's currents and the delays that follow from them, shared by the chip and the calculators.

use std::ops::Range;

use crate::chip::Figures;

#[derive(Clone, Copy, Debug)]
pub struct Delays {
    pub trip_v: f64,
    pub clamp_v: f64,
    /// I_CH1, towards a trip by the device's own cells.
    pub timing_a: f64,
    /// I_CHLV, towards a trip through LVIN.
    pub stack_a: f64,
    /// I_CH2, from the trip up to the clamp.
    pub tripped_a: f64,
    /// I_DS1, towards recovery.
    pub recovery_a: f64,
    /// I_DS2, for a reset or a release through LVIN.
    pub reset_a: f64,
    pub latency_s: f64,
}

impl Delays {
    pub fn new(figures: &Figures) -> Self {
        Self {
            trip_v: figures.get("chip.v_cd_trip"),
            clamp_v: figures.get("chip.v_cd_clamp"),
            timing_a: figures.get("chip.i_ch1"),
            stack_a: figures.get("chip.i_ch1") * figures.get("chip.stack_ratio"),
            tripped_a: figures.get("chip.i_ch2"),
            recovery_a: figures.get("chip.i_ds1"),
            reset_a: figures.get("chip.i_ds2"),
            latency_s: figures.get("chip.latency"),
        }
    }

    pub fn t_delay_s(&self, c_cd_f: f64) -> f64 {
        self.trip_v * c_cd_f / self.timing_a
    }

    pub fn t_recovery_s(&self, c_cd_f: f64) -> f64 {
        (self.clamp_v - self.trip_v) * c_cd_f / self.recovery_a
    }

    /// For each lower device, without the latency.
    pub fn t_stack_s(&self, c_cd_f: f64) -> f64 {
        self.trip_v * c_cd_f / self.stack_a
    }

    /// For each lower device, without the latency.
    pub fn t_release_s(&self, c_cd_f: f64) -> f64 {
        (self.clamp_v - self.trip_v) * c_cd_f / self.reset_a
    }
}

/// The cells of each device, lowest first: as few devices as will do, as evenly as possible, extra cells low.
pub fn split(cells: usize) -> impl Iterator<Item = Range<usize>> {
    let devices = cells.div_ceil(6).max(1);
    let start = move |device: usize| device * (cells / devices) + device.min(cells % devices);
    (0..devices).map(move |device| start(device)..start(device + 1))
}
