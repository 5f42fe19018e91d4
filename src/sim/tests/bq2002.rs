//! Timelines from the two bq2002 datasheets. A sample acts when its window closes, 18.18 ms or 9.17 ms after it opens.

use super::timeline::{Timeline, case, check};

const ALL: &str = "bq2002e bq2002g bq2002d bq2002t";
const TRICKLING: &str = "bq2002e bq2002g bq2002t";
const EG: &str = "bq2002e bq2002g";
const DT: &str = "bq2002d bq2002t";
const E: &str = "bq2002e";
const G: &str = "bq2002g";
const D: &str = "bq2002d";
const T: &str = "bq2002t";

pub const TABLES: [&[Timeline]; 6] = [MODES, STARTS, LIMITS, PEAKS, RATES, INHIBITS];

#[rustfmt::skip]
const MODES: &[Timeline] = &[
    case("1C", EG, "until=3h", "0 fast power-on, 80min top-off max-time, 160min trickle max-time")
        .shows("1 cc=z led=low, 90min cc=z/73ms/1.17 led=z, 170min cc=z/37ms/1.17 led=z"),
    case("C/2", E, "tm=mid until=8h", "0 fast, 200min trickle max-time").shows("4h cc=z/73ms/1.17"),
    case("C/2", G, "tm=mid until=8h", "0 fast, 160min trickle max-time").shows("4h cc=z/73ms/1.17"),
    case("2C", EG, "tm=high until=2h", "0 fast, 40min trickle max-time").shows("1h cc=z/18ms/1.17"),
    case("1C", T, "until=3h", "0 fast, 80min top-off max-time, 160min trickle max-time")
        .shows("1 cc=z led=low, 90min cc=z/286us/4576us led=z, 170min cc=z/286us/73.1ms"),
    case("C/4", T, "tm=mid until=11h", "0 fast, 320min top-off max-time, 640min trickle max-time")
        .shows("6h cc=z/286us/4576us, 11h cc=z/286us/18.3ms"),
    case("2C", T, "tm=high until=2h", "0 fast, 40min trickle max-time").shows("1h cc=z/286us/73.1ms"),
    case("1C", D, "until=4h", "0 fast, 110min done max-time").shows("3h cc=low led=z"),
    case("C/4", D, "tm=mid until=8h", "0 fast, 440min done max-time"),
    case("2C", D, "tm=high until=2h", "0 fast, 55min done max-time"),
    case("a clock 12 % fast", EG, "corner=min until=3h", "0 fast, 4224 top-off, 8448 trickle").shows("5000 cc=z/64.24ms/1.0296"),
    case("a clock 12 % slow", EG, "corner=max tm=high until=1h", "0 fast, 2688 trickle"),
    case("a clock 20 % fast", D, "corner=min until=3h", "0 fast, 88min done"),
    case("a clock 20 % slow", T, "corner=max tm=high until=1h", "0 fast, 48min trickle"),
    case("top of the low band", G, "tm=0.5 until=90min", "0 fast, 80min top-off"),
    case("foot of the mid band", G, "vcc=6 tm=2.5 until=3h", "0 fast, 160min trickle"),
    case("top of the mid band", G, "vcc=4 tm=2.5 until=3h", "0 fast, 160min trickle"),
    case("foot of the high band", G, "vcc=4.4 tm=3.9 until=1h", "0 fast, 40min trickle"),
    case("between bands", G, "tm=high 10:tm=3.2 until=1h", "0 fast, 40min trickle").warns(&["between mid and high"]),
    case("a ramp into the high band", G, "tm=mid 3000..3250:tm=5 until=1h", "0 fast, 3200 trickle max-time").warns(&["TM"]),
    case("time spent counts against a new limit", TRICKLING, "50min:tm=high until=1h", "0 fast, 50min trickle max-time"),
    case("a mode without top-off ends it", TRICKLING, "85min:tm=high until=2h", "0 fast, 80min top-off, 85min trickle mode-change"),
    case("C/4 lengthens a top-off", T, "85min:tm=mid until=7h", "0 fast, 80min top-off, 400min trickle max-time"),
];

