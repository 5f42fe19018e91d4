//! The scenarios in `presets/`, built into the program.

use std::path::Path;
use std::sync::OnceLock;

use super::scenario;
use super::source::Source;
use crate::sim::Scenario;
use crate::units::unknown_name;

pub struct Preset {
    pub name: &'static str,
    text: &'static str,
    parsed: OnceLock<Scenario>,
}

macro_rules! presets {
    ($($name:literal,)*) => {
        [$(Preset { name: $name, text: include_str!(concat!("../../presets/", $name, ".ron")), parsed: OnceLock::new() },)*]
    };
}

/// The first is what a first start shows; a part's first circuit preset is what choosing that part gives.
pub static PRESETS: [Preset; 25] = presets![
    "peak-detection",
    "synchronized-sampling",
    "temperature-rate",
    "inhibit-and-timer",
    "chemistry-detection",
    "li-ion-cycle",
    "stacked-trip",
    "bq2002e-nimh",
    "bq2002g-nicd",
    "bq2002d-nicd",
    "bq2002t-nimh",
    "bq2000t-nimh",
    "bq2000t-li-ion",
    "bq25010-lipo",
    "bq25011-usb",
    "bq25012-headset",
    "bq77pl157-pack",
    "aged-cells",
    "missed-termination",
    "noisy-peak",
    "cold-pack",
    "load-timer-fault",
    "unbalanced-pack",
    "no-battery",
    "reference-cccv",
];

impl Preset {
    pub fn scenario(&self) -> &Scenario {
        self.parsed.get_or_init(|| {
            let read = Source::new(self.name, self.text).and_then(|source| scenario::read(&source, Path::new("")));
            read.unwrap_or_else(|cause| panic!("a built-in preset is wrong: {cause}"))
        })
    }
}

/// The preset with this name, in any letter case.
pub fn find(name: &str) -> Result<Scenario, String> {
    let found = PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(name.trim()));
    found
        .map(|preset| preset.scenario().clone())
        .ok_or_else(|| unknown_name("preset", name, PRESETS.iter().map(|preset| preset.name)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::{Bench, Engine};

    #[test]
    fn every_preset_does_what_it_says() {
        for preset in &PRESETS {
            let (scenario, name) = (preset.scenario(), preset.name);
            let (_, record) = Engine::run(scenario);
            assert!(!scenario.expectations.is_empty(), "{name} promises nothing");
            for expectation in &scenario.expectations {
                let verdict = expectation.check(record.events());
                assert!(verdict.passed, "{name}: expected {expectation}, found {}", verdict.found);
            }
        }
    }

    #[test]
    fn every_part_has_a_circuit_and_every_file_is_built_in() {
        for part in crate::chip::parts() {
            assert!(
                PRESETS
                    .iter()
                    .map(Preset::scenario)
                    .any(|preset| preset.part == part && preset.bench == Bench::Circuit)
            );
        }
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/presets")).unwrap();
        assert_eq!(files.filter(|file| file.as_ref().unwrap().path().is_file()).count(), PRESETS.len());
    }
}
