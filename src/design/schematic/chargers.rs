//! The three charger circuits.

use super::Anchor::{End, Middle, Start};
use super::{Ink, Sheet};

const TOP: f32 = 28.0;
const BOTTOM: f32 = 208.0;
const PACK_X: f32 = 652.0;

/// The rails from `top_x` and `bottom_x` to the pack, and the pack.
fn output(sheet: &mut Sheet, top_x: f32, bottom_x: f32) {
    sheet.wire(&[(top_x, TOP), (PACK_X, TOP)]);
    sheet.wire(&[(bottom_x, BOTTOM), (PACK_X, BOTTOM)]);
    sheet.pack((PACK_X, TOP), (PACK_X, BOTTOM));
    if sheet.level("load") > 0.0 {
        sheet.text((PACK_X + 16.0, TOP - 14.0), Start, format!("load {}", sheet.value("load")), Ink::Text, "load");
        sheet.wire(&[(PACK_X, TOP), (PACK_X + 50.0, TOP)]);
        sheet.text((PACK_X + 54.0, TOP), Middle, "▶", Ink::Wire, "load");
        sheet.dots(&[(PACK_X, TOP)]);
    }
}

/// The divider and the thermistor network, from the chip's right edge at `x`.
fn sensing(sheet: &mut Sheet, x: f32) {
    let (bat_y, vcc_y, ts_y, divider_x) = (86.0, 118.0, 152.0, 578.0);
    let (rt2_x, ntc_x) = (divider_x - 140.0, divider_x - 70.0);
    for (y, name, signal) in [(bat_y, "BAT", "bat"), (vcc_y, "VCC", "vcc"), (ts_y, "TS", "ts")] {
        sheet.pin((x, y), false, name, signal);
        sheet.live((x + 5.0, y - 8.0), Start, signal);
    }
    sheet.wire(&[(x, bat_y), (divider_x, bat_y)]);
    sheet.resistor((divider_x, TOP), (divider_x, bat_y), "rb1");
    sheet.resistor((divider_x, bat_y), (divider_x, ts_y), "rb2");
    sheet.wire(&[(divider_x, ts_y), (divider_x, BOTTOM)]);
    sheet.wire(&[(x, vcc_y), (rt2_x - 10.0, vcc_y)]);
    sheet.resistor((rt2_x - 10.0, vcc_y), (ntc_x, vcc_y), "rt1");
    sheet.wire(&[(ntc_x, vcc_y), (ntc_x, ts_y), (x, ts_y)]);
    sheet.resistor((rt2_x, ts_y), (rt2_x, BOTTOM), "rt2");
    sheet.thermistor((ntc_x, ts_y), (ntc_x, BOTTOM));
    sheet.dots(&[
        (divider_x, TOP),
        (divider_x, bat_y),
        (divider_x, BOTTOM),
        (rt2_x, ts_y),
        (ntc_x, ts_y),
        (rt2_x, BOTTOM),
        (ntc_x, BOTTOM),
    ]);
}

/// The chip, with its ground pin on the lower rail.
fn grounded_chip(sheet: &mut Sheet, left: f32, right: f32, top: f32) {
    let x = left.midpoint(right);
    sheet.chip((left, top), (right, 186.0), 0);
    sheet.wire(&[(x, 186.0), (x, BOTTOM)]);
    sheet.dots(&[(x, BOTTOM)]);
    sheet.ground((x, BOTTOM));
}

fn supply_text(sheet: &Sheet, key: &str) -> String {
    if sheet.level("supply") == 0.0 { sheet.value(key) } else { "off".into() }
}

pub fn gated_source(sheet: &mut Sheet) {
    let (left, right) = (190.0, 350.0);
    sheet.source((24.0, TOP), (24.0, BOTTOM), "↑", ("Source", &supply_text(sheet, "i_source")), "i_source");
    sheet.text((39.0, 139.0), Start, format!("up to {}", sheet.value("v_source")), Ink::Faint, "v_source");
    sheet.switch((24.0, TOP), (516.0, TOP), sheet.mean("cc"));
    sheet.live((440.0, TOP - 10.0), Middle, "i_supply");
    grounded_chip(sheet, left, right, 70.0);
    sheet.line(&[(270.0, 70.0), (270.0, TOP + 5.0)], Ink::Faint);
    sheet.text((270.0, 80.0), Middle, "CC", Ink::Text, "cc");
    for (y, name, signal) in [(86.0, "TM", "tm"), (118.0, "INH", "inh")] {
        sheet.pin((left, y), true, name, signal);
        sheet.wire(&[(left, y), (left - 10.0, y)]);
        sheet.live((left - 14.0, y), End, signal);
    }
    sheet.led((left, 152.0), "LED", "led");
    sensing(sheet, right);
    output(sheet, 516.0, 24.0);
}