#[rustfmt::skip]
const STARTS: &[Timeline] = &[
    case("no supply", ALL, "vcc=0 5:vcc=4 9:vcc=0 until=20", "0 off, 5 fast power-on, 9 off power-off").shows("1 cc=z led=z"),
    case("a rising supply", ALL, "vcc=0 0..10:vcc=5 until=20", "0 off, 8 fast").warns(&["recommended minimum (4 V)"]),
    case("a power cycle restarts the timer", TRICKLING, "tm=high 30min:vcc=0 31min:vcc=5 until=2h", "0 fast, 30min off, 31min fast, 71min trickle"),
    case("no battery", TRICKLING, "bat=2 until=9", "0 trickle max-voltage").shows("1 led=z"),
    case("no battery", D, "bat=2 5:bat=1.999 until=9", "0 done max-voltage, 5 fast new-battery"),
    case("no start delay", T, "bat=3 10..20:bat=1 until=30", "0 trickle, 15 fast new-battery"),
    case("start delay", EG, "bat=3 10..20:bat=1 until=30", "0 trickle, 15 start-delay, 15.625 fast new-battery")
        .shows("15.3 cc=z/37ms/1.17 led=z"),
    case("shortest start delay", EG, "corner=min bat=3 10:bat=1.3 until=30", "0 trickle, 10 start-delay, 10.35 fast"),
    case("longest start delay", EG, "corner=max bat=3 10:bat=1.3 until=30", "0 trickle, 10 start-delay, 10.9 fast"),
    case("a bouncing contact", EG, "bat=3 1:bat=1.3 1.5:bat=3 2:bat=1.3 until=9", "0 trickle, 1 start-delay, 1.5 trickle, 2 start-delay, 2.625 fast"),
    case("tested after the delay", EG, "bat=3 1:bat=0.5 until=9", "0 trickle, 1 start-delay, 1.625 trickle not-qualified"),
    case("V_PD", TRICKLING, "vcc=5.5 1:bat=4.49 2:bat=4.51 3:bat=4.49 until=9", "0 fast, 1 trickle max-voltage, 2 low-power, 3 trickle wake-up")
        .shows("2.5 cc=z led=z"),
    case("a jump from low-power has no delay", ALL, "bat=4.6 3:bat=1.3 until=9", "0 low-power, 3 fast new-battery"),
    case("a slide from low-power has one", EG, "bat=5 0..4:bat=1 until=9", "0 low-power, 1 trickle, 3 start-delay, 3.625 fast"),
    case("V_LBAT latches", EG, "vcc=6 bat=1.04 5:bat=1.4 until=9", "0 trickle not-qualified").shows("1 led=z"),
    case("V_HTF latches", EG, "vcc=4.5 ts=2.69 5:ts=3.5 6:bat=2.2 7:bat=1.4 until=9", "0 trickle, 7 start-delay, 7.625 fast"),
    case("just inside both", EG, "vcc=4.5 ts=2.71 bat=0.79 until=9", "0 fast"),
    case("waiting for both", EG, "pending=resume bat=0.5 ts=2 0..10:bat=1.25 10..20:ts=4 until=30", "0 pending, 15 fast qualified")
        .shows("1 led=low/0.5/1 cc=z/37ms/1.17"),
    case("waiting for V_LBAT", EG, "pending=resume bat=0.5 0..10:bat=1.25 until=30", "0 pending, 5 fast"),
    case("removal while waiting", EG, "pending=resume bat=0.5 5:bat=2.5 until=9", "0 pending, 5 trickle max-voltage"),
    case("no V_LBAT", DT, "bat=0 until=9", "0 fast"),
    case("at V_HTF is too hot", DT, "vcc=4.8 ts=1.2 5:ts=1.201 until=9", "0 pending, 5 fast qualified").shows("1 led=low"),
    case("waiting without trickle", D, "ts=1 until=9", "0 pending").shows("1 cc=low"),
    case("at V_LTF is too cold", T, "ts=2 5:ts=1.999 until=9", "0 pending, 5 fast").shows("1 cc=z/286us/73.1ms"),
    case("no V_LTF", D, "ts=4.5 until=9", "0 fast"),
    case("the timer waits too", T, "tm=high ts=3 10min:ts=1.7 until=1h", "0 pending, 10min fast, 50min trickle"),
];

