//! The thermistor network on TS: RT1 from VCC, and RT2 beside the thermistor.
//!
//! TS is the share k of VCC when RT1 × (1/R_NTC + 1/RT2) = 1/k − 1, so two limits give two linear equations.

use super::sheet::Sheet;
use super::{Answer, Calculator, Curve, Given, NICKEL_CHIPS, around, best, chip_key, quantity, vcc_key, way};
use crate::chip::{Figures, Group, Key};
use crate::circuit::thermistor::{Network, Ntc};
use crate::units::Unit::{self, Celsius, Fraction, Ohm, Volt};
use crate::units::show;

pub const PER_MINUTE: Unit = Unit::Other("°C/min");
/// The limits from cold to hot: the key, the figure, and in equations the threshold and the thermistor there.
const LIMITS: [Limit; 3] = [
    Limit { key: "t_cold", figure: "chip.v_ltf", k: ("k_cold", "k_LTF"), r: ("r_cold", "R_cold") },
    Limit { key: "t_hot", figure: "chip.v_htf", k: ("k_hot", "k_HTF"), r: ("r_hot", "R_hot") },
    Limit { key: "t_cutoff", figure: "chip.v_tco", k: ("k_cutoff", "k_TCO"), r: ("r_cutoff", "R_cutoff") },
];
/// About where a nickel pack is when it fills and starts to warm.
pub const WARM_PACK_C: f64 = 30.0;
/// Cell makers allow no charge above this.
pub const HOTTEST_CUTOFF_C: f64 = 60.0;

#[derive(Clone, Copy)]
struct Limit {
    key: &'static str,
    figure: &'static str,
    k: (&'static str, &'static str),
    r: (&'static str, &'static str),
}

/// The temperature at which TS falls to this share of VCC: −∞ if it is always lower, ∞ if it is always higher.
pub fn limit_c(network: Network, share: f64) -> f64 {
    let always_lower = network.ratio_at_resistance(f64::INFINITY) <= share;
    network.temperature_c(share).unwrap_or(if always_lower { f64::NEG_INFINITY } else { f64::INFINITY })
}

/// The warming that ends a charge at this temperature, on a part that ends it by ΔT/Δt.
pub fn ending_rate_c_per_min(figures: &Figures, network: Network, vcc: f64, t_c: f64) -> Option<f64> {
    // The bq2002D and T compare a sample with the third before it.
    let over_samples = |volts| volts / vcc * 60.0 / (3.0 * figures.get("chip.sample_period"));
    let share_per_min = figures.find("chip.v_therm").or_else(|| figures.find("chip.delta_t").map(over_samples))?;
    Some(share_per_min / (network.ratio(t_c - 0.5) - network.ratio(t_c + 0.5)))
}

pub fn calculator() -> Calculator {
    let limit = |name, label, default, help| quantity(name, label, Celsius, default, (-50.0, 125.0)).help(help);
    Calculator {
        name: "thermistor",
        title: "Thermistor network",
        summary: "RT1 and RT2 place the chip's thresholds on TS at the temperatures that the pack allows.",
        chips: NICKEL_CHIPS,
        keys: vec![
            Key { default: crate::chip::Value::Word("bq2000t"), ..chip_key(NICKEL_CHIPS) },
            limit("t_cold", "Cold limit", 0.0, "No fast charge starts under it. The bq2002T and bq2000T only."),
            limit("t_hot", "Hot limit", 38.0, "No fast charge starts above it."),
            limit("t_cutoff", "Cutoff", 52.0, "A charge under way ends here."),
            Key::component("rt1", "RT1", Ohm, 12.4e3, (1e3, 100e3)).help("From VCC to TS."),
            Key::component("rt2", "RT2", Ohm, 20e3, (1e3, 1e6)).help("Beside the thermistor, from TS to ground."),
            Key::choice("ntc", "Thermistor", Group::Option, &["103AT", "NCP18", "beta"])
                .help("A maker's table (Semitec or Murata, both 10 kΩ), or any thermistor by its R25 and B."),
            quantity("ntc_r25", "R25", Ohm, 10e3, (100.0, 1e6)).help("With ntc=beta: the resistance at 25 °C."),
            quantity("ntc_b", "B", Unit::Other("K"), 3435.0, (1000.0, 6000.0)).help("With ntc=beta: the B value."),
            quantity("ntc_tol", "Thermistor tolerance", Fraction, 0.01, (0.0, 0.5)).help("Of its resistance."),
            vcc_key(),
        ],
        ways: const {
            &[
                way("Cold limit and cutoff", &["chip", "t_cold", "t_cutoff"]),
                way("Hot limit and cutoff", &["chip", "t_hot", "t_cutoff"]),
                way("Cold and hot limits", &["chip", "t_cold", "t_hot"]),
                way("Cutoff, without RT2", &["chip", "t_cutoff"]),
                way("Hot limit, without RT2", &["chip", "t_hot"]),
                way("RT1 and RT2", &["chip", "rt1", "rt2"]),
                way("RT1, without RT2", &["chip", "rt1"]),
            ]
        },
        options: &["ntc", "ntc_r25", "ntc_b", "ntc_tol", "vcc", "series", "r_tol"],
        solve,
    }
}

