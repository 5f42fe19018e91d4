//! The figures of `docs/performance.md`. `cargo bench -- ngspice` times ngspice on the same cases in the same run.

mod ngspice;

use std::hint::black_box;
use std::time::{Duration, Instant};

use charger_workbench::workloads;

const HOUR_S: f64 = 3600.0;
/// From an ideal charger solved to 1e-11, plus the chip's 375 ms deglitch on the last two.
const CCCV_EVENTS_S: [f64; 3] = [5980.0, 7165.96, 8549.293];
const SWITCHING_S: f64 = 2e-3;

fn seconds<T>(job: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(job());
    start.elapsed().as_secs_f64()
}

/// The median of each of `round`'s times, over at least five rounds and one second.
fn medians<const N: usize>(mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let (start, mut rounds) = (Instant::now(), Vec::new());
    while rounds.len() < 5 || start.elapsed() < Duration::from_secs(1) {
        rounds.push(round());
    }
    std::array::from_fn(|job| {
        rounds.sort_by(|a, b| a[job].total_cmp(&b[job]));
        rounds[rounds.len() / 2][job]
    })
}

fn median<T>(mut job: impl FnMut() -> T) -> f64 {
    medians(|| [seconds(&mut job)])[0]
}

fn row(name: &str, own_s: f64, peer_s: Option<f64>, note: &str) {
    let peer =
        peer_s.map_or(String::new(), |peer_s| format!("ngspice {:>10.2} ms {:>12.1}×", peer_s * 1e3, peer_s / own_s));
    println!("{name:<38}{:>9.1} µs  {peer}  {note}", own_s * 1e6);
}

fn main() {
    let side_by_side = std::env::args().any(|argument| argument == "ngspice");

    let cccv = workloads::cccv();
    let error = cccv().iter().zip(CCCV_EVENTS_S).map(|(got, want)| (got / want - 1.0).abs()).fold(0.0, f64::max);
    row(
        "CC/CV charge",
        median(&cccv),
        side_by_side.then(ngspice::cccv_s),
        &format!("worst event error {:.4} %", error * 100.0),
    );

    let top_off = workloads::top_off();
    let note = format!("{:.6} Ah of {:.6}; ngspice extrapolated from 60 s", top_off(), 2.0 / 16.0 * 80.0 / 60.0);
    row("80 min of 286 µs pulses", median(&top_off), side_by_side.then(|| 80.0 * ngspice::minute_of_pulses_s()), &note);

    // The difference between two lengths leaves out the start-up of either program.
    let doubled = workloads::switching(2.0 * SWITCHING_S);
    for ((name, job, netlist), (_, _, longer)) in workloads::switching(SWITCHING_S).zip(doubled) {
        let per_ms = |seconds: f64| seconds / SWITCHING_S * 1e-3;
        let peer_s = side_by_side.then(|| per_ms(ngspice::run_s(&longer) - ngspice::run_s(&netlist)));
        row(&format!("{name}, per ms"), per_ms(median(job)), peer_s, "");
    }

    // In turns, so that a change in the machine's load falls on both alike.
    let mut windows = [60.0, 24.0 * HOUR_S].map(workloads::frames);
    let [minute_s, day_s] = medians(|| windows.each_mut().map(seconds));
    row("frame with 1 min on screen", minute_s, None, "");
    row("frame with 24 h on screen", day_s, None, &format!("{:.2}× the first", day_s / minute_s));
    let slowest_s = std::iter::repeat_with(workloads::gesture()).take(100).fold(0.0, f64::max);
    row("slider to update, worst of 100", slowest_s, None, "a frame at 60 Hz is 16,667 µs");

    println!("\n{:<26}{:>12}{:>12}", "record of", "24 h, kB", "240 h, kB");
    for ((name, day), (_, ten_days)) in
        workloads::record_sizes(24.0 * HOUR_S).zip(workloads::record_sizes(240.0 * HOUR_S))
    {
        println!("{name:<26}{:>12}{:>12}{:>8.1}×", day / 1000, ten_days / 1000, ten_days as f64 / day as f64);
    }
}
