//! How to read the cells of each column.

use csv::StringRecord;

use super::choices::{Choices, Named};
use super::clock::{self, DateOrder, Form};
use super::column::{self, Label, Role};
use super::dialect::{self, Kind, Marks};
use super::layout::{Layout, commonest};
use super::measure::{Measure, Spellings};
use super::notes::{Guess, Notes};
use super::number::{self, Mark};
use super::split::Delimiter;
use super::title::{Stated, Title};

/// One column of numbers or time stamps.
pub struct Field {
    pub label: Label,
    pub title: Title,
    pub syntax: Syntax,
    pub chosen_unit: Option<String>,
    pub chosen_role: Option<Role>,
}

pub enum Syntax {
    Number(Numbers),
    Stamp(Stamps),
}

pub struct Numbers {
    mark: Mark,
    /// In a column with decimals, `1,234` among `1.233` and `1.235` is a slip and not a thousand.
    has_decimals: bool,
    label: String,
    /// The unit that cells with their own unit are converted to.
    measure: Option<Measure>,
    /// A meter that changes its range writes each reading's unit in the cell at this position.
    unit_at: Option<usize>,
    spellings: Spellings,
}

pub struct Stamps {
    pub form: Form,
    /// The order in use, then the others that could read these dates.
    pub orders: Vec<DateOrder>,
    /// Dates are stored as seconds since the first.
    origin: Option<i64>,
}

impl Field {
    /// The position in a row, from 0.
    pub fn at(&self) -> usize {
        self.label.number - 1
    }

    pub fn form(&self) -> Option<Form> {
        if let Syntax::Stamp(stamps) = &self.syntax { Some(stamps.form) } else { None }
    }

    /// The value of this column's cell, in the unit of its title.
    pub fn read(&mut self, cell: &str, row: &StringRecord) -> Option<f64> {
        match &mut self.syntax {
            Syntax::Number(numbers) => numbers.read(cell, numbers.unit_at.map_or(Some(""), |at| row.get(at))?),
            Syntax::Stamp(stamps) => stamps.read(cell),
        }
    }
}

impl Numbers {
    fn read(&mut self, cell: &str, beside: &str) -> Option<f64> {
        let number = number::parse(cell, self.mark)?;
        let is_slip = number.bare_thousands && self.has_decimals;
        if is_slip || number.label != self.label || number::is_overload(number.value) {
            return None;
        }
        match if number.suffix.is_empty() { beside } else { number.suffix } {
            "" => Some(number.value),
            unit => self.spellings.parse(unit)?.convert(number.value, self.measure?),
        }
    }
}

impl Stamps {
    fn read(&mut self, cell: &str) -> Option<f64> {
        let stamp = clock::parse(cell, self.orders[0])?;
        let has_date = |form| matches!(form, Form::Date | Form::DateTime);
        // A spreadsheet drops the time at midnight, and a timer shows its hours only once it has some.
        if has_date(stamp.form) != has_date(self.form) {
            return None;
        }
        let origin = if has_date(self.form) { *self.origin.get_or_insert(stamp.seconds) } else { 0 };
        Some((stamp.seconds - origin) as f64 + stamp.fraction)
    }
}

/// The columns that hold numbers or times.
pub fn plan(layout: &Layout, choices: &Choices, notes: &mut Notes) -> Vec<Field> {
    let kinds: Vec<(usize, Kind)> = (0..layout.width()).filter_map(|at| Some((at, kind(layout, at, notes)?))).collect();
    let cells = |at: usize| layout.data.iter().filter(move |row| row.kind(at).is_value()).map(move |row| row.cell(at));
    let marks: Vec<Marks> =
        kinds.iter().map(|(at, kind)| Marks::of(cells(*at).filter(|_| !matches!(kind, Kind::Stamp(_))))).collect();
    let usual_mark = decimal_mark(&marks, layout.delimiter, choices, notes);
    let mut fields: Vec<Field> = Vec::new();
    for (&(at, kind), marks) in kinds.iter().zip(marks) {
        let cells: Vec<&str> = cells(at).collect();
        let mut title = layout.title(at);
        let syntax = if let Kind::Stamp(form) = kind {
            let mut orders = dialect::date_orders(&cells);
            if let Some(chosen) = choices.date_order {
                orders.retain(|order| *order != chosen);
                orders.insert(0, chosen);
            }
            Syntax::Stamp(Stamps { form, orders, origin: None })
        } else {
            let mark = choices.decimal.or(marks.certain()).unwrap_or(usual_mark);
            Syntax::Number(numbers(layout, at, &cells, mark, &mut title))
        };
        let label = Label::new(at + 1, &title, fields.iter().map(|field| &field.label));
        fields.push(Field { label, title, syntax, chosen_unit: None, chosen_role: None });
    }
    fields
}

/// Hands each field the unit and role that the user chose for it.
pub fn apply_choices(fields: &mut [Field], choices: &Choices) -> Result<(), String> {
    let find = |fields: &[Field], key: &str, name: &str| {
        let labels: Vec<&Label> = fields.iter().map(|field| &field.label).collect();
        column::find(&labels, name).map_err(|error| format!("{key}.{name}: {error}"))
    };
    for (name, unit) in &choices.units {
        fields[find(fields, "unit", name)?].chosen_unit = Some(unit.clone());
    }
    for (name, role) in &choices.roles {
        fields[find(fields, "role", name)?].chosen_role = Some(*role);
    }
    Ok(())
}

