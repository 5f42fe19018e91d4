//! A map, `COLUMN[/DIVISOR][:STEP]...`: how a column of a log becomes the value of a key.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::step::Step;
use super::{battery, pauses};
use crate::chip::{Key, Kind};
use crate::files::log::{Column, Log, Role};
use crate::sim::Scenario;
use crate::trace::Point;
use crate::units::{self, Time, Unit, digits, show};

/// For help texts.
pub const FORMS: &str = "COLUMN or COLUMN/DIVISOR, then any of :divider(RB1,RB2), :ntc(RT1,RT2), :shunt(R), \
                         :hold(LEVEL,BAND), :floor(LEVEL) and :bridge(CURRENT_COLUMN)";

pub struct Map<'a> {
    log: &'a Log,
    column: &'a Column,
    divisor: Option<f64>,
    steps: Vec<Step<'a>>,
    /// Whether `floor(0)` was added unasked.
    floored: bool,
}

impl<'a> Map<'a> {
    pub fn parse(text: &str, log: &'a Log, key: &Key, scenario: &Scenario) -> Result<Self, String> {
        let (head, steps) = cut(text.trim(), log);
        let (column, divisor) = divided(head, log)?;
        let mut steps: Vec<Step> =
            steps.into_iter().map(|step| Step::parse(step, log, key, scenario)).collect::<Result<_, _>>()?;
        let usual = match (key.name, column.role) {
            ("ts", Role::Temperature) => Some("ntc"),
            ("sns", Role::Current) => Some("shunt"),
            _ => None,
        };
        if let Some(step) = usual.filter(|_| divisor.is_none() && !steps.iter().any(Step::converts)) {
            steps.insert(0, Step::parse(step, log, key, scenario)?);
        }
        // A battery accepts nothing while it is discharged. With no charge at all, the sign is probably the wrong one.
        let flows = |sign: f64| column.values.iter().any(|amperes| sign * amperes > 0.0);
        let floored = key.name == "i_accept" && steps.is_empty() && flows(1.0) && flows(-1.0);
        steps.extend(floored.then_some(Step::Floor(0.0)));
        Ok(Self { log, column, divisor, steps, floored })
    }

    /// With the log's first row at time zero. Every value is one that the key accepts.
    pub fn series(&self, key: &Key) -> Result<Arc<[Point]>, String> {
        let mut values: Vec<f64> = self.column.values.iter().map(|value| value / self.divisor.unwrap_or(1.0)).collect();
        self.steps.iter().for_each(|step| step.apply(&self.log.time_s, &mut values));
        let rows = || self.log.time_s.iter().zip(&values).filter(|(_, value)| !value.is_nan());
        if let Kind::Number { unit, accepted: (low, high), .. } = key.kind
            && let Some((time_s, value)) = rows().find(|(_, value)| !(low..=high).contains(*value))
        {
            return Err(format!(
                "'{self}' gives {} in the row at {}, but it takes {} to {}; correct the column's unit or the divisor, \
                 or choose a time range without that row",
                show(*value, unit),
                digits(*time_s, Unit::Other("s"), 7),
                show(low, unit),
                show(high, unit)
            ));
        }
        let first_s = self.log.span_s().0;
        let series: Arc<[Point]> =
            rows().map(|(time_s, value)| Point { t: Time::seconds(time_s - first_s), value: *value }).collect();
        if series.is_empty() { Err(format!("'{self}' has no value in this time range")) } else { Ok(series) }
    }

