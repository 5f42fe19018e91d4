//! Timelines from the bq2000T datasheet. With 10 kΩ and 200 nF the time limit is 4318.56 s and the hold-off 134.955 s;
//! the default 20 kΩ and 150 nF give 6477.84 s and 202.4325 s.

use super::timeline::{Timeline, case, check};

const PART: &str = "bq2000t";

pub const TABLES: [&[Timeline]; 4] = [STARTS, NICKEL, TEMPERATURE, LI_ION];

#[rustfmt::skip]
const STARTS: &[Timeline] = &[
    case("no supply", PART, "vcc=0 5:vcc=4 9:vcc=0 until=20", "0 off, 5 fast-cc power-on, 9 off")
        .shows("1 mod=low led=z rc=0, 6 mod=high led=low rc=sawtooth"),
    case("V_LBAT, with no time limit", PART, "r_mto=60k bat=0.45 9h..10h:bat=1.45 until=10h", "0 conditioning low-battery, 9.5h fast-cc qualified")
        .shows("1 mod=high/25ms/1 led=low/0.5/1 rc=1.5"),
    case("resting on V_LBAT", PART, "bat=0.9 5:bat=0.95 7:bat=0.951 until=9", "0 conditioning, 7 fast-cc"),
    case("highest V_LBAT", PART, "corner=max bat=0.99 5:bat=1 until=9", "0 conditioning, 5 fast-cc"),
    case("a later fall is ignored", PART, "5:bat=0.3 until=9", "0 fast-cc"),
    case("cold", PART, "vcc=4.4 ts=2.21 5:ts=2.2 7:ts=2.19 until=9", "0 conditioning too-cold, 7 fast-cc"),
    case("hot", PART, "vcc=6 ts=1.49 5:ts=1.5 7:ts=1.51 until=9", "0 suspended too-hot, 7 fast-cc").shows("1 mod=low led=low/0.5/1 rc=1.5"),
    case("hot and low", PART, "bat=0.5 2:ts=1 4:ts=1.8 6:bat=1.2 until=9", "0 conditioning, 2 suspended, 4 conditioning, 6 fast-cc"),
    case("over V_MCV at the start", PART, "bat=2.01 5:bat=1.99 until=9", "0 battery-absent, 5 fast-cc new-battery").shows("1 mod=low led=z rc=1.5"),
    case("removal", PART, "2:bat=2.11 4:bat=2.05 6:bat=1.4 until=9", "0 fast-cc, 2 battery-absent, 6 fast-cc"),
    case("sleep lasts down to V_MCV", PART, "vcc=5.5 bat=3 0..2:bat=5 2..6:bat=1 until=9", "0 battery-absent, 1.5 sleep, 5 fast-cc new-battery")
        .shows("4 mod=low led=z rc=0"),
    case("SNS beyond ±50 mV", PART, "1:sns=51m 2:sns=-51m 3:sns=-50m 4:sns=0 until=9", "0 fast-cc")
        .shows("1 mod=low, 2 mod=low, 3 mod=high i_sns=1, 4 mod=high"),
    case("pins out of range", PART, "ts=0.4 5:ts=5.1 until=9", "0 suspended, 5 conditioning").warns(&["500 mV", "absolute maximum (5 V)"]),
    case("timer parts out of range", PART, "r_mto=1k9 c_mto=1u1 until=9", "0 fast-cc").warns(&["2 kΩ", "1 µF"]),
];

