use resvg::usvg::roxmltree::Document;
use vcd::{Command, Value};

use super::*;
use crate::chip::{Cause, Phase, Reading, SignalKind, State, Train};
use crate::trace::Event;
use crate::units::Unit;

const AWKWARD: &str = "=1+1 $end <b>\"R&D\"</b>\0\u{ffff}\n#5";

/// One second at 2 A, then 286 µs of it in every 4576 µs, while the temperature climbs 1 °C/s from 25 °C.
fn top_off(seconds: i64) -> Record {
    let mut record = Record::new(
        [
            Signal::analog("i_pack", "Pack current", Unit::Ampere, ""),
            Signal::new("cc", "CC", SignalKind::OPEN_DRAIN, ""),
            Signal::analog("t_cell", "Cell temperature", Unit::Celsius, ""),
        ]
        .into(),
    );
    let (change, end) = (Time::from_secs(1), Time::from_secs(seconds));
    for (trace, high) in record.traces.iter_mut().zip([2.0, 1.0]) {
        let pulsed = Reading::pulsed(Train::new(change, 286e-6, 4576e-6), 0.0, high);
        [Time::ZERO, change].into_iter().for_each(|t| trace.push_value(t, high));
        [change, end].into_iter().for_each(|t| trace.push(t, &pulsed));
    }
    record.traces[2] = Trace::from_points([(Time::ZERO, 25.0), (end, 25.0 + seconds as f64)]);
    let (fast, top_off) = (State::new(0, "fast", Phase::Active), State::new(1, "top-off", Phase::Finishing));
    for (t, from, to) in [(Time::ZERO, None, fast), (change, Some(fast), top_off)] {
        record.push_event(Event { t, device: "charger", from, to, cause: Cause::MAX_TIME, text: AWKWARD.into() });
    }
    record.end = end;
    record
}

fn bytes(export: &Export, record: &Record, format: Format) -> Vec<u8> {
    let mut out = Vec::new();
    export.write(record, format, &mut out, &mut |_| true).unwrap();
    out
}

fn lines(export: &Export, record: &Record) -> Vec<String> {
    String::from_utf8(bytes(export, record, Format::Csv)).unwrap().lines().map(String::from).collect()
}

fn between(start_s: f64, end_s: f64) -> Export {
    Export { span: Some(Span::new(Time::seconds(start_s), Time::seconds(end_s))), ..Export::default() }
}

/// Each change of one variable as (nanoseconds, value).
fn changes(file: &[u8], name: &str) -> Vec<(u64, String)> {
    let mut parser = vcd::Parser::new(file);
    let code = parser.parse_header().unwrap().find_var(&["bench", name]).unwrap().code;
    let mut now = 0;
    let change = |command: io::Result<Command>| match command.unwrap() {
        Command::Timestamp(t) => {
            assert!(t > now || t == 0);
            now = t;
            None
        }
        Command::ChangeScalar(id, bit) if id == code => Some((now, Value::to_string(&bit))),
        Command::ChangeReal(id, number) if id == code => Some((now, number.to_string())),
        Command::ChangeString(id, word) if id == code => Some((now, word)),
        _ => None,
    };
    parser.filter_map(change).collect()
}

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text().map(String::from))
        .collect()
}

#[test]
fn csv_averages_pulses_and_keeps_a_step_upright() {
    assert_eq!(
        lines(&Export::default(), &top_off(3)),
        [
            "time_s,i_pack_A,cc_logic,t_cell_degC,charger_state,pulses",
            "0,2,1,25,fast,none",
            "0.999999999,2,1,26,fast,none",
            "1,0.125,0.0625,26,top-off,averaged",
            "3,0.125,0.0625,28,top-off,averaged",
        ]
    );
}

#[test]
fn csv_samples_a_pulse_at_even_intervals_in_the_fifth_hour() {
    // 3,500,000 periods after the first pulse.
    let export =
        Export { interval: Some(Time(200_000)), pulses: Some(Pulses::Edges), ..between(16_016.999_9, 16_017.000_4) };
    let rows = lines(&export, &top_off(18_000));
    let starts: Vec<_> = rows[1..].iter().map(|row| row.split(',').take(3).collect::<Vec<_>>().join(",")).collect();
    assert_eq!(starts, ["16016.9999,0,0", "16017.0001,2,1", "16017.0003,0,0"]);
    assert!(rows[1].ends_with("top-off,sampled"));
}

#[test]
fn vcd_has_every_edge_with_its_z_level() {
    let file = bytes(&Export { title: AWKWARD.into(), ..between(0.5, 1.006) }, &top_off(3), Format::Vcd);
    let times = [500_000_000, 1_000_286_000, 1_004_576_000, 1_004_862_000];
    let at_times = |values: [&str; 4]| times.into_iter().zip(values.map(String::from)).collect::<Vec<_>>();
    assert_eq!(changes(&file, "cc"), at_times(["z", "0", "z", "0"]));
    assert_eq!(changes(&file, "i_pack_A"), at_times(["2", "0", "2", "0"]));
    assert_eq!(changes(&file, "charger_state"), [(times[0], "fast".into()), (1_000_000_000, "top-off".into())]);
    let slope = changes(&file, "t_cell_degC");
    assert!(slope.len() > 2000);
    assert!(slope.iter().all(|(t, value)| (value.parse::<f64>().unwrap() - 25.0 - *t as f64 / 1e9).abs() < 1e-5));
}

