//! A cell model as RON, in a file of its own or inside a scenario.

use std::path::Path;

use serde::Deserialize;

use super::disk;
use super::source::{Entries, Raw, Source, Writer, portable, quoted};
use crate::chip::{Group, Key, Value};
use crate::circuit::cell::{Cell, Chemistry, library};
use crate::units::{self, Unit, unknown_name};

const VERSION: u32 = 1;
const PREFIX: &str = "cell.";

#[derive(Deserialize)]
#[serde(rename = "cell", deny_unknown_fields)]
struct File<'a> {
    #[serde(borrow)]
    version: Option<Raw<'a>>,
    #[serde(default)]
    name: Option<String>,
    #[serde(default)]
    notes: String,
    chemistry: Raw<'a>,
    #[serde(default)]
    values: Entries<'a>,
    ocv: Option<Raw<'a>>,
}

pub fn open(path: &Path) -> Result<Cell, String> {
    let source = Source::open(path)?;
    build(&source, source.read("cell", VERSION)?)
}

pub fn save(cell: &Cell, path: &Path) -> Result<(), String> {
    let mut out = Writer::default();
    out.line("// A cell for charger-workbench.");
    out.group("(", |out| {
        out.line(format_args!("version: {VERSION},"));
        write_fields(cell, out);
    });
    disk::write(path, out.finish())
}

/// The library cell with this id.
pub fn built_in(id: &str) -> Result<Cell, String> {
    let found = library().iter().find(|(name, _)| name.eq_ignore_ascii_case(id.trim()));
    found.map(|(_, cell)| cell.clone()).ok_or_else(|| unknown_name("cell", id, library().iter().map(|(name, _)| name)))
}

/// A library cell's id, or a whole cell.
pub(super) fn read<'a>(source: &'a Source, raw: Raw<'a>) -> Result<Cell, String> {
    if raw.trim().get_ron().ends_with(')') { build(source, source.nested(raw)?) } else { source.value(raw, built_in) }
}

fn build<'a>(source: &'a Source, file: File<'a>) -> Result<Cell, String> {
    source.version(file.version, VERSION)?;
    let chemistry = Chemistry::ALL[source.choice(file.chemistry, "chemistry", &Chemistry::NAMES)?];
    let mut cell = Cell { notes: file.notes, ..Cell::generic(chemistry) };
    let mut values = Vec::new();
    for (name, key, value) in source.entries(&file.values)? {
        let (lower, short) = (name.to_lowercase(), |key: &'static str| &key[PREFIX.len()..]);
        let parameter =
            Cell::parameters(chemistry).find(|parameter| [parameter.key, short(parameter.key)].contains(&&*lower));
        let parameter = parameter.ok_or_else(|| {
            source.error(
                key,
                unknown_name(
                    &format!("{} value", chemistry.label()),
                    &name,
                    Cell::parameters(chemistry).map(|p| short(p.key)),
                ),
            )
        })?;
        let key =
            Key::number(short(parameter.key), "", Group::Cell, parameter.unit, 0.0, (parameter.min, parameter.max));
        if let Value::Number(number) = source.value(value, |text| key.parse(text))? {
            values.push((parameter, number));
        }
    }
    // What is left out should suit a cell of this size.
    if let Some((_, capacity_ah)) = values.iter().find(|(parameter, _)| parameter.key == "cell.capacity") {
        cell = cell.resized(*capacity_ah);
    }
    values.into_iter().for_each(|(parameter, number)| (parameter.set)(&mut cell, number));
    cell.name = file.name.unwrap_or(cell.name);
    if let Some(table) = file.ocv {
        if chemistry.is_nickel() {
            return Err(source.error(table, "only a li-ion cell has an OCV table"));
        }
        let number = |raw, unit| source.value(raw, |text| units::parse(text, unit));
        let rows: Vec<(Raw, Raw)> = source.nested(table)?;
        cell.ocv = rows
            .into_iter()
            .map(|(soc, volts)| Ok((number(soc, Unit::Fraction)?, number(volts, Unit::Volt)?)))
            .collect::<Result<_, String>>()?;
        Cell::check_ocv(&cell.ocv).map_err(|cause| source.error(table, cause))?;
    }
    Ok(cell)
}

/// Every number is written, so that the cell stays the same whatever becomes of the library.
pub(super) fn write_fields(cell: &Cell, out: &mut Writer) {
    out.line(format_args!("name: {},", quoted(&cell.name)));
    out.field("notes", &cell.notes);
    out.field("chemistry", cell.chemistry.name());
    out.group("values: {", |out| {
        for parameter in Cell::parameters(cell.chemistry) {
            let value = portable(&units::exact((parameter.get)(cell), parameter.unit));
            out.field(&quoted(&parameter.key[PREFIX.len()..]), &value);
        }
    });
    out.group("ocv: [", |out| {
        for rows in cell.ocv.chunks(5) {
            out.line(rows.iter().map(|(soc, volts)| format!("({soc:?}, {volts:?}),")).collect::<Vec<_>>().join(" "));
        }
    });
}
