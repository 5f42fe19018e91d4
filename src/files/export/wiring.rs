//! A design's complete wiring: its chips, then its components in short strings. Wires of one name are joined.

use super::canvas::{At, COLOURS, Canvas, Font, INK, Pen};
use crate::chip::Part;
use crate::design::whole::{Chip, Design, Item, Symbol};

const WIDTH: f64 = 1000.0;
const COLUMNS: usize = 6;
const ITEM_HEIGHT: f64 = 76.0;
const PIN_PITCH: f64 = 21.0;
const WIRE: Pen = Pen::solid(INK, 1.3);
const NET: Font = Font { colour: COLOURS[0], ..Font::SMALL };
const NAME: Font = Font { bold: true, ..Font::BODY };

pub fn svg(design: &Design) -> String {
    let (mut canvas, part) = (Canvas::default(), design.scenario.part);
    for (index, chip) in design.chips.iter().enumerate() {
        draw_chip(&mut canvas, part, chip, (WIDTH * (index as f64 + 0.5) / design.chips.len() as f64, 34.0));
    }
    let mut top = 84.0 + PIN_PITCH * (part.pinout.len() / 2) as f64;
    for row in strings(&design.items).chunks(COLUMNS) {
        for (column, string) in row.iter().enumerate() {
            draw_string(&mut canvas, string, (72.0 + 160.0 * column as f64, top));
        }
        top += ITEM_HEIGHT * row[0].len() as f64 + 56.0;
    }
    canvas.finish("Wiring", (WIDTH, top - 24.0))
}

/// Runs of items of which each starts where the one before ends, the longest first.
fn strings(items: &[Item]) -> Vec<&[Item]> {
    let mut strings: Vec<_> = items.chunk_by(|a, b| a.nets[1] == b.nets[0] && b.nets[0] != "GND").collect();
    strings.sort_by_key(|string| std::cmp::Reverse(string.len()));
    strings
}

fn outline(canvas: &mut Canvas, (x, y): At, (half_width, half_height): At) {
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)];
    canvas.line(corners.map(|(dx, dy)| (x + dx * half_width, y + dy * half_height)), WIRE);
}

fn draw_chip(canvas: &mut Canvas, part: &Part, chip: &Chip, (middle, top): At) {
    const HALF_WIDTH: f64 = 66.0;
    let per_side = part.pinout.len() / 2;
    let half_height = PIN_PITCH * per_side as f64 / 2.0 + 4.0;
    canvas.text((middle, top - 14.0), NAME.centred(), &format!("{} {}", chip.reference, part.name));
    outline(canvas, (middle, top + half_height), (HALF_WIDTH, half_height));
    for (index, (pin, net)) in part.pinout.iter().zip(&chip.nets).enumerate() {
        let (side, row) = if index < per_side { (-1.0, index) } else { (1.0, 2 * per_side - 1 - index) };
        let at = |out: f64| (middle + side * (HALF_WIDTH + out), top + 4.0 + PIN_PITCH * (row as f64 + 0.5));
        let (inside, outside) = if side < 0.0 { (Font::BODY, NET.ending()) } else { (Font::BODY.ending(), NET) };
        canvas.line([at(0.0), at(26.0)], WIRE);
        canvas.text(at(-6.0), inside, pin.name);
        canvas.text(
            (at(12.0).0, at(0.0).1 - 7.0),
            Font { size: 9.0, ..Font::SMALL }.centred(),
            &(index + 1).to_string(),
        );
        match net.as_str() {
            "" => canvas.text(at(30.0), outside.coloured(Font::SMALL.colour), "open"),
            net => canvas.text(at(30.0), outside, net),
        }
    }
}

fn draw_string(canvas: &mut Canvas, string: &[Item], (x, top): At) {
    canvas.text((x, top - 10.0), NET.centred(), &string[0].nets[0]);
    for (index, item) in string.iter().enumerate() {
        let (start, end) = (top + ITEM_HEIGHT * index as f64, top + ITEM_HEIGHT * (index + 1) as f64);
        let y = (start + end) / 2.0;
        let reach = draw_symbol(canvas, item.symbol, (x, y));
        canvas.line([(x, start), (x, y - reach)], WIRE);
        canvas.line([(x, y + reach), (x, end)], WIRE);
        let count = if item.quantity > 1 { format!(" × {}", item.quantity) } else { String::new() };
        canvas.text((x + 22.0, y - 8.0), NAME, &format!("{}{count}", item.reference));
        canvas.text((x + 22.0, y + 8.0), Font::BODY, &item.value);
        match item.nets[1].as_str() {
            net if index + 1 < string.len() => {
                canvas.line([(x, end), (x + 18.0, end)], WIRE);
                canvas.text((x + 22.0, end), NET, net);
            }
            "GND" => [(10.0, 0.0), (6.0, 4.0), (2.0, 8.0)]
                .into_iter()
                .for_each(|(half, down)| canvas.line([(x - half, end + down), (x + half, end + down)], WIRE)),
            net => canvas.text((x, end + 10.0), NET.centred(), net),
        }
    }
}

/// Draws it upright around its middle, and returns how far it reaches up and down.
fn draw_symbol(canvas: &mut Canvas, symbol: Symbol, (x, y): At) -> f64 {
    let mut stroke = |points: &[At]| canvas.line(points.iter().map(|(dx, dy)| (x + dx, y + dy)), WIRE);
    match symbol {
        Symbol::Resistor | Symbol::Thermistor => {
            if symbol == Symbol::Thermistor {
                stroke(&[(-12.0, 20.0), (-12.0, 12.0), (12.0, -12.0)]);
            }
            outline(canvas, (x, y), (6.0, 16.0));
            16.0
        }
        Symbol::Capacitor => {
            stroke(&[(-11.0, -3.0), (11.0, -3.0)]);
            stroke(&[(-11.0, 3.0), (11.0, 3.0)]);
            3.0
        }
        Symbol::Inductor => {
            let turn = |step: u8| f64::from(step) / 8.0 * std::f64::consts::PI;
            let point = |step| (7.0 * turn(step).sin().abs(), f64::from(step) * 1.125 - 18.0);
            stroke(&(0..=32).map(point).collect::<Vec<_>>());
            18.0
        }
        Symbol::Diode => {
            stroke(&[(-9.0, -8.0), (9.0, -8.0), (0.0, 8.0), (-9.0, -8.0)]);
            stroke(&[(-9.0, 8.0), (9.0, 8.0)]);
            8.0
        }
        Symbol::Battery => {
            for (half, dy) in [(13.0, -9.0), (6.0, -3.0), (13.0, 3.0), (6.0, 9.0)] {
                stroke(&[(-half, dy), (half, dy)]);
            }
            canvas.text((x - 12.0, y - 18.0), Font::BODY.centred(), "+");
            9.0
        }
        Symbol::Block(third) => {
            stroke(&[(-14.0, 0.0), (-26.0, 0.0)]);
            outline(canvas, (x, y), (14.0, 16.0));
            canvas.text((x - 29.0, y), NET.ending(), third);
            16.0
        }
    }
}