fn solve(given: &Given) -> Result<Answer, String> {
    let mut sheet = Sheet::new(given, given.word("chip"))?;
    let ntc = ntc(&mut sheet, given)?;
    let limits: Vec<Limit> = LIMITS.into_iter().filter(|limit| sheet.part().figure(limit.figure).is_some()).collect();
    if given.get("t_cold").is_some() && limits.len() < LIMITS.len() {
        let name = sheet.part().name;
        return Err(format!("t_cold: the {name} has no cold limit; give t_hot and t_cutoff, or t_cutoff alone"));
    }
    let wanted: Vec<(Limit, f64)> = limits.iter().filter_map(|limit| Some((*limit, given.get(limit.key)?))).collect();
    for (limit, t_c) in &wanted {
        sheet.term(limit.r.0, limit.r.1, ntc.resistance_ohm(*t_c), Ohm);
    }
    for limit in &limits {
        sheet.term(limit.k.0, limit.k.1, sheet.typical.get(limit.figure), Unit::None);
    }
    match wanted[..] {
        [colder, hotter] => from_two_limits(&mut sheet, given, ntc, [colder, hotter])?,
        [(Limit { figure, k: (k, _), r: (r, _), .. }, t_c)] => {
            let rt1 = (1.0 / sheet.typical.get(figure) - 1.0) * ntc.resistance_ohm(t_c);
            sheet.nearest("rt1", rt1, &format!("{{{r}}} × (1 / {{{k}}} − 1)"));
        }
        _ => _ = sheet.given("rt1"),
    }
    match given.get("rt2") {
        Some(_) => _ = sheet.given("rt2"),
        None if wanted.len() < 2 => sheet.chosen("rt2", f64::INFINITY, f64::INFINITY, ""),
        None => {}
    }
    sheet.spread(given.number("ntc_tol"));
    // A larger thermistor acts as smaller resistors do.
    let network = |v: &[f64]| Network { ntc, rt1_ohm: v[0] / v[2], rt2_ohm: v[1] / v[2] };
    for Limit { key, figure, k: (k, _), .. } in &limits {
        let equation = format!("T(1 / ((1 / {{{k}}} − 1) / {{rt1}} − 1 / {{rt2}}))");
        sheet.keyed(key, &equation, |figures, v| limit_c(network(v), figures.get(figure)));
        sheet.ruling_on_figure(figure);
    }
    let vcc = given.number("vcc");
    let fitted = network(&[sheet.answer.components[0].fitted, sheet.answer.components[1].fitted, 1.0]);
    if ending_rate_c_per_min(&sheet.typical, fitted, vcc, WARM_PACK_C).is_some() {
        let equation = "the chip's least fall of TS in a minute, over the fall of TS for each °C";
        sheet.outcome(("rate", "ΔT/Δt at 30 °C", PER_MINUTE), equation, |figures, v| {
            ending_rate_c_per_min(figures, network(v), vcc, WARM_PACK_C).unwrap_or(f64::INFINITY)
        });
    }
    sheet
        .note("T(R) is the temperature at which the thermistor has the resistance R; k is a threshold's share of VCC.");
    judge(&mut sheet);
    draw(&mut sheet, fitted, vcc, &limits);
    sheet.finish()
}

fn ntc(sheet: &mut Sheet, given: &Given) -> Result<Ntc, String> {
    sheet.answer.bench.push(("ntc", given.value("ntc")));
    match (given.word("ntc"), given.first(&["ntc_r25", "ntc_b"])) {
        ("beta", _) => {
            sheet.answer.bench.extend(["ntc_r25", "ntc_b"].map(|key| (key, given.value(key))));
            Ok(Ntc::Beta { r25_ohm: given.number("ntc_r25"), b_k: given.number("ntc_b") })
        }
        (table, Some((key, _))) => Err(format!("{key}: the {table} has its own table; give ntc=beta to use this key")),
        ("103AT", None) => Ok(Ntc::Semitec103At),
        (_, None) => Ok(Ntc::MurataNcp18),
    }
}

