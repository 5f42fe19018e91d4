//! The reader as a whole: every layout, every kind of doubt, and any bytes at all.

use std::fs;
use std::path::PathBuf;

use proptest::prelude::*;

use super::*;

fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension != "md"));
    paths.sort();
    paths
}

fn try_read(text: &str, pairs: &[(&str, &str)]) -> Result<Log, String> {
    let mut choices = Choices::default();
    pairs.iter().try_for_each(|(key, value)| choices.set(key, value))?;
    Log::from_text(text, &choices)
}

fn read(text: &str, pairs: &[(&str, &str)]) -> Log {
    try_read(text, pairs).unwrap()
}

fn doubts(log: &Log) -> Vec<String> {
    log.ambiguities().map(|guess| format!("{}={}", guess.key, guess.taken)).collect()
}

fn tells(log: &Log, part: &str) -> bool {
    log.notices().iter().any(|notice| notice.contains(part))
}

fn close(got: &[f64], want: &[f64]) -> bool {
    got.len() == want.len() && got.iter().zip(want).all(|(got, want)| (got - want).abs() <= 1e-7 * want.abs() + 1e-15)
}

fn assert_sound(log: &Log) {
    assert!(!log.time_s.is_empty() && log.time_s.is_sorted() && log.time_s.iter().all(|time| time.is_finite()));
    for column in &log.columns {
        assert_eq!(column.values.len(), log.time_s.len());
        assert!(column.range().0.is_finite() && column.range().1.is_finite());
        assert_eq!(log.column(column.name()).map(Column::number), Ok(column.number()));
    }
}

#[test]
fn every_layout_gives_the_same_charge() {
    let volts = [1.2, 1.31, 1.385, 1.45, 1.472, 1.466];
    let (amps, degrees) = ([0.0, 0.5, 0.5, 0.5, 0.5, 0.05], [20.0, 20.0, 21.0, 22.5, 25.0, 30.0]);
    let paths = files_in("tests/fixtures/logs");
    assert!(paths.len() > 30);
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let log = Log::open(&path, &Choices::default()).unwrap();
        let (start, step) = match name {
            "scope_index_interval" | "scope_sample_rate" | "scope_values_only" => (0.0, 2e-6),
            _ if name.starts_with("scope") => (-4e-6, 2e-6),
            _ => (0.0, 30.0),
        };
        assert!(close(&log.time_s, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(|row| start + row * step)), "{name}: {log:?}");
        let voltage = log.columns.iter().find(|column| close(&column.values, &volts));
        let unstated = [
            "charger_frames",
            "logic_iso_time",
            "spice_no_titles",
            "scope_no_titles",
            "scope_segments",
            "scope_values_only",
        ];
        let unit = if unstated.contains(&name) { "" } else { "V" };
        assert_eq!(voltage.map(|column| column.unit.as_str()), Some(unit), "{name}: {log:?}");
        for column in &log.columns {
            match column.role {
                Role::Voltage => assert!(close(&column.values, &volts), "{name}: {column:?}"),
                Role::Current => assert!(close(&column.values, &amps), "{name}: {column:?}"),
                Role::Temperature => assert!(close(&column.values, &degrees), "{name}: {column:?}"),
                Role::Other => {
                    assert!(unit.is_empty() || !close(&column.values, &amps) && !close(&column.values, &degrees))
                }
            }
        }
    }
}

#[test]
fn every_option_that_is_offered_can_be_chosen_and_settles_its_doubt() {
    for path in files_in("tests/fixtures/logs") {
        let log = Log::open(&path, &Choices::default()).unwrap();
        for guess in &log.guesses {
            let mut choices = Choices::default();
            guess.options.iter().chain([&guess.taken]).for_each(|option| choices.set(&guess.key, option).unwrap());
            let again = Log::open(&path, &choices).unwrap();
            assert!(
                again.time_s == log.time_s && again.ambiguities().all(|other| other.key != guess.key),
                "{path:?} {guess}"
            );
        }
    }
}

#[test]
fn a_column_is_found_as_a_user_would_type_it() {
    let log = read("time_s,Spannung [mV],pack_V,T (°C),T (°F)\n0,1,2,3,4\n1,1,2,3,4", &[]);
    for (name, number) in [("spannung", 2), ("Spannung(mV)", 2), ("PACK_v", 3), ("pack", 3), ("t (°f)", 5), ("4", 4)] {
        assert_eq!(log.column(name).map(Column::number), Ok(number), "{name}");
    }
    assert!(log.column("Spanung").unwrap_err().contains("did you mean 'Spannung'"));
    assert!(log.notices().is_empty());
}

#[test]
fn a_column_of_units_may_stand_on_either_side() {
    for text in ["t (s),Value,Unit\n0,950,mV\n1,1.5,V", "Unit,Value,t (s)\nmV,950,0\nV,1.5,1"] {
        assert_eq!(read(text, &[]).columns[0].values, [0.95, 1.5], "{text}");
    }
}

#[test]
fn several_times_are_offered() {
    let text = "Step Time (s),Test Time (s),U (V)\n5,105,1\n6,106,2\n";
    assert_eq!(doubts(&read(text, &[])), ["time=Test Time"]);
    assert_eq!(read(text, &[("time", "step time")]).time_s, [5.0, 6.0]);
}

