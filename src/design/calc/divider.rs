//! The divider from the pack to BAT.

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, NICKEL_CHIPS, around, best, chip_key, distance, quantity, way};
use crate::chip::bq2000t::equations::{NICKEL_V_CELL_RANGE, R_BAT_MIN_OHM};
use crate::chip::{Application, Figures, Group, Key};
use crate::units::Unit::{self, Ampere, Ohm, Volt};
use crate::units::show;

/// The recommended sum of RB1 and RB2, on every part.
pub const TOTAL_RANGE_OHM: (f64, f64) = (200e3, 1e6);
/// A limit per cell above this can only be meant for Li-ion.
const LI_ION_FROM_V: f64 = 3.0;

/// The pack's voltage at which BAT reaches V_MCV.
pub fn pack_limit_v(figures: &Figures, rb1_ohm: f64, rb2_ohm: f64) -> f64 {
    figures.get("chip.v_mcv") * (1.0 + rb1_ohm / rb2_ohm)
}

pub fn calculator() -> Calculator {
    Calculator {
        name: "divider",
        title: "Battery divider",
        summary: "RB1 and RB2 scale the pack to BAT: to one cell on a bq2002, to 2 V at the charge voltage on a bq2000T.",
        chips: NICKEL_CHIPS,
        keys: vec![
            chip_key(NICKEL_CHIPS),
            Key::count("cells", "Cells", Group::Battery, 4, 1, 100).help("Cells in series."),
            quantity("v_cell", "Cell limit", Volt, 4.2, (0.5, 5.0)).help(
                "The cell voltage that brings BAT to V_MCV: the charge voltage of Li-ion, 1.7 V to 2 V for nickel.",
            ),
            Key::component("rb1", "RB1", Ohm, 300e3, (10e3, 1e6))
                .accepting(0.0, 1e9)
                .help("From the top of the pack to BAT."),
            Key::component("rb2", "RB2", Ohm, 100e3, (10e3, 1e6)).help("From BAT to ground."),
            Key::count("nickel_cells", "Nickel cells too", Group::Battery, 0, 0, 100)
                .help("For a bq2000T that charges both chemistries: the cells of the nickel pack, or 0."),
        ],
        ways: const {
            &[
                way("Cells (bq2002)", &["chip", "cells"]),
                way("Cells and their limit (bq2000T)", &["chip", "cells", "v_cell"]),
                way("RB1 and RB2", &["chip", "cells", "rb1", "rb2"]),
            ]
        },
        options: &["nickel_cells", "series", "r_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, given.word("chip"))?;
    let (cells, regulates) = (given.number("cells"), sheet.part().application == Application::Buck);
    if given.get("rb1").is_some() {
        sheet.given("rb1");
        sheet.given("rb2");
    } else {
        let ratio = wanted_ratio(&sheet, given, regulates)?;
        let (rb1, rb2) = search(given, ratio).ok_or("series: it has no pair for this divider; use a finer one")?;
        let equation =
            if regulates { "{rb2} × ({cells} × {v_cell} / {chip.v_mcv} − 1)" } else { "{rb2} × ({cells} − 1)" };
        sheet.chosen("rb1", rb2 * ratio, rb1, equation);
        sheet.chosen("rb2", rb2, rb2, "searched together with RB1");
        if rb1 == 0.0 {
            sheet.note("BAT takes the cell's own voltage, so RB1 is a wire. RB2 only keeps the pin from floating.");
        }
    }
    let limit = |figures: &Figures, rb: &[f64]| pack_limit_v(figures, rb[0], rb[1]);
    sheet.outcome(("ratio", "RB1/RB2", Unit::None), "{rb1} / {rb2}", |_, rb| rb[0] / rb[1]);
    sheet.outcome(("v_pack", "Pack limit", Volt), "{chip.v_mcv} × (1 + {ratio})", limit);
    sheet.keyed("v_cell", "{v_pack} / {cells}", |figures, rb| limit(figures, rb) / cells);
    sheet.outcome(("r_total", "Sum of both", Ohm), "{rb1} + {rb2}", |_, rb| rb[0] + rb[1]);
    sheet.outcome(("i_drain", "Most drain on the pack", Ampere), "{v_pack} / {r_total}", |figures, rb| {
        limit(figures, rb) / (rb[0] + rb[1])
    });
    sheet.recommend("r_total", TOTAL_RANGE_OHM, "less drains the pack, and more lets the pin's current shift BAT");
    judge_cell_limit(&mut sheet, cells, regulates);
    let nickel_cells = given.number("nickel_cells");
    if nickel_cells > 0.0 {
        if !regulates {
            return Err("nickel_cells: only the bq2000T charges two chemistries; leave it at 0".into());
        }
        sheet.outcome(("v_nickel_cell", "Nickel cell limit", Volt), "{v_pack} / {nickel_cells}", |figures, rb| {
            limit(figures, rb) / nickel_cells
        });
        let remedy = "the nickel pack would be taken for Li-ion, so it needs fewer cells or a divider of its own";
        if sheet.last().achieved < NICKEL_V_CELL_RANGE.0 {
            sheet.recommend("v_nickel_cell", NICKEL_V_CELL_RANGE, remedy);
        }
    }
    sheet.answer.bench.push(("cells", given.value("cells")));
    sheet.finish()
}

fn wanted_ratio(sheet: &Sheet, given: &Given, regulates: bool) -> Result<f64, String> {
    let (cells, v_mcv, name) = (given.number("cells"), sheet.typical.get("chip.v_mcv"), sheet.part().name);
    match (given.get("v_cell"), regulates) {
        (None, false) => Ok(cells - 1.0),
        (Some(_), false) => {
            Err(format!("v_cell: the {name} always sees one nickel cell; leave it out, or use the bq2000t"))
        }
        (None, true) => {
            Err(format!("the {name} also needs v_cell: the charge voltage for Li-ion, or 1.7 V to 2 V for nickel"))
        }
        (Some(v_cell), true) if cells * v_cell < v_mcv => Err(format!(
            "v_cell: a pack limit of {} is under V_MCV, and a divider cannot raise a voltage; use {} or more",
            show(cells * v_cell, Volt),
            show(v_mcv / cells, Volt)
        )),
        (Some(v_cell), true) => Ok(cells * v_cell / v_mcv - 1.0),
    }
}

fn search(given: &Given, ratio: f64) -> Option<(f64, f64)> {
    let (series, (least, most)) = (given.series(Ohm), TOTAL_RANGE_OHM);
    let li_ion = given.get("v_cell").is_some_and(|volts| volts > LI_ION_FROM_V);
    let pairs = (series.between(least / (1.0 + ratio), most / (1.0 + ratio)))
        .flat_map(|rb2| if ratio < 1e-9 { [0.0; 2] } else { around(series, rb2 * ratio) }.map(|rb1| (rb1, rb2)))
        .filter(|(rb1, rb2)| (least..most).contains(&(rb1 + rb2)));
    best(pairs, |(rb1, rb2)| {
        let error = ((1.0 + rb1 / rb2) / (1.0 + ratio)).ln();
        // For Li-ion too high is worse than too low, and a stiff divider matters more than its drain.
        match li_ion {
            true => error.abs() * if error > 0.0 { 4.0 } else { 1.0 } + 0.003 * distance(rb1 + rb2, least),
            false => error.abs() + 0.001 * distance(rb1 + rb2, most / 2.0),
        }
    })
}

fn judge_cell_limit(sheet: &mut Sheet, cells: f64, regulates: bool) {
    let Some(limit) = sheet.answer.outcome("v_cell").cloned() else { return };
    let shown = show(limit.achieved, Volt);
    if limit.achieved < NICKEL_V_CELL_RANGE.0 * 0.99 {
        let then = if regulates { "be taken for Li-ion" } else { "end the charge early" };
        sheet.warn(format!("A nickel cell can reach the limit of {shown} and {then}: aim for 1.7 V to 2 V."));
    } else if !regulates && limit.achieved > NICKEL_V_CELL_RANGE.1 * 1.1 {
        sheet.warn(format!(
            "BAT sees less than one cell, so the limit is {shown} a cell: make RB1/RB2 {}.",
            cells - 1.0
        ));
    } else if regulates && limit.achieved > LI_ION_FROM_V {
        if limit.achieved > limit.exact + 0.025 {
            sheet.warn(format!("These standard values charge each cell to {shown}, too high: use a finer series."));
        }
        let shift = sheet.typical.get("chip.v_mcv") * sheet.answer.components[0].fitted / R_BAT_MIN_OHM / cells;
        sheet.note(format!(
            "Check the worst case of {} against the cell's own limit. BAT's input resistance, \
             if as low as the datasheet allows, adds up to {} more.",
            show(limit.range.1, Volt),
            crate::units::digits(shift, Volt, 2)
        ));
    }
}
