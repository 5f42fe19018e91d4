//! Laying the log over the bench's run, and keeping the error up to date as the bench changes.

use egui::{Context, Grid, Ui};

use super::derived::Derived;
use super::reading::short;
use super::subject::{Settings, Subject};
use super::{note, plot};
use crate::chip::{Part, Signal, SignalKind};
use crate::files::log::Log;
use crate::files::replay::Battery;
use crate::files::replay::overlay::{self, Error};
use crate::sim::{Bench, Lane, Scenario};
use crate::ui::desk::{Desk, Opening, Tab};
use crate::ui::scope::{Content, Overlay, Scope};
use crate::ui::widgets::{dropdown, field, quantity_field};
use crate::units::{Time, Unit, digits};

const LABEL: &str = "log";
const NOWHERE: &str = "nothing";

/// A column, and the signal that it is laid over.
#[derive(Clone, PartialEq)]
pub struct Pair {
    column: String,
    signal: Option<&'static str>,
    divisor: f64,
}

/// The battery's columns on the signals that mean the same, and the other columns on none.
pub fn usual_pairs(log: &Log, battery: &Battery, sign: f64, scenario: &Scenario) -> Vec<Pair> {
    let pair = |name: &str| {
        let is = |column: &Option<String>| column.as_deref() == Some(name);
        let (signals, divisor): (&[&str], f64) = match scenario.bench {
            Bench::Circuit if is(&battery.voltage) => (&["v_pack"], 1.0),
            Bench::Pins if is(&battery.voltage) => (&["bat", "cell1"], battery.cells.into()),
            _ if is(&battery.current) => (&["i_pack", "i_sns", "i_out"], sign),
            _ if is(&battery.temperature) => (&["t_sensor"], 1.0),
            _ => (&[], 1.0),
        };
        let signal = signals.iter().copied().find(|name| scenario.signals().any(|signal| signal.name == *name));
        Pair { column: name.into(), signal, divisor }
    };
    plot::plotted(log).into_iter().map(|column| pair(column.name())).collect()
}

/// The curves for the bench, with the log's time `zero_s` at its time zero.
pub fn curves(log: &Log, pairs: &[Pair], zero_s: f64) -> Vec<Overlay> {
    let curve = |pair: &Pair| {
        let (signal, column) = (pair.signal?, log.column(&pair.column).ok()?);
        Some(Overlay { signal, label: LABEL.into(), trace: overlay::trace(log, column, pair.divisor, zero_s) })
    };
    pairs.iter().filter_map(curve).collect()
}

/// Looks after the curves once they are on the bench.
#[derive(Default)]
pub struct Laid {
    /// A scenario on its way to the bench, and the curves to lay over it when it gets there.
    waiting: Option<(Scenario, u64, Vec<Overlay>)>,
    count: u64,
    /// By that count, the scenario's revision and the end of the run; one for each curve.
    errors: Derived<(u64, u64, Time), Vec<Option<Error>>>,
}

impl Laid {
    /// Also gives each curve a lane, and runs the bench as far as they go.
    fn lay(&mut self, curves: Vec<Overlay>, desk: &mut Desk) {
        for &Overlay { signal, .. } in &curves {
            let lanes = &mut desk.scope.lanes;
            if lanes.iter().all(|lane| lane.signal != signal) {
                // A log has the sensor's temperature, never the cell's own.
                match lanes.iter_mut().find(|lane| (lane.signal, signal) == ("t_cell", "t_sensor")) {
                    Some(lane) => lane.signal = signal,
                    None => lanes.push(Lane { signal, height: 1.0 }),
                }
            }
        }
        let end = curves.iter().filter_map(|curve| curve.trace.span()).map(|span| span.end).max();
        match end.map(|end| end.min(desk.scenario().until)) {
            Some(end) if end > desk.live.now() => desk.live.skip(end, false),
            _ => desk.live.pause(),
        }
        (desk.overlays, self.count) = (curves, self.count + 1);
    }

    pub fn open_with(&mut self, scenario: Scenario, curves: Vec<Overlay>, desk: &mut Desk) {
        self.waiting = Some((scenario.clone(), desk.openings, curves));
        // A fit takes a while to make again, and may not have been saved.
        desk.open(Opening { stored: false, play: false, ..Opening::of(scenario) });
    }

    pub fn keep_up(&mut self, ctx: &Context, desk: &mut Desk) {
        if let Some((scenario, _, curves)) = self.waiting.take_if(|(_, openings, _)| *openings != desk.openings)
            && scenario.runs_like(desk.scenario())
        {
            self.lay(curves, desk);
        }
        if desk.overlays.is_empty() || desk.live.is_running() || !desk.live.is_current() {
            self.errors = Derived::default();
            return desk.overlays.iter_mut().for_each(|curve| curve.label = LABEL.into());
        }
        let (record, key) = (&desk.live.record, (self.count, desk.document.revision(), desk.live.record.end));
        if self.errors.key() != Some(&key) {
            let both: Vec<_> =
                desk.overlays.iter().map(|curve| (record.trace(curve.signal).cloned(), curve.trace.clone())).collect();
            self.errors.start(ctx, key, move |_| {
                Ok(both.iter().map(|(simulated, measured)| Error::between(simulated.as_ref()?, measured)).collect())
            });
        }
        if self.errors.poll() {
            for (curve, error) in desk.overlays.iter_mut().zip(self.errors.value().into_iter().flatten()) {
                let unit = record.find(curve.signal).map_or(Unit::None, |index| record.signals[index].unit());
                let text = error.map_or("no time in common with the run".into(), |error| error.text(unit));
                curve.label = format!("{LABEL}: {text}");
            }
        }
    }
}

