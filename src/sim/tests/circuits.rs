//! The application circuits against closed forms.

use super::{assert_near, circuit, first, has_warning, log, moment_at};
use crate::sim::Engine;
use crate::trace::Span;
use crate::units::Time;

fn means<const N: usize>(part: &str, setup: &str, t_s: f64, signals: [&str; N]) -> [f64; N] {
    let moment = moment_at(&circuit(part, setup), t_s);
    signals.map(|signal| moment.mean(signal).unwrap())
}

#[test]
fn the_divider_scales_the_pack_and_drains_it() {
    let [bat, v_pack, i_pack] =
        means("bq2002d", "cells=6 rb1=470k rb2=91k inh=high", 10.0, ["bat", "v_pack", "i_pack"]);
    assert_near(bat, v_pack * 91.0 / 561.0, 1e-12);
    assert_near(i_pack, -v_pack / 561e3, 1e-12);
}

#[test]
fn the_thermistor_network_places_the_limits() {
    // A thermistor of 10 kΩ and B = 3435 K, whose resistance in parallel with RT2 divides VCC with RT1.
    let celsius = |share: f64, rt1_ohm: f64, rt2_ohm: f64| {
        let ntc_ohm = 1.0 / ((1.0 - share) / (share * rt1_ohm) - 1.0 / rt2_ohm);
        1.0 / (1.0 / 298.15 + (ntc_ohm / 10e3).ln() / 3435.0) - 273.15
    };
    for (part, ambients, cause, share, rt1_ohm, rt2_ohm) in [
        ("bq2002e", "ambient=25 0..1h:ambient=70", "max-temperature", 0.5, 4.7e3, 100e3),
        ("bq2002t", "ambient=70 0..1h:ambient=25", "qualified", 0.25, 10e3, 12e3),
        ("bq2002t", "ambient=-9 0..1h:ambient=25", "qualified", 0.4, 10e3, 12e3),
        ("bq2000t", "ambient=25 0..1h:ambient=-40", "too-cold", 0.5, 12e3, 22e3),
    ] {
        let setup =
            format!("battery=in cell.sensor_coupling=1 ntc=beta rt1={rt1_ohm} rt2={rt2_ohm} {ambients} until=80min");
        let t_s = first(&log(&circuit(part, &setup)), cause).t.as_secs();
        assert_near(means(part, &setup, t_s, ["t_sensor"])[0], celsius(share, rt1_ohm, rt2_ohm), 1e-3);
    }
}

#[test]
fn a_broken_thermistor_reads_as_cold_or_hot() {
    assert_near(means("bq2002t", "rt1=10k rt2=15k thermistor=open", 1.0, ["ts"])[0], 3.0, 1e-12);
    assert_eq!(first(&log(&circuit("bq2002e", "5:thermistor=shorted until=9")), "max-temperature").t.as_secs(), 5.0);
}

#[test]
fn headroom_limits_the_linear_charger() {
    for (setup, supply_v, ohms) in [("r_set=1k61 ac=4.1", 4.1, 0.35), ("ac=0 usb=4.1 iset2=high", 4.1, 0.7)] {
        let [i_pack, v_pack] = means("bq25010", &format!("cell.soc=0.6 {setup}"), 60.0, ["i_pack", "v_pack"]);
        assert!((0.1..0.49).contains(&i_pack), "{i_pack}");
        assert_near(i_pack, (supply_v - v_pack) / ohms, 1e-6);
    }
}

#[test]
fn the_die_follows_its_dissipation() {
    // So large and stiff a cell holds its voltage, and with it the dissipation.
    let setup = "cell.capacity=500 cell.r1=0 cell.r2=0 cell.r0=1m cell.soc=0.5 ac=6.5 r_set=1k61 tj_tau=4";
    let rise_c = (6.5 - means("bq25010", setup, 1.0, ["v_pack"])[0]) * 0.5 * 46.87;
    for t_s in [1.0, 4.0, 40.0] {
        assert_near(means("bq25010", setup, t_s, ["tj"])[0], 25.0 + rise_c * (1.0 - (-t_s / 4.0).exp()), 0.01);
    }
    let hot = format!("{setup} ambient=120 until=20");
    let rise_c = (6.5 - means("bq25010", &hot, 1.0, ["v_pack"])[0]) * 0.5 * 46.87;
    let record = log(&circuit("bq25010", &hot));
    let suspended_s = first(&record, "too-hot").t.as_secs();
    assert_near(suspended_s, -4.0 * (1.0 - 45.0 / rise_c).ln(), 0.005);
    assert_near(first(&record, "cooled").t.as_secs() - suspended_s, 4.0 * (45.0_f64 / 30.0).ln(), 0.005);
}

