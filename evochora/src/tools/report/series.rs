//! A run's time series, whose rows may come in any order.

use std::collections::BTreeMap;
use std::io::Read;

use common::Diagnostic;

use crate::instructions::Family;
use crate::tools::readback::{Kind, Rows, repeated};
use crate::{Dialect, MoleculeType};

/// The most points that a plot shows. Longer series are averaged down to it.
const MAX_POINTS: usize = 600;
/// The ticks for which rates are shown.
pub(super) const RATE_TICKS: f64 = 1000.0;

/// The columns that are plotted as they are, with a title and a caption.
pub(super) const LEVELS: [(&str, &str, &str); 8] = [
    ("population", "Population", "Organisms alive"),
    ("diversity", "Diversity", "Shannon index of the living genomes, in nats"),
    ("genomes", "Genomes", "Distinct genomes among the living"),
    ("top_share", "Dominance", "Share of the living that have the commonest genome"),
    ("mean_generation", "Generation", "Mean number of ancestors"),
    ("mean_cells", "Size", "Mean cells at birth"),
    ("mean_energy", "Energy", "Mean of the living"),
    ("mean_entropy", "Entropy", "Mean of the living"),
];

/// How a column is read.
#[derive(Clone, Copy)]
enum Column {
    /// A whole number that every row has.
    Required,
    Optional(Kind),
}

impl Column {
    /// The columns that no report uses are left unread, so that users can add their own.
    fn named(head: &str) -> Option<Self> {
        let family = |name| name == "none" || Family::ALL.iter().any(|one| one.name() == name);
        let is_count = ["deaths_", "failures_"].iter().any(|start| head.starts_with(start))
            || head.strip_prefix("use_").is_some_and(family)
            || head
                .strip_prefix("cells_")
                .is_some_and(|name| MoleculeType::named(name, Dialect::Two).is_some());
        match head {
            "tick" | "population" | "births" | "deaths" | "steps" => Some(Self::Required),
            "genomes" | "max_generation" | "conflicts" => Some(Self::Optional(Kind::Whole)),
            "mean_age" | "max_age" => Some(Self::Optional(Kind::Fraction)),
            _ if is_count || LEVELS.iter().any(|&(level, ..)| level == head) => {
                Some(Self::Optional(Kind::Fraction))
            }
            _ => None,
        }
    }
}

/// The rows of a stretch of ticks, summed.
#[derive(Clone)]
struct Bucket {
    last_tick: f64,
    /// For each column, the sum of the fields that have a value, and how many those are.
    sums: Vec<(f64, f64)>,
}

/// Adds a row or a bucket to the bucket for its stretch of `width` ticks. Each stretch ends on a
/// multiple of the width, so doubling the width merges whole buckets.
fn add(buckets: &mut BTreeMap<u64, Bucket>, width: u64, more: Bucket) {
    let index = (more.last_tick as u64).div_ceil(width);
    let Some(bucket) = buckets.get_mut(&index) else {
        buckets.insert(index, more);
        return;
    };
    bucket.last_tick = bucket.last_tick.max(more.last_tick);
    for (sum, more) in bucket.sums.iter_mut().zip(more.sums) {
        *sum = (sum.0 + more.0, sum.1 + more.1);
    }
}

/// The most ticks that a row can cover. Whoever is alive at its end and was not born in it had a turn
/// in each of them, which was a step or a conflict.
fn longest_span([population, births, steps, conflicts]: [Option<f64>; 4]) -> Option<u64> {
    let survivors = population? - births?;
    (survivors >= 1.0).then_some(((steps? + conflicts?) / survivors) as u64)
}

pub(super) struct Series {
    heads: Vec<String>,
    buckets: BTreeMap<u64, Bucket>,
    last_row: Vec<Option<f64>>,
    /// Whether some row counts too few turns for the ticks since the row before it.
    has_gap: bool,
    /// The first tick and the last.
    pub(super) ticks: (f64, f64),
    pub(super) notice: Option<String>,
}

impl Series {
    pub(super) fn read(name: String, input: impl Read) -> Result<Self, Diagnostic> {
        let mut rows = Rows::new(name, input, "tick")?;
        let tick_column = rows.column("tick")?;
        rows.column("population")?;
        let (mut heads, mut columns) = (Vec::new(), Vec::new());
        for head in rows.plain_heads() {
            if let Some(column) = Column::named(&head) {
                columns.push((rows.column(&head)?, column));
                heads.push(head);
            }
        }
        let turn_columns = ["population", "births", "steps", "conflicts"]
            .map(|wanted| heads.iter().position(|head| head == wanted));
        let (mut buckets, mut width) = (BTreeMap::new(), 1);
        let (mut ticks, mut last) = (Vec::new(), (-1.0, Vec::new()));
        while rows.advance()? {
            let tick = rows.required(tick_column)?;
            let field = |&(place, column): &(usize, Column)| match column {
                Column::Required => rows.required(place).map(Some),
                Column::Optional(kind) => rows.number(place, kind),
            };
            let row = columns.iter().map(field).collect::<Result<Vec<_>, _>>()?;
            let sums = row.iter().map(|field| field.map_or((0.0, 0.0), |number| (number, 1.0)));
            add(&mut buckets, width, Bucket { last_tick: tick, sums: sums.collect() });
            while buckets.len() > MAX_POINTS {
                width *= 2;
                for bucket in std::mem::take(&mut buckets).into_values() {
                    add(&mut buckets, width, bucket);
                }
            }
            let counts = turn_columns.map(|column| row[column?]);
            ticks.push((tick as u64, longest_span(counts).unwrap_or(u64::MAX)));
            if tick > last.0 {
                last = (tick, row);
            }
        }
        ticks.sort_unstable();
        if let Some(pair) = ticks.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(repeated(rows.name(), "tick", pair[0].0));
        }
        let (first, _) =
            ticks.first().ok_or_else(|| Diagnostic::unreadable(rows.name(), "it has no rows"))?;
        let notice = rows.notice();
        let has_gap =
            notice.is_none() && ticks.windows(2).any(|pair| pair[1].0 - pair[0].0 > pair[1].1);
        let ticks = (*first as f64, last.0);
        Ok(Self { heads, buckets, last_row: last.1, has_gap, ticks, notice })
    }

    pub(super) fn heads(&self) -> impl Iterator<Item = &str> {
        self.heads.iter().map(String::as_str)
    }

    pub(super) fn has(&self, head: &str) -> bool {
        self.place(head).is_some()
    }

    fn place(&self, head: &str) -> Option<usize> {
        self.heads().position(|one| one == head)
    }

    fn sums(&self, head: &str) -> impl Iterator<Item = (&Bucket, (f64, f64))> {
        let column = self.place(head);
        (self.buckets.values()).filter_map(move |bucket| Some((bucket, bucket.sums[column?])))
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

    /// The sum of a column, if there is one.
    pub(super) fn total(&self, head: &str) -> Option<u64> {
        self.place(head).map(|_| self.sums(head).map(|(_, (sum, _))| sum).sum::<f64>() as u64)
    }

    /// The value of a column at the last tick, if it has one.
    pub(super) fn last(&self, head: &str) -> Option<u64> {
        self.last_row[self.place(head)?].map(|number| number as u64)
    }

    /// Whether the events fail to add up to the living and the ticks, as when rows were taken out.
    pub(super) fn lacks_rows(&self) -> bool {
        let counts = self.total("births").zip(self.total("deaths"));
        self.has_gap
            || counts.is_some_and(|(births, deaths)| {
                births.checked_sub(deaths) != self.last("population")
            })
    }
}
