//! The symbols. A two-ended one is drawn between two points, with its leads.

use super::Anchor::{End, Middle, Start};
use super::{At, Ink, Mark, Sheet};
use crate::units::{Unit, digits};

/// Coordinates along a part from its middle, and across it.
struct Frame {
    middle: At,
    along: At,
}

impl Frame {
    fn at(&self, along: f32, across: f32) -> At {
        (
            self.middle.0 + self.along.0 * along - self.along.1 * across,
            self.middle.1 + self.along.1 * along + self.along.0 * across,
        )
    }
}

impl Sheet<'_> {
    /// Draws the leads of a part that is `half` long each way.
    fn leads(&mut self, from: At, to: At, half: f32) -> Frame {
        let length = (to.0 - from.0).hypot(to.1 - from.1);
        let frame = Frame {
            middle: (from.0.midpoint(to.0), from.1.midpoint(to.1)),
            along: ((to.0 - from.0) / length, (to.1 - from.1) / length),
        };
        self.wire(&[from, frame.at(-half, 0.0)]);
        self.wire(&[frame.at(half, 0.0), to]);
        frame
    }

    /// Beside an upright part, or over a level one.
    fn caption(&mut self, frame: &Frame, clearance: f32, name: &str, value: &str, about: &'static str) {
        let (x, y) = frame.middle;
        if frame.along.0 == 0.0 {
            self.text((x + clearance, y - 7.0), Start, name, Ink::Faint, about);
            self.text((x + clearance, y + 7.0), Start, value, Ink::Text, about);
        } else {
            self.text((x, y - clearance - 4.0), Middle, format!("{name} {value}"), Ink::Text, about);
        }
    }

    pub(super) fn dots(&mut self, places: &[At]) {
        self.marks.extend(places.iter().map(|&centre| Mark::Circle { centre, radius: 2.2, fill: Some(Ink::Wire) }));
    }

    pub(super) fn ground(&mut self, (x, y): At) {
        self.wire(&[(x, y), (x, y + 5.0)]);
        for (half, down) in [(7.0, 5.0), (4.5, 8.0), (2.0, 11.0)] {
            self.wire(&[(x - half, y + down), (x + half, y + down)]);
        }
    }

    fn resistor_body(&mut self, from: At, to: At) -> Frame {
        let frame = self.leads(from, to, 13.0);
        let points =
            [(-13.0, -5.0), (13.0, -5.0), (13.0, 5.0), (-13.0, 5.0)].map(|(along, across)| frame.at(along, across));
        self.marks.push(Mark::Shape { points: points.to_vec(), fill: None });
        frame
    }

    pub(super) fn resistor(&mut self, from: At, to: At, key: &'static str) {
        let frame = self.resistor_body(from, to);
        self.caption(&frame, 9.0, self.label(key), &self.value(key), key);
    }

    pub(super) fn thermistor(&mut self, from: At, to: At) {
        let frame = self.resistor_body(from, to);
        self.wire(&[frame.at(15.0, 9.0), frame.at(9.0, 9.0), frame.at(-11.0, -9.0)]);
        let state = match self.level("thermistor") as usize {
            0 => digits(self.mean("t_sensor"), Unit::Celsius, 3),
            fault => ["open", "shorted"][fault - 1].into(),
        };
        self.caption(&frame, 12.0, "NTC", &state, "ntc");
    }

    pub(super) fn capacitor(&mut self, from: At, to: At, key: &'static str) {
        let frame = self.leads(from, to, 2.5);
        for along in [-2.5, 2.5] {
            self.wire(&[frame.at(along, -8.0), frame.at(along, 8.0)]);
        }
        self.caption(&frame, 11.0, self.label(key), &self.value(key), key);
    }

    pub(super) fn inductor(&mut self, from: At, to: At, key: &'static str) {
        let frame = self.leads(from, to, 18.0);
        let turn = |step: u8| {
            let angle = f32::from(step % 8) / 8.0 * std::f32::consts::PI;
            frame.at(-18.0 + 9.0 * f32::from(step / 8) + 4.5 * (1.0 - angle.cos()), -5.5 * angle.sin())
        };
        self.wire(&(0..=32).map(turn).collect::<Vec<_>>());
        self.caption(&frame, 10.0, self.label(key), &self.value(key), key);
    }

    pub(super) fn diode(&mut self, anode: At, cathode: At) {
        let frame = self.leads(anode, cathode, 6.0);
        self.marks.push(Mark::Shape {
            points: vec![frame.at(-6.0, -7.0), frame.at(6.0, 0.0), frame.at(-6.0, 7.0)],
            fill: None,
        });
        self.wire(&[frame.at(6.0, -7.0), frame.at(6.0, 7.0)]);
    }

    /// `on` is the share of the time for which it conducts.
    pub(super) fn switch(&mut self, from: At, to: At, on: f64) {
        let frame = self.leads(from, to, 12.0);
        self.line(
            &[frame.at(-12.0, 0.0), frame.at(12.0, if on >= 1.0 { -2.0 } else { -11.0 })],
            if on > 0.0 { Ink::Live } else { Ink::Wire },
        );
        self.dots(&[frame.at(-12.0, 0.0), frame.at(12.0, 0.0)]);
        if on > 0.0 && on < 1.0 {
            self.text(frame.at(0.0, -18.0), Middle, format!("on {}", digits(on, Unit::Fraction, 3)), Ink::Live, "");
        }
    }

    /// A source or a load: a circle with a sign in it.
    pub(super) fn source(&mut self, top: At, bottom: At, sign: &str, (name, value): (&str, &str), about: &'static str) {
        let frame = self.leads(top, bottom, 11.0);
        self.marks.push(Mark::Circle { centre: frame.middle, radius: 11.0, fill: None });
        self.text(frame.middle, Middle, sign, Ink::Text, about);
        self.caption(&frame, 15.0, name, value, about);
    }

    pub(super) fn cell(&mut self, plus: At, minus: At, ink: Ink) {
        let frame = self.leads(plus, minus, 3.0);
        self.line(&[frame.at(-3.0, -11.0), frame.at(-3.0, 11.0)], ink);
        self.line(&[frame.at(3.0, -5.5), frame.at(3.0, 5.5)], ink);
    }

    /// The pack with its readings, or its empty holder.
    pub(super) fn pack(&mut self, top: At, bottom: At) {
        let (x, y) = (top.0 + 15.0, top.1.midpoint(bottom.1));
        if self.level("battery") != 0.0 {
            let frame = self.leads(top, bottom, 16.0);
            self.dots(&[frame.at(-16.0, 0.0), frame.at(16.0, 0.0)]);
            self.text((x, y - 7.0), Start, "no battery", Ink::Lit, "battery");
            return self.live((x, y + 7.0), Start, "v_pack");
        }
        self.cell(top, bottom, Ink::Wire);
        let name: String = self.scenario.cell().name.chars().take(13).collect();
        self.text((x, y - 35.0), Start, format!("{} ×", self.scenario.cells()), Ink::Faint, "cells");
        self.text((x, y - 21.0), Start, name, Ink::Text, "cell.capacity");
        for (row, signal) in [(-5.0, "v_pack"), (9.0, "i_pack"), (23.0, "soc"), (37.0, "t_cell")] {
            self.live((x, y + row), Start, signal);
        }
    }

    /// A chip's body, coloured by the state of one of its devices.
    pub(super) fn chip(&mut self, (left, top): At, (right, bottom): At, device: usize) {
        let Some(state) = self.moment.states.get(device) else { return };
        let points = vec![(left, top), (right, top), (right, bottom), (left, bottom)];
        self.marks.push(Mark::Shape { points, fill: Some(Ink::State(state.phase)) });
        let (x, y) = (left.midpoint(right), top.midpoint(bottom));
        self.text((x, y - 7.0), Middle, self.scenario.part.name, Ink::Text, "");
        self.text((x, y + 7.0), Middle, state.name, Ink::Text, "");
    }

    /// A pin's name, inside the chip's left or right edge.
    pub(super) fn pin(&mut self, (x, y): At, on_left: bool, name: &str, about: &'static str) {
        self.text((x + if on_left { 4.0 } else { -4.0 }, y), if on_left { Start } else { End }, name, Ink::Text, about);
    }

    /// A pin on the left edge with an LED on it, lit while the signal is low.
    pub(super) fn led(&mut self, (x, y): At, name: &str, signal: &'static str) {
        self.pin((x, y), true, name, signal);
        self.wire(&[(x, y), (x - 10.0, y)]);
        self.marks.push(Mark::Circle {
            centre: (x - 15.0, y),
            radius: 5.0,
            fill: (self.mean(signal) < 1.0).then_some(Ink::Lit),
        });
    }
}
