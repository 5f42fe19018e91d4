//! The picture of a run: title, state bands, lanes on one time axis, and a numbered list of the events.

use super::Selection;
use super::axis::TimeAxis;
use super::canvas::{Area, COLOURS, Canvas, FRAME, Font, GRID, INK, Pen};
use super::lane::{LanePicture, Shown, THRESHOLD_ROOM};
use crate::chip::{Phase, SignalKind};
use crate::trace::Event;
use crate::units::{Time, Unit, show};

const WIDTH: f64 = 1000.0;
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - THRESHOLD_ROOM;
const COLUMNS: usize = (RIGHT - LEFT) as usize;
/// More would hide the traces behind their markers.
const MOST_EVENTS: usize = 20;
const LINE_PITCH: f64 = 16.0;

struct Page<'a> {
    selection: &'a Selection<'a>,
    canvas: Canvas,
    time: TimeAxis,
    /// The events that are marked and listed.
    events: Vec<&'a Event>,
    unlisted: usize,
    /// How far down the page is filled.
    y: f64,
}

pub fn draw(selection: &Selection) -> String {
    // A first state is plain from the state band.
    let changes = selection.events().iter().filter(|event| event.from.is_some());
    let mut page = Page {
        selection,
        canvas: Canvas::default(),
        time: TimeAxis::new(selection.span, LEFT, RIGHT),
        events: changes.clone().take(MOST_EVENTS).collect(),
        unlisted: changes.count().saturating_sub(MOST_EVENTS),
        y: 10.0,
    };
    page.heading();
    page.event_numbers();
    page.states();
    let shown = page.lanes();
    page.time_labels();
    page.event_list();
    page.cursor_readings();
    page.footnotes(&shown);
    page.canvas.finish(&selection.export.title, (WIDTH, page.y + 12.0))
}

