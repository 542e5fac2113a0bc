//! Reading a run's CSV files back.

use std::io::Read;
use std::str::FromStr;

use common::Diagnostic;
use common::text::quote;

/// The most points that a plot shows. Longer series are averaged down to it.
const MAX_POINTS: usize = 600;

/// A CSV file whose columns are found by name.
pub(super) struct Rows<R> {
    name: String,
    reader: csv::Reader<R>,
    pub(super) heads: Vec<String>,
    row: csv::StringRecord,
}

impl<R: Read> Rows<R> {
    pub(super) fn new(name: String, input: R) -> Result<Self, Diagnostic> {
        let mut builder = csv::ReaderBuilder::new();
        let mut reader = builder.flexible(true).trim(csv::Trim::All).from_reader(input);
        let heads = (reader.headers()).map_err(|cause| Diagnostic::unreadable(&name, cause))?;
        Ok(Self {
            heads: heads.iter().map(str::to_owned).collect(),
            name,
            reader,
            row: csv::StringRecord::new(),
        })
    }

    pub(super) fn column(&self, head: &str) -> Result<usize, Diagnostic> {
        self.heads.iter().position(|one| one == head).ok_or_else(|| {
            Diagnostic::unreadable(&self.name, format!("it has no column `{head}`"))
                .with_hint("a report needs the CSV files as `run --out` wrote them")
        })
    }

    /// Moves to the next row. A last row that a running or killed process left unfinished is none.
    pub(super) fn advance(&mut self) -> Result<bool, Diagnostic> {
        let unreadable = |cause| Diagnostic::unreadable(&self.name, cause);
        if !self.reader.read_record(&mut self.row).map_err(unreadable)? {
            return Ok(false);
        }
        if self.row.len() == self.heads.len() {
            return Ok(true);
        }
        if (self.reader.read_byte_record(&mut csv::ByteRecord::new())).map_err(unreadable)? {
            let (found, wanted) = (self.row.len(), self.heads.len());
            return Err(self.fault(format!("has {found} fields, not {wanted}")));
        }
        Ok(false)
    }

    pub(super) fn text(&self, column: usize) -> &str {
        self.row.get(column).unwrap_or_default()
    }

    /// An empty field is `None`.
    pub(super) fn number<T: FromStr>(&self, column: usize) -> Result<Option<T>, Diagnostic> {
        let text = self.text(column);
        // No field that we write is longer, and this keeps infinities out of the plots.
        const MAX_DIGITS: usize = 30;
        let plain = text.len() <= MAX_DIGITS && !text.contains(char::is_alphabetic);
        match text.parse() {
            _ if text.is_empty() => Ok(None),
            Ok(number) if plain => Ok(Some(number)),
            _ => Err(self.fault(format!(
                "has {} where {} needs a number",
                quote(text),
                quote(&self.heads[column])
            ))),
        }
    }

    fn fault(&self, cause: String) -> Diagnostic {
        let line = self.row.position().map_or(0, csv::Position::line);
        Diagnostic::unreadable(&self.name, format!("line {line} {cause}"))
    }
}

/// Neighbouring rows of the time series, summed.
#[derive(Clone)]
struct Bucket {
    last_tick: f64,
    /// For each column, the sum of the fields that are not empty, and how many those are.
    sums: Vec<(f64, f64)>,
}

impl Bucket {
    fn absorb(&mut self, later: &Self) {
        self.last_tick = later.last_tick;
        for (sum, more) in self.sums.iter_mut().zip(&later.sums) {
            *sum = (sum.0 + more.0, sum.1 + more.1);
        }
    }
}

/// The time series, in memory that does not depend on its length.
pub(super) struct Series {
    heads: Vec<String>,
    buckets: Vec<Bucket>,
    last_row: Vec<(f64, f64)>,
    pub(super) first_tick: f64,
    pub(super) last_tick: f64,
}

impl Series {
    pub(super) fn read(mut rows: Rows<impl Read>) -> Result<Self, Diagnostic> {
        let tick = rows.column("tick")?;
        rows.column("population")?;
        let labels = rows.column("top_genome").ok();
        let mut series = Self {
            heads: rows.heads.clone(),
            buckets: Vec::new(),
            last_row: Vec::new(),
            first_tick: f64::MAX,
            last_tick: 0.0,
        };
        let (mut count, mut rows_per_bucket) = (0_u64, 1);
        while rows.advance()? {
            let field = |column| match Some(column) == labels {
                true => Ok((0.0, 0.0)),
                false => Ok(rows.number(column)?.map_or((0.0, 0.0), |n| (n, 1.0))),
            };
            let sums = (0..rows.heads.len()).map(field);
            let sums = sums.collect::<Result<Vec<_>, Diagnostic>>()?;
            let last_tick = sums[tick].0;
            series.first_tick = series.first_tick.min(last_tick);
            series.last_tick = series.last_tick.max(last_tick);
            series.last_row.clone_from(&sums);
            if count == MAX_POINTS as u64 * rows_per_bucket {
                series.halve();
                rows_per_bucket *= 2;
            }
            let row = Bucket { last_tick, sums };
            match series.buckets.last_mut() {
                Some(bucket) if count % rows_per_bucket != 0 => bucket.absorb(&row),
                _ => series.buckets.push(row),
            }
            count += 1;
        }
        match count {
            0 => Err(Diagnostic::unreadable(rows.name, "it has no rows")),
            _ => Ok(series),
        }
    }

    fn halve(&mut self) {
        let pairs = self.buckets.as_chunks::<2>().0.iter();
        let merge = |[first, second]: &[Bucket; 2]| {
            let mut merged = first.clone();
            merged.absorb(second);
            merged
        };
        self.buckets = pairs.map(merge).collect();
    }

    pub(super) fn heads(&self) -> impl Iterator<Item = &str> {
        self.heads.iter().map(String::as_str)
    }

    fn sums(&self, head: &str) -> impl Iterator<Item = (&Bucket, (f64, f64))> {
        let column = self.heads().position(|one| one == head);
        (self.buckets.iter()).filter_map(move |bucket| Some((bucket, bucket.sums[column?])))
    }

    /// A column that measures a state, such as the population.
    pub(super) fn levels(&self, head: &str) -> Vec<(f64, f64)> {
        let filled = self.sums(head).filter(|(_, (_, count))| *count > 0.0);
        (filled.map(|(bucket, (sum, count))| (bucket.last_tick, sum / count))).collect()
    }

    /// A column that counts events, as events in every `ticks` ticks.
    pub(super) fn rates(&self, head: &str, ticks: f64) -> Vec<(f64, f64)> {
        // The first row counts all that came before it, so its bucket has no rate.
        let mut start = f64::INFINITY;
        let rate = |(bucket, (sum, _)): (&Bucket, (f64, f64))| {
            let span = bucket.last_tick - std::mem::replace(&mut start, bucket.last_tick);
            (span >= 1.0).then(|| (bucket.last_tick, sum * ticks / span))
        };
        self.sums(head).filter_map(rate).collect()
    }

    pub(super) fn total(&self, head: &str) -> u64 {
        self.sums(head).map(|(_, (sum, _))| sum).sum::<f64>() as u64
    }

    pub(super) fn last(&self, head: &str) -> u64 {
        let column = self.heads().position(|one| one == head);
        column.map_or(0, |column| self.last_row[column].0 as u64)
    }
}