#[rustfmt::skip]
const NICKEL: &[Timeline] = &[
    case("time limit", PART, "r_mto=10k c_mto=200n until=3h", "0 fast-cc, 4318.56 top-off max-time, 8637.12 trickle max-time")
        .shows("5000 mod=high/62.5ms/1 led=z rc=sawtooth, 9000 mod=high/4.16667ms/1 led=z rc=1.5"),
    case("5 % short", PART, "corner=min sns=40m r_mto=10k c_mto=200n until=2h", "0 fast-cc, 4102.632 top-off").shows("5000 mod=high/56.818ms/0.90909"),
    case("5 % long", PART, "corner=max r_mto=10k c_mto=200n until=2h", "0 fast-cc, 4534.488 top-off"),
    case("no top-off", PART, "r_mto=150k c_mto=10n until=2h", "0 fast-cc, 3238.92 trickle max-time").shows("1h mod=high/62.5ms/1"),
    case("70 nF is unclear", PART, "r_mto=10k c_mto=70n until=1h", "0 fast-cc, 1511.496 trickle").warns(&["indeterminate"]),
    case("130 nF is unclear", PART, "r_mto=10k c_mto=130n until=1h", "0 fast-cc, 2807.064 trickle").warns(&["indeterminate"]),
    case("131 nF is not", PART, "r_mto=10k c_mto=131n until=1h", "0 fast-cc, 2828.6568 top-off"),
    case("no top-off at 250 kΩ", PART, "r_mto=250k 3401:ts=1.7 until=1h", "0 fast-cc, 3408 trickle temperature-rate"),
    case("8.28 mV in 16 s", PART, "301:ts=1.7918 401:ts=1.7835 until=999", "0 fast-cc, 408 top-off temperature-rate"),
    case("6.63 mV at 4 V", PART, "vcc=4 301:ts=1.7934 401:ts=1.7867 until=999", "0 fast-cc, 408 top-off"),
    case("10.35 mV at the most", PART, "chip.v_therm=0.007763 301:ts=1.7897 401:ts=1.7793 until=999", "0 fast-cc, 408 top-off"),
    case("31.2 mV a minute", PART, "400..1000:ts=1.488 until=999", "0 fast-cc, 416 top-off"),
    case("30.9 mV a minute", PART, "400..1000:ts=1.491 until=999", "0 fast-cc"),
    case("a sample sees a step at its own instant", PART, "400:ts=1.7 until=999", "0 fast-cc, 400 top-off"),
    case("a drop within the hold-off", PART, "191:ts=1.7 until=999", "0 fast-cc"),
    case("a drop still seen after it", PART, "193:ts=1.7 until=999", "0 fast-cc, 208 top-off"),
    case("V_MCV in top-off is final", PART, "301:ts=1.7 400:bat=2 500:bat=1.2 600:bat=3 700:bat=1.2 until=800",
        "0 fast-cc, 304 top-off, 400 done max-voltage, 600 battery-absent, 700 fast-cc").shows("550 mod=low led=z rc=sawtooth"),
    case("V_MCV in trickle is final", PART, "c_mto=47n 301:ts=1.7 400:bat=2.05 500:bat=1.2 until=800", "0 fast-cc, 304 trickle, 400 done max-voltage"),
];

#[rustfmt::skip]
const TEMPERATURE: &[Timeline] = &[
    case("V_HTF is ignored in fast charge", PART, "5:ts=1.125 9:ts=1.124 20:ts=1.25 30:ts=1.251 until=99", "0 fast-cc, 9 hot-hold max-temperature, 30 trickle cooled")
        .shows("10 mod=low led=z"),
    case("cold pauses the timer", PART, "r_mto=10k c_mto=200n 1000:ts=2.6 1500:ts=1.8 until=2h", "0 fast-cc, 1000 conditioning too-cold, 1500 fast-cc, 4818.56 top-off max-time")
        .shows("1200 led=low/0.5/1 rc=1.5"),
    case("cold restarts the sampling", PART, "300:ts=2.6 303:ts=1.7 401:ts=1.6 until=999", "0 fast-cc, 300 conditioning, 303 fast-cc, 407 top-off"),
    case("cold pauses the hold-off", PART, "100:ts=2.6 1000:ts=1.8 1050:ts=1.7 until=1h", "0 fast-cc, 100 conditioning, 1000 fast-cc"),
    case("cold pauses top-off", PART, "301:ts=1.7 400:ts=2.6 800:ts=2.5 900:ts=1.7 until=3h",
        "0 fast-cc, 304 top-off, 400 trickle too-cold, 900 top-off warmed, 7281.84 trickle max-time").shows("500 rc=1.5 led=z"),
    case("heat does not pause it", PART, "301:ts=1.7 400:ts=1.2 900:ts=1.7 until=3h",
        "0 fast-cc, 304 top-off, 400 hot-hold too-hot, 900 top-off cooled, 6781.84 trickle max-time").shows("500 rc=sawtooth mod=low"),
    case("it runs out in the heat", PART, "301:ts=1.7 400:ts=1.2 7000:ts=1.7 until=3h", "0 fast-cc, 304 top-off, 400 hot-hold, 7000 trickle"),
    case("V_TCO ends it", PART, "301:ts=1.7 400:ts=1.1 500:ts=1.7 until=999", "0 fast-cc, 304 top-off, 400 hot-hold max-temperature, 500 trickle"),
    case("V_TCO ends it while held", PART, "301:ts=1.7 400..410:ts=0.7 500:ts=1.7 until=999", "0 fast-cc, 304 top-off, 404.5 hot-hold, 500 trickle"),
    case("a charge that ends hot", PART, "301:ts=1.2 500:ts=1.7 until=3h", "0 fast-cc, 304 hot-hold temperature-rate, 500 top-off, 6781.84 trickle"),
    case("or times out hot", PART, "ts=1.3 5:ts=1.2 7000:ts=1.7 until=4h", "0 fast-cc, 6477.84 hot-hold max-time, 7000 top-off, 12955.68 trickle"),
    case("trickle minds only heat", PART, "c_mto=47n 301:ts=1.7 400:ts=3 500:ts=1.2 600:ts=1.7 until=999", "0 fast-cc, 304 trickle, 500 hot-hold, 600 trickle"),
    case("V_MCV while held", PART, "5:ts=1 6:bat=2.02 7:ts=1.8 until=9", "0 fast-cc, 5 hot-hold, 6 done max-voltage"),
];

