//! The protector's delay capacitor.

use super::sheet::Sheet;
use super::{Answer, Calculator, Given, key_of, quantity, way};
use crate::chip::bq77pl157::equations::{Delays, TABLE_C_CD_F, TABLE_DELAY_S, split};
use crate::units::Unit::{self, Farad, Second};

type Delay = fn(&Delays, f64) -> f64;

/// Each delay, with its function, the voltage that CD moves by and the current that moves it.
const DELAYS: [(&str, Delay, &str, &str); 4] = [
    ("t_delay", Delays::t_delay_s, "{chip.v_cd_trip}", "{chip.i_ch1}"),
    ("t_recovery", Delays::t_recovery_s, "({chip.v_cd_clamp} − {chip.v_cd_trip})", "{chip.i_ds1}"),
    ("t_stack", Delays::t_stack_s, "{chip.v_cd_trip}", "{i_chlv}"),
    ("t_release", Delays::t_release_s, "({chip.v_cd_clamp} − {chip.v_cd_trip})", "{chip.i_ds2}"),
];

pub fn calculator() -> Calculator {
    let time = |name, label, default, help| quantity(name, label, Second, default, (1e-6, 1e4)).help(help);
    Calculator {
        name: "cd",
        title: "Overvoltage delay",
        summary: "C_CD sets how long an overvoltage must last, how long recovery takes, and the delays down a stack.",
        chips: &["bq77pl157"],
        keys: vec![
            key_of("bq77pl157", "c_cd"),
            time("t_delay", "Trip delay", 1.32, "From a cell passing 4.225 V to its own device tripping."),
            time("t_recovery", "Recovery delay", 1.32, "From the last cell recovering to its device releasing."),
            time("t_stack", "Stack delay", 0.132, "What each lower device adds to a trip, without its latency."),
            time("t_release", "Stack release", 0.003, "What each lower device adds to a release, without its latency."),
            key_of("bq77pl157", "cells"),
        ],
        ways: const {
            &[
                way("Trip delay", &["t_delay"]),
                way("Recovery delay", &["t_recovery"]),
                way("Stack delay", &["t_stack"]),
                way("Stack release", &["t_release"]),
                way("C_CD", &["c_cd"]),
            ]
        },
        options: &["cells", "c_series", "c_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, "bq77pl157")?;
    let delays = Delays::new(&sheet.typical);
    sheet.term("i_chlv", "I_CHLV", delays.stack_a, Unit::Ampere);
    match DELAYS.into_iter().find(|(key, ..)| given.get(key).is_some()) {
        Some((key, delay, volts, current)) => {
            sheet.nearest("c_cd", given.number(key) / delay(&delays, 1.0), &format!("{{{key}}} × {current} / {volts}"));
        }
        None => _ = sheet.given("c_cd"),
    }
    for (key, delay, volts, current) in DELAYS {
        sheet.keyed(key, &format!("{volts} × {{c_cd}} / {current}"), |figures, c| delay(&Delays::new(figures), c[0]));
    }
    sheet.ruling_on_figure("chip.stack_ratio");
    whole_stack(&mut sheet, split(given.number("cells") as usize).count());
    by_the_table(&mut sheet);
    sheet.finish()
}

fn whole_stack(sheet: &mut Sheet, devices: usize) {
    if devices == 1 {
        return;
    }
    let (lower, latency) = ((devices - 1) as f64, sheet.part().spec("chip.latency"));
    sheet.term("lower", "Lower devices", lower, Unit::None);
    let equation = "{t_delay} + {lower} × ({t_stack} + {chip.latency})";
    sheet.outcome(("t_total", "Top cell to FET", Second), equation, |figures, c| {
        let delays = Delays::new(figures);
        delays.t_delay_s(c[0]) + lower * (delays.t_stack_s(c[0]) + latency.typ)
    });
    // The chip's corners pair the weakest current with the shortest latency, which is not the worst case.
    let range = &mut sheet.last().range;
    *range = (range.0 + lower * (latency.min - latency.typ), range.1 + lower * (latency.max - latency.typ));
}

fn by_the_table(sheet: &mut Sheet) {
    sheet.term("t_table", "Listed delay", TABLE_DELAY_S.typ, Second);
    sheet.term("c_table", "Listed C_CD", TABLE_C_CD_F, Farad);
    sheet.outcome(("t_delay_table", "Trip delay by the table", Second), "{t_table} × {c_cd} / {c_table}", |_, c| {
        TABLE_DELAY_S.typ * c[0] / TABLE_C_CD_F
    });
    let range = &mut sheet.last().range;
    *range = (range.0 * TABLE_DELAY_S.min / TABLE_DELAY_S.typ, range.1 * TABLE_DELAY_S.max / TABLE_DELAY_S.typ);
}