#[rustfmt::skip]
const LIMITS: &[Timeline] = &[
    case("V_MCV in the hold-off", TRICKLING, "0..10:bat=2.4 until=20", "0 fast, 6 trickle max-voltage"),
    case("lowest V_MCV", TRICKLING, "corner=min 0..10:bat=2.4 until=20", "0 fast, 5 trickle max-voltage"),
    case("highest V_MCV", TRICKLING, "corner=max 0..10:bat=2.4 until=20", "0 fast, 7 trickle max-voltage"),
    case("V_MCV in top-off", TRICKLING, "5000:bat=2 until=2h", "0 fast, 4800 top-off, 5000 trickle max-voltage"),
    case("V_TCO, and no restart", EG, "vcc=5.6 5:ts=2.801 9:ts=2.8 20:ts=4 until=99", "0 fast, 9 trickle max-temperature"),
    case("V_TCO, and no restart", T, "vcc=4.4 5:ts=0.991 9:ts=0.99 20:ts=1.5 until=99", "0 fast, 9 trickle max-temperature"),
    case("V_TCO", D, "5:ts=1.125 until=9", "0 fast, 5 done max-temperature"),
    case("lowest V_TCO", EG, "corner=min ts=3.375 0..10:ts=1.375 until=20", "0 fast, 5 trickle max-temperature"),
    case("V_TCO follows a rising supply", EG, "vcc=4 ts=2.5 0..20:vcc=6 until=30", "0 fast, 10 trickle max-temperature"),
    case("V_TCO in top-off", TRICKLING, "5000:ts=1.1 until=2h", "0 fast, 4800 top-off, 5000 trickle max-temperature"),
    case("prohibited TS", D, "5:ts=0.49 until=9", "0 fast, 5 done").warns(&["500 mV"]),
    case("high supply", E, "ts=5 vcc=6.5 5:vcc=7.5 until=9", "0 fast").warns(&["recommended maximum (6 V)", "absolute maximum (7 V)"]),
    case("TS over VCC", E, "ts=5.5 until=9", "0 fast").warns(&["above VCC"]),
];

#[rustfmt::skip]
const PEAKS: &[Timeline] = &[
    case("2.5 mV", EG, "300:bat=1.3976 400:bat=1.3975 until=500", "0 fast, 408.01818 top-off peak-voltage"),
    case("no top-off at C/2", EG, "tm=mid 400:bat=1.397 until=500", "0 fast, 408.01818 trickle peak-voltage"),
    case("12 mV", EG, "tm=high 300:bat=1.3881 400:bat=1.388 until=500", "0 fast, 408.00917 trickle negative-delta-v"),
    case("9 mV at the least", EG, "tm=high chip.delta_v=9m 400:bat=1.391 until=500", "0 fast, 408.00917 trickle"),
    case("15 mV at the most", EG, "tm=high chip.delta_v=15m 400:bat=1.386 until=500", "0 fast"),
    case("a slow fall adds up", EG, "tm=high 170..1170:bat=1.3 until=500", "0 fast, 306.00917 trickle"),
    case("a peak between samples is missed", EG, "205:bat=1.5 220:bat=1.4 until=500", "0 fast"),
    case("150 s of hold-off", EG, "152:bat=1.3 169:bat=1.2 until=500", "0 fast, 170.01818 top-off"),
    case("300 s of hold-off", EG, "tm=mid 305:bat=1.3 322:bat=1.2 until=500", "0 fast, 323.01818 trickle"),
    case("75 s of hold-off", EG, "tm=high 84:bat=1.3 101:bat=1.2 until=500", "0 fast, 102.00917 trickle"),
    case("samples under 1 V are skipped", EG, "200:bat=0.95 300:bat=1.39 until=500", "0 fast, 306.01818 top-off"),
    case("samples over 2 V are skipped", EG, "chip.v_mcv=2.1 200:bat=2.05 300:bat=1.4 until=500", "0 fast"),
    case("no peak test in top-off", EG, "200:bat=1.39 400:bat=1.2 until=1h", "0 fast, 204.01818 top-off"),
    case("no voltage test", DT, "200:bat=1.1 until=500", "0 fast"),
    case("no temperature rate", EG, "200..260:ts=2.6 until=500", "0 fast"),
];

#[rustfmt::skip]
const RATES: &[Timeline] = &[
    case("25.6 mV, with no hold-off", T, "20:ts=1.5244 until=99", "0 fast, 76.01818 top-off temperature-rate"),
    case("25.5 mV", DT, "20:ts=1.5245 until=999", "0 fast"),
    case("before the first sample", DT, "18:ts=1.3 until=999", "0 fast"),
    case("the limit ignores VCC", D, "vcc=4 100:ts=1.525 300:ts=1.499 until=999", "0 fast, 304.01818 done temperature-rate"),
    case("25.65 mV in 57 s", T, "tm=high 95..695:ts=1.28 until=999", "0 fast, 152.01818 trickle temperature-rate"),
    case("25.08 mV in 57 s", DT, "95..595:ts=1.33 until=999", "0 fast"),
    case("cold empties the history", T, "ts=1.9 100:ts=2.5 120:ts=1.7 until=999", "0 fast"),
    case("warming while too cold", T, "ts=1.9 100:ts=3 200..400:ts=2.1 until=999", "0 fast"),
    case("warming at any level", D, "ts=3 200:ts=2.9 until=999", "0 fast, 209.01818 done"),
    case("no rate test in top-off", T, "5000:ts=1.2 until=2h", "0 fast, 4800 top-off"),
];