#[test]
fn an_averaged_wire_is_unknown_beside_its_mean() {
    let file = bytes(&Export { pulses: Some(Pulses::Means), ..Export::default() }, &top_off(18_000), Format::Vcd);
    assert_eq!(changes(&file, "cc"), [(0, "z".into()), (1_000_000_000, "x".into())]);
    assert_eq!(changes(&file, "cc_mean"), [(0, "1".into()), (1_000_000_000, "0.0625".into())]);
}

#[test]
fn estimates_are_near_the_real_size() {
    let (record, edges) = (top_off(20), Export { pulses: Some(Pulses::Edges), ..Export::default() });
    let even = Export { interval: Some(Time::from_millis(10)), ..Export::default() };
    for (export, format) in [(&edges, Format::Vcd), (&edges, Format::Csv), (&even, Format::Csv)] {
        let ratio = export.estimate(&record, format).bytes / bytes(export, &record, format).len() as f64;
        assert!((0.67..1.5).contains(&ratio), "{format:?}: {ratio}");
    }
    assert!(edges.estimate(&top_off(86_400), Format::Vcd).is_huge());
    assert_eq!([900.0, 1.26e9].map(Estimate::text), ["1 kB", "1.3 GB"]);
}

#[test]
fn a_cancelled_export_keeps_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut shares) = (folder.path().join("day.vcd"), Vec::new());
    disk::write(&path, "old").unwrap();
    let saved = Export::default().save(&top_off(86_400), Format::Vcd, &path, &mut |share| {
        shares.push(share);
        shares.len() < 3
    });
    assert!(saved.unwrap_err().contains("cancelled"));
    assert!(shares[0] < shares[1] && shares[1] < shares[2]);
    assert_eq!(std::fs::read_to_string(path).unwrap(), "old");
}

#[test]
fn a_picture_labels_its_lanes_thresholds_and_cursors() {
    let export = Export {
        title: AWKWARD.into(),
        thresholds: vec![Threshold::new("i_pack", "I_MAX", "", 2.5), Threshold::new("t_cell", "hot", "", 500.0)],
        cursors: Some([2, 12].map(Time::from_secs)),
        ..Export::default()
    };
    let svg = export.svg(&top_off(20));
    let texts = texts(&svg);
    assert!(texts[0].starts_with("=1+1 $end <b>\"R&D\"</b>"));
    for wanted in [
        "Pack current (A)",
        "z",
        "top-off",
        "I_MAX 2.5 A",
        "↑",
        "Time (s)",
        "fast → top-off",
        "Δt 10 s",
        "Δ 10 °C",
        "Shading",
    ] {
        assert!(texts.iter().any(|text| text.contains(wanted)), "{wanted} is not in {texts:?}");
    }
    assert!(svg.len() < 30_000);
}

#[test]
fn empty_records_and_odd_ranges_still_export() {
    for (export, record) in [
        (Export::default(), Record::default()),
        (Export::default(), Record::new(top_off(2).signals)),
        (between(5.0, 6.0), top_off(2)),
        (between(17_000.0, 17_000.000_000_003), top_off(18_000)),
    ] {
        for format in [Format::Csv, Format::Vcd, Format::Svg] {
            let text = String::from_utf8(bytes(&export, &record, format)).unwrap();
            assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
        }
        assert!(texts(&export.svg(&record)).iter().any(|text| text.starts_with("Time")));
    }
}

#[test]
fn a_png_has_its_text_drawn() {
    let ink = |title: &str| {
        let file = bytes(&Export { title: title.into(), ..Export::default() }, &Record::default(), Format::Png);
        resvg::tiny_skia::Pixmap::decode_png(&file).unwrap().pixels().iter().filter(|pixel| pixel.red() < 128).count()
    };
    assert!(ink("4.7 kΩ → 25 °C") > ink(".") + 1000);
}

#[test]
fn a_chart_breaks_its_line_at_a_missing_point() {
    let chart = Chart {
        title: AWKWARD.into(),
        x_label: "Temperature (°C)".into(),
        y_label: "TS (V)".into(),
        curves: vec![Curve {
            name: "TS".into(),
            points: vec![(0.0, 3.0), (10.0, 2.5), (20.0, f64::NAN), (30.0, 2.0), (50.0, 1.0)],
        }],
        y_marks: vec![Mark { value: 1.125, label: "V_TCO".into() }],
        x_marks: vec![Mark { value: 45.0, label: "hot".into() }],
    };
    let svg = chart.svg();
    assert_eq!(svg.matches("stroke-width=\"1.8\"").count(), 3, "two pieces and the legend");
    assert!(["V_TCO", "hot", "0", "50", "3.0"].iter().all(|wanted| texts(&svg).contains(&wanted.to_string())));
    assert!(!svg.contains("NaN") && !Chart::default().svg().contains("NaN"));
}

#[test]
fn csv_text_is_never_a_formula_and_stays_one_field() {
    for (text, field) in [
        ("4.7 kΩ", "4.7 kΩ"),
        ("=SUM(A1)", "'=SUM(A1)"),
        (" @x", "' @x"),
        ("-2+3", "'-2+3"),
        ("+a,\"b\"", "\"'+a,\"\"b\"\"\""),
        ("a;=b\n", "\"a;=b\n\""),
    ] {
        assert_eq!(csv_text(text), field);
    }
}
