//! Weights, times, counts and indices.

use anyhow::{Result, anyhow, bail};
use entromatch::MAX_VERTICES;

use super::row::shown;
use crate::read::Decimal;
use crate::scale::{MAX_WEIGHT, POWERS_OF_TEN};

/// A byte's worth in every byte of a word.
const EACH: u64 = 0x0101_0101_0101_0101;

/// The top bit of each byte of `word` that is no digit.
#[inline(always)]
fn non_digits(word: u64) -> u64 {
    let values = word ^ (EACH * 0x30);
    // Adding 0x76 sets a byte's top bit from 10 up.
    (((values & (EACH * 0x7f)) + EACH * 0x76) | values) & (EACH * 0x80)
}

/// Bit `i` is set if `text[i]` is no digit.
#[inline(always)]
pub(crate) fn non_digit_places(text: &[u8; 32]) -> u32 {
    let bits = |bytes: &[u8; 8]| {
        (non_digits(u64::from_le_bytes(*bytes)).wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32
    };
    text.as_chunks().0.iter().rev().fold(0, |places, bytes| places << 8 | bits(bytes))
}

/// The value of the first `length` of eight `bytes`, which are digits.
#[inline(always)]
pub(crate) fn word_value(bytes: [u8; 8], length: usize) -> u32 {
    let digits = (u64::from_le_bytes(bytes) & (EACH * 0x0f)).unbounded_shl(64 - 8 * length as u32);
    let twos = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}

/// The value of the digits that `text` starts with, up to 19 of them, and how many they are.
#[inline(always)]
pub(crate) fn leading_digits(text: &[u8]) -> (u64, usize) {
    let (mut value, mut length) = (0, 0);
    if let Some(&bytes) = text.first_chunk() {
        length = non_digits(u64::from_le_bytes(bytes)).trailing_zeros() as usize / 8;
        value = word_value(bytes, length).into();
        if length < 8 {
            return (value, length);
        }
    }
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
pub(crate) fn whole(field: &[u8]) -> Option<u64> {
    let (value, length) = leading_digits(field);
    (length > 0 && length == field.len()).then_some(value)
}

/// The number of up to 15 digits, such as `12` or `0.25`, that `text` starts with, and its length.
#[inline(always)]
pub(crate) fn leading_decimal(text: &[u8], mark: u8) -> Option<(f64, usize)> {
    let (units, length) = leading_digits(text);
    if text.get(length) != Some(&mark) {
        return (1..=15).contains(&length).then_some((units as i64 as f64, length));
    }
    let (fraction, places) = leading_digits(&text[length + 1..]);
    // Every step but the division is exact, so the result is the nearest double.
    (1..=15).contains(&(length + places)).then(|| {
        let power = POWERS_OF_TEN[places];
        ((units as i64 as f64 * power + fraction as i64 as f64) / power, length + 1 + places)
    })
}

/// A finite number within the limits. `what` names it in messages.
#[inline]
pub(crate) fn real(field: &[u8], decimal: Decimal, what: &str) -> Result<f64> {
    real_or(field, decimal, what, |_| false)
}

/// A finite number within the limits, or any number that is `excused`.
#[inline]
pub(crate) fn real_or(
    field: &[u8],
    decimal: Decimal,
    what: &str,
    excused: impl Fn(f64) -> bool,
) -> Result<f64> {
    match leading_decimal(field, decimal.mark()) {
        Some((value, length)) if length == field.len() => Ok(value),
        _ => unusual_real(field, decimal, what, &excused),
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
        .replace('\u{221e}', "inf")
        .parse()
        .ok()
}

/// The number in `field`, with either decimal mark. NaN and infinity count.
pub(crate) fn value(field: &[u8]) -> Option<f64> {
    parse(field, Decimal::Point).or_else(|| parse(field, Decimal::Comma))
}

pub(crate) fn is_number(field: &[u8]) -> bool {
    value(field).is_some()
}

/// Whether `field` is a number that is not whole.
pub(crate) fn is_fraction(field: &[u8]) -> bool {
    value(field).is_some_and(|number| number.fract().abs() > 0.0)
}

/// Whether `field` is empty, or one of the ways to write that there is no value.
pub(crate) fn is_gap(field: &[u8]) -> bool {
    const GAPS: &[&str] =
        &["", "NA", "N/A", "#N/A", "<NA>", "NaN", "null", "None", "-", "--", "\u{2013}", "\u{2014}", "."];
    GAPS.iter().any(|gap| field.eq_ignore_ascii_case(gap.as_bytes()))
}

/// Whether `field` is a number whose comma cannot be one between thousands.
pub(crate) fn has_decimal_comma(field: &[u8]) -> bool {
    let digits = field.strip_prefix(b"-").unwrap_or(field);
    let Some(comma) = memchr::memchr(b',', digits) else { return false };
    let grouped = (1..=3).contains(&comma) && digits[0] != b'0' && digits.len() == comma + 4;
    !grouped && parse(field, Decimal::Comma).is_some()
}

fn unusual_real(field: &[u8], decimal: Decimal, what: &str, excused: &dyn Fn(f64) -> bool) -> Result<f64> {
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
    if excused(value) {
        Ok(value)
    } else if value.abs() > MAX_WEIGHT && has_digits() {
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
pub(crate) fn count(field: Option<&[u8]>, what: &str, limit: u64) -> Result<u64> {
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
pub(crate) fn vertex_count(field: Option<&[u8]>, what: &str) -> Result<u64> {
    count(field, what, MAX_VERTICES.into())
}

/// A number from 1 to `last`.
#[inline]
pub(crate) fn index(field: Option<&[u8]>, what: &str, last: u64) -> Result<u64> {
    let Some(field) = field else { bail!("the {what} is missing; complete or remove the line") };
    whole(field).filter(|index| (1..=last).contains(index)).ok_or_else(|| {
        anyhow!("the {what} {} is not a number from 1 to {last}; correct it or the header", shown(field))
    })
}

pub(crate) fn is_zero(field: &[u8]) -> bool {
    parse(field, Decimal::Point) == Some(0.0)
}

#[test]
fn the_quick_parsers_agree_with_the_standard_ones() {
    let mut random = crate::random::Random::new(1);
    for _ in 0..200_000 {
        let bytes = b"0123456789901234567899./:\xb5\xff ";
        let text: Vec<_> = (0..random.index(24)).map(|_| bytes[random.index(bytes.len())]).collect();
        let start = |length: usize| str::from_utf8(&text[..length]).unwrap();
        let digits = text.iter().take(19).take_while(|byte| byte.is_ascii_digit()).count();
        assert_eq!(leading_digits(&text), (start(digits).parse().unwrap_or(0), digits), "{text:?}");
        if let Some((value, length)) = leading_decimal(&text, b'.') {
            assert_eq!(Ok(value), start(length).parse(), "{text:?}");
        }
    }
}