/// What a column holds, or `None` for text and for settings that stand beside the table.
fn kind(layout: &Layout, at: usize, notes: &mut Notes) -> Option<Kind> {
    let kinds = || layout.data.iter().map(|row| row.kind(at));
    let (values, texts) =
        (kinds().filter(|kind| kind.is_value()).count(), kinds().filter(|kind| *kind == Kind::Text).count());
    let title = layout.title(at);
    let is_titled = !title.text.is_empty();
    if layout.shape.places().any(|place| place == at)
        || (is_titled && values >= texts)
        || values * 2 > layout.data.len()
    {
        let has_clock = kinds().any(|kind| kind == Kind::Stamp(Form::Clock));
        return Some(match commonest(kinds().filter(|kind| kind.is_value())) {
            Some(Kind::Stamp(Form::Pair)) if has_clock => Kind::Stamp(Form::Clock),
            kind => kind.unwrap_or(Kind::Number),
        });
    }
    let is_beside = layout.shape.places().all(|place| place > at) && (values + texts) * 2 < layout.data.len();
    if is_titled
        && !is_beside
        && (values > 0 || title.is_time() || title.role() != Role::Other || title.unit != Stated::Nothing)
    {
        let example = layout.data.iter().find(|row| row.kind(at) == Kind::Text)?.cell(at);
        let example = super::notes::excerpt(example);
        notes.warn(format!("Column '{}' is left out: it holds text such as '{example}'", title.text));
    }
    None
}

/// The mark for columns that do not show their own.
fn decimal_mark(columns: &[Marks], delimiter: Delimiter, choices: &Choices, notes: &mut Notes) -> Mark {
    let all = columns.iter().copied().fold(Marks::default(), Marks::and);
    let by_habit = match (delimiter, all.open) {
        (Delimiter::Comma, _) | (_, Some(Mark::Point)) => Mark::Point,
        (Delimiter::Semicolon, _) | (_, Some(Mark::Comma)) => Mark::Comma,
        _ => Mark::Point,
    };
    let mark = choices.decimal.or(all.certain()).unwrap_or(by_habit);
    let is_open = |column: &Marks| match column.open {
        Some(sign) if column.certain().is_none() && sign != mark => true,
        Some(sign) => all.certain().is_none() && (sign == Mark::Comma || delimiter == Delimiter::Semicolon),
        None => false,
    };
    let doubt = choices.decimal.is_none() && columns.iter().any(is_open);
    let question = if doubt {
        "In numbers such as 1,500 or 1.500 the sign may mark decimals or thousands"
    } else {
        "The decimal mark"
    };
    notes.guess(Guess::new("decimal", question, Mark::names(), mark.name()).doubted(doubt));
    mark
}

/// Also completes the title with the label and the unit that the cells carry.
fn numbers(layout: &Layout, at: usize, cells: &[&str], mark: Mark, title: &mut Title) -> Numbers {
    let mut parsed: Vec<_> = cells.iter().filter_map(|cell| number::parse(cell, mark)).collect();
    let label = commonest(parsed.iter().map(|number| number.label)).unwrap_or("").to_owned();
    parsed.retain(|number| number.label == label);
    if !label.is_empty() {
        *title = Title::read(&label, "");
    }
    // A column of units belongs to the numbers on its left, if there are any.
    let left = at.checked_sub(1).filter(|_| layout.shape.places().all(|place| place + 2 != at));
    let unit_at = [at + 1].into_iter().chain(left).find(|at| holds_units(layout, *at));
    let own_unit = match unit_at {
        Some(at) => commonest(layout.data.iter().map(|row| row.cell(at))),
        None => commonest(parsed.iter().map(|number| number.suffix)),
    };
    let agrees = |own: &Measure| matches!(title.unit, Stated::Known(stated) if stated.unit == own.unit);
    if let Some(measure) = own_unit.and_then(Measure::parse).filter(|own| !agrees(own)) {
        title.unit = Stated::Known(measure);
    }
    let measure = if let Stated::Known(measure) = title.unit { Some(measure) } else { None };
    let has_decimals = cells.iter().filter(|cell| cell.contains(mark.sign())).count() * 2 > cells.len();
    Numbers { mark, has_decimals, label, measure, unit_at, spellings: Spellings::default() }
}

fn holds_units(layout: &Layout, at: usize) -> bool {
    let title = layout.title(at).text.to_lowercase();
    let mut spellings = Spellings::default();
    // A lone letter is as often a state, such as C for charging.
    let cells = layout.data.iter().map(|row| row.cell(at)).filter(|cell| cell.len() > 1 || ["V", "A"].contains(cell));
    (title.is_empty() || ["unit", "unidad", "einheit"].iter().any(|word| title.contains(word)))
        && cells.filter(|cell| spellings.parse(cell).is_some()).count() * 2 > layout.data.len()
}