#[rustfmt::skip]
const INHIBITS: &[Timeline] = &[
    case("at once", T, "tm=high 100:inh=high 700:inh=low until=1h", "0 fast, 100 inhibited, 700 fast resume, 3000 trickle")
        .shows("200 cc=z/286us/73.1ms led=low"),
    case("without trickle", D, "100:inh=pulse(1ms) until=999", "0 fast, 100 inhibited, 100.001 fast").shows("100.0005 cc=low led=low"),
    case("from the start", DT, "inh=high 9:inh=low until=99", "0 inhibited, 9 fast"),
    case("from the start", EG, "inh=high 9:inh=low until=99", "0 fast, 0.012 inhibited, 9 fast"),
    case("in top-off", T, "5000:inh=high 6000:inh=low until=3h", "0 fast, 4800 top-off, 5000 inhibited, 6000 top-off, 10600 trickle")
        .shows("5500 led=z cc=z/286us/73.1ms"),
    case("in top-off", EG, "5000:inh=high 6000:inh=low until=3h", "0 fast, 4800 top-off, 5000.012 inhibited, 6000 top-off, 10599.988 trickle"),
    case("not in trickle", TRICKLING, "bat=2.5 5:inh=high until=9", "0 trickle").shows("6 led=z"),
    case("not while waiting", T, "ts=1.2 inh=high 5:ts=1.7 until=9", "0 pending, 5 inhibited"),
    case("V_TCO still acts", T, "5:inh=high 6:ts=1 7:inh=low until=9", "0 fast, 5 inhibited, 6 trickle max-temperature").shows("6.5 led=z"),
    case("V_MCV still acts", EG, "5:inh=high 6:bat=2.1 until=9", "0 fast, 5.012 inhibited, 6 trickle max-voltage").shows("6.5 led=z"),
    case("logic levels", DT, "1:inh=0.49 2:inh=0.5 3:inh=0.11 4:inh=0.1 until=9", "0 fast, 2 inhibited, 4 fast").warns(&["INH", "INH"]),
    case("it clears TS samples and their phase", T, "100:inh=pulse(1s) 100.5:ts=1.45 200:ts=1.4 until=999", "0 fast, 100 inhibited, 101 fast, 215.01818 top-off"),
    case("it pauses the hold-off", EG, "100:inh=high 1000:inh=low 1040:bat=1.3 1060:bat=1.2 until=1h", "0 fast, 100.012 inhibited, 1000 fast, 1068.01818 top-off"),
    case("it erases the peak", EG, "200:inh=pulse(13ms) 201:bat=1.3 until=999", "0 fast, 200.012 inhibited, 200.013 fast"),
    case("shortest sync pulse", EG, "190:bat=1.39 191:inh=pulse(100ns) until=999", "0 fast, 191.01818 top-off").warns(&["reset"]),
    case("longest sync pulse", EG, "190:bat=1.39 191:inh=pulse(3.5ms) until=999", "0 fast, 191.02168 top-off").warns(&["reset"]),
    case("too short", EG, "190:bat=1.39 191:inh=pulse(99ns) until=999", "0 fast, 204.01818 top-off").warns(&["indeterminate"]),
    case("too long", EG, "190:bat=1.39 191:inh=pulse(3.6ms) until=999", "0 fast, 204.01818 top-off").warns(&["indeterminate"]),
    case("not long enough", EG, "190:bat=1.39 191:inh=pulse(12ms) until=999", "0 fast, 204.01818 top-off").warns(&["indeterminate"]),
    case("18.7 s after a pulse", EG, "200:inh=pulse(1ms) 201:bat=1.39 until=999", "0 fast, 218.71918 top-off").warns(&["reset"]),
    case("9.4 s, then 17 s", EG, "tm=high 200:inh=pulse(1ms) 210:bat=1.38 until=999", "0 fast, 226.41017 trickle").warns(&["reset"]),
    case("a reset first", EG, "200:inh=pulse(20ms) 201:inh=pulse(2ms,3s) 250:bat=1.39 until=999", "0 fast, 200.012 inhibited, 200.02 fast, 252.02018 top-off"),
    case("synchronized from the start", EG, "inh=pulse(1ms,10s) 143:bat=1.3 155:bat=1.2 until=999", "0 fast, 160.01918 top-off"),
];

#[test]
fn tm_selects_the_limits_and_pulses_of_table_1() {
    check(MODES);
}

#[test]
fn a_cycle_starts_only_inside_the_limits() {
    check(STARTS);
}

#[test]
fn voltage_and_temperature_limits_end_a_charge() {
    check(LIMITS);
}

#[test]
fn a_fall_from_the_peak_ends_fast_charge() {
    check(PEAKS);
}

#[test]
fn quick_warming_ends_fast_charge() {
    check(RATES);
}

#[test]
fn inh_pauses_the_charge_or_takes_a_sample() {
    check(INHIBITS);
}
