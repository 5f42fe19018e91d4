//! Fitting a cell to the log, and putting the result to use.

use std::sync::Arc;

use egui::{Button, Grid, Ui};

use super::derived::{Derived, Progress};
use super::overlay::{Laid, curves, usual_pairs};
use super::plot::{self, Plot};
use super::subject::{Settings, Subject};
use super::{caution, note};
use crate::chip::Signal;
use crate::circuit::cell::{Cell, Parameter};
use crate::design::fit::{Fit, Row};
use crate::files::cell;
use crate::files::replay::{Plan, circuit_for};
use crate::sim::Bench;
use crate::trace::Trace;
use crate::ui::desk::{Desk, Tab};
use crate::ui::picker::Picker;
use crate::ui::scope::{Content, Overlay, Scope};
use crate::ui::widgets::field;
use crate::units::{Time, Unit, digits};

struct Fitted {
    fit: Fit,
    /// The charge, to lay over the bench.
    plan: Arc<Plan>,
    plot: Plot,
    measured: [Overlay; 1],
}

#[derive(Default)]
pub struct FitPage {
    work: Derived<Settings, Fitted>,
    fitted: Option<Fitted>,
    picker: Picker,
}

fn fit(plan: Arc<Plan>, charge: Option<Arc<Plan>>, progress: Progress) -> Result<Fitted, String> {
    let fit = plan.battery.fit(&plan.recording, progress).map_err(|error| error.to_string())?;
    let trace = |volts: fn(&Row) -> f64| {
        Trace::from_points(fit.rows.iter().map(|row| (Time::seconds(row.time_s - fit.span_s().0), volts(row))))
    };
    let record = plot::record([
        (Signal::analog("model", "Model", Unit::Volt, "The fitted cell's voltage."), trace(|row| row.model_v)),
        (
            Signal::analog("error", "Error", Unit::Volt, "The model less the log."),
            trace(|row| row.model_v - row.measured_v),
        ),
    ]);
    let measured = [Overlay { signal: "model", label: "log, per cell".into(), trace: trace(|row| row.measured_v) }];
    let mut plot = Plot::new("fit", record, ["model", "error"]);
    plot.scope.lanes[0].height = 2.0;
    Ok(Fitted { fit, plan: charge.unwrap_or(plan), plot, measured })
}

impl FitPage {
    pub fn shown(&mut self) -> Option<(&mut Scope, Content<'_>)> {
        let Fitted { plot, measured, .. } = self.fitted.as_mut()?;
        Some((&mut plot.scope, Content { overlays: measured, ..Content::of(&plot.record) }))
    }

    pub fn show(&mut self, ui: &mut Ui, subject: &Subject, laid: &mut Laid, desk: &mut Desk) {
        let Some((settings, plans)) = subject.ready(ui) else { return };
        if self.work.poll() {
            self.fitted = self.work.take();
        }
        let is_stale = self.work.key() != Some(settings);
        if is_stale && self.fitted.is_none() {
            self.work = Derived::default();
        }
        ui.horizontal(|ui| {
            if self.work.is_running() {
                if ui.button("Cancel").clicked() {
                    self.work = Derived::default();
                }
            } else if ui.add_enabled(is_stale, Button::new("Fit the model")).clicked() {
                let (plan, charge) = (plans.literal.clone(), plans.charge.clone().ok());
                self.work.start(ui.ctx(), settings.clone(), move |progress| fit(plan, charge, progress));
                self.fitted = None;
            }
            self.work.show_state(ui, "Fitting");
            self.fitted.iter_mut().for_each(|fitted| fitted.uses(ui, &mut self.picker, laid, desk));
        });
        let Some(Fitted { fit, .. }) = &self.fitted else {
            return note(
                ui,
                "This finds the largest charge in the time range and fits the bench's cell model to it, by least squares. A log from empty to past the peak, or to the end of the taper, gives the best cell.",
            );
        };
        if is_stale {
            caution(ui, "The battery or the time range has changed since this fit.");
        }
        report(ui, fit);
        if let Some(path) = self.picker.show(ui.ctx()) {
            desk.report_saved(
                &path,
                crate::files::disk::spare_log(&subject.recording.path, &path)
                    .and_then(|()| cell::save(&fit.cell, &path)),
            );
        }
    }
}

impl Fitted {
    fn uses(&mut self, ui: &mut Ui, picker: &mut Picker, laid: &mut Laid, desk: &mut Desk) {
        let cell = &mut self.fit.cell;
        field(ui, "Name of the cell", &cell.name, 170.0, |text| Ok(text.trim().to_owned()))
            .into_iter()
            .filter(|name| !name.is_empty())
            .for_each(|name| cell.name = name);
        if ui.button("Save as a cell…").clicked() {
            picker.ask_save(ui.ctx(), "Save the cell", "fitted-cell", &["ron"]);
        }
        let hint = "A new circuit that charges this cell as the log did, with the log laid over it";
        if ui.button("Charge it on the bench").on_hover_text(hint).clicked() {
            self.charge(laid, desk).unwrap_or_else(|cause| desk.fail(cause));
        }
        let swap =
            ui.add_enabled(desk.scenario().bench == Bench::Circuit, Button::new("Put it in the present circuit"));
        if swap.on_disabled_hover_text("The pin bench has no cell").clicked() {
            desk.edit(|scenario| scenario.set_cell(self.fit.cell.clone()));
            desk.tab = Tab::Bench;
        }
    }

    fn charge(&self, laid: &mut Laid, desk: &mut Desk) -> Result<(), String> {
        let (Plan { recording, battery, sign, .. }, (from_s, to_s)) = (&*self.plan, self.fit.span_s());
        let (scenario, log) = (circuit_for(&self.fit, battery.cells)?, recording.between(from_s, to_s)?.log);
        let curves = curves(&log, &usual_pairs(&log, battery, *sign, &scenario), from_s);
        laid.open_with(scenario, curves, desk);
        Ok(())
    }
}

fn report(ui: &mut Ui, fit: &Fit) {
    ui.horizontal_wrapped(|ui| {
        ui.strong(fit.quality());
        ui.label(fit.extent());
    });
    fit.notes.iter().for_each(|text| caution(ui, text));
    let (fitted, defaults): (Vec<&Parameter>, Vec<&Parameter>) =
        Cell::parameters(fit.cell.chemistry).partition(|parameter| fit.determined(parameter));
    let across = ((ui.available_width() / 260.0) as usize).clamp(1, 5);
    for (title, parameters) in
        [("Fitted", fitted), ("Not determined by this log, so kept at physical defaults", defaults)]
    {
        ui.add_space(4.0);
        ui.strong(title);
        Grid::new(title).min_col_width(80.0).min_row_height(15.0).spacing([10.0, 1.0]).show(ui, |ui| {
            for row in parameters.chunks(across) {
                for parameter in row {
                    ui.weak(parameter.label).on_hover_text(parameter.help);
                    ui.label(digits((parameter.get)(&fit.cell), parameter.unit, 3));
                }
                ui.end_row();
            }
        });
    }
    if !fit.cell.chemistry.is_nickel() {
        note(ui, "The curve of the voltage at rest is fitted too.");
    }
}
