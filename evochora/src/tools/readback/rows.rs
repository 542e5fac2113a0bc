//! Reading a CSV file back, also after a spreadsheet or a data frame has saved it its own way.

use std::cell::Cell;
use std::io::{Cursor, Read};

use common::Diagnostic;
use common::text::quote;
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::numbers::{self, Kind, Misfit};

/// The separator, the header and the decimal mark are found in this much of a file.
const SAMPLE_BYTES: u64 = 1 << 16;
const SEPARATORS: [u8; 4] = *b",;\t|";

/// A CSV file whose columns are found by name. Rows above the header and blank rows are passed over.
pub(crate) struct Rows<'a> {
    name: String,
    reader: csv::Reader<Box<dyn Read + 'a>>,
    heads: Vec<String>,
    /// The fields that a row must have, which reach to the last column that was asked for.
    needed: usize,
    decimal_mark: Option<char>,
    row: csv::ByteRecord,
    has_rounded: Cell<bool>,
}

fn reader<R: Read>(separator: u8, input: R) -> csv::Reader<R> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).from_reader(input)
}

fn text_of(field: &[u8]) -> String {
    String::from_utf8_lossy(field).trim().to_owned()
}

/// A head as we write it, whatever its case and spacing.
fn plain_head(head: &str) -> String {
    head.to_lowercase().replace(' ', "_")
}

/// The start of some input, and all of it.
fn peek<'a>(mut input: impl Read + 'a) -> std::io::Result<(Vec<u8>, impl Read + 'a)> {
    let mut start = Vec::new();
    input.by_ref().take(SAMPLE_BYTES).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(input)))
}

