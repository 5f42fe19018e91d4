use crate::run;

#[test]
fn the_listing_names_each_calculator_and_its_keys() {
    let listing = run(&["calc"]).stdout;
    assert!(listing.contains("thermistor: ") && listing.contains("mto top_off | mto c_mto"), "{listing}");
    assert_eq!(run(&["calc", "--json"]).json()[0]["name"], "divider");
    run(&["calc", "rset"]).assert_refused("The constant current from the AC input");
}

#[test]
fn json_has_exact_and_standard_values_and_what_those_give() {
    let answer = run(&["calc", "rset", "i_charge=100mA", "series=e24", "--json"]).json();
    assert!((answer["values"]["r_set"].as_f64().unwrap() - 8050.0).abs() < 1e-6);
    assert_eq!(answer["standard"]["r_set"], 8200.0);
    assert!((answer["achieved"]["i_charge"].as_f64().unwrap() - 805.0 / 8200.0).abs() < 1e-9);
    assert_eq!(run(&["calc", "mto", "mto=2h", "top_off=false", "--json"]).json()["values"]["top_off"], false);
    assert!(run(&["calc", "thermistor", "chip=BQ2002E", "t_cutoff=50", "--json"]).json()["values"]["rt2"].is_null());
}

#[test]
fn text_shows_the_working_and_the_rulings() {
    let text = run(&["calc", "cd", "c_cd=220n"]).stdout;
    assert!(text.contains("1.2 V × 220 nF / 200 nA") && text.contains("datasheet unclear: I_CH1"), "{text}");
}

#[test]
fn bad_input_is_refused_by_name() {
    run(&["calc", "mt0"]).assert_refused("did you mean 'mto'");
    run(&["calc", "cd", "c_cd=220mV"]).assert_refused("c_cd: '220mV' is a voltage");
    run(&["calc", "cd", "delay=2"]).assert_refused("unknown key 'delay'");
    run(&["calc", "cd", "220n"]).assert_refused("KEY=VALUE");
}

#[test]
fn a_calculator_without_resistors_takes_a_resistor_series_and_says_that_it_is_idle() {
    // 1 s × 200 nA / 1.2 V is 167 nF: 180 nF in E12, where E24 would give 160 nF.
    let answer = run(&["calc", "cd", "t_delay=1", "series=E24", "--json"]).json();
    assert!((answer["standard"]["c_cd"].as_f64().unwrap() - 180e-9).abs() < 1e-15);
    assert!(answer["notes"].to_string().contains("series changes nothing"));
    run(&["calc", "thermal", "v_in=5", "v_bat=3", "i_charge=0.5", "series=E25"]).assert_refused("series");
}
