//! Both converters against the datasheets, the averaged models and ngspice.

mod averaged;
mod hysteretic;
mod ngspice;
mod synchronous;

use proptest::prelude::*;

use super::{Setup, Study, parts};
use crate::chip::{Kind, Value};

/// From the arguments of `switching`.
fn setup(arguments: &str) -> Setup {
    let mut words = arguments.split_whitespace();
    Setup::parse(words.next().unwrap(), words.map(|pair| pair.split_once('=').unwrap())).unwrap()
}

fn study(arguments: &str) -> Study {
    setup(arguments).study().unwrap()
}

impl Study {
    fn get(&self, name: &str) -> f64 {
        let found = self.steady.iter().chain(&self.transient).find(|finding| finding.name == name);
        found.unwrap_or_else(|| panic!("no {name}")).value
    }

    fn mode_name(&self) -> &'static str {
        self.mode.unwrap().name
    }

    fn warns_of(&self, words: &str) -> bool {
        self.warnings.iter().any(|warning| warning.contains(words))
    }
}

#[track_caller]
fn assert_within(share: f64, got: f64, want: f64, what: &str) {
    assert!((got - want).abs() <= share * want.abs(), "{what}: {got}, not {want}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, ..ProptestConfig::default() })]

    #[test]
    fn any_accepted_values_give_finite_results_or_a_message(seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut setup = Setup::new(random.choice(parts().collect::<Vec<_>>()).unwrap()).unwrap();
        for key in setup.keys().clone().iter().filter(|key| key.name != "duration") {
            let value = match key.kind {
                Kind::Choice(words) => Value::Word(random.choice(words).unwrap()),
                Kind::Number { accepted: (low, high), .. } if random.u8(..4) == 0 => {
                    Value::Number((high * (low.max(high * 1e-9) / high).powf(1.2 * random.f64() - 0.1)).clamp(low, high))
                }
                _ => key.default,
            };
            setup.set(key.name, value);
        }
        if let Ok(study) = setup.study() {
            let findings = study.steady.iter().chain(&study.transient).map(|finding| finding.value);
            let points = study.record.traces.iter().flat_map(|trace| trace.points()).map(|point| point.value);
            prop_assert!(findings.chain(points).all(f64::is_finite), "{}", setup.arguments());
        }
    }
}

#[test]
fn the_printed_arguments_describe_the_same_setup() {
    for arguments in ["bq2000t r_f=2k2 test=line-step delay=300n corner=max", "bq25010 r1=330k fpwm=high duration=20u"]
    {
        assert_eq!(study(&setup(arguments).arguments()).steady, study(arguments).steady);
    }
}