impl Page<'_> {
    fn take(&mut self, gap: f64, height: f64) -> Area {
        self.y += gap + height;
        Area { left: LEFT, top: self.y - height, right: RIGHT, bottom: self.y }
    }

    fn line_of_text(&mut self, font: Font, text: &str) {
        let area = self.take(0.0, font.size + 5.0);
        self.canvas.text((LEFT, (area.top + area.bottom) / 2.0), font, &font.fit(text, WIDTH - LEFT - 10.0));
    }

    fn heading(&mut self) {
        let export = self.selection.export;
        for (font, text) in [(Font::TITLE, &export.title), (Font { size: 12.0, ..Font::SMALL }, &export.subtitle)] {
            if !text.is_empty() {
                self.line_of_text(font, text);
            }
        }
    }

    /// Events too close for a number each share a label, such as "2–4".
    fn event_numbers(&mut self) {
        let mut groups: Vec<(f64, usize, usize)> = Vec::new();
        for (number, event) in (1..).zip(&self.events) {
            match (self.time.place(event.t), groups.last_mut()) {
                (x, Some((left, first, last))) if x - *left < if *first < 9 { 24.0 } else { 38.0 } => *last = number,
                (x, _) => groups.push((x, number, number)),
            }
        }
        let area = self.take(4.0, if groups.is_empty() { 0.0 } else { 20.0 });
        for (x, first, last) in groups {
            let label = if first == last { first.to_string() } else { format!("{first}–{last}") };
            self.canvas.text((x, area.top + 7.0), Font::SMALL.centred().coloured(INK), &label);
        }
        for x in self.events.iter().map(|event| self.time.place(event.t)) {
            self.canvas.shape(
                [(x - 3.5, area.bottom - 5.0), (x + 3.5, area.bottom - 5.0), (x, area.bottom + 1.0)],
                INK,
                1.0,
            );
        }
    }

    fn states(&mut self) {
        let Selection { record, span, .. } = *self.selection;
        for device in record.devices() {
            let area = self.take(2.0, 20.0);
            let middle = area.top + 10.0;
            self.canvas.text((LEFT - 6.0, middle), Font::SMALL.ending(), device);
            for (stretch, event) in record.states(device, span, COLUMNS) {
                let (left, right) = (self.time.place(stretch.start), self.time.place(stretch.end));
                self.canvas.fill(Area { left, right, ..area }, phase_colour(event.to.phase), 1.0);
                if right - left > 4.0 {
                    self.canvas.down(area, left, Pen::solid("#fff", 1.0));
                }
                let font = Font::SMALL.centred().coloured(INK);
                if font.width(event.to.name) + 2.0 < right - left {
                    self.canvas.text(((left + right) / 2.0, middle), font, event.to.name);
                }
            }
        }
    }

    fn cursors(&self) -> impl Iterator<Item = (&'static str, Time)> + use<> {
        let (cursors, span) = (self.selection.export.cursors, self.selection.span);
        ["A", "B"].into_iter().zip(cursors.into_iter().flatten()).filter(move |(_, t)| span.contains(*t))
    }

    fn lanes(&mut self) -> Shown {
        let mut shown = Shown::default();
        for (channel, colour) in self.selection.channels.iter().zip(COLOURS.into_iter().cycle()) {
            let lane = LanePicture::new(self.selection, channel, COLUMNS);
            let area = self.take(22.0, lane.height());
            self.time.ticks().into_iter().for_each(|(x, _)| self.canvas.down(area, x, Pen::solid(GRID, 0.8)));
            self.events.iter().for_each(|event| self.canvas.down(area, self.time.place(event.t), Pen::dashed(FRAME)));
            lane.draw(&mut self.canvas, area, &self.time, colour);
            lane.note(&mut shown);
            self.cursors().for_each(|(_, t)| self.canvas.down(area, self.time.place(t), Pen::solid(INK, 0.9)));
        }
        shown
    }

    fn time_labels(&mut self) {
        if self.cursors().next().is_some() {
            let (y, font) =
                (self.take(0.0, 13.0).top + 8.0, Font { bold: true, ..Font::SMALL.centred().coloured(INK) });
            self.cursors().for_each(|(name, t)| self.canvas.text((self.time.place(t), y), font, name));
        }
        let area = self.take(0.0, 42.0);
        for (x, label) in self.time.ticks() {
            self.canvas.text((x, area.top + 12.0), Font::SMALL.centred(), &label);
        }
        self.canvas.text(((LEFT + RIGHT) / 2.0, area.top + 29.0), Font::BODY.centred(), &self.time.label());
    }

    fn event_list(&mut self) {
        let (font, several) = (Font::SMALL.coloured(INK), self.selection.record.devices().count() > 1);
        let cells = |event: &&Event| {
            let device = if several { format!("{}: ", event.device) } else { String::new() };
            [self.time.clock(event.t), device + &event.change(), event.cause.name.into(), event.text.clone()]
        };
        let rows: Vec<[String; 4]> = self.events.iter().map(cells).collect();
        let widths = [0, 1, 2].map(|column| rows.iter().map(|row| font.width(&row[column])).fold(0.0, f64::max));
        for (number, row) in (1..).zip(&rows) {
            let (mut x, y) = (LEFT, self.take(0.0, LINE_PITCH).top + LINE_PITCH / 2.0);
            self.canvas.text((LEFT - 10.0, y), font.ending(), &format!("{number}"));
            for (text, width) in row.iter().zip(widths) {
                self.canvas.text((x, y), font, text);
                x += width + 12.0;
            }
            for (index, line) in Font::SMALL.wrap(&row[3], WIDTH - x).iter().enumerate() {
                self.y += if index > 0 { 13.0 } else { 0.0 };
                self.canvas.text((x, self.y - LINE_PITCH / 2.0), Font::SMALL, line);
            }
        }
        if self.unlisted > 0 {
            self.line_of_text(Font::SMALL, &format!("Later events, not marked or listed: {}.", self.unlisted));
        }
    }

    fn cursor_readings(&mut self) {
        let [(_, a), (_, b)] = self.cursors().collect::<Vec<_>>()[..] else { return };
        let (font, apart) = (Font::SMALL.coloured(INK), (b - a).as_secs().abs());
        let rate = if apart > 0.0 { format!(", 1/Δt {}", show(1.0 / apart, Unit::Hertz)) } else { String::new() };
        let (from, to) = (self.time.clock(a), self.time.clock(b));
        self.take(0.0, 6.0);
        self.line_of_text(font, &format!("Cursors: A {from}, B {to}, Δt {}{rate}", show(apart, Unit::Second)));
        for channel in &self.selection.channels {
            let (signal, [from, to]) = (channel.signal, [a, b].map(|t| channel.trace.value_at(t)));
            if let SignalKind::Analog(unit) = signal.kind {
                let (ends, change) = (
                    format!("{} → {}", signal.text(from), signal.text(to)),
                    show(crate::trace::difference(from, to), unit),
                );
                self.line_of_text(Font::SMALL, &format!("{}: {ends}, Δ {change}", signal.label));
            }
        }
    }

    fn footnotes(&mut self, shown: &Shown) {
        let mut notes = Vec::new();
        if shown.bands {
            notes.push("Shading: pulses or noise too fine to draw, with their mean as the line.".to_owned());
        }
        if let Some(t) = self.selection.export.thresholds_at.filter(|_| shown.thresholds) {
            notes.push(format!("Thresholds as they stood at {}.", self.time.clock(t)));
        }
        if let Some(t) = self.selection.record.thinned_until.filter(|t| *t > self.selection.span.start) {
            notes.push(format!("Only highs and lows before {}.", self.time.clock(t)));
        }
        if !notes.is_empty() {
            self.take(0.0, 6.0);
            self.line_of_text(Font::SMALL, &notes.join(" "));
        }
    }
}

/// Pale enough to carry dark text.
fn phase_colour(phase: Phase) -> &'static str {
    match phase {
        Phase::Off => "#dfe3e8",
        Phase::Waiting => "#f7eea0",
        Phase::Preparing => "#e8c4dc",
        Phase::Active => "#9fd0f0",
        Phase::Finishing => "#c9c0f2",
        Phase::Complete => "#9edcc3",
        Phase::Fault => "#f0a184",
    }
}
