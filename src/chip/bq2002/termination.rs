//! Telling that the battery is full: from the voltage peak on the E and G, from ΔT/Δt on the D and T.

use super::{BAT, Mode, NEGATIVE_DELTA_V, PEAK_VOLTAGE, TS, VCC};
use crate::chip::sampler::{Fall, History, Sampler};
use crate::chip::{Cause, Figures, Inputs, Note, Test};
use crate::units::Time;

#[derive(Clone, Debug)]
pub struct Termination {
    sampler: Sampler,
    period_s: f64,
    window_s: f64,
    fall: Fall,
    method: Method,
}

#[derive(Clone, Debug)]
enum Method {
    Peak(Peak),
    Rate { limit_v: f64, ltf_share: Option<f64>, history: History<3> },
}

#[derive(Clone, Debug)]
struct Peak {
    pvd_v: f64,
    delta_v: f64,
    valid_v: (f64, f64),
    short_window_s: f64,
    highest_v: Option<f64>,
    /// Whether the latest sample was started by the chip's own clock.
    free_running: bool,
}

impl Peak {
    fn limit_v(&self, mode: &Mode) -> f64 {
        if mode.negative_delta_v { self.delta_v } else { self.pvd_v }
    }
}

impl Termination {
    pub fn new(figures: &Figures) -> Self {
        let method = match figures.find("chip.delta_t") {
            Some(limit_v) => Method::Rate { limit_v, ltf_share: figures.find("chip.v_ltf"), history: History::EMPTY },
            None => Method::Peak(Peak {
                pvd_v: figures.get("chip.pvd"),
                delta_v: figures.get("chip.delta_v"),
                valid_v: (figures.get("chip.v_det_min"), figures.get("chip.v_det_max")),
                short_window_s: figures.get("chip.window_short"),
                highest_v: None,
                free_running: true,
            }),
        };
        let (period_s, window_s) = (figures.get("chip.sample_period"), figures.get("chip.window"));
        Self { sampler: Sampler::default(), period_s, window_s, fall: Fall::default(), method }
    }

    /// Forgets every sample; sampling starts anew if `run`.
    pub fn restart(&mut self, run: bool, now: Time) {
        self.fall = Fall::default();
        match &mut self.method {
            Method::Peak(peak) => peak.highest_v = None,
            Method::Rate { history, .. } => *history = History::EMPTY,
        }
        self.sampler.stop();
        if run {
            self.sampler.schedule(now + Time::seconds(self.period_s));
        }
    }

    pub fn deadline(&self) -> Time {
        self.sampler.deadline()
    }

    /// `synchronized` says that a valid INH pulse has just ended.
    pub fn sense(&mut self, inputs: &Inputs, mode: &Mode, held_off: bool, synchronized: bool, notes: &mut Vec<Note>) {
        let (pin, interference) = match self.method {
            Method::Peak(_) => (BAT, &inputs.on_bat),
            Method::Rate { .. } => (TS, &inputs.on_ts),
        };
        if let Some(volts) = self.sampler.follow(inputs.now, inputs.pins[pin], interference) {
            notes.push(Note::Sample { pin, volts });
            self.judge(volts, inputs.pins[VCC], mode, held_off);
        }
        if !synchronized && !self.sampler.is_due(inputs.now) {
            return;
        }
        let Method::Peak(peak) = &mut self.method else {
            return self.sampler.open(inputs.now, self.window_s, 16, self.period_s);
        };
        if synchronized && peak.free_running && peak.highest_v.is_some() {
            let text = "INH pulses took over from free-running sampling without the reset that the datasheet asks for \
                        (INH high for more than 12 ms): the earlier samples are kept";
            notes.push(Note::Warning { id: "INH reset", text: text.into() });
        }
        peak.free_running = !synchronized;
        let (window_s, readings) = if mode.negative_delta_v { (peak.short_window_s, 16) } else { (self.window_s, 32) };
        self.sampler.open(
            inputs.now,
            window_s,
            readings,
            if synchronized { mode.sync_period_s } else { self.period_s },
        );
    }

    fn judge(&mut self, volts: f64, vcc: f64, mode: &Mode, held_off: bool) {
        self.fall = match &mut self.method {
            Method::Peak(peak) if held_off || volts <= peak.valid_v.0 || volts >= peak.valid_v.1 => Fall::default(),
            Method::Peak(peak) => {
                let highest_v = peak.highest_v.map_or(volts, |highest_v| highest_v.max(volts));
                peak.highest_v = Some(highest_v);
                Fall::new(highest_v, volts, peak.limit_v(mode))
            }
            Method::Rate { ltf_share: Some(share), history, .. } if volts >= *share * vcc => {
                *history = History::EMPTY;
                Fall::default()
            }
            Method::Rate { limit_v, history, .. } => history.push(volts, *limit_v),
        };
    }

    pub fn test(&self, mode: &Mode) -> (Cause, Test) {
        match &self.method {
            Method::Peak(peak) => {
                let (cause, what) = if mode.negative_delta_v {
                    (NEGATIVE_DELTA_V, "−ΔV")
                } else {
                    (PEAK_VOLTAGE, "fall from the peak")
                };
                (cause, self.fall.test(what, "BAT", "its peak of", peak.limit_v(mode)))
            }
            Method::Rate { limit_v, .. } => {
                (Cause::TEMPERATURE_RATE, self.fall.test("fall of TS", "TS", "its level three samples ago,", *limit_v))
            }
        }
    }
}