impl<'a> Rows<'a> {
    /// The header is the first row that has the column `key`.
    pub(crate) fn new(name: String, input: impl Read + 'a, key: &str) -> Result<Self, Diagnostic> {
        let unreadable = |cause: &dyn std::fmt::Display| Diagnostic::unreadable(&name, cause);
        let (start, input) = peek(input).map_err(|cause| unreadable(&cause))?;
        let unmarked = match start[..] {
            [] => return Err(unreadable(&"it is empty")),
            [b'P', b'K', 3, 4, ..] => return Err(unreadable(&"it is a workbook; save it as CSV")),
            [1..=255, 0, ..] => Some(UTF_16LE),
            [0, 1..=255, ..] => Some(UTF_16BE),
            _ => None,
        };
        let mut decoding = DecodeReaderBytesBuilder::new();
        let decoded = decoding.encoding(unmarked).build(input);
        let (sample, input) = peek(decoded).map_err(|cause| unreadable(&cause))?;
        let under = |separator: u8| {
            let rows = reader(separator, &sample[..]).into_byte_records().map_while(Result::ok);
            let rows: Vec<Vec<String>> =
                rows.map(|row| row.iter().map(text_of).collect()).collect();
            let is_header = |row: &Vec<String>| row.iter().any(|head| plain_head(head) == key);
            Some((separator, rows.iter().position(is_header)?, rows))
        };
        let Some((separator, header, mut rows)) = SEPARATORS.into_iter().find_map(under) else {
            return Err(no_column(&name, key));
        };
        // The end of the sample may have cut its last field.
        rows.truncate(
            rows.len()
                - usize::from(sample.len() as u64 == SAMPLE_BYTES && header + 1 < rows.len()),
        );
        let shown_mark =
            rows[header + 1..].iter().flatten().find_map(|one| numbers::decimal_mark(one));
        let mut reader = reader(separator, Box::new(input) as Box<dyn Read>);
        reader.byte_records().nth(header);
        Ok(Self {
            name,
            reader,
            heads: rows.swap_remove(header),
            needed: 0,
            decimal_mark: shown_mark.or((separator == b',').then_some('.')),
            row: csv::ByteRecord::new(),
            has_rounded: Cell::new(false),
        })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The heads as the file spells them.
    pub(crate) fn heads(&self) -> &[String] {
        &self.heads
    }

    /// The heads as we spell them.
    pub(crate) fn plain_heads(&self) -> Vec<String> {
        self.heads.iter().map(|head| plain_head(head)).collect()
    }

    /// The place of a column that every row must have.
    pub(crate) fn column(&mut self, head: &str) -> Result<usize, Diagnostic> {
        let heads = self.plain_heads();
        let mut places = (0..heads.len()).filter(|&column| heads[column] == head);
        let column = places.next().ok_or_else(|| no_column(&self.name, head))?;
        if places.next().is_some() {
            let cause = format!("it has two columns {}", quote(head));
            return Err(Diagnostic::unreadable(&self.name, cause));
        }
        self.needed = self.needed.max(column + 1);
        Ok(column)
    }

    /// Moves to the next row. A last row that a running or killed process left unfinished is none.
    pub(crate) fn advance(&mut self) -> Result<bool, Diagnostic> {
        let Some(filled) = self.read_filled_row()? else {
            return Ok(false);
        };
        if self.row.len() >= self.needed && filled <= self.heads.len() {
            return Ok(true);
        }
        let error = self.error(format!("has {} fields, not {}", self.row.len(), self.heads.len()));
        if filled > self.heads.len() || self.read_filled_row()?.is_some() {
            return Err(error);
        }
        Ok(false)
    }

    /// Reads the next row that is not blank, and counts its fields up to the last filled one.
    fn read_filled_row(&mut self) -> Result<Option<usize>, Diagnostic> {
        let unreadable = |cause| Diagnostic::unreadable(&self.name, cause);
        while self.reader.read_byte_record(&mut self.row).map_err(unreadable)? {
            if let Some(last) = self.row.iter().rposition(|field| !field.trim_ascii().is_empty()) {
                return Ok(Some(last + 1));
            }
        }
        Ok(None)
    }

    pub(crate) fn text(&self, column: usize) -> String {
        text_of(self.row.get(column).unwrap_or_default())
    }

    /// A field with no value is `None`.
    pub(crate) fn number(&self, column: usize, kind: Kind) -> Result<Option<f64>, Diagnostic> {
        // Nearly every field is plain digits, and a long run has millions of them.
        let plain = self.row.get(column).and_then(|field| std::str::from_utf8(field).ok());
        if let Some(number) = plain.and_then(|field| field.parse::<u64>().ok()) {
            return Ok(Some(number as f64));
        }
        let text = self.text(column);
        let number = numbers::parse(&text, kind, self.decimal_mark).map_err(|misfit| {
            let (text, head) = (quote(&text), quote(&self.heads[column]));
            self.error(match misfit {
                Misfit::NoNumber => format!("has {text} where {head} needs a number"),
                Misfit::NotWhole => format!("has {text} where {head} needs a whole number"),
                Misfit::Ambiguous => format!(
                    "has {text} under {head}, where the mark may be decimal or may group thousands"
                ),
            })
        })?;
        if kind == Kind::Whole && number.is_some_and(|number| numbers::is_rounded(&text, number)) {
            self.has_rounded.set(true);
        }
        Ok(number)
    }

    /// A whole number that must be there.
    pub(crate) fn required(&self, column: usize) -> Result<f64, Diagnostic> {
        let missing = || self.error(format!("has no value for {}", quote(&self.heads[column])));
        self.number(column, Kind::Whole)?.ok_or_else(missing)
    }

    /// What the reader of a report should know about the numbers read so far.
    pub(crate) fn notice(&self) -> Option<String> {
        self.has_rounded.get().then(|| {
            format!("A spreadsheet seems to have rounded the largest numbers of {}.", self.name)
        })
    }

    fn error(&self, cause: String) -> Diagnostic {
        let line = self.row.position().map_or(0, csv::Position::line);
        Diagnostic::unreadable(&self.name, format!("line {line} {cause}"))
    }
}

fn no_column(file: &str, head: &str) -> Diagnostic {
    Diagnostic::unreadable(file, format!("it has no column `{head}`"))
        .with_hint("it needs the columns that `run --out` and `sweep` write")
}

/// The error for a value that must be unique and is not.
pub(crate) fn repeated(file: &str, what: &str, value: u64) -> Diagnostic {
    Diagnostic::unreadable(file, format!("it has two rows for {what} {value}"))
        .with_hint("were two files joined? Each is of one run")
}
