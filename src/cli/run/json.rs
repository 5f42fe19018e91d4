//! The results of a run as JSON.

use serde_json::{Map, Value, json};

use super::Results;
use crate::chip::{Reading, Signal, SignalKind};
use crate::sim::{Bench, Charge, Moment};
use crate::trace::Event;

pub fn of(results: &Results) -> Value {
    let Results { scenario, record, probes, charges, verdicts } = results;
    let probe = |moment: &Moment| {
        let states = scenario
            .part
            .devices
            .iter()
            .zip(&moment.states)
            .map(|(device, state)| (device.name.into(), state.name.into()));
        let signals = moment
            .signals
            .iter()
            .zip(&moment.readings)
            .map(|(signal, reading)| (signal.name.into(), signal_value(signal, reading)));
        json!({"t": moment.t.as_secs(), "states": states.collect::<Map<_, _>>(), "signals": signals.collect::<Map<_, _>>()})
    };
    json!({
        "part": scenario.part.id,
        "bench": scenario.bench.name(),
        "end": record.end.as_secs(),
        "events": record.events().iter().map(event).collect::<Value>(),
        "warnings": record.warnings.iter().map(|warning| json!({"t": warning.t.as_secs(), "text": warning.text})).collect::<Value>(),
        "probes": probes.iter().map(probe).collect::<Value>(),
        "charges": charges.iter().filter(|_| scenario.bench == Bench::Circuit).map(charge).collect::<Value>(),
        "expectations": verdicts
            .iter()
            .map(|(expected, verdict)| json!({"text": expected.to_string(), "passed": verdict.passed, "found": verdict.found}))
            .collect::<Value>(),
    })
}

fn event(event: &Event) -> Value {
    let Event { t, device, from, to, cause, text } = event;
    json!({"t": t.as_secs(), "device": device, "from": from.map(|state| state.name), "to": to.name, "cause": cause.name, "text": text})
}

fn signal_value(signal: &Signal, reading: &Reading) -> Value {
    match (signal.kind, reading.pulses()) {
        (SignalKind::Analog(_), _) => reading.mean.into(),
        (SignalKind::Logic(_), None) => signal.text(reading.mean).into(),
        (SignalKind::Logic(_), Some((train, level))) => {
            json!({"level": signal.text(level), "width": train.width.as_secs(), "period": train.period.as_secs()})
        }
    }
}

fn charge(charge: &Charge) -> Value {
    json!({
        "start": charge.start.as_secs(),
        "end": charge.end.map(|(t, _)| t.as_secs()),
        "cause": charge.end.map(|(_, cause)| cause.name),
        "charge_in": charge.charge_in_ah,
        "stored": charge.stored_ah,
        "overcharge": charge.overcharge_ah,
        "peak_temperature": charge.peak_c,
        "final_soc": charge.final_soc,
    })
}
