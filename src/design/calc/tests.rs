use proptest::prelude::*;

use super::*;
use crate::chip::Kind;

fn ask(line: &str) -> Result<Answer, String> {
    let mut words = line.split_whitespace();
    let calculator = calculator(words.next().unwrap())?;
    calculator.solve_text(&words.map(|word| word.split_once('=').unwrap()).collect::<Vec<_>>())
}

fn exact(answer: &Answer, key: &str) -> f64 {
    answer
        .component(key)
        .map(|c| c.exact)
        .or(answer.outcome(key).map(|o| o.exact))
        .unwrap_or_else(|| panic!("no {key}"))
}

#[track_caller]
fn assert_near(got: f64, want: f64, share: f64) {
    assert!((got - want).abs() <= share * want.abs(), "got {got}, want {want}");
}

#[test]
fn results_match_the_datasheets_equations_worked_by_hand() {
    let cases: [(&str, &[(&str, f64)]); 14] = [
        ("mto r_mto=150k c_mto=10n", &[("mto", 53.982 * 60.0), ("hold_off", 101.216), ("trickle_width", 0.0625)]),
        ("rset r_set=1k61", &[("i_charge", 0.5), ("i_precharge", 0.051), ("i_taper", 0.05), ("i_term", 0.0035776)]),
        ("rset i_charge=20mA", &[("r_set", 40e3)]),
        ("rsns i_min=100mA", &[("i_max", 1.4), ("r_sns", 0.035714), ("i_top_off", 0.0875), ("power", 0.07)]),
        ("cd c_cd=220n cells=13", &[("t_stack", 0.132), ("t_total", 1.6), ("t_delay_table", 1.5)]),
        ("hysteresis c_hys=4p7 c_f=1n", &[("v_hys", 0.02339)]),
        ("divider chip=bq2000t cells=1 rb1=110k rb2=100k nickel_cells=3", &[("v_cell", 4.2), ("v_nickel_cell", 1.4)]),
        ("feedback r1=470k r2=180k", &[("c1", 33.863e-12)]),
        ("feedback r1=470k r2=180k c1=33p", &[("c2", 86.17e-12)]),
        (
            "buck v_in=4 v_out=1 i_out=0.1 l=10u c_out=10u dcr=0",
            &[
                ("i_rms_in", 0.043301),
                ("i_rms_out", 0.021651),
                ("f_lc", 15915.5),
                ("v_in_min", 1.03 + 0.175 * 1.27 * 1.52 / 0.97),
            ],
        ),
        ("thermal v_in=6 v_bat=3 tj=125 ambient=40", &[("power", 1.8135), ("i_charge", 0.6045)]),
        ("filter r_in=1k c_in=100n", &[("f_corner", 1591.5), ("v_error", 0.0017)]),
        ("tm chip=bq2002g rate=0.5C", &[("mto", 9600.0), ("v_tm", 2.5), ("hold_off", 300.0)]),
        // The 103AT is 4.16 kΩ at 50 °C, where TS must be half of VCC.
        ("thermistor chip=bq2002e t_cutoff=50", &[("rt1", 4160.0)]),
    ];
    for (line, values) in cases {
        let answer = ask(line).unwrap();
        values.iter().for_each(|(key, want)| assert_near(exact(&answer, key), *want, 1e-4));
    }
}

#[test]
fn the_ending_rate_follows_the_slope_of_the_b_equation() {
    // With RT1 equal to the thermistor, TS falls by B / (4 T²) of VCC for each degree.
    let rt1 = 10e3 * (3435.0_f64 * (1.0 / 303.15 - 1.0 / 298.15)).exp();
    let slope = 3435.0 / (4.0 * 303.15 * 303.15);
    for (chip, share_per_min) in [("bq2000t", 1.0 / 161.0), ("bq2002d", 0.0256 / 5.0 * 60.0 / 57.0)] {
        let answer = ask(&format!("thermistor chip={chip} ntc=beta rt1={rt1}")).unwrap();
        assert_near(exact(&answer, "rate"), share_per_min / slope, 1e-3);
    }
}

#[test]
fn the_worst_case_takes_the_chip_and_the_components_at_their_limits() {
    let mto = ask("mto r_mto=100k c_mto=47n").unwrap().outcome("mto").unwrap().clone();
    assert_near(mto.range.0, mto.exact * 0.95 * 0.99 * 0.9, 1e-9);
    assert_near(mto.range.1, mto.exact * 1.05 * 1.01 * 1.1, 1e-9);
    let divider = ask("divider chip=bq2000t cells=2 rb1=320k rb2=100k r_tol=0.1%").unwrap();
    assert_near(divider.outcome("v_cell").unwrap().range.1, 2.015 * (1.0 + 3.2 * 1.001 / 0.999) / 2.0, 1e-9);
}

