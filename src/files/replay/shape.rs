//! The landmarks of a logged charge: the peak of a nickel pack, and the constant voltage of a Li-ion one.

/// The true peak is that of the mean over this long.
pub const SMOOTHING_S: f64 = 31.0;
/// The first minute's climb is polarisation, which says nothing of the charge.
const SETTLING_S: f64 = 60.0;

/// One row of a charge, timed from its start.
#[derive(Clone, Copy)]
pub struct Row {
    pub time_s: f64,
    pub cell_v: f64,
    /// Charging is positive; NaN if it was not logged.
    pub current_a: f64,
}

/// Where the pack is full, or nearly so.
#[derive(Clone, Copy, Debug)]
pub struct Top {
    pub time_s: f64,
    pub cell_v: f64,
    /// How far the voltage strays from it afterwards: the fall after a peak, or the scatter of a constant voltage.
    pub spread_v: f64,
}

/// The top of the longest climb of the smoothed voltage, so that the hump with which an old cell starts is passed over.
pub fn peak(rows: &[Row]) -> Option<Top> {
    let smooth = smoothed(rows);
    let settled = rows.partition_point(|row| row.time_s < SETTLING_S.min(0.1 * rows[rows.len() - 1].time_s));
    let mut lowest = f64::INFINITY;
    let climbs = (settled..rows.len()).map(|at| {
        lowest = lowest.min(smooth[at]);
        (at, smooth[at] - lowest)
    });
    // Of equal readings the first is the peak. The margin is for the rounding of the running sum.
    let (at, _) = climbs.reduce(|best, next| if next.1 > best.1 + 1e-9 { next } else { best })?;
    let lowest_after = smooth[at..].iter().copied().fold(f64::INFINITY, f64::min);
    Some(Top { time_s: rows[at].time_s, cell_v: smooth[at], spread_v: smooth[at] - lowest_after })
}

fn smoothed(rows: &[Row]) -> Vec<f64> {
    let (mut from, mut to, mut sum) = (0, 0, 0.0);
    let mean_around = |row: &Row| {
        while rows.get(to).is_some_and(|next| next.time_s <= row.time_s + SMOOTHING_S / 2.0) {
            (sum, to) = (sum + rows[to].cell_v, to + 1);
        }
        while rows[from].time_s < row.time_s - SMOOTHING_S / 2.0 {
            (sum, from) = (sum - rows[from].cell_v, from + 1);
        }
        sum / (to - from) as f64
    };
    rows.iter().map(mean_around).collect()
}

/// The voltage at which the current tapers off at the end, and when it was first reached.
pub fn plateau(rows: &[Row], usual_a: f64) -> Option<Top> {
    let tapering = rows.iter().rev().take_while(|row| row.current_a < 0.9 * usual_a);
    let mut volts: Vec<f64> = tapering.map(|row| row.cell_v).collect();
    volts.sort_by(f64::total_cmp);
    let cell_v = *volts.get(volts.len() / 2).filter(|_| volts.len() >= 3)?;
    // Anything further off is a glitch, or no constant voltage.
    let near = volts.iter().map(|volts| (volts - cell_v).abs()).filter(|off_v| *off_v < 0.01 * cell_v);
    let spread_v = near.fold(0.0, f64::max);
    let first = rows.iter().find(|row| row.cell_v >= cell_v - spread_v)?;
    Some(Top { time_s: first.time_s, cell_v, spread_v })
}

/// The largest fall from one row to the next on the way up, which is the logger's noise or resolution as a rule.
pub fn flicker_v(rows: &[Row], until_s: f64) -> f64 {
    let climb = rows.windows(2).filter(|pair| (SETTLING_S..until_s).contains(&pair[1].time_s));
    climb.map(|pair| pair[0].cell_v - pair[1].cell_v).fold(0.0, f64::max)
}

/// Each row's time, and the ampere-hours put in by then.
pub fn running_charge(rows: &[Row]) -> Vec<(f64, f64)> {
    let add = |total_ah: &mut f64, pair: &[Row]| {
        *total_ah += pair[0].current_a.midpoint(pair[1].current_a) * (pair[1].time_s - pair[0].time_s) / 3600.0;
        Some((pair[1].time_s, *total_ah))
    };
    [(0.0, 0.0)].into_iter().chain(rows.windows(2).scan(0.0, add)).collect()
}
