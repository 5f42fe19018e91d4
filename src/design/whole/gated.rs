//! A bq2002 with an external current source.

use super::board::{Board, Symbol};
use crate::design::calc::tm;
use crate::units::Unit::{Ampere, Volt};
use crate::units::show;

pub fn design(board: &mut Board) -> Result<(), String> {
    let (cells, rate_c, amperes) = (f64::from(board.request.cells), board.request.rate_c, board.request.current_a());
    let mode = tm::mode_for(board.part, rate_c);
    if !tm::suits(&mode, rate_c) {
        let [rate, nearest] = [rate_c, mode.rate_c].map(|rate| show(rate, tm::RATE));
        return Err(format!("No level of TM suits {rate}; the nearest is made for {nearest}."));
    }
    // An empty holder must rise past V_MCV, and the source and the regulator need a volt or two for themselves.
    let supply_v = board.supply_v((2.2 * cells).max(1.8 * cells + 1.5).max(5.0));
    board.start_empty()?;
    board.set("i_source", amperes)?;
    board.set("v_source", supply_v)?;
    board.calc("divider", &[("cells", cells)])?;
    board.calc("tm", &[("rate", rate_c)])?;

    let tm_net = [("low", "GND"), ("high", "VCC")].into_iter().find(|(level, _)| *level == mode.tm);
    board.chip(&[("INH", "GND"), ("TM", tm_net.map_or("TM", |(_, net)| net))]);
    let source = format!("Constant-current source from {}; it conducts unless CC is low", show(supply_v, Volt));
    board.item("I1", Symbol::Block("CC"), &show(amperes, Ampere), ["VIN", "PACK+"], &source);
    board.pack(["PACK+", "GND"]);
    board.vcc(supply_v);
    board.sensing()?;
    board.place("rtm1", ["VCC", "TM"], "Holds TM at its middle level");
    board.place("rtm2", ["TM", "GND"], "Holds TM at its middle level");
    board
        .design
        .notes
        .push(format!("TM is {}. An unpowered chip leaves the source on, so take VCC from its supply.", mode.tm));
    board.leds(("VCC", 5.0), &["LED"])
}
