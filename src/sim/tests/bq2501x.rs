//! Timelines from the bq2501x datasheet. With 2 kΩ, R_SET gives 402.5 mA, 40.8 mA of precharge, taper at 40 mA and
//! termination at 2.88 mA; the default 3.22 kΩ gives 250 mA, 25.34 mA, 24.84 mA and 1.789 mA.

use super::timeline::{Timeline, case, check};

const ALL: &str = "bq25010 bq25011 bq25012";
const HOT: &str = "125 °C";
const LOW_AC: &str = "recommended minimum (4.5 V)";

pub const TABLES: [&[Timeline]; 5] = [CURRENTS, ENDINGS, FAULTS, SUPPLIES, HEAT];

#[rustfmt::skip]
const CURRENTS: &[Timeline] = &[
    case("the three phases", ALL, "r_set=2k bat=2.5 0..17:bat=4.2 20:i_accept=0.2 until=30", "0 precharge power-on, 5 fast-cc qualified, 17 fast-cv")
        .shows("1 i_out=40.8m stat1=low stat2=low pg=low, 6 i_out=402.5m stat1=low stat2=z, 18 i_out=402.5m, 21 i_out=0.2 stat1=low stat2=z"),
    case("K_SET is 322 from 50 mA", ALL, "r_set=1k61 bat=2 5:bat=3.5 until=9", "0 precharge, 5 fast-cc").shows("1 i_out=51m, 6 i_out=0.5"),
    case("and 320 under it", ALL, "r_set=20k until=9", "0 fast-cc").shows("1 i_out=40m").warns(&["50 mA"]),
    case("lowest current", ALL, "corner=min r_set=2k until=9", "0 fast-cc").shows("1 i_out=373.926m"),
    case("highest current", ALL, "corner=max r_set=2k until=9", "0 fast-cc").shows("1 i_out=427.653m"),
    case("USB", ALL, "ac=0 usb=5 r_set=2k bat=2.5 2:bat=3.6 4:iset2=high until=9", "0 precharge, 2 fast-cc").shows("1 i_out=40.8m pg=z, 3 i_out=0.1, 5 i_out=0.5"),
    case("least from USB", ALL, "corner=min ac=0 usb=5 4:iset2=high until=9", "0 fast-cc").shows("3 i_out=80m, 5 i_out=0.4"),
    case("dropout on AC", ALL, "r_set=1k61 ac=4.5 bat=4.1 5:ac=4.24 until=9", "0 fast-cc").shows("6 i_out=0.4").warns(&[LOW_AC]),
    case("dropout on USB", ALL, "ac=0 usb=4.35 iset2=high bat=4.14 until=9", "0 fast-cc").shows("1 i_out=0.3"),
    case("only a fall to V_LOWV is deglitched", ALL, "1:bat=2.99 1.37:bat=3 2:bat=2.99 3:bat=3 until=9", "0 fast-cc, 2.375 precharge low-battery, 3 fast-cc"),
    case("shortest deglitch, lowest V_LOWV", ALL, "corner=min 1:bat=2.81 2:bat=2.79 until=9", "0 fast-cc, 2.25 precharge"),
    case("longest deglitch, highest V_LOWV", ALL, "corner=max 1:bat=3.21 2:bat=3.19 until=9", "0 fast-cc, 2.5 precharge"),
    case("back to constant current", ALL, "bat=4.2 5:bat=4.199 until=9", "0 fast-cv, 5 fast-cc"),
];

