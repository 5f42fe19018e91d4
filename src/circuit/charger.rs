//! A pack of like cells in a charger: a gated source, a buck stage or a pass transistor.

use std::sync::Arc;

use super::cell::{Cell, CellState, Condition, Flow, Thevenin};
use super::hysteretic::HystereticBuck;
use super::pack::{self, Pack, gated};
use super::sensing::Sensing;
use super::source::{Load, Operating, Source, solve_current};
use super::{Circuit, Gauges, Totals};
use crate::chip::bq2501x::equations::{dissipation_w, junction_c};
use crate::chip::{Application, Drive, Figures, Phase, Reading, Rules, Test, bq2000t, bq2002, bq2501x};

/// The buck stage's switch and inductor together, which set its dropout. Assumed.
const BUCK_OHM: f64 = 0.2;
/// With no battery, how long the buck stage runs before the filtered BAT pin shows that its output has shot up. Assumed.
const BURST_S: f64 = 1e-3;

/// A step shorter than this says nothing of where the current is heading.
const SLIVER_S: f64 = 1e-3;

/// How the current moved over the last step.
#[derive(Clone, Copy, Debug)]
struct Trend {
    a_per_s: f64,
    over_s: f64,
    /// It was much like the step before. Extrapolating a current that rings would make it ring harder.
    steady: bool,
}

#[derive(Clone, Copy, Debug)]
struct Moment {
    trend: Option<Trend>,
    cell: CellState,
    point: Operating,
    gate: Reading,
    sns_v: f64,
    junction_c: f64,
    /// Where the junction is heading.
    junction_target_c: f64,
    /// How long the buck stage has been running into no battery.
    burst_s: f64,
    load_a: f64,
}

#[derive(Clone, Debug)]
pub struct Charger {
    application: Application,
    pack: Pack,
    sensing: Sensing,
    buck: HystereticBuck,
    battery_present: bool,
    shorted_cells: usize,
    output_f: f64,
    theta_c_per_w: f64,
    junction_tau_s: f64,
    settled: Moment,
    trial: Moment,
}

impl Charger {
    pub fn new(application: Application, cell: Arc<Cell>, figures: &Figures) -> Self {
        let rest = Moment {
            trend: None,
            cell: cell.at_rest(0.0, 25.0, Condition::Healthy),
            point: Operating::default(),
            gate: Reading::default(),
            sns_v: 0.0,
            junction_c: 25.0,
            junction_target_c: 25.0,
            burst_s: 0.0,
            load_a: 0.0,
        };
        let buck = HystereticBuck {
            v_in: 0.0,
            l_h: 0.0,
            r_sns_ohm: 0.0,
            r_f_ohm: 0.0,
            c_f_f: 0.0,
            c_hys_f: 0.0,
            delay_s: 0.0,
            diode_v: 0.4,
            mod_swing_v: 5.0,
            sense_v: 0.05,
        };
        Self {
            application,
            pack: Pack::new(cell),
            sensing: Sensing::default(),
            buck,
            battery_present: true,
            shorted_cells: 0,
            output_f: 1e-6,
            theta_c_per_w: figures.find("chip.theta_ja").unwrap_or(0.0),
            junction_tau_s: 10.0,
            settled: rest,
            trial: rest,
        }
    }

    fn live_cells(&self) -> f64 {
        self.pack.cells.saturating_sub(self.shorted_cells) as f64
    }

    #[inline]
    fn thevenin(&self, state: &CellState) -> Thevenin {
        let cell = self.pack.cell.thevenin(state);
        Thevenin { emf_v: cell.emf_v * self.live_cells(), resistance_ohm: cell.resistance_ohm * self.pack.cells as f64 }
    }

    /// The power stage under this drive, the rest of what the terminals feed, and the stage's gate.
    #[inline]
    fn stage(&self, drive: &Drive, pins: &[f64]) -> (Source, Load, Reading) {
        let on = f64::from(self.pack.supply_on);
        let divider = || Load { amperes: self.pack.load_a, siemens: self.sensing.divider_siemens() };
        match *drive {
            Drive::Gate(gate) => {
                let Pack { source_a, source_v, .. } = self.pack;
                let source = Source {
                    limit_a: source_a * on,
                    limit_v: source_v,
                    supply_v: source_v * on,
                    resistance_ohm: 0.0,
                    duty: gate.mean,
                };
                (source, divider(), gate)
            }
            Drive::Buck { gate, sense_v, bat_limit_v } => {
                let buck = HystereticBuck { sense_v, mod_swing_v: pins[bq2000t::VCC].max(1.0), ..self.buck };
                let v_charging = self.thevenin(&self.settled.cell).terminal_v(sense_v / buck.r_sns_ohm);
                let source = Source {
                    limit_a: if gate.mean > 0.0 { buck.mean_current_a(v_charging) } else { 0.0 },
                    limit_v: bat_limit_v / self.sensing.bat_share(),
                    supply_v: buck.v_in * on,
                    resistance_ohm: buck.r_sns_ohm + BUCK_OHM,
                    duty: gate.mean,
                };
                (source, divider(), gate)
            }
            Drive::Linear { supply_v, resistance_ohm, limit_a, limit_v, drain_a, .. } => {
                let load = Load { amperes: self.pack.load_a + drain_a, siemens: 0.0 };
                (Source { limit_a, limit_v, supply_v, resistance_ohm, duty: 1.0 }, load, Reading::logic(true))
            }
        }
    }