#[rustfmt::skip]
const LI_ION: &[Timeline] = &[
    case("a fourteenth of the current", PART, "r_sns=0.1 0..10:bat=2 20..70:sns=0 until=99", "0 fast-cc, 10 fast-cv, 66.428571 done min-current")
        .shows("15 mod=high led=low i_sns=0.5, 80 mod=low led=z"),
    case("of either sign", PART, "sns=-50m 5:bat=2 6:sns=-3.58m 7:sns=-3.57m until=9", "0 fast-cc, 5 fast-cv, 7 done min-current"),
    case("on a quick swing through zero", PART, "sns=0.29 5:bat=2 6..7:sns=-0.3 until=9", "0 fast-cc, 5 fast-cv, 6.485472 done min-current"),
    case("not in constant current", PART, "sns=1m until=9", "0 fast-cc"),
    case("two time limits in all", PART, "r_mto=10k c_mto=200n 4000:bat=2 until=3h", "0 fast-cc, 4000 fast-cv, 8637.12 done max-time"),
    case("no rate test, and no way back", PART, "5:bat=2 300:bat=1.5 401:ts=1.5 until=999", "0 fast-cc, 5 fast-cv"),
    case("V_RCH starts a whole new cycle", PART, "r_mto=10k c_mto=200n sns=1m 5:bat=2 100:bat=1.9 200:bat=1.899 until=2h",
        "0 fast-cc, 5 done min-current, 200 fast-cc recharge, 4518.56 top-off"),
    case("cold pauses it", PART, "r_mto=10k c_mto=200n 5:bat=2 100:ts=3 200:bat=1.95 600:ts=1.8 until=3h",
        "0 fast-cc, 5 fast-cv, 100 conditioning, 600 fast-cv, 9137.12 done max-time"),
    case("a pause that turns hot", PART, "5:bat=2 10:ts=3 20:ts=1.2 30:ts=1.8 until=99", "0 fast-cc, 5 fast-cv, 10 conditioning, 20 suspended, 30 fast-cv"),
    case("no trickle after V_TCO", PART, "5:bat=2 10:ts=1.1 20:ts=1.8 30:bat=1.8 until=99", "0 fast-cc, 5 fast-cv, 10 hot-hold max-temperature, 20 done, 30 fast-cc"),
    case("lowest V_MCV", PART, "corner=min sns=40m 5:bat=1.984 7:bat=1.985 until=9", "0 fast-cc, 7 fast-cv"),
];

#[test]
fn a_cycle_starts_only_inside_the_limits() {
    check(STARTS);
}

#[test]
fn a_nickel_charge_ends_on_time_or_warming() {
    check(NICKEL);
}

#[test]
fn heat_and_cold_act_as_table_3_says() {
    check(TEMPERATURE);
}

#[test]
fn a_li_ion_charge_ends_on_current_or_time() {
    check(LI_ION);
}