fn from_two_limits(sheet: &mut Sheet, given: &Given, ntc: Ntc, wanted: [(Limit, f64); 2]) -> Result<(), String> {
    let shares = wanted.map(|(limit, _)| sheet.typical.get(limit.figure));
    let ([a_cold, a_hot], [(colder, t_cold), (hotter, t_hot)]) = (shares.map(|share| 1.0 / share - 1.0), wanted);
    let [g_cold, g_hot] = [t_cold, t_hot].map(|t_c| 1.0 / ntc.resistance_ohm(t_c));
    if g_hot / g_cold <= a_hot / a_cold {
        // Without RT2 the two limits are as close as they can be.
        let least = (ntc.temperature_c(a_cold / a_hot / g_cold) * 10.0 + 1.0).floor() / 10.0;
        let most = (ntc.temperature_c(a_hot / a_cold / g_hot) * 10.0 - 1.0).ceil() / 10.0;
        let [t_cold, t_hot, least, most] = [t_cold, t_hot, least, most].map(|t_c| show(t_c, Unit::Celsius));
        let (cold, hot) = (colder.key, hotter.key);
        return Err(format!(
            "{hot}: {t_hot} is not far enough above {cold} ({t_cold}) for the {} with this thermistor, as RT2 would be \
             negative; make {hot} at least {least}, or {cold} at most {most}",
            sheet.part().name
        ));
    }
    let rt1 = (a_hot - a_cold) / (g_hot - g_cold);
    let rt2 = 1.0 / (a_hot / rt1 - g_hot);
    let series = given.series(Ohm);
    // For each RT1 near the exact one, the RT2 that meets either limit brackets the best.
    let pairs = series.between(rt1 / 1.5, rt1 * 1.5).flat_map(|rt1| {
        let meeting = [a_cold / rt1 - g_cold, a_hot / rt1 - g_hot].into_iter().filter(|siemens| *siemens > 0.0);
        meeting.flat_map(move |siemens| around(series, 1.0 / siemens)).map(move |rt2| (rt1, rt2))
    });
    let miss = |&(rt1_ohm, rt2_ohm): &(f64, f64)| {
        let at = |share| limit_c(Network { ntc, rt1_ohm, rt2_ohm }, share);
        (at(shares[0]) - t_cold).hypot(at(shares[1]) - t_hot)
    };
    let standard = best(pairs, miss).unwrap_or((series.nearest(rt1), series.nearest(rt2)));
    let (kc, rc, kh, rh) = (colder.k.0, colder.r.0, hotter.k.0, hotter.r.0);
    sheet.chosen("rt1", rt1, standard.0, &format!("(1 / {{{kh}}} − 1 / {{{kc}}}) / (1 / {{{rh}}} − 1 / {{{rc}}})"));
    sheet.chosen("rt2", rt2, standard.1, &format!("1 / ((1 / {{{kh}}} − 1) / {{rt1}} − 1 / {{{rh}}})"));
    Ok(())
}

fn judge(sheet: &mut Sheet) {
    let [cold, hot, cutoff] = LIMITS.map(|limit| sheet.answer.outcome(limit.key).cloned());
    if hot.is_some_and(|hot| hot.achieved == f64::NEG_INFINITY) {
        sheet.warn("TS is under V_HTF at every temperature, so no charge starts: lower RT1 or raise RT2.".into());
    } else if cold.as_ref().is_some_and(|cold| cold.achieved == f64::NEG_INFINITY) {
        sheet.warn("TS never rises to V_LTF, so there is no cold limit: lower RT1 or raise RT2.".into());
    } else if cold.as_ref().is_some_and(|cold| cold.range.0 == f64::NEG_INFINITY) {
        sheet.warn("In the worst case TS never rises to V_LTF, and there is no cold limit: raise that limit.".into());
    }
    if let Some(cutoff) = cutoff.filter(|cutoff| cutoff.exact > HOTTEST_CUTOFF_C) {
        let (cutoff, most) = (cutoff.show(cutoff.exact), show(HOTTEST_CUTOFF_C, Celsius));
        sheet.warn(format!("The cutoff is {cutoff}; few cells may be charged above {most}."));
    }
    if cold.is_none() {
        sheet.note(format!("The {} has no cold limit: it charges a frozen pack.", sheet.part().name));
    }
}

fn draw(sheet: &mut Sheet, network: Network, vcc: f64, limits: &[Limit]) {
    let figures = limits.iter().filter_map(|limit| sheet.part().figure(limit.figure));
    let levels = figures.map(|figure| (figure.symbol, figure.spec.typ * vcc)).collect();
    let degrees = || (-20..=70).map(f64::from);
    let points = degrees().map(|t_c| [t_c, network.ratio(t_c) * vcc]).collect();
    sheet.answer.curves.push(Curve { key: "ts", label: "TS", unit: Volt, points, levels });
    let rate = |t_c| Some([t_c, ending_rate_c_per_min(&sheet.typical, network, vcc, t_c)?]);
    if let Some(points) = degrees().map(rate).collect() {
        let label = "Warming that ends the charge";
        sheet.answer.curves.push(Curve { key: "rate", label, unit: PER_MINUTE, points, levels: Vec::new() });
    }
}