    #[inline]
    fn step_pack(&self, dt_s: f64, source: &Source, load: Load, next: &mut Moment) {
        let (from, start_a) = (&self.settled, self.settled.point.i_pack);
        if dt_s == 0.0 {
            next.point = source.operate(self.thevenin(&from.cell), load);
            next.trend = from.trend.filter(|_| (next.point.i_pack - start_a).abs() <= 1e-4 * start_a.abs());
            return;
        }
        let ripple_a2 = from.point.i_on.powi(2) * source.duty * (1.0 - source.duty);
        let (expected_a, weight) = from
            .trend
            .filter(|trend| trend.steady)
            .map_or((0.0, 0.0), |trend| (trend.a_per_s * dt_s, dt_s / (dt_s + trend.over_s) / 6.0));
        solve_current(start_a + expected_a, |end_a| {
            // The parabola through the last three currents makes a step third-order, so a taper needs few of them.
            let most_a = (end_a - start_a).abs() / 6.0;
            let bow_a = (weight * (start_a + expected_a - end_a)).max(-most_a).min(most_a);
            next.cell = self.pack.cell.advance(
                &from.cell,
                Flow { start_a, end_a, bow_a, ripple_a2 },
                dt_s,
                self.pack.ambient_c,
            );
            next.point = source.operate(self.thevenin(&next.cell), load);
            next.point.i_pack
        });
        if dt_s >= SLIVER_S {
            let a_per_s = (next.point.i_pack - start_a) / dt_s;
            let steady = from.trend.is_some_and(|before| (0.5..2.0).contains(&(a_per_s / before.a_per_s)));
            next.trend = Some(Trend { a_per_s, over_s: dt_s, steady });
        }
    }

    /// With no battery, only the output capacitor holds the terminals.
    fn step_empty_holder(&self, dt_s: f64, source: &Source, load: Load, burst_s: f64) -> Operating {
        let from_v = self.settled.point.v_pack;
        let (v_pack, i_on) = match self.application {
            // The usual resistor across the switch lifts the empty holder, whatever CC does.
            Application::GatedSource => (source.supply_v, 0.0),
            Application::Buck if burst_s >= BURST_S => (source.supply_v, 0.0),
            Application::Buck if source.duty > 0.0 => (from_v, source.limit_a),
            Application::Buck => {
                (from_v * (-dt_s * load.siemens / self.output_f).exp() - load.amperes * dt_s / self.output_f, 0.0)
            }
            _ => {
                let ceiling_v =
                    source.limit_v.min(source.supply_v - source.resistance_ohm * load.amperes.min(source.limit_a));
                // The load at the start of the step: a converter's would vanish at a voltage that a long step reaches.
                let drifted = |amperes: f64| from_v + (amperes - self.settled.load_a) * dt_s / self.output_f;
                (drifted(source.limit_a).min(ceiling_v).max(drifted(0.0)), load.amperes.min(source.limit_a))
            }
        };
        Operating { v_pack: v_pack.max(0.0), i_pack: 0.0, i_on, v_swing: 0.0, i_at_limit: load.amperes }
    }

    /// The exact response of the die to a dissipation that moves in a straight line.
    fn step_junction(&self, dt_s: f64, target_c: f64) -> f64 {
        let Moment { junction_c, junction_target_c, .. } = self.settled;
        if dt_s == 0.0 {
            return junction_c;
        }
        let x = dt_s / self.junction_tau_s;
        let approach = -(-x).exp_m1();
        junction_c + (junction_target_c - junction_c) * approach + (target_c - junction_target_c) * (1.0 - approach / x)
    }

    fn v_cell(&self) -> f64 {
        self.trial.point.v_pack / self.live_cells().max(1.0)
    }
}

impl Circuit for Charger {
    fn boxed_clone(&self) -> Box<dyn Circuit> {
        Box::new(self.clone())
    }

