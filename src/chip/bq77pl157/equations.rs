//! The CD capacitor's currents and the delays that follow from them, shared by the chip and the calculators.

use std::ops::Range;

use crate::chip::{Figures, Spec};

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

/// The delay that the table lists for [`TABLE_C_CD_F`], which is longer than its own current gives.
pub const TABLE_DELAY_S: Spec = Spec::new(1.0, 1.5, 2.0);
pub const TABLE_C_CD_F: f64 = 220e-9;

/// The recommended filters on the cell inputs and on VDD.
pub const R_FILTER_MAX_OHM: f64 = 1e3;
pub const C_IN_RANGE_F: (f64, f64) = (10e-9, 100e-9);
pub const C_VDD_F: f64 = 100e-9;
/// The most that flows into the top cell input, into any other, and into VDD.
pub const I_TOP_INPUT_MAX_A: f64 = 1.5e-6;
pub const I_INPUT_MAX_A: f64 = 0.2e-6;
pub const I_DD_MAX_A: f64 = 3.5e-6;
