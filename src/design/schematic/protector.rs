//! The protected pack: its cells in a row, each device under its own cells, and the FET in the return.

use super::Anchor::{Middle, Start};
use super::{Ink, Sheet};
use crate::chip::bq77pl157::CELL_NAMES;
use crate::chip::bq77pl157::equations::split;

const CELLS_Y: f32 = 46.0;
const BOTTOM: f32 = 208.0;
const LEFT: f32 = 14.0;
const RIGHT: f32 = 584.0;

pub fn draw(sheet: &mut Sheet) {
    let cells = sheet.scenario.cells() as usize;
    let x = |tap: usize| LEFT + 10.0 + (RIGHT - LEFT - 10.0) * tap as f32 / cells as f32;
    let limit_v =
        sheet.moment.thresholds.iter().find(|mark| mark.signal == "cell1").map_or(f64::MAX, |mark| mark.value);
    for (cell, (name, _)) in CELL_NAMES.iter().enumerate().take(cells) {
        let (volts, middle) = (sheet.mean(name), x(cell).midpoint(x(cell + 1)));
        let (ink, text) = if volts > limit_v { (Ink::Lit, Ink::Lit) } else { (Ink::Wire, Ink::Live) };
        sheet.cell((x(cell + 1), CELLS_Y), (x(cell), CELLS_Y), ink);
        sheet.text(
            (middle, CELLS_Y - 22.0),
            Middle,
            if cells > 10 { format!("{volts:.2}") } else { format!("{volts:.3} V") },
            text,
            name,
        );
        sheet.text((middle, CELLS_Y + 21.0), Middle, (cell + 1).to_string(), Ink::Faint, name);
    }
    for (device, own) in split(cells).enumerate() {
        let (left, right) = (x(own.start) + 12.0, x(own.end) - 12.0);
        sheet.chip((left, 92.0), (right, 134.0), device);
        for tap in own.start..=own.end {
            sheet.line(&[(x(tap), CELLS_Y), (x(tap), 80.0), (x(tap).clamp(left + 6.0, right - 6.0), 92.0)], Ink::Faint);
            sheet.dots(&[(x(tap), CELLS_Y)]);
        }
        if device > 0 {
            sheet.text(
                (left - 12.0, 113.0),
                Middle,
                "◀",
                if sheet.mean(["", "lvo2", "lvo3"][device]) > 0.0 { Ink::Lit } else { Ink::Faint },
                "lvo",
            );
        }
        let cd_x = (left + 70.0).max(right - 90.0);
        sheet.capacitor((cd_x, 134.0), (cd_x, 172.0), "c_cd");
        sheet.ground((cd_x, 166.0));
        sheet.live((cd_x + 11.0, 174.0), Start, ["cd", "cd2", "cd3"][device]);
    }
    sheet.wire(&[(x(0), CELLS_Y), (LEFT, CELLS_Y), (LEFT, BOTTOM)]);
    sheet.switch((LEFT, BOTTOM), (106.0, BOTTOM), sheet.mean("out"));
    sheet.line(&[(60.0, 134.0), (60.0, BOTTOM - 10.0)], Ink::Faint);
    sheet.text((60.0, 124.0), Middle, "OUT", Ink::Text, "out");
    sheet.text((84.0, BOTTOM - 11.0), Start, "charge FET", Ink::Faint, "v_gate");

    let (charger_x, load_x) = (600.0, 680.0);
    sheet.wire(&[(RIGHT, CELLS_Y), (load_x, CELLS_Y)]);
    sheet.wire(&[(106.0, BOTTOM), (load_x, BOTTOM)]);
    let current = if sheet.level("supply") == 0.0 { sheet.value("i_source") } else { "off".into() };
    sheet.source((charger_x, CELLS_Y), (charger_x, BOTTOM), "↑", ("Charger", &current), "i_source");
    sheet.text((charger_x + 15.0, 148.0), Start, sheet.value("v_source"), Ink::Text, "v_source");
    sheet.source((load_x, CELLS_Y), (load_x, BOTTOM), "↓", ("Load", &sheet.value("load")), "load");
    sheet.dots(&[(charger_x, CELLS_Y), (charger_x, BOTTOM)]);
    sheet.live((charger_x, CELLS_Y - 26.0), Start, "v_pack");
    sheet.live((charger_x, CELLS_Y - 12.0), Start, "i_pack");
}
