//! The steps of a map: the parts between a battery and a pin, and ways to undo what the log's own charger did.

use std::fmt;

use super::pauses;
use crate::chip::Key;
use crate::circuit::thermistor::{Network, Ntc};
use crate::files::log::{Column, Log};
use crate::sim::{Bench, Scenario};
use crate::units::{self, Unit, unknown_name};

const USAGES: [(&str, &str); 6] = [
    ("divider", "divider(RB1,RB2)"),
    ("ntc", "ntc, ntc(RT1,RT2), ntc(RT1,RT2,103AT), ntc(RT1,RT2,NCP18) or ntc(RT1,RT2,R25,B)"),
    ("shunt", "shunt(R), or shunt alone on a part with R_SNS"),
    ("hold", "hold(LEVEL) or hold(LEVEL,BAND)"),
    ("floor", "floor(LEVEL)"),
    ("bridge", "bridge(CURRENT_COLUMN)"),
];
/// The band of `hold`, as a share of its level: 10.5 mV at 4.2 V.
pub const USUAL_BAND: f64 = 0.0025;

pub enum Step<'a> {
    Divider { rb1_ohm: f64, rb2_ohm: f64 },
    Thermistor { network: Network, vcc: f64 },
    Shunt(f64),
    Hold { level: f64, band: f64 },
    Floor(f64),
    Bridge(&'a Column),
}

impl<'a> Step<'a> {
    /// What the text leaves out comes from the scenario.
    pub fn parse(text: &str, log: &'a Log, key: &Key, scenario: &Scenario) -> Result<Self, String> {
        let text = text.trim();
        let (name, inside) = text.strip_suffix(')').and_then(|rest| rest.split_once('(')).unwrap_or((text, ""));
        let found = USAGES.iter().find(|(other, _)| other.eq_ignore_ascii_case(name.trim()));
        let (name, usage) = found.ok_or_else(|| unknown_name("step", name, USAGES.map(|(name, _)| name)))?;
        let values: Vec<&str> = inside.split(',').map(str::trim).filter(|_| !inside.trim().is_empty()).collect();
        let level = |text| units::parse(text, key.unit());
        let step = || match (*name, &values[..], scenario.number("r_sns")) {
            ("divider", [rb1, rb2], _) => Ok(Self::Divider { rb1_ohm: ohms(rb1, 0.0)?, rb2_ohm: ohms(rb2, 1.0)? }),
            ("ntc", [] | [_, _] | [_, _, _] | [_, _, _, _], _) => {
                let vcc = scenario.number("vcc").filter(|_| scenario.key("ts").is_ok());
                let vcc = vcc.ok_or_else(|| format!("the {} has no thermistor input", scenario.part.name))?;
                Ok(Self::Thermistor { network: network(&values, scenario)?, vcc })
            }
            ("shunt", [], Some(r_sns)) => Ok(Self::Shunt(r_sns)),
            ("shunt", [r], _) => Ok(Self::Shunt(ohms(r, 1e-6)?)),
            ("hold", [at], _) => level(at).map(|level| Self::Hold { level, band: tidy(level.abs() * USUAL_BAND) }),
            ("hold", [at, band], _) => Ok(Self::Hold { level: level(at)?, band: level(band)?.abs() }),
            ("floor", [at], _) => level(at).map(Self::Floor),
            ("bridge", [_, ..], _) => log.column(inside).map(Self::Bridge),
            _ => Err(format!("write it as {usage}")),
        };
        step().map_err(|cause| format!("'{text}': {cause}"))
    }

    /// Whether it turns what was measured into a pin's voltage.
    pub fn converts(&self) -> bool {
        matches!(self, Self::Divider { .. } | Self::Thermistor { .. } | Self::Shunt(_))
    }

