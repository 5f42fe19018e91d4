//! One condition of a rule, with the numbers that explain it.

use crate::units::{Time, Unit, digits, show};

/// A named value, ready to be compared.
#[derive(Clone, Copy, Debug)]
pub struct Quantity {
    what: &'static str,
    value: f64,
    unit: Unit,
}

impl Quantity {
    #[inline]
    pub fn new(what: &'static str, value: f64, unit: Unit) -> Self {
        Self { what, value, unit }
    }

    #[inline]
    pub fn volts(what: &'static str, value: f64) -> Self {
        Self::new(what, value, Unit::Volt)
    }

    #[inline]
    fn against(self, name: &'static str, limit: f64, upward: bool, inclusive: bool) -> Test {
        Test::Level { quantity: self, name, limit, upward, inclusive }
    }

    #[inline]
    pub fn above(self, name: &'static str, limit: f64) -> Test {
        self.against(name, limit, true, false)
    }

    #[inline]
    pub fn at_least(self, name: &'static str, limit: f64) -> Test {
        self.against(name, limit, true, true)
    }

    #[inline]
    pub fn below(self, name: &'static str, limit: f64) -> Test {
        self.against(name, limit, false, false)
    }

    #[inline]
    pub fn at_most(self, name: &'static str, limit: f64) -> Test {
        self.against(name, limit, false, true)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Test {
    Level {
        quantity: Quantity,
        name: &'static str,
        limit: f64,
        upward: bool,
        inclusive: bool,
    },
    Timer {
        what: &'static str,
        elapsed: Time,
        limit: Time,
        running: bool,
    },
    /// A sample's fall from an earlier one.
    Fall {
        what: &'static str,
        pin: &'static str,
        reference: &'static str,
        reference_v: f64,
        fall_v: f64,
        limit_v: f64,
        holds: bool,
    },
    Fact {
        holds: bool,
        if_true: &'static str,
        if_false: &'static str,
    },
}

impl Test {
    #[inline]
    pub fn fact(holds: bool, if_true: &'static str, if_false: &'static str) -> Self {
        Self::Fact { holds, if_true, if_false }
    }

    /// The opposite of a level or a fact.
    #[inline(always)]
    pub fn not(self) -> Self {
        match self {
            Self::Level { quantity, name, limit, upward, inclusive } => {
                quantity.against(name, limit, !upward, !inclusive)
            }
            Self::Fact { holds, if_true, if_false } => Self::fact(!holds, if_false, if_true),
            Self::Timer { .. } | Self::Fall { .. } => unreachable!("only levels and facts have opposites"),
        }
    }

    /// For a level, how far it is past its limit: positive exactly when the test holds.
    #[inline(always)]
    pub fn margin(&self) -> Option<f64> {
        let Self::Level { quantity, limit, upward, inclusive, .. } = *self else { return None };
        // A typed 0.875 V rests on 0.175 × 5 V, whatever rounding makes of the product.
        let slack = 4e-15 * limit.abs() + 1e-30;
        let past = if upward { quantity.value - limit } else { limit - quantity.value };
        Some(if inclusive { past + slack } else { past - slack })
    }

    #[inline(always)]
    pub fn holds(&self) -> bool {
        match *self {
            Self::Level { .. } => self.margin().is_some_and(|margin| margin > 0.0),
            Self::Timer { elapsed, limit, .. } => elapsed >= limit,
            Self::Fall { holds, .. } | Self::Fact { holds, .. } => holds,
        }
    }

    /// How near it is to holding, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let share = match *self {
            _ if self.holds() => 1.0,
            Self::Level { quantity: Quantity { value, .. }, limit, .. } => {
                1.0 - (value - limit).abs() / value.abs().max(limit.abs())
            }
            Self::Timer { elapsed, limit, .. } => elapsed.as_secs() / limit.as_secs(),
            Self::Fall { fall_v, limit_v, .. } => fall_v / limit_v,
            Self::Fact { .. } => 0.0,
        };
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
    }

    /// Why it holds, or the distance left.
    pub fn describe(&self) -> String {
        let holds = self.holds();
        match *self {
            Self::Level { quantity: Quantity { what, value, unit }, name, limit, upward, .. } => {
                let (value_text, limit_text) = (digits(value, unit, 5), digits(limit, unit, 5));
                let side = if value > limit { "above" } else { "below" };
                if value_text == limit_text {
                    let verb = if !holds {
                        "is at"
                    } else if upward {
                        "has risen to"
                    } else {
                        "has fallen to"
                    };
                    format!("{what} {verb} {name} ({limit_text})")
                } else if holds {
                    format!("{what} is {value_text}, {side} {name} ({limit_text})")
                } else {
                    format!(
                        "{what} is {} {side} {name} ({})",
                        digits((value - limit).abs(), unit, 3),
                        show(limit, unit)
                    )
                }
            }
            Self::Timer { what, limit, .. } if holds => format!("{what} has run its {limit}"),
            Self::Timer { what, elapsed, limit, running } => {
                let left = digits((limit - elapsed).as_secs(), Unit::Second, 3);
                format!("{what}: {left} left of {limit}{}", if running { "" } else { ", not counting" })
            }
            Self::Fall { pin, reference, reference_v, fall_v, limit_v, .. } if holds => {
                let limit = digits(limit_v, Unit::Volt, 3);
                format!("{pin} is {:.1} mV below {reference} {reference_v:.4} V (limit {limit})", fall_v * 1e3)
            }
            Self::Fall { what, fall_v, limit_v, .. } => {
                format!("{what}: {:.1} of {}", fall_v.max(0.0) * 1e3, digits(limit_v, Unit::Volt, 3))
            }
            Self::Fact { if_true, if_false, .. } => if holds { if_true } else { if_false }.into(),
        }
    }
}