#[test]
fn an_equation_is_shown_in_symbols_and_in_numbers() {
    let answer = ask("rsns i_max=2A").unwrap();
    assert_eq!(answer.components[0].equation, "V_SNS / Fast current = 50 mV / 2 A");
    assert_eq!(answer.outcomes[0].error_text(), "+0.4 %");
}

#[test]
fn a_searched_pair_beats_rounding_one_by_one() {
    // 330k over 100k, the nearest to 320k, is 2.4 % high; 240k over 75k is exact.
    let answer = ask("divider chip=bq2000t cells=2 v_cell=4.2 series=E24").unwrap();
    assert_near(answer.outcome("v_cell").unwrap().achieved, 4.2, 1e-9);
}

#[test]
fn impossible_requests_say_what_would_work() {
    for (line, mentions) in [
        ("mto mto=2min top_off=true", "10.8 min"),
        ("mto mto=1h", "top_off"),
        ("mto mto=1h r_mto=10k c_mto=1n", "cannot take"),
        ("divider chip=bq2000t cells=1 v_cell=1.8", "2 V or more"),
        ("divider chip=bq2000t cells=2", "v_cell"),
        ("thermistor chip=bq2002d t_cold=0 t_cutoff=50", "no cold limit"),
        ("thermistor chip=bq2002e t_hot=45 t_cutoff=50", "t_cutoff at least 57.5 °C"),
        ("thermistor chip=bq2000t t_cold=50 t_cutoff=0", "t_cutoff"),
        ("feedback v_out=0.4", "700 mV to 4.2 V"),
        ("buck v_in=3 v_out=3.3", "under v_in"),
        ("filter f_corner=100", "1.592 kHz"),
        ("led i_led=2mA v_led=6", "under vcc"),
    ] {
        let error = ask(line).unwrap_err();
        assert!(error.contains(mentions), "{line}: {error}");
    }
}

#[test]
fn doubtful_values_are_warned_of_and_sound_ones_are_not() {
    for (line, warns) in [
        ("mto r_mto=20k c_mto=100n", true),
        ("mto r_mto=20k c_mto=68n", true),
        ("mto r_mto=20k c_mto=68n c_tol=2%", false),
        ("rset r_set=1k61", false),
        ("rset i_charge=50mA", false),
        ("rset i_charge=500mA series=E6", true),
        ("divider chip=bq2002t cells=1", false),
        ("divider chip=bq2000t cells=1 v_cell=4.2 nickel_cells=3", true),
        ("thermistor chip=bq2000t rt1=10k rt2=9k", true),
        ("thermal v_in=6.5 v_bat=3 i_charge=0.5 ambient=50", true),
        ("tm chip=bq2002e rtm1=100k rtm2=33k", true),
        ("tm chip=bq2002e rate=0.25", true),
        ("led chip=bq2002e i_led=15mA", true),
        ("led chip=bq2000t i_led=15mA", false),
    ] {
        let warnings = ask(line).unwrap().warnings;
        assert_eq!(!warnings.is_empty(), warns, "{line}: {warnings:?}");
    }
}

/// A value of a key, from a number between 0 and 1 that favours both ends of its range.
fn anywhere(key: &Key, at: f64) -> Value {
    let at = (at * 1.2 - 0.1).clamp(0.0, 1.0);
    match key.kind {
        Kind::Choice(words) => Value::Word(words[((at * words.len() as f64) as usize).min(words.len() - 1)]),
        Kind::Count { min, max } => Value::Number((f64::from(min) + at * f64::from(max - min)).round()),
        Kind::Number { accepted: (low, high), .. } if low > 0.0 => Value::Number(low * (high / low).powf(at)),
        Kind::Number { accepted: (low, high), .. } => Value::Number(low + (high - low) * at * at),
    }
}