    /// A gap is NaN, and stays one.
    pub fn apply(&self, time_s: &[f64], values: &mut [f64]) {
        if let Self::Bridge(current) = self {
            return pauses::find(time_s, &current.values).into_iter().for_each(|rows| values[rows].fill(f64::NAN));
        }
        for value in values.iter_mut().filter(|value| !value.is_nan()) {
            *value = match *self {
                Self::Divider { rb1_ohm, rb2_ohm } => *value * rb2_ohm / (rb1_ohm + rb2_ohm),
                Self::Thermistor { network, vcc } => vcc * network.ratio(*value),
                Self::Shunt(ohms) => *value * ohms,
                Self::Hold { level, band } if (*value - level).abs() <= band => level,
                Self::Floor(level) => value.max(level),
                Self::Hold { .. } | Self::Bridge(_) => *value,
            };
        }
    }
}

/// Rounded to four figures, for a number that is going to be written out.
pub fn tidy(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

fn ohms(text: &str, least: f64) -> Result<f64, String> {
    let accepted = Some(units::parse(text, Unit::Ohm)?).filter(|ohms| (least..=1e9).contains(ohms));
    accepted.ok_or_else(|| format!("'{text}' is outside {} to 1 GΩ", units::show(least, Unit::Ohm)))
}

/// With no values, the network of the part's application circuit.
fn network(values: &[&str], scenario: &Scenario) -> Result<Network, String> {
    let [rt1, rt2, thermistor @ ..] = values else {
        let usual = Scenario::new(scenario.part, Bench::Circuit);
        let number = |name| scenario.number(name).or(usual.number(name)).unwrap_or_default();
        let ntc = crate::circuit::ntc(number("ntc"), number("ntc_r25"), number("ntc_b"));
        return Ok(Network { ntc, rt1_ohm: number("rt1"), rt2_ohm: number("rt2") });
    };
    let ntc = match thermistor {
        [r25, b] => match units::parse(b, Unit::Other("K"))? {
            b_k if (500.0..=10_000.0).contains(&b_k) => Ntc::Beta { r25_ohm: ohms(r25, 1.0)?, b_k },
            _ => return Err(format!("a B of '{b}' is outside 500 K to 10000 K")),
        },
        [name] if name.eq_ignore_ascii_case("NCP18") => Ntc::MurataNcp18,
        [name] if !name.eq_ignore_ascii_case("103AT") => {
            return Err(unknown_name("thermistor", name, ["103AT", "NCP18"]));
        }
        _ => Ntc::Semitec103At,
    };
    let rt2_ohm = if rt2.eq_ignore_ascii_case("none") { f64::INFINITY } else { ohms(rt2, 1.0)? };
    Ok(Network { ntc, rt1_ohm: ohms(rt1, 1.0)?, rt2_ohm })
}

impl fmt::Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let number = |value| units::exact(value, Unit::None);
        let ohms = |value: f64| match value {
            f64::INFINITY => "none".into(),
            _ => units::exact(value, Unit::Ohm).replace([' ', 'Ω'], ""),
        };
        match *self {
            Self::Divider { rb1_ohm, rb2_ohm } => write!(f, "divider({},{})", ohms(rb1_ohm), ohms(rb2_ohm)),
            Self::Thermistor { network: Network { ntc, rt1_ohm, rt2_ohm }, .. } => {
                let thermistor = match ntc {
                    Ntc::Semitec103At => "103AT".into(),
                    Ntc::MurataNcp18 => "NCP18".into(),
                    Ntc::Beta { r25_ohm, b_k } => format!("{},{}", ohms(r25_ohm), number(b_k)),
                };
                write!(f, "ntc({},{},{thermistor})", ohms(rt1_ohm), ohms(rt2_ohm))
            }
            Self::Shunt(r_ohm) => write!(f, "shunt({})", ohms(r_ohm)),
            Self::Hold { level, band } => write!(f, "hold({},{})", number(level), number(band)),
            Self::Floor(level) => write!(f, "floor({})", number(level)),
            Self::Bridge(current) => write!(f, "bridge({})", current.name()),
        }
    }
}
