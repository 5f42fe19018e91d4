//! The part of the log that is worked on and the battery in it, which all the pages share.

use std::sync::Arc;

use egui::{CollapsingHeader, Context, Grid, Ui};

use super::derived::Derived;
use super::plot::Plot;
use super::reading::short;
use crate::chip::{Group, Key};
use crate::circuit::cell::Chemistry;
use crate::files::replay::{Battery, Plan, Recording};
use crate::trace::Span;
use crate::ui::widgets::{dropdown, field, segmented};
use crate::units::{Time, Unit, digits};

const NONE: &str = "none";

/// Everything that the results depend on, besides the log.
#[derive(Clone, PartialEq)]
pub struct Settings {
    pub battery: Battery,
    range: Option<Span>,
    keep_pauses: bool,
}

pub struct Plans {
    /// The time range as it is.
    pub literal: Arc<Plan>,
    /// The charge within it, or why there is none.
    pub charge: Result<Arc<Plan>, String>,
}

pub struct Subject {
    pub recording: Recording,
    pub battery: Battery,
    guessed: Battery,
    pub keep_pauses: bool,
    pub plans: Derived<Settings, Plans>,
}

impl Subject {
    /// What the user chose for an `earlier` reading of the file is kept, as far as its columns are still there.
    pub fn new(recording: Recording, earlier: Option<&Self>) -> Self {
        let guessed = Battery::guess(&recording.log);
        let still_fits = |earlier: &&Self| {
            let Battery { voltage, current, temperature, .. } = &earlier.battery;
            let mut names = [voltage, current, temperature].into_iter().flatten();
            earlier.battery != earlier.guessed && names.all(|name| recording.log.column(name).is_ok())
        };
        let battery = earlier.filter(still_fits).map_or(&guessed, |earlier| &earlier.battery).clone();
        let keep_pauses = earlier.is_some_and(|earlier| earlier.keep_pauses);
        Self { recording, battery, guessed, keep_pauses, plans: Derived::default() }
    }

    /// Looks for the charge again whenever a setting has changed, but not in the middle of a drag.
    pub fn follow(&mut self, ctx: &Context, cursors: Option<[Time; 2]>) {
        let range = cursors.map(|[a, b]| Span::new(a, b));
        let settings = Settings { battery: self.battery.clone(), range, keep_pauses: self.keep_pauses };
        if self.plans.key() != Some(&settings) && !ctx.input(|input| input.pointer.any_down()) {
            let recording = self.recording.clone();
            self.plans.start(ctx, settings.clone(), move |_| {
                let Settings { battery, range, keep_pauses } = settings;
                let recording = range.map_or(Ok(recording.clone()), |range| recording.within(range))?;
                let charge = Plan::of_charge(&recording, &battery, keep_pauses);
                let charge = charge.map(Arc::new).map_err(|error| error.to_string());
                Ok(Plans { literal: Arc::new(Plan::literal(recording, battery)), charge })
            });
        }
        self.plans.poll();
    }

    /// The plans and their settings. While there are none it shows why.
    pub fn ready(&self, ui: &mut Ui) -> Option<(&Settings, &Plans)> {
        self.plans.show_state(ui, "Looking for the charge");
        self.plans.key().zip(self.plans.value())
    }

    /// Where a plan's first row is on the plot.
    pub fn start_of(&self, plan: &Plan) -> Time {
        Time::seconds(plan.recording.log.span_s().0 - self.recording.log.span_s().0)
    }

    pub fn show(&mut self, ui: &mut Ui, plot: &mut Plot) {
        CollapsingHeader::new("Time range").default_open(true).show_unindented(ui, |ui| self.range(ui, plot));
        CollapsingHeader::new("Battery").default_open(true).show_unindented(ui, |ui| {
            Grid::new("battery").num_columns(2).show(ui, |ui| self.battery(ui));
            if self.battery == self.guessed {
                super::note(ui, "These are guesses from the log. Check the chemistry and the cells.");
            }
        });
    }

    fn range(&self, ui: &mut Ui, Plot { record, scope }: &mut Plot) {
        let mut ends = scope.cursors.map_or([Time::ZERO, record.end], |[a, b]| [a.min(b), a.max(b)]);
        ui.horizontal(|ui| {
            for (end, label) in ["From", "to"].into_iter().enumerate() {
                ui.label(label).on_hover_text("Counted from the first row. The plot's cursors set the range too.");
                let shown = digits(ends[end].as_secs(), Unit::Second, 5);
                if let Some(t) = field(ui, ["Start of the range", "End of the range"][end], &shown, 84.0, Time::parse) {
                    ends[end] = t.min(record.end);
                    scope.cursors = Some(ends);
                }
            }
        });
        ui.horizontal(|ui| {
            let charge = self.plans.value().and_then(|plans| plans.charge.as_ref().ok());
            let charge = charge.map(|plan| [self.start_of(plan), self.start_of(plan) + plan.length()]);
            let zoomed = scope.span.and(scope.shown.within(record.span())).map(|span| [span.start, span.end]);
            for (label, cursors, enabled) in [
                ("Whole log", None, scope.cursors.is_some()),
                ("The charge", charge, charge.is_some()),
                ("As zoomed", zoomed, zoomed.is_some()),
            ] {
                if ui.add_enabled(enabled, egui::Button::new(label)).clicked() {
                    scope.cursors = cursors;
                }
            }
        });
    }

    fn battery(&mut self, ui: &mut Ui) {
        let (battery, log) = (&mut self.battery, &self.recording.log);
        let number = |key: Key| move |text: &str| key.parse(text).map(|value| key.level(value, 0.0));
        ui.label("Chemistry");
        let labels = Chemistry::ALL.map(Chemistry::label);
        let picked = ui.horizontal(|ui| segmented(ui, "Chemistry", &labels, Some(battery.chemistry as usize))).inner;
        battery.chemistry = picked.map_or(battery.chemistry, |index| Chemistry::ALL[index]);
        ui.end_row();

        ui.label("Cells in series");
        let count = number(Key::count("cells", "", Group::Battery, 1, 1, Battery::MOST_CELLS));
        battery.cells =
            field(ui, "Cells in series", &battery.cells.to_string(), 68.0, count).map_or(battery.cells, |n| n as u32);
        ui.end_row();

        let names: Vec<&str> = log.columns.iter().map(|column| column.name()).chain([NONE]).collect();
        for (column, label) in battery.columns_mut().into_iter().zip(["Voltage", "Current", "Temperature"]) {
            ui.label(label);
            if let Some(index) =
                dropdown(ui, &format!("{label} column"), &short(column.as_deref().unwrap_or(NONE)), &names)
            {
                *column = log.columns.get(index).map(|column| column.name().to_owned());
            }
            ui.end_row();
        }
        if battery.current.is_none() {
            ui.label("Constant current").on_hover_text("The charger's setting, for a log that does not record it");
            let shown = battery.constant_current_a.map_or(String::new(), |amperes| digits(amperes, Unit::Ampere, 5));
            let amperes = number(Key::number("current", "", Group::Battery, Unit::Ampere, 1.0, Battery::CURRENTS_A));
            let optional = |text: &str| Some(text).filter(|text| !text.trim().is_empty()).map(amperes).transpose();
            battery.constant_current_a =
                field(ui, "Constant current", &shown, 68.0, optional).unwrap_or(battery.constant_current_a);
            ui.end_row();
        }
    }
}
