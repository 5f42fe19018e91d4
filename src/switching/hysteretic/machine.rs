//! The bq2000T's current loop: comparator, delay, switch, diode, inductor and sense filter.
//!
//! Voltages are measured from VSS, the battery's negative end, so charge current drives SNS below zero.

use crate::circuit::hysteretic::HystereticBuck;
use crate::switching::linear::Circuit;
use crate::switching::machine::{Interval, Machine, Observer};

/// What carries the inductor's current.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Path {
    Switch,
    Diode,
    None,
}

enum Event {
    ThresholdCrossed,
    CurrentStopped,
}

#[derive(Clone, Debug)]
pub struct Loop {
    buck: HystereticBuck,
    v_bat: f64,
    /// One for each path.
    circuits: [Circuit; 3],
    path: Path,
    /// The inductor's current and SNS.
    x: [f64; 2],
    now_s: f64,
    /// The time until MOD follows the comparator.
    pending_s: Option<f64>,
    /// For each path, a little more than it took the last time; a close bracket makes the search short.
    look_ahead_s: [f64; 3],
}

impl Loop {
    /// As MOD rises with this current flowing, and SNS settled on it.
    pub fn new(buck: HystereticBuck, v_bat: f64, current_a: f64) -> Self {
        let x = [current_a, buck.kick_v() - current_a * buck.r_sns_ohm];
        let (circuits, look_ahead_s) = (circuits(&buck, v_bat), [buck.filter_s(); 3]);
        Self { buck, v_bat, circuits, path: Path::Switch, x, now_s: 0.0, pending_s: None, look_ahead_s }
    }

    pub fn set_input(&mut self, v_in: f64) {
        self.buck.v_in = v_in;
        self.circuits = circuits(&self.buck, self.v_bat);
    }

    /// The inductor's current and SNS.
    pub fn states(&self) -> [f64; 2] {
        self.x
    }

    fn toggle_mod(&mut self) {
        let rises = self.path != Path::Switch;
        self.path = if rises { Path::Switch } else { Path::Diode };
        self.x[1] += if rises { self.buck.kick_v() } else { -self.buck.kick_v() };
        self.pending_s = None;
    }
}

/// The voltage of the supply's return for each ampere in the inductor, and for each volt on SNS.
fn return_gains(buck: &HystereticBuck) -> (f64, f64) {
    let share = buck.r_sns_ohm / (buck.r_sns_ohm + buck.r_f_ohm);
    (-share * buck.r_f_ohm, share)
}

fn circuits(buck: &HystereticBuck, v_bat: f64) -> [Circuit; 3] {
    let (per_ampere, per_volt) = return_gains(buck);
    let filter = [-buck.r_sns_ohm / buck.filter_s(), -buck.filter_s().recip()];
    let conducting = |source_v: f64| {
        Circuit::new([[per_ampere / buck.l_h, per_volt / buck.l_h], filter], [(source_v - v_bat) / buck.l_h, 0.0])
    };
    [conducting(buck.v_in), conducting(-buck.diode_v), Circuit::new([[0.0; 2], filter], [0.0; 2])]
}

impl Machine for Loop {
    fn now_s(&self) -> f64 {
        self.now_s
    }

    fn step(&mut self, until_s: f64, observer: &mut impl Observer) -> bool {
        let (path, on) = (self.path, self.path == Path::Switch);
        let circuit = &self.circuits[path as usize];
        let [current, sns] = circuit.curves(self.x);
        let mut search =
            circuit.search(self.pending_s.unwrap_or(self.look_ahead_s[path as usize]).min(until_s - self.now_s));
        if self.pending_s.is_none() {
            let margin = sns + self.buck.sense_v;
            search.watch(if on { -margin } else { margin }, Event::ThresholdCrossed);
        }
        if path == Path::Diode {
            search.watch(-current, Event::CurrentStopped);
        }
        let (end, found) = (search.end, search.found);

        let (per_ampere, per_volt) = return_gains(&self.buck);
        let node = match path {
            Path::Switch => current * per_ampere + sns * per_volt + self.buck.v_in,
            Path::Diode => current * per_ampere + sns * per_volt - self.buck.diode_v,
            Path::None => current + self.v_bat,
        };
        observer.interval(&Interval {
            start_s: self.now_s,
            circuit,
            end,
            current,
            voltage: sns,
            node,
            on,
            state: None,
        });

        self.x = [current.at(&end), sns.at(&end)];
        self.now_s += end.t;
        let look_ahead_s = &mut self.look_ahead_s[path as usize];
        match (&mut self.pending_s, &found) {
            (Some(left_s), _) => *left_s -= end.t,
            (None, Some(_)) => *look_ahead_s = (1.05 * end.t).max(*look_ahead_s / 2.0),
            (None, None) => *look_ahead_s *= 4.0,
        }
        match found {
            Some(Event::ThresholdCrossed) => self.pending_s = Some(self.buck.delay_s),
            Some(Event::CurrentStopped) => (self.path, self.x[0]) = (Path::None, 0.0),
            None => {}
        }
        let follows = self.pending_s.is_some_and(|left_s| left_s <= 0.0);
        if follows {
            self.toggle_mod();
        }
        follows && !on
    }

    fn restart_clock(&mut self, _: &mut impl Observer) {
        self.now_s = 0.0;
    }
}
