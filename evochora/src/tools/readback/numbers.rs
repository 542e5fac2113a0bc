//! Numbers as spreadsheets and data frames write them.

/// What pandas, R and spreadsheets write for a field with no value.
const MISSING: [&str; 8] = ["", "nan", "na", "n/a", "<na>", "#n/a", "null", "none"];
/// Far above any measure of a run, and low enough that sums and plots stay finite.
const MAX_NUMBER: f64 = 1e30;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Whole,
    Fraction,
}

/// Why a field is not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misfit {
    NoNumber,
    NotWhole,
    /// As in `1.234`, where the mark may be the decimal one or may group thousands.
    Ambiguous,
}

/// The decimal mark of a number, if the field shows beyond doubt which it is.
pub(crate) fn decimal_mark(field: &str) -> Option<char> {
    let is_numeric = field.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
    let at = field.rfind(['.', ',']).filter(|_| is_numeric)?;
    let (before, mark, after) = (&field[..at], char::from(field.as_bytes()[at]), &field[at + 1..]);
    let other = if mark == '.' { ',' } else { '.' };
    let may_group = after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0');
    match (before.contains(mark), before.contains(other)) {
        (true, _) => (after.len() == 3).then_some(other),
        (false, true) => Some(mark),
        (false, false) => (!may_group).then_some(mark),
    }
}

/// The field's number, if it has a value. `file_mark` is the file's decimal mark, if that is known.
pub(crate) fn parse(
    field: &str,
    kind: Kind,
    file_mark: Option<char>,
) -> Result<Option<f64>, Misfit> {
    if MISSING.iter().any(|missing| field.eq_ignore_ascii_case(missing)) {
        return Ok(None);
    }
    let (field, scale) = field.strip_suffix('%').map_or((field, 1.0), |rest| (rest.trim(), 0.01));
    let (digits, exponent) = field.split_at(field.find(['e', 'E']).unwrap_or(field.len()));
    let mark =
        match (decimal_mark(digits).or(file_mark), digits.chars().rfind(|c| ".,".contains(*c))) {
            (_, Some(only)) if !exponent.is_empty() || digits.contains(is_spacer) => only,
            (Some(mark), _) => mark,
            (None, None) => '.',
            (None, Some(only)) if kind == Kind::Whole && !digits.ends_with("000") => {
                if only == '.' { ',' } else { '.' }
            }
            (None, Some(_)) => return Err(Misfit::Ambiguous),
        };
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let groups: Vec<&str> = whole.split(|c| ".,".contains(c) || is_spacer(c)).collect();
    let is_grouped = groups[1..].iter().all(|group| group.len() == 3);
    let number = format!("{}.{fraction}{exponent}", groups.concat()).parse::<f64>().ok();
    match number.filter(|number| is_grouped && number.abs() < MAX_NUMBER).map(|one| one * scale) {
        None => Err(Misfit::NoNumber),
        Some(number) if kind == Kind::Whole && (number.fract() != 0.0 || number < 0.0) => {
            Err(Misfit::NotWhole)
        }
        number => Ok(number),
    }
}

fn is_spacer(character: char) -> bool {
    matches!(character, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '\u{2019}')
}

/// Whether a whole number has probably lost digits. Spreadsheets show one of twelve digits or more
/// as `1.23457E+11`, and save what they show. A smaller one loses them only to a format such as `%.3g`,
/// while a round `1.5e+07`, as R writes it, or `1.500e+07` is exact.
pub(crate) fn is_rounded(field: &str, number: f64) -> bool {
    field.split_once(['e', 'E']).is_some_and(|(digits, _)| {
        let shown = digits.bytes().filter(u8::is_ascii_digit).count();
        let looks_cut = number >= 1e11 || shown >= 3 && !digits.ends_with('0');
        looks_cut && (2..=number.log10() as usize).contains(&shown)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_number_gives_it() {
        for text in ["1234000", "1234000.0", "1,234,000", "1.234.000", "1 234 000,0", "1,234E+06"] {
            assert_eq!(parse(text, Kind::Whole, None), Ok(Some(1_234_000.0)), "{text}");
        }
        for text in ["0.125", "0,125", "1.25e-01", "12.5%", ".125"] {
            assert_eq!(parse(text, Kind::Fraction, None), Ok(Some(0.125)), "{text}");
        }
        assert_eq!(parse("NaN", Kind::Whole, None), Ok(None));
    }

    #[test]
    fn a_doubtful_mark_is_read_as_the_rest_of_the_file_has_it_or_not_at_all() {
        assert_eq!(parse("1.000", Kind::Whole, Some('.')), Ok(Some(1.0)));
        assert_eq!(parse("1.000", Kind::Whole, Some(',')), Ok(Some(1000.0)));
        assert_eq!(parse("1.000", Kind::Whole, None), Err(Misfit::Ambiguous));
        assert_eq!(parse("1,234", Kind::Whole, None), Ok(Some(1234.0)));
    }

    #[test]
    fn an_exponent_shows_rounding_unless_the_number_is_round_or_has_all_its_digits() {
        let seems_rounded = |text: &str| is_rounded(text, text.parse().unwrap());
        assert!(["1.23457E+11", "7.57e+04", "1.234568e+07"].into_iter().all(seems_rounded));
        assert!(!["1e+05", "1.5e+07", "3.000000e+07", "7.5731e+04"].into_iter().any(seems_rounded));
    }

    #[test]
    fn what_is_no_number_is_refused() {
        for text in ["inf", "1e99", "#DIV/0!", "1,2,3", "12 5", "ca. 4", "."] {
            assert_eq!(parse(text, Kind::Fraction, Some('.')), Err(Misfit::NoNumber), "{text}");
        }
        assert_eq!(parse("2.5", Kind::Whole, None), Err(Misfit::NotWhole));
    }
}
