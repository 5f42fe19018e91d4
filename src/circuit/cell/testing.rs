//! Ideal chargers and measured logs, for the tests of the cells and of the fit.

use std::path::Path;

use super::{Cell, CellState, Condition, Flow, library};

pub fn named(id: &str) -> &'static Cell {
    &library().iter().find(|(known, _)| *known == id).unwrap().1
}

pub fn steady(current_a: f64) -> Flow {
    Flow::straight(current_a, current_a)
}

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub time_s: f64,
    pub volts: f64,
    pub current_a: f64,
    pub state: CellState,
}

pub struct Run(pub Vec<Sample>);

impl Run {
    /// A steady current, sampled at `times_s`, in air as warm as the cell starts.
    pub fn at(cell: &Cell, start: CellState, current_a: f64, times_s: impl IntoIterator<Item = f64>) -> Self {
        let (mut state, mut before_s) = (start, 0.0);
        let sample = |time_s: f64| {
            state = cell.advance(&state, steady(current_a), time_s - before_s, start.temperature_c);
            before_s = time_s;
            Sample { time_s, volts: cell.thevenin(&state).terminal_v(current_a), current_a, state }
        };
        Self(times_s.into_iter().map(sample).collect())
    }

    pub fn last(&self) -> Sample {
        *self.0.last().unwrap()
    }

    pub fn peak(&self) -> Sample {
        *self.0.iter().max_by(|a, b| a.volts.total_cmp(&b.volts)).unwrap()
    }

    /// The first sample this far below the highest one before it.
    pub fn after_drop(&self, drop_v: f64) -> Option<Sample> {
        let mut highest_v = 0.0_f64;
        self.0.iter().copied().find(|sample| {
            highest_v = highest_v.max(sample.volts);
            highest_v - sample.volts >= drop_v
        })
    }

    /// Each sample with the rate at which the sensor was warming, in °C/min.
    pub fn warming(&self) -> impl Iterator<Item = (Sample, f64)> {
        let rate = |a: Sample, b: Sample| 60.0 * (b.state.sensor_c - a.state.sensor_c) / (b.time_s - a.time_s);
        self.0.windows(2).map(move |pair| (pair[1], rate(pair[0], pair[1])))
    }
}

pub fn times(length_s: f64, steps: u32) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |step| length_s * f64::from(step) / f64::from(steps))
}

/// Puts one and a half times the capacity into an empty cell, at a rate in C.
pub fn charge(cell: &Cell, rate: f64, ambient_c: f64) -> Run {
    let empty = cell.at_rest(0.0, ambient_c, Condition::Healthy);
    Run::at(cell, empty, rate * cell.capacity_ah, times(1.5 * 3600.0 / rate, 600))
}

/// Charges an empty cell at 25 °C with `limit_a` and then at 4.2 V, until the current falls to `end_a`.
pub fn to_constant_voltage(cell: &Cell, limit_a: f64, end_a: f64) -> Run {
    let mut state = cell.at_rest(0.0, 25.0, Condition::Healthy);
    let mut samples = Vec::new();
    for second in 0..100_000 {
        let source = cell.thevenin(&state);
        let current_a = limit_a.min((4.2 - source.emf_v) / source.resistance_ohm);
        samples.push(Sample { time_s: f64::from(second), volts: source.terminal_v(current_a), current_a, state });
        if current_a <= end_a {
            break;
        }
        state = cell.advance(&state, steady(current_a), 1.0, 25.0);
    }
    Run(samples)
}

pub struct Log {
    pub time_s: Vec<f64>,
    pub pack_v: Vec<f64>,
    pub current_a: Option<Vec<f64>>,
    pub temperature_c: Option<Vec<f64>>,
}

impl Log {
    pub fn read(name: &str) -> Self {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../shared/data/{name}.csv"));
        let mut reader = csv::Reader::from_path(path).unwrap();
        let titles = reader.headers().unwrap().clone();
        let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
        let column = |names: &[&str]| {
            let index = titles.iter().position(|title| names.contains(&title))?;
            Some(rows.iter().map(|row| row[index].parse().unwrap()).collect())
        };
        Self {
            time_s: column(&["time_s", "Test_Time(s)"]).unwrap(),
            pack_v: column(&["pack_V", "cell_V", "Voltage(V)"]).unwrap(),
            current_a: column(&["current_A", "Current(A)"]),
            temperature_c: column(&["temp_C"]),
        }
    }
}

/// Leaves curves in `target/model-curves` for `docs/plot-models.py` to draw.
pub fn save_curves<const N: usize>(name: &str, rows: impl Iterator<Item = [f64; N]>) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/model-curves");
    std::fs::create_dir_all(&folder).unwrap();
    let mut writer = csv::Writer::from_path(folder.join(format!("{name}.csv"))).unwrap();
    rows.for_each(|row| writer.serialize(&row[..]).unwrap());
}
