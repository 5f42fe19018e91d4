//! The detail view: a short window that stands still on the latest edge or event while the main view rolls on.

use egui::{ScrollArea, Stroke, Ui};

use super::axis::TimeAxis;
use super::stack::Stack;
use super::{Content, Scope};
use crate::chip::SignalKind;
use crate::sim::Lane;
use crate::trace::{Edge, Span};
use crate::ui::theme::Palette;
use crate::ui::widgets::{FollowFocus, dropdown, quantity_field, segmented};
use crate::units::{Time, Unit};

const MOST_LANES: usize = 3;

#[derive(Clone, Copy, Default, PartialEq)]
enum Source {
    /// The first lane that carries pulses, or else the latest event.
    #[default]
    Auto,
    Event,
    Signal(&'static str),
}

#[derive(Default)]
pub struct Trigger {
    source: Source,
    falling: bool,
    /// `None` for the middle of the signal's swing.
    level: Option<f64>,
    /// `None` for a few periods.
    window_s: Option<f64>,
}

impl Scope {
    pub fn detail(&mut self, ui: &mut Ui, content: &Content) {
        let record = content.record;
        let before = content.pinned.unwrap_or(record.end);
        let pulses = |name: &str| record.trace(name).and_then(|trace| trace.reading_at(before).pulses());
        let name = match self.trigger.source {
            Source::Auto => self
                .lanes
                .iter()
                .map(|lane| lane.signal)
                .chain(record.signals.iter().map(|signal| signal.name))
                .find(|name| pulses(name).is_some()),
            Source::Event => None,
            Source::Signal(name) => Some(name),
        };
        let index = name.and_then(|name| record.find(name).ok());
        let usual_s = name
            .and_then(pulses)
            .map_or((record.end.as_secs() / 20.0).clamp(1e-7, 60.0), |(train, _)| 2.5 * train.period.as_secs());
        let window = Time::seconds(self.trigger.window_s.unwrap_or(usual_s));
        let lead = Time(window.0 / 5);
        let edge = index.map(|index| {
            let (trace, reading) = (&record.traces[index], record.traces[index].reading_at(before));
            let (below, above) = reading.ripple.envelope();
            let whole = trace.extent(record.span());
            let middle = if reading.pulses().is_some() {
                reading.mean + below.midpoint(above)
            } else {
                whole.min.midpoint(whole.max)
            };
            Edge { level: self.trigger.level.unwrap_or(middle), rising: !self.trigger.falling }
        });
        let found = match index.zip(edge) {
            // Prefer an edge whose whole window has been simulated, so that the picture does not flicker.
            Some((index, edge)) => [before.min(record.end - window + lead), before]
                .into_iter()
                .find_map(|end| record.traces[index].last_edge(edge, Span::new(Time::ZERO, end.max(Time::ZERO)))),
            None => record.events().iter().rev().map(|event| event.t).find(|t| *t <= before),
        };
        ScrollArea::horizontal().id_salt("trigger").show_following_focus(ui, |ui| {
            ui.horizontal(|ui| self.trigger.controls(ui, content, index.zip(edge), window, found))
        });

        let Some(t) = found else {
            ui.weak("No such edge yet.");
            return;
        };
        let mut lanes: Vec<Lane> = name
            .into_iter()
            .chain(self.lanes.iter().map(|lane| lane.signal))
            .map(|signal| Lane { signal, height: 1.0 })
            .collect();
        let mut seen = Vec::new();
        lanes.retain(|lane| {
            !seen.contains(&lane.signal) && {
                seen.push(lane.signal);
                true
            }
        });
        if name.and_then(pulses).is_some() {
            lanes.retain(|lane| pulses(lane.signal).is_some());
        }
        lanes.truncate(MOST_LANES.min(1 + ui.available_height() as usize / 70));
        let (_, rect) = ui.allocate_space(ui.available_size());
        let content = Content { ghost: None, overlays: &[], spotlight: None, ..*content };
        let mut stack = Stack::new(rect, &content, &lanes, index.is_none());
        // Each lane keeps the colour that it has in the main view.
        for row in &mut stack.rows {
            row.lane =
                self.lanes.iter().position(|lane| lane.signal == lanes[row.lane].signal).unwrap_or(self.lanes.len());
        }
        stack.readout_at = t;
        let axis = TimeAxis::new(Span { start: t - lead, end: t - lead + window }, stack.plots.x_range(), Some(t));
        stack.paint(ui, self.id.with("detail"), &axis, &content);
        stack.paint_axis(ui, &axis, &[]);
        ui.painter().vline(
            axis.x(t),
            stack.plots.y_range(),
            Stroke::new(1.0, Palette::of(ui).marker.gamma_multiply(0.6)),
        );
    }
}

impl Trigger {
    fn controls(
        &mut self,
        ui: &mut Ui,
        content: &Content,
        edge: Option<(usize, Edge)>,
        window: Time,
        found: Option<Time>,
    ) {
        let signals = &content.record.signals;
        let sources = [(Source::Auto, "automatic"), (Source::Event, "latest event")];
        let sources: Vec<_> = sources
            .into_iter()
            .chain(signals.iter().map(|signal| (Source::Signal(signal.name), signal.label)))
            .collect();
        let shown = sources.iter().find(|(source, _)| *source == self.source).map_or("", |(_, label)| label);
        ui.label("Trigger");
        if let Some(index) = dropdown(ui, "Trigger source", shown, sources.iter().map(|(_, label)| label)) {
            *self = Self { source: sources[index].0, ..Self::default() };
        }
        if let Some((index, edge)) = edge {
            self.falling = segmented(ui, "Trigger", &["rising", "falling"], Some(self.falling.into()))
                .map_or(self.falling, |index| index == 1);
            if let SignalKind::Analog(unit) = signals[index].kind {
                self.level = quantity_field(ui, "Trigger level", edge.level, unit, (-1e6, 1e6)).or(self.level);
            }
        }
        ui.label("Window");
        self.window_s =
            quantity_field(ui, "Detail window", window.as_secs(), Unit::Second, (2e-8, 86_400.0)).or(self.window_s);
        if let Some(t) = found {
            ui.add(egui::Label::new(egui::RichText::new(format!("at {}", t.clock(6))).weak()).truncate());
        }
    }
}
