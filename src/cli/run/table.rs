//! The results of a run as text.

use super::Results;
use crate::sim::Bench;

pub fn of(results: &Results) -> String {
    let Results { scenario, record, probes, charges, verdicts } = results;
    let mut text = format!("{} on the {}, for {}\n\n", scenario.part.name, scenario.bench.label(), record.end);
    let mut rows = vec![["time", "device", "change", "cause", "why"].map(String::from)];
    rows.extend(record.events().iter().map(|event| {
        [event.t.clock(3), event.device.into(), event.change(), event.cause.name.into(), event.text.clone()]
    }));
    let [a, b, c, d] = [0, 1, 2, 3].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    for [time, device, change, cause, why] in rows {
        text += &format!("{time:>a$}  {device:b$}  {change:c$}  {cause:d$}  {why}\n");
    }
    let mut section = |title: &str, lines: Vec<String>| {
        if !lines.is_empty() {
            text += &format!("\n{title}\n  {}\n", lines.join("\n  "));
        }
    };
    section(
        "Warnings",
        record.warnings.iter().map(|warning| format!("{}  {}", warning.t.clock(3), warning.text)).collect(),
    );
    for moment in probes {
        let states = scenario
            .part
            .devices
            .iter()
            .zip(&moment.states)
            .map(|(device, state)| format!("{:12}{}", device.name, state.name));
        let signals = moment
            .signals
            .iter()
            .zip(&moment.readings)
            .map(|(signal, reading)| format!("{:12}{}", signal.name, signal.describe(reading)));
        section(&format!("At {}", moment.t.clock(3)), states.chain(signals).collect());
    }
    let on_circuit = scenario.bench == Bench::Circuit;
    let charge_line = |charge: &crate::sim::Charge| {
        let totals = if on_circuit { format!("; {}", charge.totals()) } else { String::new() };
        format!("{}: {}{totals}", charge.number, charge.outcome(record.end))
    };
    section("Charges", charges.iter().map(charge_line).collect());
    let verdicts = verdicts.iter().map(|(expected, verdict)| {
        format!("{}  {expected} (found {})", if verdict.passed { "met   " } else { "FAILED" }, verdict.found)
    });
    section("Expectations", verdicts.collect());
    text
}