#[rustfmt::skip]
const ENDINGS: &[Timeline] = &[
    case("taper", ALL, "r_set=2k bat=4.2 i_accept=0.1 0..100:i_accept=0.02 until=1h", "0 fast-cv, 75.375 taper, 1875.375 done taper-timer")
        .shows("100 stat1=low stat2=z i_out=20m, 2000 stat1=z stat2=low i_out=0"),
    case("termination", ALL, "r_set=2k bat=4.2 i_accept=2.89m 9:i_accept=2.87m until=99", "0 fast-cv, 0.375 taper, 9.375 done min-current"),
    case("a full battery", ALL, "bat=4.2 i_accept=1m until=9", "0 fast-cv, 0.375 done min-current"),
    case("R_SET sets the taper on USB too", ALL, "r_set=2k ac=0 usb=5 bat=4.2 i_accept=39m until=9", "0 fast-cv, 0.375 taper"),
    case("a blip keeps the taper timer", ALL, "bat=4.2 i_accept=20m 100:i_accept=0.1 100.3:i_accept=20m until=1h", "0 fast-cv, 0.375 taper, 1800.375 done"),
    case("a longer rise resets it", ALL, "bat=4.2 i_accept=20m 100:i_accept=0.1 200:i_accept=20m until=1h",
        "0 fast-cv, 0.375 taper, 100.375 fast-cv current-rose, 200.375 taper, 2000.375 done"),
    case("a drained battery leaves taper", ALL, "bat=4.2 i_accept=20m 5:bat=2.5 until=9", "0 fast-cv, 0.375 taper, 5.375 precharge"),
    case("taper in constant current", ALL, "r_set=700 ac=0 usb=5 bat=4.1 5:bat=4.11 until=9", "0 fast-cc, 5.375 taper").warns(&["500 mA"]),
    case("shortest taper timer", ALL, "corner=min bat=4.2 i_accept=10m until=1h", "0 fast-cv, 0.25 taper, 1620.25 done"),
    case("recharge", ALL, "bat=4.2 i_accept=0 1:bat=4.1 2:bat=4.09 2.3:bat=4.15 3:bat=4.09 until=9", "0 fast-cv, 0.375 done, 3.375 fast-cc recharge"),
    case("recharge of a flat battery", ALL, "bat=4.2 i_accept=0 3:bat=2 until=9", "0 fast-cv, 0.375 done, 3.375 precharge recharge"),
];

#[rustfmt::skip]
const FAULTS: &[Timeline] = &[
    case("under V_RCH", ALL, "bat=2 2000:bat=3.7 2100:bat=4.15 2200:bat=3.7 until=1h", "0 precharge, 1800 fault precharge-timeout, 2200.375 fast-cc fault-cleared")
        .shows("1900 stat1=z stat2=z pg=low i_out=200u, 2100.3 i_out=200u, 2100.4 i_out=0"),
    case("a blip above V_RCH", ALL, "bat=2 2000:bat=4.15 2000.3:bat=2 until=1h", "0 precharge, 1800 fault"),
    case("resting on V_RCH", ALL, "bat=2 2000:bat=4.1 2100:bat=2 until=1h", "0 precharge, 1800 fault").shows("2050 i_out=200u"),
    case("above V_RCH", ALL, "bat=4.2 6h:bat=4.05 until=7h", "0 fast-cv, 5h fault charge-timeout, 21600.375 fast-cc").shows("18000.1 i_out=0"),
    case("shortest timers", ALL, "corner=min bat=2 2000:ce=high 2001:ce=low 2002:bat=3.6 until=6h", "0 precharge, 1620 fault, 2000 standby, 2001 precharge, 2002 fast-cc, 18202 fault"),
    case("longest charge timer", ALL, "corner=max until=6h", "0 fast-cc, 19300 fault"),
    case("each precharge is timed afresh", ALL, "bat=2 1000:bat=3.2 1100:bat=2 until=1h", "0 precharge, 1000 fast-cc, 1100.375 precharge, 2900.375 fault"),
    case("precharge restarts the charge timer", ALL, "1000:bat=2 1100:bat=3.6 until=6h", "0 fast-cc, 1000.375 precharge, 1100 fast-cc, 19100 fault"),
    case("taper holds the charge timer", ALL, "bat=4.2 100:i_accept=20m 600:i_accept=1 until=6h", "0 fast-cv, 100.375 taper, 600.375 fast-cv, 18500 fault"),
    case("a change of source does not restart it", ALL, "usb=5 1000:ac=0 2000:ac=5 until=6h", "0 fast-cc, 5h fault"),
    case("CE restarts it", ALL, "1000:ce=high 1001:ce=low until=6h", "0 fast-cc, 1000 standby, 1001 fast-cc, 19001 fault").shows("1000.5 stat1=z stat2=z pg=low i_out=0"),
    case("a fault outlasts sleep", ALL, "bat=2 2000:ac=2.41 2100:ac=5 until=1h", "0 precharge, 1800 fault, 2000 sleep, 2100 fault").warns(&[LOW_AC]),
    case("but not V_POR", ALL, "bat=2 2000:ac=2.39 2100:ac=5 until=1h", "0 precharge, 1800 fault, 2000 sleep, 2100 precharge").warns(&[LOW_AC]),
    case("nothing is timed in sleep", ALL, "bat=4.2 19000:ac=3 19100:bat=3.8 19200:ac=5 until=6h", "0 fast-cv, 5h fault, 19000.375 sleep, 19200 fault, 19200.375 fast-cc")
        .warns(&[LOW_AC]),
];