#[derive(Default)]
pub struct OverlayPage {
    made_for: Option<(Settings, &'static Part, Bench, u32)>,
    pairs: Vec<Pair>,
    /// The time on the log's plot that is the bench's zero.
    zero: Time,
    /// Once the log has been laid.
    scope: Option<Scope>,
}

impl OverlayPage {
    pub fn shown<'a>(&'a mut self, desk: &'a Desk) -> Option<(&'a mut Scope, Content<'a>)> {
        let scope = self.scope.as_mut().filter(|_| !desk.overlays.is_empty())?;
        let part = Some(desk.scenario().part);
        Some((scope, Content { overlays: &desk.overlays, part, ..Content::of(&desk.live.record) }))
    }

    pub fn show(&mut self, ui: &mut Ui, subject: &Subject, laid: &mut Laid, desk: &mut Desk) {
        let Some((settings, plans)) = subject.ready(ui) else { return };
        let (scenario, plan) = (desk.scenario(), plans.charge.as_ref().unwrap_or(&plans.literal));
        let made_for = Some((settings.clone(), scenario.part, scenario.bench, scenario.cells()));
        if self.made_for != made_for {
            let pairs = usual_pairs(&plan.recording.log, &plan.battery, plan.sign, scenario);
            *self = Self { made_for, pairs, zero: subject.start_of(plan), scope: None };
        }
        let (before, is_laid) = ((self.pairs.clone(), self.zero), self.scope.is_some() && !desk.overlays.is_empty());
        ui.label(format!("On the bench: {}.", desk.document.name()));
        let asked = ui.horizontal(|ui| self.buttons(ui, is_laid, desk)).inner;
        Grid::new("pairs").num_columns(4).show(ui, |ui| {
            ["Column", "Divided by", "Laid over", "Error: simulated less logged"]
                .into_iter()
                .for_each(|title| _ = ui.weak(title));
            ui.end_row();
            self.pairs.iter_mut().for_each(|pair| pair_row(ui, pair, is_laid, desk));
        });
        note(
            ui,
            "The error covers the time that both curves last, and follows every change on the bench. Narrow the time range to leave out what comes after the chip stops.",
        );
        if asked || is_laid && before != (self.pairs.clone(), self.zero) {
            let zero_s = subject.recording.log.span_s().0 + self.zero.as_secs();
            laid.lay(curves(&plans.literal.recording.log, &self.pairs, zero_s), desk);
            let lanes = desk.overlays.iter().map(|curve| Lane { signal: curve.signal, height: 1.0 });
            self.scope = Some(Scope::new("overlay", lanes.collect()));
        }
    }

    /// Tells whether the log is to be laid over the run.
    fn buttons(&mut self, ui: &mut Ui, is_laid: bool, desk: &mut Desk) -> bool {
        ui.label("Its time zero is at");
        let shown = digits(self.zero.as_secs(), Unit::Second, 5);
        self.zero = field(ui, "Time zero of the bench", &shown, 84.0, Time::parse).unwrap_or(self.zero);
        ui.label("in the log.");
        if is_laid && ui.button("See it on the bench").clicked() {
            desk.tab = Tab::Bench;
        }
        let has_pairs = self.pairs.iter().any(|pair| pair.signal.is_some());
        let asked = !is_laid && ui.add_enabled(has_pairs, egui::Button::new("Lay the log over the run")).clicked();
        if !desk.overlays.is_empty() && ui.button("Take the overlay off").clicked() {
            desk.overlays.clear();
        }
        asked
    }
}

fn pair_row(ui: &mut Ui, pair: &mut Pair, is_laid: bool, desk: &Desk) {
    let signals: Vec<&Signal> =
        desk.scenario().signals().filter(|signal| matches!(signal.kind, SignalKind::Analog(_))).collect();
    ui.label(short(&pair.column));
    let divisor = quantity_field(ui, &format!("Divisor of {}", pair.column), pair.divisor, Unit::None, (-1e9, 1e9));
    pair.divisor = divisor.filter(|divisor| divisor.abs() >= 1e-9).unwrap_or(pair.divisor);
    let shown = signals.iter().find(|signal| Some(signal.name) == pair.signal).map_or(NOWHERE, |signal| signal.label);
    let labels = signals.iter().map(|signal| signal.label).chain([NOWHERE]);
    if let Some(index) = dropdown(ui, &format!("Signal under {}", pair.column), shown, labels) {
        pair.signal = signals.get(index).map(|signal| signal.name);
    }
    let curve = desk.overlays.iter().find(|curve| is_laid && Some(curve.signal) == pair.signal);
    ui.label(curve.map_or("", |curve| curve.label.split_once(": ").map_or("once the bench stops", |(_, error)| error)));
    ui.end_row();
}
