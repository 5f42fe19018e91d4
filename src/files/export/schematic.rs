//! The bench's schematic as SVG.

use super::canvas::{At, COLOURS, Canvas, FAINT_INK, Font, GRID, INK, Pen};
use crate::design::schematic::{self, Anchor, Ink, Mark, SIZE, TEXT_HEIGHT};
use crate::sim::{Moment, Scenario};

const SCALE: f64 = 1.35;

pub fn svg(scenario: &Scenario, moment: &Moment) -> String {
    let place = |(x, y): schematic::At| (f64::from(x) * SCALE, f64::from(y) * SCALE);
    let mut canvas = Canvas::default();
    for mark in schematic::draw(scenario, moment) {
        match mark {
            Mark::Line { points, ink } => canvas.line(points.into_iter().map(place), Pen::solid(colour(ink), 1.3)),
            Mark::Shape { points, fill } => closed(&mut canvas, points.into_iter().map(place).collect(), fill),
            Mark::Circle { centre: (x, y), radius, fill } => {
                let angles = (0..32_u8).map(|step| f32::from(step) / 32.0 * std::f32::consts::TAU);
                closed(
                    &mut canvas,
                    angles.map(|a| place((x + radius * a.cos(), y + radius * a.sin()))).collect(),
                    fill,
                );
            }
            Mark::Text { at, anchor, text, ink, .. } => {
                // This face is wider than the window's.
                let font =
                    Font { size: (f64::from(TEXT_HEIGHT) * SCALE * 0.85).round(), ..Font::BODY }.coloured(colour(ink));
                let font = match anchor {
                    Anchor::Start => font,
                    Anchor::Middle => font.centred(),
                    Anchor::End => font.ending(),
                };
                canvas.text(place(at), font, &text);
            }
        }
    }
    canvas.finish("Schematic", place(SIZE))
}

fn colour(ink: Ink) -> &'static str {
    match ink {
        Ink::Wire | Ink::Text => INK,
        Ink::Faint => FAINT_INK,
        Ink::Live => COLOURS[0],
        Ink::Lit => COLOURS[1],
        Ink::State(_) => GRID,
    }
}

fn closed(canvas: &mut Canvas, points: Vec<At>, fill: Option<Ink>) {
    canvas.shape(points.iter().copied(), fill.map_or("#fff", colour), 1.0);
    canvas.line(points.iter().chain(points.first()).copied(), Pen::solid(INK, 1.3));
}
