//! From the bytes that editors save to plain text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::MAX_SOURCE_BYTES;
use super::loader::check_size;

pub(super) fn decode(bytes: &[u8]) -> Result<String, String> {
    check_size(bytes.len() as u64, MAX_SOURCE_BYTES).map_err(|cause| cause.to_string())?;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("it is UTF-32; save it as UTF-8".to_owned());
    }
    let (encoding, mark_len) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark_len..]);
    if damaged {
        let line = text.chars().take_while(|&c| c != '\u{fffd}').filter(|&c| c == '\n').count() + 1;
        return Err(format!("it starts as {}, but line {line} is not", encoding.name()));
    }
    Ok(text.into_owned())
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Source is mostly ASCII, which in UTF-16 leaves every other byte zero.
    let start = &bytes[..bytes.len().min(1024)];
    let zeros = |from: usize| start.iter().skip(from).step_by(2).filter(|&&b| b == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.abs_diff(odd) > start.len() / 4 && bytes.len().is_multiple_of(2) {
        if odd > even { UTF_16LE } else { UTF_16BE }
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

pub(super) fn normalise(mut text: String) -> String {
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    if !text.contains('\r') {
        return text;
    }
    // A CR beside an LF is part of that line end, even if a second conversion has doubled it.
    // Any other CR ends a line of its own.
    let mut lines: Vec<&str> = text.split('\n').collect();
    for next in 1..lines.len() {
        lines[next - 1] = lines[next - 1].trim_end_matches('\r');
        lines[next] = lines[next].trim_start_matches('\r');
    }
    lines.join("\n").replace('\r', "\n")
}
