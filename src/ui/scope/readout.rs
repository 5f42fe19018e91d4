//! The table of measurements, between the cursors or over the view.

use egui::{Grid, RichText, ScrollArea, Ui};

use super::{Content, Scope};
use crate::chip::SignalKind;
use crate::trace::{Span, difference};
use crate::ui::theme::Palette;
use crate::ui::widgets::field;
use crate::units::{Time, Unit, digits, show};

/// "Δt 286 µs   1/Δt 3.497 kHz"
pub fn interval([a, b]: [Time; 2]) -> String {
    let seconds = (b - a).as_secs();
    format!("Δt {}   1/Δt {}", digits(seconds, Unit::Second, 6), show(1.0 / seconds.abs(), Unit::Hertz))
}

impl Scope {
    pub fn measurements(&mut self, ui: &mut Ui, content: &Content) {
        ui.horizontal_wrapped(|ui| {
            let Some(cursors) = &mut self.cursors else {
                ui.weak("Over the time on screen. Turn the cursors on to measure between two moments.");
                return;
            };
            for (t, name) in cursors.iter_mut().zip(["A", "B"]) {
                ui.label(name);
                *t = field(ui, &format!("Cursor {name}"), &t.exact(), 156.0, Time::parse).unwrap_or(*t);
            }
            ui.add(egui::Label::new(interval(*cursors)).extend());
        });
        let span = self.cursors.map_or(self.shown, |[a, b]| Span::new(a, b));
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            Grid::new(self.id.with("measurements")).striped(true).spacing([9.0, 2.0]).show(ui, |ui| {
                let titles = ["", "at A", "at B", "B − A", "min", "max", "mean", "width", "period", "duty"];
                let wanted = |column: &usize| self.cursors.is_some() || !(1..=3).contains(column);
                (0..titles.len()).filter(wanted).for_each(|column| _ = ui.weak(titles[column]));
                ui.end_row();
                for (index, lane) in self.lanes.iter().enumerate() {
                    let Ok(found) = content.record.find(lane.signal) else { continue };
                    let (signal, trace) = (&content.record.signals[found], &content.record.traces[found]);
                    let (logic, unit) = (matches!(signal.kind, SignalKind::Logic(_)), signal.unit());
                    let [a, b] = self.cursors.unwrap_or_default().map(|t| Some(trace.value_at(t)).filter(|_| t <= content.record.end));
                    let measured = trace.measure(span);
                    let cells = [
                        None,
                        a.map(|value| signal.text(value)),
                        b.map(|value| signal.text(value)),
                        a.zip(b).filter(|_| !logic).map(|(a, b)| show(difference(a, b), unit)),
                        measured.map(|it| signal.text(it.extent.min)),
                        measured.map(|it| signal.text(it.extent.max)),
                        measured.map(|it| if logic { show(it.mean, Unit::Fraction) } else { signal.text(it.mean) }),
                        measured.and_then(|it| it.width_s).map(|seconds| show(seconds, Unit::Second)),
                        measured.and_then(|it| it.period_s).map(|seconds| show(seconds, Unit::Second)),
                        measured.and_then(|it| it.duty()).map(|share| show(share, Unit::Fraction)),
                    ];
                    ui.label(RichText::new(signal.label).color(Palette::of(ui).trace(index)))
                        .on_hover_text("Width and duty are of the time above the middle level, which on a logic lane is high or high-Z.");
                    (1..cells.len()).filter(wanted).for_each(|column| _ = ui.label(cells[column].as_deref().unwrap_or("–")));
                    ui.end_row();
                }
            });
        });
    }
}
