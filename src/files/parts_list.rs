//! A design's parts list.

use std::path::Path;

use super::disk;
use crate::design::whole::{Design, Symbol};
use crate::units::{Unit, show};

pub const COLUMNS: [&str; 6] = ["Reference", "Quantity", "Value", "Tolerance", "Connects", "Description"];

/// One row of [`COLUMNS`] for the chips, then one for each item.
pub fn rows(design: &Design) -> Vec<[String; 6]> {
    let (part, none) = (design.scenario.part, String::new);
    let references: Vec<&str> = design.chips.iter().map(|chip| chip.reference.as_str()).collect();
    let description = format!("{}; {}", part.summary, part.package);
    let mut rows =
        vec![[references.join(" "), references.len().to_string(), part.name.into(), none(), none(), description]];
    for item in &design.items {
        let third = if let Symbol::Block(net) = item.symbol { format!(", and {net}") } else { none() };
        rows.push([
            item.reference.clone(),
            item.quantity.to_string(),
            item.value.clone(),
            item.tolerance.map_or(none(), |share| format!("±{}", show(share, Unit::Fraction))),
            format!("{} to {}{third}", item.nets[0], item.nets[1]),
            item.description.clone(),
        ]);
    }
    rows
}

pub fn save(design: &Design, path: &Path) -> Result<(), String> {
    disk::write_with(path, |out| {
        // Without this mark, spreadsheets read Ω and µ in the local code page.
        out.write_all("\u{feff}".as_bytes())?;
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(COLUMNS)?;
        rows(design).iter().try_for_each(|row| csv.write_record(row))?;
        csv.flush()
    })
}
