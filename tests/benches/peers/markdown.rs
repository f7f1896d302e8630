//! Tables, printed a row at a time.

/// Prints the head of a table. The first `words` columns are aligned left, and the rest right.
pub fn head(words: usize, names: &[&str]) {
    println!("| {} |", names.join(" | "));
    println!("|{}{}", "---|".repeat(words), "--:|".repeat(names.len() - words));
}

/// Prints a row of anything that can be displayed.
macro_rules! row {
    ($($cell:expr),+ $(,)?) => { println!("| {} |", [$($cell.to_string()),+].join(" | ")) };
}
pub(crate) use row;

/// A whole number with its thousands set apart.
pub fn count(number: impl Into<u64>) -> String {
    let mut text = number.into().to_string();
    for place in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(place, ',');
    }
    text
}

/// A positive measurement, to two digits below 1 and at least three above.
pub fn figure(value: f64) -> String {
    if value >= 100.0 {
        return count(value.round() as u64);
    }
    let decimals = if value >= 1.0 { 2.0 } else { 1.0 } - value.log10().floor();
    format!("{value:.*}", decimals.min(9.0) as usize)
}

/// A share of the optimum, rounded down so that only the optimum shows as 1.
pub fn share(value: f64) -> String {
    format!("{:.3}", (value * 1e3).floor() / 1e3)
}

/// Our time over a peer's, in words that are the same size for a loss as for a win.
pub fn verdict(ratio: f64) -> String {
    if ratio <= 1.0 { format!("{:.2}× faster", 1.0 / ratio) } else { format!("{ratio:.2}× slower") }
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms: Vec<f64> = values.into_iter().map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
