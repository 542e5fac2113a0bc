//! Run-length encoding, in which `3#` is `###` and `2(#-)` is `#-#-`.

/// Why a text cannot be expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BadRuns {
    /// A parenthesis has no partner, or a number has nothing to repeat.
    Malformed,
    TooLong,
}

/// The text with its runs written out, if that takes at most `limit` bytes.
pub(super) fn expand(text: &str, limit: usize) -> Result<String, BadRuns> {
    let (mut expanded, mut count) = (String::new(), None::<usize>);
    // For each open group, where it starts in `expanded` and how often it stands there.
    let mut groups = Vec::new();
    for character in text.chars() {
        let (start, times) = match character {
            '0'..='9' => {
                let digit = character as usize - '0' as usize;
                count = Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit));
                continue;
            }
            '(' => {
                groups.push((expanded.len(), count.take().unwrap_or(1)));
                continue;
            }
            ')' => groups.pop().filter(|_| count.is_none()).ok_or(BadRuns::Malformed)?,
            _ => {
                expanded.push(character);
                (expanded.len() - character.len_utf8(), count.take().unwrap_or(1))
            }
        };
        if (expanded.len() - start).saturating_mul(times).saturating_add(start) > limit {
            return Err(BadRuns::TooLong);
        }
        if times != 1 {
            let repeated = expanded.split_off(start).repeat(times);
            expanded += &repeated;
        }
    }
    if groups.is_empty() && count.is_none() { Ok(expanded) } else { Err(BadRuns::Malformed) }
}