    /// Why the map may not do what was meant.
    pub fn doubt(&self, key: &Key, scenario: &Scenario, series: &[Point]) -> Option<String> {
        if self.floored {
            return Some("negative currents count as 0; if those are the charge, turn the divisor's sign round".into());
        }
        let converts = self.steps.iter().any(Step::converts);
        let shunt = self.steps.iter().find_map(|step| if let Step::Shunt(ohms) = step { Some(*ohms) } else { None });
        if let Some((ohms, r_sns)) = shunt.zip(scenario.number("r_sns")).filter(|(a, b)| (a / b - 1.0).abs() > 1e-9) {
            let [ohms, r_sns] = [ohms, r_sns].map(|value| show(value, Unit::Ohm));
            return Some(format!("the map's shunt is {ohms} but R_SNS is {r_sns}, so the chip reads another current"));
        }
        let (given, wanted) = (self.column.unit.as_str(), key.unit().symbol());
        if !given.is_empty() && !wanted.is_empty() && given != wanted && !converts && self.divisor.is_none() {
            return Some(format!("'{}' is in {given}, and its numbers are taken as {wanted}", self.column.name()));
        }
        if let Some(current) = self.paused_current().filter(|_| key.name == "bat") {
            return Some(format!(
                "the voltage dips whenever the log's charger pauses its current, which a chip can take for the end; \
                 add :bridge({}) to the map to leave the pauses out",
                current.name()
            ));
        }
        let level_v = super::wiring::regulated_v(scenario).filter(|_| key.name == "bat")?;
        let held = self.steps.iter().any(|step| matches!(step, Step::Hold { .. }));
        (!held && hovers(series, level_v)).then(|| {
            format!(
                "the log hovers around the {} that the chip regulates to, and each dip under it counts as a battery \
                 that is not full; add :hold({}) to the map to take those readings as that level",
                show(level_v, Unit::Volt),
                digits(level_v, Unit::None, 6)
            )
        })
    }

    /// The log's current, if it has pauses that are not bridged and that show in this column.
    fn paused_current(&self) -> Option<&Column> {
        let (values, is_bridged) = (&self.column.values, self.steps.iter().any(|step| matches!(step, Step::Bridge(_))));
        let current = battery::likeliest(self.log, Role::Current).filter(|_| !is_bridged)?;
        let dips =
            |rows: Range<usize>| values[rows.clone()].iter().any(|volts| *volts < 0.995 * values[rows.start - 1]);
        pauses::find(&self.log.time_s, &current.values).into_iter().any(dips).then_some(current)
    }
}

/// Whether the series spends ten minutes within 0.25 % of the level, and is not simply on it.
fn hovers(series: &[Point], level: f64) -> bool {
    let is_near = |point: &Point| (point.value / level - 1.0).abs() < 0.0025;
    let mut stays = series.chunk_by(|a, b| is_near(a) && is_near(b));
    stays.any(|stay| {
        stay[stay.len() - 1].t - stay[0].t > Time::from_secs(600)
            && stay[stay.len() / 2..].iter().any(|point| point.value < level)
    })
}

impl fmt::Display for Map<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.column.name())?;
        self.divisor.iter().try_for_each(|divisor| write!(f, "/{}", units::exact(*divisor, Unit::None)))?;
        self.steps.iter().try_for_each(|step| write!(f, ":{step}"))
    }
}

/// The column with its divisor, and the steps. A title may itself hold colons and slashes, so whole titles come first.
fn cut<'t>(text: &'t str, log: &Log) -> (&'t str, Vec<&'t str>) {
    let is_column = |head: &str| {
        let undivided = head.rsplit_once('/').map_or(head, |(name, _)| name);
        log.columns.iter().any(|column| {
            column.is_called(head) || column.is_called(undivided) && !head[undivided.len()..].contains(':')
        })
    };
    let mut ends = text.match_indices(':').map(|(at, _)| at).chain([text.len()]);
    let end = ends.clone().rfind(|end| is_column(&text[..*end])).or(ends.next()).unwrap_or(text.len());
    let mut depth = 0;
    let between_steps = |sign| {
        depth += i32::from(sign == '(') - i32::from(sign == ')');
        sign == ':' && depth == 0
    };
    (&text[..end], text[end..].split(between_steps).skip(1).collect())
}

fn divided<'a>(head: &str, log: &'a Log) -> Result<(&'a Column, Option<f64>), String> {
    match (log.columns.iter().find(|column| column.is_called(head)), head.rsplit_once('/')) {
        (Some(column), _) => Ok((column, None)),
        (None, None) => Ok((log.column(head)?, None)),
        (None, Some((name, divisor))) => match units::parse(divisor, Unit::None) {
            Ok(0.0) => Err(format!("'{head}' divides by zero")),
            Ok(divisor) => Ok((log.column(name)?, Some(divisor))),
            Err(cause) => Err(format!("the divisor in '{head}': {cause}")),
        },
    }
}