#[rustfmt::skip]
const SUPPLIES: &[Timeline] = &[
    case("no supply", ALL, "ac=0 2:usb=5 4:usb=0 until=9", "0 sleep, 2 fast-cc power-on, 4 sleep").shows("1 stat1=z stat2=z pg=z i_out=0"),
    case("80 mV and 190 mV", ALL, "1:ac=3.681 2:ac=3.68 3:ac=3.789 4:ac=3.79 until=9", "0 fast-cc, 2.375 sleep, 4 fast-cc").shows("3.5 pg=z").warns(&[LOW_AC]),
    case("a short dip", ALL, "1:ac=3 1.3:ac=5 until=9", "0 fast-cc").shows("1.1 i_out=0").warns(&[LOW_AC]),
    case("V_UVLO and its hysteresis", ALL, "bat=2 1:ac=2.5 2:ac=2.499 3:ac=2.526 4:ac=2.528 until=9", "0 precharge, 2 sleep, 4 precharge").warns(&[LOW_AC]),
    case("AC comes first", ALL, "usb=6 2:ac=3 4:ac=4.5 until=9", "0 fast-cc").shows("1 i_out=0.25 pg=low, 2.1 i_out=0.1 pg=z, 5 i_out=0.25 pg=low").warns(&[LOW_AC]),
    case("a failing USB does not make AC good", ALL, "ac=3 usb=5 iset2=z 2:usb=0 until=9", "0 standby, 2.375 sleep").shows("2.1 pg=z").warns(&[LOW_AC]),
    case("ISET2 floating", ALL, "usb=5 iset2=z 2:ac=0 4:iset2=high until=9", "0 fast-cc, 2 standby, 4 fast-cc enabled"),
    case("CE at power-on", ALL, "ce=high 2:ac=0 4:ac=5 until=9", "0 standby, 2 sleep, 4 standby"),
    case("sleep starts a new cycle", ALL, "bat=4.2 i_accept=0 2:ac=0 4:ac=5 until=9", "0 fast-cv, 0.375 done, 2 sleep, 4 fast-cv, 4.375 done"),
    case("too high", ALL, "1:ac=6.6 2:usb=7.1 until=9", "0 fast-cc").warns(&["6.5 V", "6.5 V", "absolute maximum (7 V)"]),
];

#[rustfmt::skip]
const HEAT: &[Timeline] = &[
    case("165 °C and 150 °C", ALL, "0..150:tj=175 200..300:tj=75 until=6h", "0 fast-cc, 140 thermal-suspend too-hot, 225 fast-cc cooled, 18085 fault")
        .shows("150 stat1=z stat2=z pg=low i_out=0").warns(&[HOT]),
    case("it holds the precharge timer", ALL, "bat=2 100:tj=170 600:tj=25 until=1h", "0 precharge, 100 thermal-suspend, 600 precharge, 2300 fault").warns(&[HOT]),
    case("it holds the taper timer", ALL, "bat=4.2 i_accept=20m 100:tj=170 600:tj=25 until=1h", "0 fast-cv, 0.375 taper, 100 thermal-suspend, 600 taper, 2300.375 done").warns(&[HOT]),
    case("it leaves a finished charge alone", ALL, "bat=4.2 i_accept=0 2:tj=170 4:bat=4 until=9", "0 fast-cv, 0.375 done, 4.375 thermal-suspend").warns(&[HOT]),
    case("under the rated range", ALL, "tj=-1 until=9", "0 fast-cc").warns(&["0 °C"]),
];

#[test]
fn r_set_iset2_and_dropout_set_the_current() {
    check(CURRENTS);
}

#[test]
fn a_charge_ends_on_taper_or_minimum_current() {
    check(ENDINGS);
}

#[test]
fn timers_fault_and_recover() {
    check(FAULTS);
}

#[test]
fn the_supplies_select_a_source_or_sleep() {
    check(SUPPLIES);
}

#[test]
fn a_hot_die_suspends_the_charge() {
    check(HEAT);
}