    fn set(&mut self, key: &str, value: f64) {
        self.pack.set(key, value);
        self.sensing.set(key, value);
        match key {
            "cell.soc" => self.settled.cell = self.pack.swapped(&self.settled.cell, value),
            "cell.condition" => self.settled.cell = self.pack.swapped(&self.settled.cell, self.settled.cell.soc),
            "battery" => self.battery_present = value == 0.0,
            "shorted_cells" => self.shorted_cells = value as usize,
            "c_out" | "c_bat" => self.output_f = value,
            "tj_tau" => self.junction_tau_s = value,
            "v_in" => self.buck.v_in = value,
            "l" => self.buck.l_h = value,
            "r_sns" => self.buck.r_sns_ohm = value,
            "r_f" => self.buck.r_f_ohm = value,
            "c_f" => self.buck.c_f_f = value,
            "c_hys" => self.buck.c_hys_f = value,
            _ => {}
        }
    }

    fn start(&mut self) {
        self.settled.cell = self.pack.cell.at_rest(self.pack.soc, self.pack.ambient_c, self.pack.condition);
        self.settled.junction_c = self.pack.ambient_c;
    }

    fn try_step(&mut self, dt_s: f64, drive: &Drive, pins: &mut [f64]) -> Gauges {
        let (source, load, gate) = self.stage(drive, pins);
        let mut next = Moment { gate, burst_s: 0.0, load_a: load.amperes, ..self.settled };
        if self.battery_present {
            self.step_pack(dt_s, &source, load, &mut next);
        } else {
            next.cell = self.pack.cell.advance(&next.cell, Flow::straight(0.0, 0.0), dt_s, self.pack.ambient_c);
            next.trend = None;
            next.burst_s = if source.duty > 0.0 { self.settled.burst_s + dt_s } else { 0.0 };
            next.point = self.step_empty_holder(dt_s, &source, load, next.burst_s);
        }
        let Operating { v_pack, i_on, i_pack, i_at_limit, .. } = next.point;
        if let Drive::Linear { supply_v, loss_w, .. } = *drive {
            next.junction_target_c =
                junction_c(self.pack.ambient_c, dissipation_w(supply_v, v_pack, i_on) + loss_w, self.theta_c_per_w);
            next.junction_c = self.step_junction(dt_s, next.junction_target_c);
            (pins[bq2501x::BAT], pins[bq2501x::TJ]) = (v_pack, next.junction_c);
            pins[bq2501x::I_ACCEPT] = i_at_limit.min(source.limit_a);
        } else {
            // Both families have these three keys in the same places.
            pins[bq2002::VCC] *= f64::from(self.pack.supply_on);
            pins[bq2002::BAT] = v_pack * self.sensing.bat_share();
            pins[bq2002::TS] = pins[bq2002::VCC] * self.sensing.ts_share(next.cell.sensor_c);
        }
        if let Drive::Buck { sense_v, .. } = *drive {
            // SNS shows the level that the comparator holds; the ripple above it is in the current alone.
            next.sns_v = 0.0 - (i_on * self.buck.r_sns_ohm).min(sense_v);
            pins[bq2000t::SNS] = next.sns_v * gate.mean;
        }
        self.trial = next;
        // An empty holder's voltage needs no more than a fair drawing.
        let v_cell = if self.battery_present { self.v_cell() } else { v_pack / 200.0 };
        let other_c = if self.application == Application::Linear { next.junction_c } else { next.cell.sensor_c };
        self.pack.gauges(v_cell, i_pack, &next.cell, other_c)
    }

    fn settle(&mut self) {
        self.settled = self.trial;
    }

    fn readings(&self, pins: &mut [Reading], own: &mut [Reading]) {
        let Moment { cell, point, gate, sns_v, .. } = &self.trial;
        pack::readings(point, gate, cell, cell.soc, own);
        if self.application != Application::Linear {
            pins[bq2002::BAT] = gated(pins[bq2002::BAT].mean, point.v_swing * self.sensing.bat_share(), gate);
        }
        if self.application == Application::Buck {
            pins[bq2000t::SNS] = gated(pins[bq2000t::SNS].mean, *sns_v, gate);
        }
    }

    fn warn(&self, phase: Phase, rules: &mut Rules) {
        self.pack.warn(if self.battery_present { self.v_cell() } else { 0.0 }, &self.trial.cell, rules);
        if self.application == Application::GatedSource {
            let unguarded =
                Test::fact(phase == Phase::Off && self.trial.point.i_pack > 0.0, "The chip is off and CC floats", "");
            rules.warn("CC", &[unguarded], "the source is charging the battery, and nothing will stop it");
        }
    }

    fn totals(&self) -> Totals {
        self.pack.totals(&self.trial.cell, self.trial.cell.soc, self.battery_present)
    }
}