#[test]
fn day_or_month_first_is_asked_only_when_the_dates_do_not_say() {
    let text = "Date,U (V)\n01/02/2025 23:59:00,1\n02/02/2025 00:01:00,2\n";
    assert_eq!((doubts(&read(text, &[])), read(text, &[]).time_s), (vec!["date_order=dmy".into()], vec![0.0, 120.0]));
    assert_eq!(read(text, &[("date_order", "mdy")]).time_s, [0.0, 30.0 * 86_400.0 + 120.0]);
    assert!(doubts(&read("Date,U (V)\n01/12/2025 23:59:00,1\n01/13/2025 00:01:00,2\n", &[])).is_empty());
}

#[test]
fn what_the_file_does_not_say_is_in_doubt() {
    for (text, doubt) in [
        ("Time,U (V)\n0,1.5\n5,1.6", "time_unit=s"),
        ("Time,U (V)\n00:10,1.5\n00:20,1.6", "time_unit=s"),
        ("Time (ticks),U (V)\n0,1.5\n5,1.6", "time_unit=s"),
        ("t (s),Voltage\n0,1500\n5,1600", "unit.Voltage=mV"),
        ("t (s),Voltage (LSB)\n0,150\n5,160", "unit.Voltage=none"),
        ("t (s);U (V)\n0;1,500\n5;1,600", "decimal=comma"),
        ("soc,ocv_V\n0.1,3.5\n0.2,3.6\n0.3,3.7", "interval=1 s"),
        ("U (V)\n1,5\n1,6\n1,7", "delimiter=comma"),
    ] {
        assert!(doubts(&read(text, &[])).contains(&doubt.to_owned()), "{text}: {:?}", read(text, &[]).guesses);
    }
    assert_eq!(read("Time,U (V)\n00:10,1.5\n00:20,1.6", &[("time_unit", "min")]).time_s, [600.0, 1200.0]);
    assert_eq!(read("U (V)\n1,5\n1,6", &[("delimiter", "none"), ("interval", "2ms")]).time_s, [0.0, 0.002]);
}

#[test]
fn faulty_cells_are_gaps_and_faulty_rows_are_located() {
    let text = "t (s),U (V),I (A)\n0,1.1,\n1,#REF!,0.5\n2,\"1,300\",0.5\n3,1,4,0.5\n,1.5,0.5\n5,9.9E37,0.5\n6,\"1.7,0.5\n7,1.8,0.5\n8,1.9,0.5\n9,2.0,0.5";
    let log = read(text, &[]);
    assert_eq!(log.time_s, [0.0, 1.0, 2.0, 5.0, 7.0, 8.0, 9.0]);
    assert_eq!(log.columns.iter().map(Column::gaps).collect::<Vec<_>>(), [3, 1]);
    for part in [
        "3 cells are unreadable in 'U'",
        "'#REF!' on line 3",
        "(too many cells): line 5",
        "(no readable time): line 6",
        "line 8",
    ] {
        assert!(tells(&log, part), "{part}: {:?}", log.notices());
    }
}

#[test]
fn time_never_goes_back() {
    let with_times = |times: &[i32], pairs| {
        read(&times.iter().fold("t (s),U (V)\n".to_owned(), |text, time| format!("{text}{time},1.5\n")), pairs)
    };
    for stray in [0, 15, 9999] {
        let log = with_times(&[0, 10, 20, stray, 40, 40, 50], &[]);
        assert_eq!(log.time_s, [0.0, 10.0, 20.0, 40.0, 40.0, 50.0]);
        assert!(tells(&log, "out of order): line 5"));
    }
    let restarted = [0, 10, 20, 30, 0, 5, 10];
    assert_eq!(with_times(&restarted, &[]).time_s, [0.0, 10.0, 20.0, 30.0, 40.0, 45.0, 50.0]);
    assert_eq!(doubts(&with_times(&restarted, &[])), ["section=all"]);
    assert_eq!(with_times(&restarted, &[("section", "2")]).time_s, [0.0, 5.0, 10.0]);
}

#[test]
fn a_second_table_is_not_read_as_more_of_the_first() {
    let text = "t (s),U (V)\n0,1.1\n1,1.2\n\nt (s),I (mA)\n2,500\n3,400\n";
    assert_eq!(read(text, &[]).columns[0].values, [1.1, 1.2]);
    assert!(tells(&read(text, &[]), "skip_lines=4"));
    assert_eq!(read(text, &[("skip_lines", "4")]).columns[0].values, [0.5, 0.4]);
}

#[test]
fn what_shows_only_late_in_a_long_file_is_read() {
    let row = |row| if row < 2500 { format!("{row};0;\n") } else { format!("{row};0,25;7\n") };
    let log = read(&format!("t (s);I (A);T (°C)\n{}", (0..3000).map(row).collect::<String>()), &[]);
    assert_eq!((log.columns[0].range(), log.columns[1].gaps(), log.notices().len()), ((0.0, 0.25), 2500, 0));
}

