//! A small chart of one quantity against another.

use super::axis::{Scale, padded};
use super::canvas::{Area, COLOURS, Canvas, FAINT_INK, Font, GRID, Pen};
use crate::trace::Extent;

const SIZE: (f64, f64) = (640.0, 340.0);
const MARK_ROOM: f64 = 130.0;

/// Values are drawn as given, so the labels name their units: "Temperature (°C)".
#[derive(Clone, Debug, Default)]
pub struct Chart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub curves: Vec<Curve>,
    /// Horizontal lines.
    pub y_marks: Vec<Mark>,
    /// Vertical lines.
    pub x_marks: Vec<Mark>,
}

#[derive(Clone, Debug)]
pub struct Curve {
    /// Empty to leave it out of the legend.
    pub name: String,
    /// One that is not finite leaves a gap.
    pub points: Vec<(f64, f64)>,
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub value: f64,
    pub label: String,
}

impl Chart {
    /// An `<svg>` element, which also serves inside HTML.
    pub fn svg(&self) -> String {
        let margin = if self.y_marks.is_empty() { 24.0 } else { MARK_ROOM };
        let area = Area { left: 60.0, top: 56.0, right: SIZE.0 - margin, bottom: SIZE.1 - 46.0 };
        let across = self.extent(|point| point.0, &self.x_marks);
        let across = if across.min < across.max { across } else { padded(across) };
        let x = Scale { extent: across, from: area.left, to: area.right };
        let y = Scale { extent: padded(self.extent(|point| point.1, &self.y_marks)), from: area.bottom, to: area.top };

        let (mut canvas, heading) = (Canvas::default(), Font { size: 14.0, ..Font::TITLE });
        canvas.text((area.left, 18.0), heading, &heading.fit(&self.title, SIZE.0 - area.left));
        canvas.text((area.left, area.top - 12.0), Font::BODY, &self.y_label);
        canvas.text(((area.left + area.right) / 2.0, SIZE.1 - 14.0), Font::BODY.centred(), &self.x_label);
        for (at, label) in x.ticks(45.0, 1.0) {
            canvas.down(area, at, Pen::solid(GRID, 0.8));
            canvas.text((at, area.bottom + 12.0), Font::SMALL.centred(), &label);
        }
        for (at, label) in y.ticks(24.0, 1.0) {
            canvas.across(area, at, Pen::solid(GRID, 0.8));
            canvas.text((area.left - 6.0, at), Font::SMALL.ending(), &label);
        }
        self.draw_marks(&mut canvas, area, x, y);
        let mut legend_end = SIZE.0 - 12.0;
        for (index, curve) in self.curves.iter().enumerate().rev() {
            let pen = Pen::solid(COLOURS[index % COLOURS.len()], 1.8);
            for piece in curve.points.split(|point| !is_finite(point)).filter(|piece| !piece.is_empty()) {
                canvas.line(piece.iter().map(|point| (x.place(point.0), y.place(point.1))), pen);
            }
            if !curve.name.is_empty() {
                let (start, at) = (legend_end - Font::SMALL.width(&curve.name), area.top - 12.0);
                canvas.text((start, at), Font::SMALL, &curve.name);
                canvas.line([(start - 20.0, at), (start - 5.0, at)], pen);
                legend_end = start - 28.0;
            }
        }
        canvas.frame(area);
        canvas.finish(&self.title, SIZE)
    }

    fn extent(&self, coordinate: fn(&(f64, f64)) -> f64, marks: &[Mark]) -> Extent {
        let points = self.curves.iter().flat_map(|curve| &curve.points).filter(|point| is_finite(point));
        points.map(coordinate).chain(drawable(marks).map(|mark| mark.value)).fold(Extent::EMPTY, Extent::with)
    }

    fn draw_marks(&self, canvas: &mut Canvas, area: Area, x: Scale, y: Scale) {
        let labels: Vec<_> = drawable(&self.y_marks).map(|mark| (y.place(mark.value), mark.label.clone())).collect();
        labels.iter().for_each(|(at, _)| canvas.across(area, *at, Pen::dashed(FAINT_INK)));
        canvas.margin_labels(area, MARK_ROOM, labels);
        for (row, mark) in drawable(&self.x_marks).enumerate() {
            let (at, label_y) = (x.place(mark.value), area.top + 10.0 + 13.0 * row as f64);
            canvas.down(area, at, Pen::dashed(FAINT_INK));
            match at + Font::SMALL.width(&mark.label) + 6.0 < area.right {
                true => canvas.text((at + 4.0, label_y), Font::SMALL, &mark.label),
                false => canvas.text((at - 4.0, label_y), Font::SMALL.ending(), &mark.label),
            }
        }
    }
}

fn is_finite(point: &(f64, f64)) -> bool {
    point.0.is_finite() && point.1.is_finite()
}

fn drawable(marks: &[Mark]) -> impl Iterator<Item = &Mark> {
    marks.iter().filter(|mark| mark.value.is_finite())
}