#[test]
fn the_protector_stops_the_charge_but_not_the_load() {
    let setup =
        "cells=4 v_source=18 i_source=2 load=0.5 cell.soc=0.5 10:cell2=4.3 20:supply=off 30:supply=on 30:cell2=auto";
    let current_a = |t_s| means("bq77pl157", setup, t_s, ["i_pack"])[0];
    for (t_s, expected_a) in [(11.3, 1.5), (11.33, 0.0), (25.0, -0.5), (31.3, 0.0), (31.33, 1.5)] {
        assert_near(current_a(t_s), expected_a, 1e-9);
    }
    let [v_pack, cells @ ..] = means("bq77pl157", setup, 5.0, ["v_pack", "cell1", "cell2", "cell3", "cell4"]);
    assert_near(cells.iter().sum(), v_pack, 1e-9);
}

#[test]
fn an_empty_bq2000t_wakes_as_its_output_decays() {
    let record = log(&circuit("bq2000t", "v_in=18 rb1=300k rb2=100k c_out=22u 1:battery=out until=60"));
    let sleeps: Vec<Time> = record.events().iter().filter(|event| event.to.name == "sleep").map(|e| e.t).collect();
    // From 18 V to the 8 V that is V_MCV, then the burst of 1 ms.
    let period_s = 400e3 * 22e-6 * (18.0_f64 / 8.0).ln() + 1e-3;
    assert_eq!(sleeps.len(), 9);
    sleeps.windows(2).for_each(|pair| assert_near((pair[1] - pair[0]).as_secs(), period_s, 1e-4));
}

#[test]
fn a_pulsed_top_off_delivers_its_mean() {
    // A cell too large to fill, and a divider that draws nothing to speak of.
    let scenario = circuit("bq2002t", "i_source=2 cell.capacity=20 rb1=300M rb2=100M until=3h");
    let (engine, record) = Engine::run(&scenario);
    let top_off = Span { start: Time::from_secs(4800), end: Time::from_secs(9600) };
    let current = record.trace("i_pack").unwrap();
    assert_near(current.mean_over(top_off), 2.0 * 286.0 / 4576.0, 1e-6);
    assert_near(current.value_at(top_off.start + Time(100_000)), 2.0, 1e-6);
    assert_near(current.value_at(top_off.start + Time(300_000)), 0.0, 1e-6);
    assert!(engine.steps() < 2000, "{} steps for a million pulses", engine.steps());

    let [charge] = engine.charges() else { panic!("{:?}", engine.charges()) };
    assert_eq!(charge.end.map(|(t, cause)| (t, cause.name)), Some((top_off.start, "max-time")));
    assert_near(charge.charge_in_ah, 2.0 * (1.0 + 1.0 / 16.0) * 80.0 / 60.0, 1e-5);
}

#[test]
fn a_charge_is_summed_up() {
    let scenario = circuit("bq25010", "cell.self_discharge=0 cell.soc=0.2 30min:ce=high 40min:ce=low until=50min");
    let (mut engine, record) = Engine::run(&scenario);
    let [first, second] = engine.moment().charges[..] else { panic!("{:?}", engine.charges()) };
    assert_eq!((first.start, first.end.map(|(t, _)| t.as_secs())), (Time::ZERO, Some(1800.0)));
    assert_eq!((second.number, second.start.as_secs(), second.end), (2, 2400.0, None));
    for (found, expected) in [
        (first.charge_in_ah, 0.125),
        (first.stored_ah, 0.125),
        (first.overcharge_ah, 0.0),
        (first.final_soc, 0.2 + 0.125 / 0.5),
        (first.peak_c, record.trace("t_cell").unwrap().extent(Span::new(Time::ZERO, second.start)).max),
        (second.charge_in_ah, 0.25 / 6.0),
    ] {
        assert_near(found, expected, 1e-9);
    }
}

#[test]
fn an_unpowered_bq2002_leaves_the_source_on() {
    assert_near(means("bq2002e", "i_source=1 vcc=0", 5.0, ["i_pack"])[0], 1.0, 1e-4);
    assert!(has_warning(&log(&circuit("bq2002e", "vcc=0 until=9")), "nothing will stop it"));
    assert!(log(&circuit("bq2002e", "supply=off until=9")).warnings.is_empty());
}

#[test]
fn a_battery_that_is_put_back_begins_a_charge_of_its_own() {
    let charges = moment_at(&circuit("bq2000t", "10:battery=out 45:battery=in"), 60.0).charges;
    assert_eq!(charges.len(), 2);
    assert!((45.0..50.0).contains(&charges[1].start.as_secs()) && charges[1].end.is_none(), "{charges:?}");
}

#[test]
fn setting_the_charge_replaces_a_deeply_discharged_cell() {
    let setup = "cell.condition=deeply-discharged 10:cell.soc=0.9";
    assert!(means("bq25010", setup, 9.0, ["v_pack"])[0] < 3.0);
    assert_near(means("bq25010", setup, 10.0, ["soc"])[0], 0.9, 1e-12);
}