#[test]
fn what_is_no_table_is_refused_with_the_reason() {
    for (bytes, mentions) in [
        (&b"PK\x03\x04 sheet"[..], "export the data as CSV"),
        (b"\x01\x00\xa5\x02\x03\x10\x00\x00\x07", "export the data as CSV"),
        (b"[{\"t\": 0, \"v\": 1.2},\n{\"t\": 1, \"v\": 1.3}]", "JSON"),
        (b" \n", "empty"),
        (b"time,volts\n", "no rows of numbers"),
    ] {
        let error = Log::from_bytes(bytes.to_vec(), &Choices::default()).unwrap_err();
        assert!(error.contains(mentions), "{error}");
    }
}

#[test]
fn damaged_and_random_bytes_give_a_sound_log_or_an_error() {
    let fixtures: Vec<Vec<u8>> = files_in("tests/fixtures/logs").iter().map(|path| fs::read(path).unwrap()).collect();
    let pieces = [
        "\"", ",", ";", "\t", " ", "\n", "\r", ":", "-", ".", "(", ")", "=", "e308", "µ", "１", "\0", "\x1b[", "99999",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut logs = 0;
    for round in 0..crate::files::fuzz_rounds(600) {
        let mut bytes = fixtures[round % fixtures.len()].clone();
        for _ in 0..1 << random.u32(0..6) {
            let at = random.usize(..=bytes.len());
            let end = bytes.len().min(at + random.usize(..4));
            let other = &fixtures[random.usize(..fixtures.len())];
            let new = match random.u8(..8) {
                0 => (0..random.usize(..6)).map(|_| random.u8(..)).collect(),
                1 => other[random.usize(..other.len())..].iter().copied().take(40).collect(),
                _ => pieces[random.usize(..pieces.len())].as_bytes().to_vec(),
            };
            bytes.splice(at..end, new);
        }
        let noise = (0..random.usize(..200)).map(|_| random.u8(9..)).collect();
        for log in [bytes, noise].into_iter().filter_map(|bytes| Log::from_bytes(bytes, &Choices::default()).ok()) {
            assert_sound(&log);
            logs += 1;
        }
    }
    assert!(logs > 300, "only {logs} were read, so the damage tests little");
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    #[test]
    fn any_table_reads_back_in_any_dialect(
        rows in prop::collection::vec((1..5000_i32, -99_999..99_999_i32, -3000..3000_i32), 3..20),
        (delimiter, mark) in prop::sample::select(&[(",", "."), (", ", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), ("  ", "."), (" ", ",")][..]),
        line_end in prop::sample::select(&["\n", "\r\n", "\r", "\n\n"][..]),
        preamble in prop::sample::select(&["", "Bench 2, cell 7", "Gain;2;3", "# 2025-03-14 10:00"][..]),
        (units_row, trailing, quoted) in any::<(bool, bool, bool)>(),
    ) {
        let line = |cells: [String; 3]| {
            let cells = cells.map(|cell| if quoted { format!("\"{cell}\"") } else { cell });
            cells.join(delimiter) + if trailing { delimiter } else { "" } + line_end
        };
        let mut text = format!("{preamble}{line_end}");
        let header = if units_row { &[["Time", "U", "I"], ["ms", "V", "mA"]][..] } else { &[["Time (ms)", "U [V]", "I/mA"]] };
        text.extend(header.iter().map(|row| line(row.map(String::from))));
        let (mut time_ms, mut want) = (0, [vec![], vec![], vec![]]);
        for (step_ms, volts, milliamps) in rows {
            time_ms += step_ms;
            let volts = f64::from(volts) / 1e4;
            text += &line([time_ms.to_string(), format!("{volts:.4}").replace('.', mark), milliamps.to_string()]);
            let values = [f64::from(time_ms) / 1e3, volts, f64::from(milliamps) / 1e3];
            want.iter_mut().zip(values).for_each(|(column, value)| column.push(value));
        }
        let log = read(&text, &[]);
        prop_assert_eq!([&log.time_s, &log.columns[0].values, &log.columns[1].values], want.each_ref());
        prop_assert_eq!(log.notices(), [""; 0]);
    }

    #[test]
    fn every_row_is_either_read_or_counted(times in prop::collection::vec(prop::option::weighted(0.9, 0..20_u8), 0..30)) {
        let row = |time: &Option<u8>| time.map_or("paused\n".into(), |time| format!("{time},1.5\n"));
        let log = read(&format!("t (s),U (V)\n0,1.5\n1,1.5\n{}", times.iter().map(row).collect::<String>()), &[]);
        assert_sound(&log);
        prop_assert_eq!(log.time_s.len() + log.left_out.iter().map(|left_out| left_out.rows).sum::<usize>(), times.len() + 2);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn every_measured_log_is_read_whole() {
    for path in
        ["instruments", "nickel", "liion"].iter().flat_map(|folder| files_in(&format!("../shared/data/{folder}")))
    {
        let log = Log::open(&path, &Choices::default()).unwrap();
        assert_sound(&log);
        assert!(log.left_out.is_empty() && log.warnings.is_empty(), "{path:?}: {:?}", log.notices());
    }
}