/// Solves for the components, then works forward from their exact values to what was asked.
#[track_caller]
fn assert_agrees(name: &str, common: &str, wanted: &[(&str, f64)], components: &[&str]) -> Answer {
    let line = |values: Vec<String>| format!("{name} {common} {}", values.join(" "));
    let back = ask(&line(wanted.iter().map(|(key, value)| format!("{key}={value:e}")).collect())).unwrap();
    let forward = ask(&line(components.iter().map(|key| format!("{key}={:e}", exact(&back, key))).collect())).unwrap();
    for (key, value) in wanted {
        assert!((exact(&forward, key) - value).abs() <= 1e-6 * value.abs().max(1e-3), "{name}: {key} = {value}");
    }
    back
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_accepted_value_gives_a_panic_a_nan_or_a_negative_component(ats in prop::collection::vec(0.0..1.0, 16)) {
        for calculator in calculators() {
            for way in calculator.ways {
                let names = way.needs.iter().chain(calculator.options).filter(|name| !name.starts_with("ntc_"));
                let values: Vec<_> =
                    names.zip(&ats).map(|(name, at)| (*name, anywhere(calculator.key(name).unwrap(), *at))).collect();
                let Ok(answer) = calculator.solve(&values) else { continue };
                for c in &answer.components {
                    prop_assert!(c.exact >= 0.0 && c.standard >= 0.0, "{values:?}: {c:?}");
                }
                for o in &answer.outcomes {
                    prop_assert!(!o.exact.is_nan() && !o.achieved.is_nan() && o.range.0 <= o.range.1, "{values:?}: {o:?}");
                }
            }
        }
    }

    #[test]
    fn single_components_agree_in_both_directions(x in 0.0..1.0_f64) {
        assert_agrees("rset", "", &[("i_charge", 0.05 + 0.45 * x)], &["r_set"]);
        assert_agrees("rset", "", &[("i_term", 0.001 + 0.002 * x)], &["r_set"]);
        assert_agrees("rsns", "", &[("i_max", 0.1 + 5.0 * x)], &["r_sns"]);
        for key in ["t_delay", "t_recovery", "t_stack", "t_release"] {
            assert_agrees("cd", "", &[(key, 0.001 + x)], &["c_cd"]);
        }
        assert_agrees("hysteresis", "c_f=1n", &[("v_hys", 0.005 + 0.02 * x)], &["c_hys"]);
        assert_agrees("led", "", &[("i_led", 0.001 + 0.01 * x)], &["r_led"]);
        assert_agrees("thermal", "v_in=5 v_bat=3", &[("tj", 30.0 + 100.0 * x)], &["i_charge"]);
        assert_agrees("filter", "", &[("f_corner", 1600.0 + 1e5 * x)], &["r_in", "c_in"]);
        let ripple = [("ripple_current", 0.01 + 0.1 * x), ("ripple_voltage", 0.002 + 0.01 * x)];
        assert_agrees("buck", "v_in=4 v_out=1.8", &ripple, &["l", "c_out"]);
    }

    #[test]
    fn a_searched_timer_keeps_the_time_and_the_top_off_at_its_tolerance(minutes in 15.0..480.0_f64, top_off: bool) {
        let answer = ask(&format!("mto mto={minutes}min top_off={top_off}")).unwrap();
        let (r, c) = (&answer.components[0], &answer.components[1]);
        assert_near(r.exact * c.exact * 35_988.0, minutes, 1e-9);
        assert_near(r.standard * c.standard * 35_988.0, minutes, 0.025);
        let sure = if top_off { c.standard * 0.9 > 0.13e-6 } else { c.standard * 1.1 < 0.07e-6 };
        prop_assert!(sure && answer.warnings.is_empty(), "{:?}", answer.warnings);
        prop_assert_eq!(answer.verdicts[0].word, top_off.to_string());
    }

    #[test]
    fn dividers_agree_in_both_directions_and_keep_their_sum(cells in 2..20, v_cell in 1.7..4.35_f64, v_out in 0.7..4.2_f64) {
        let answer = assert_agrees("divider", &format!("chip=bq2000t cells={cells}"), &[("v_cell", v_cell)], &["rb1", "rb2"]);
        prop_assert!((200e3..1e6).contains(&answer.outcome("r_total").unwrap().achieved));
        assert_near(answer.outcome("v_cell").unwrap().achieved, v_cell, 0.015);
        let answer = assert_agrees("feedback", "", &[("v_out", v_out)], &["r1", "r2"]);
        prop_assert!(answer.outcome("r_total").unwrap().achieved <= 1e6);
        prop_assert!(answer.components[3].standard >= answer.components[3].exact * (1.0 - 1e-9));
        assert_near(answer.outcome("v_out").unwrap().achieved, v_out, 0.012);
    }

    #[test]
    fn thermistor_networks_agree_in_both_directions_on_every_part(cold in -10.0..10.0_f64, cutoff in 48.0..60.0_f64) {
        for chip in NICKEL_CHIPS {
            let colder = match *chip {
                "bq2000t" | "bq2002t" => ("t_cold", cold),
                "bq2002d" => ("t_hot", cutoff - 6.0),
                _ => ("t_hot", cutoff - 15.0),
            };
            let answer = assert_agrees("thermistor", &format!("chip={chip}"), &[colder, ("t_cutoff", cutoff)], &["rt1", "rt2"]);
            let [rt1, rt2] = [0, 1].map(|index| Series::E96.nearest(answer.components[index].exact));
            let rounded = ask(&format!("thermistor chip={chip} rt1={rt1} rt2={rt2}")).unwrap();
            let miss = |answer: &Answer| {
                let at = |key| answer.outcome(key).unwrap().achieved;
                (at(colder.0) - colder.1).hypot(at("t_cutoff") - cutoff)
            };
            prop_assert!(miss(&answer) <= miss(&rounded) + 1e-9, "{chip}: rounding one by one does better");
        }
    }
}