pub fn buck(sheet: &mut Sheet) {
    let (left, right, diode_x) = (226.0, 380.0, 112.0);
    sheet.source((16.0, TOP), (16.0, BOTTOM), "+", ("V_IN", &supply_text(sheet, "v_in")), "v_in");
    sheet.switch((16.0, TOP), (diode_x, TOP), sheet.mean("mod"));
    sheet.diode((diode_x, 78.0), (diode_x, TOP));
    sheet.wire(&[(diode_x, 78.0), (diode_x, BOTTOM), (16.0, BOTTOM)]);
    sheet.inductor((diode_x, TOP), (240.0, TOP), "l");
    sheet.live((510.0, TOP - 10.0), Middle, "i_supply");
    sheet.resistor((diode_x, BOTTOM), (left, BOTTOM), "r_sns");
    sheet.resistor((diode_x, 152.0), (left, 152.0), "r_f");
    sheet.text((169.0, 168.0), Middle, format!("C_f {}", sheet.value("c_f")), Ink::Faint, "c_f");
    sheet.text((169.0, 97.0), Middle, format!("C_HYS {}", sheet.value("c_hys")), Ink::Faint, "c_hys");
    grounded_chip(sheet, left, right, 70.0);
    sheet.line(&[(left, 86.0), (64.0, 86.0), (64.0, TOP + 5.0)], Ink::Faint);
    sheet.pin((left, 86.0), true, "MOD", "mod");
    sheet.led((left, 118.0), "LED", "led");
    sheet.pin((left, 152.0), true, "SNS", "sns");
    sheet.text((303.0, 80.0), Middle, "RC", Ink::Text, "rc");
    sheet.wire(&[(303.0, 70.0), (303.0, 52.0), (312.0, 52.0)]);
    sheet.text((316.0, 45.0), Start, format!("R_MTO {} to ground", sheet.value("r_mto")), Ink::Text, "r_mto");
    sheet.text((316.0, 59.0), Start, format!("C_MTO {} to VCC", sheet.value("c_mto")), Ink::Text, "c_mto");
    sheet.dots(&[(diode_x, TOP), (diode_x, 152.0), (diode_x, BOTTOM)]);
    sensing(sheet, right);
    output(sheet, 240.0, left);
}

pub fn linear(sheet: &mut Sheet) {
    let (left, right, load_x) = (180.0, 350.0, 560.0);
    grounded_chip(sheet, left, right, 14.0);
    for (x, y, name, key) in [(16.0, TOP, "AC", "ac"), (90.0, 56.0, "USB", "usb")] {
        sheet.wire(&[(left, y), (x, y), (x, 56.0)]);
        sheet.source((x, 56.0), (x, 130.0), "+", (name, &sheet.value(key)), key);
        sheet.wire(&[(x, 130.0), (x, BOTTOM)]);
        sheet.pin((left, y), true, name, key);
    }
    for (y, name, signal) in [(130.0, "STAT1", "stat1"), (150.0, "STAT2", "stat2"), (170.0, "PG", "pg")] {
        sheet.led((left, y), name, signal);
    }
    sheet.text((265.0, 66.0), Middle, format!("T_J {:.0} °C", sheet.mean("tj")), Ink::Text, "tj");
    sheet.pin((right, TOP), false, "BAT/OUT", "bat");
    sheet.live((right + 50.0, TOP - 10.0), Middle, "i_out");
    sheet.capacitor((load_x, TOP), (load_x, 62.0), "c_bat");
    sheet.ground((load_x, 58.0));

    sheet.pin((right, 90.0), false, "SW", "v_out");
    sheet.inductor((right, 90.0), (470.0, 90.0), "l");
    sheet.wire(&[(470.0, 90.0), (load_x, 90.0)]);
    sheet.live((505.0, 81.0), Middle, "v_out");
    let converter = sheet.moment.states.get(1).map_or("", |state| state.name);
    sheet.text((410.0, 102.0), Middle, converter, Ink::Live, "en");
    sheet.source((load_x, 90.0), (load_x, BOTTOM), "↓", ("Buck load", &sheet.value("i_load")), "i_load");
    sheet.pin((right, 122.0), false, "FB", "");
    if sheet.moment.level("r1").is_some() {
        sheet.resistor((470.0, 90.0), (470.0, 134.0), "r1");
        sheet.resistor((470.0, 134.0), (470.0, BOTTOM), "r2");
        sheet.wire(&[(right, 122.0), (440.0, 122.0), (440.0, 134.0), (470.0, 134.0)]);
        sheet.dots(&[(470.0, 134.0), (470.0, BOTTOM)]);
    } else {
        sheet.wire(&[(right, 122.0), (470.0, 122.0), (470.0, 90.0)]);
    }
    sheet.pin((right, 152.0), false, "ISET1", "r_set");
    sheet.wire(&[(right, 152.0), (380.0, 152.0)]);
    sheet.resistor((380.0, 152.0), (380.0, BOTTOM), "r_set");
    sheet.dots(&[(90.0, BOTTOM), (380.0, BOTTOM), (470.0, 90.0), (load_x, BOTTOM), (load_x, TOP)]);
    output(sheet, right, 16.0);
}
