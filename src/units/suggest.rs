//! One wording for every unknown name.

/// "unknown key 'batt' (did you mean 'bat'?); the choices are: …"
pub fn unknown_name<S: AsRef<str>>(what: &str, given: &str, choices: impl IntoIterator<Item = S>) -> String {
    let given: String = given.trim().chars().take(60).collect();
    let choices: Vec<S> = choices.into_iter().collect();
    let choices: Vec<&str> = choices.iter().map(AsRef::as_ref).collect();
    let lower = given.to_lowercase();
    let hint = choices
        .iter()
        .map(|choice| (strsim::damerau_levenshtein(&lower, &choice.to_lowercase()), choice))
        .min_by_key(|(distance, _)| *distance)
        .filter(|(distance, _)| *distance <= 1 + lower.len() / 4)
        .map_or(String::new(), |(_, choice)| format!(" (did you mean '{choice}'?)"));
    format!("unknown {what} '{given}'{hint}; the choices are: {}", choices.join(", "))
}
