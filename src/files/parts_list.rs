//! A design's parts list.

use std::path::Path;

use super::disk;
use super::export::csv_text;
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

/// [`rows`] with the quantity, value and tolerance in one column.
pub fn brief_rows(design: &Design) -> impl Iterator<Item = [String; 4]> {
    rows(design).into_iter().map(|[reference, quantity, value, tolerance, nets, description]| {
        let count = if quantity == "1" { String::new() } else { format!("{quantity} × ") };
        [reference, format!("{count}{value} {tolerance}"), nets, description]
    })
}

pub fn save(design: &Design, path: &Path) -> Result<(), String> {
    let line = |row: [String; 6]| row.map(|field| csv_text(&field)).join(",") + "\n";
    let lines: String = [COLUMNS.map(String::from)].into_iter().chain(rows(design)).map(line).collect();
    // Without this mark, spreadsheets read Ω and µ in the local code page.
    disk::write(path, format!("\u{feff}{lines}"))
}
