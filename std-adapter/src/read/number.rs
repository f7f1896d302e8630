//! Weights, times, counts and indices.

use anyhow::{Result, anyhow, bail};
use entromatch::MAX_VERTICES;

use super::Decimal;
use super::row::shown;
use crate::scale::{MAX_WEIGHT, POWERS_OF_TEN};

/// The value of the digits that `text` starts with, up to 19 of them, and how many they are.
#[inline]
pub(super) fn leading_digits(text: &[u8]) -> (u64, usize) {
    let (mut value, mut length) = (0, 0);
    while length < 19
        && let Some(digit @ b'0'..=b'9') = text.get(length)
    {
        value = value * 10 + u64::from(digit - b'0');
        length += 1;
    }
    (value, length)
}

/// The value of a field of digits alone.
#[inline]
pub(super) fn whole(field: &[u8]) -> Option<u64> {
    let (value, length) = leading_digits(field);
    (length > 0 && length == field.len()).then_some(value)
}

/// The number of up to 15 digits, such as `12` or `0.25`, that `text` starts with, and its length.
#[inline]
pub(super) fn leading_decimal(text: &[u8], mark: u8) -> Option<(f64, usize)> {
    let (units, length) = leading_digits(text);
    if text.get(length) != Some(&mark) {
        return (1..=15).contains(&length).then_some((units as f64, length));
    }
    let (fraction, places) = leading_digits(&text[length + 1..]);
    // Every step but the division is exact, so the result is the nearest double.
    (1..=15).contains(&(length + places)).then(|| {
        let power = POWERS_OF_TEN[places];
        ((units as f64 * power + fraction as f64) / power, length + 1 + places)
    })
}

/// A finite number within the limits. `what` names it in messages.
#[inline]
pub(super) fn real(field: &[u8], decimal: Decimal, what: &str) -> Result<f64> {
    match leading_decimal(field, decimal.mark()) {
        Some((value, length)) if length == field.len() => Ok(value),
        _ => unusual_real(field, decimal, what),
    }
}

fn parse(field: &[u8], decimal: Decimal) -> Option<f64> {
    let text = str::from_utf8(field).ok()?.trim();
    if decimal == Decimal::Point
        && let Ok(value) = text.parse()
    {
        return Some(value);
    }
    if decimal == Decimal::Comma && text.contains('.') {
        return None;
    }
    // Fortran writes 1.5D+02, and word processors a longer minus sign.
    text.replace(char::from(decimal.mark()), ".")
        .replace(['d', 'D'], "e")
        .replace('\u{2212}', "-")
        .parse()
        .ok()
}

/// Whether `field` is a number with either decimal mark. NaN and infinity count.
pub(super) fn is_number(field: &[u8]) -> bool {
    parse(field, Decimal::Point).or_else(|| parse(field, Decimal::Comma)).is_some()
}

/// Whether `field` is a number whose comma cannot be one between thousands.
pub(super) fn has_decimal_comma(field: &[u8]) -> bool {
    let digits = field.strip_prefix(b"-").unwrap_or(field);
    let Some(comma) = memchr::memchr(b',', digits) else { return false };
    let grouped = (1..=3).contains(&comma) && digits[0] != b'0' && digits.len() == comma + 4;
    !grouped && parse(field, Decimal::Comma).is_some()
}

fn unusual_real(field: &[u8], decimal: Decimal, what: &str) -> Result<f64> {
    let refuse = |why: &str| anyhow!("the {what} {} {why}", shown(field));
    let has_digits =
        || field.iter().take_while(|b| !b.is_ascii_alphabetic()).any(|b| matches!(b, b'1'..=b'9'));
    let Some(value) = parse(field, decimal) else {
        let text = String::from_utf8_lossy(field);
        let ungrouped = text.replace(|c: char| c.is_whitespace() || ",.'_".contains(c), "");
        return Err(match decimal {
            _ if field.is_empty() => anyhow!("the {what} is missing; fill it in or remove the line"),
            Decimal::Point if is_number(field) => refuse(
                "has a comma; pass --decimal comma if it marks decimals, or remove it if it marks thousands",
            ),
            Decimal::Comma if is_number(field) => {
                refuse("has a point, but decimals are marked by commas here; remove it if it marks thousands")
            }
            _ if whole(ungrouped.as_bytes()).is_some() => {
                refuse("is not a number; remove any separators between thousands")
            }
            _ => refuse("is not a number; correct it, or see --header, --columns and --format"),
        });
    };
    if value.abs() > MAX_WEIGHT && has_digits() {
        Err(refuse(&format!("is past the limit of {MAX_WEIGHT:e}; use a larger unit")))
    } else if !value.is_finite() {
        Err(refuse("is not finite; correct it or remove the line"))
    } else if value == 0.0 && has_digits() {
        Err(refuse("is too small for a double; use a smaller unit"))
    } else {
        Ok(value)
    }
}

/// A count from a header, which may not pass `limit`.
pub(super) fn count(field: Option<&[u8]>, what: &str, limit: u64) -> Result<u64> {
    let Some(field) = field else { bail!("the header lacks the number of {what}; add it") };
    match whole(field) {
        Some(count) if count <= limit => Ok(count),
        _ if field.iter().all(u8::is_ascii_digit) => {
            bail!("the header claims {} {what}, past the limit of {limit}; correct it", shown(field))
        }
        _ => {
            bail!("the number of {what}, {}, is not a whole number; correct it or see --format", shown(field))
        }
    }
}

/// A header's count of vertices, rows or columns.
pub(super) fn vertex_count(field: Option<&[u8]>, what: &str) -> Result<u64> {
    count(field, what, MAX_VERTICES.into())
}

/// A number from 1 to `last`.
#[inline]
pub(super) fn index(field: Option<&[u8]>, what: &str, last: u64) -> Result<u64> {
    let Some(field) = field else { bail!("the {what} is missing; complete or remove the line") };
    whole(field).filter(|index| (1..=last).contains(index)).ok_or_else(|| {
        anyhow!("the {what} {} is not a number from 1 to {last}; correct it or the header", shown(field))
    })
}

pub(super) fn is_zero(field: &[u8]) -> bool {
    parse(field, Decimal::Point) == Some(0.0)
}
