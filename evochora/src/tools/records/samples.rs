//! The rows of `series.csv`: the census, and then ages, instruction use and the world's composition.

use crate::instructions::Family;
use crate::tools::census::{Counts, columns_since};
use crate::vm::Composition;
use crate::{Machine, MoleculeType, Organism};

/// The cells that counting the world may read for each tick. That costs about what one or two
/// organisms do.
const CELLS_READ_PER_TICK: u32 = 32;

type Columns = Vec<(String, String)>;

/// The head and the field of each column, after a row at `last_tick` that counted `earlier`.
pub(super) fn columns(machine: &Machine, last_tick: u64, earlier: &Counts) -> Columns {
    let mut columns = columns_since(machine, earlier);
    columns.extend(ages(machine));
    columns.extend(instruction_use(machine));
    columns.extend(composition(machine, last_tick));
    columns
}

fn ages(machine: &Machine) -> [(String, String); 2] {
    let ages = || machine.organisms().map(|one| machine.tick().saturating_sub(one.born()));
    let mean = ages().map(u128::from).sum::<u128>() as f64 / machine.population() as f64;
    let fields = ages().max().map(|oldest| (format!("{mean:.2}"), oldest.to_string()));
    let (mean, oldest) = fields.unwrap_or_default();
    [("mean_age".into(), mean), ("max_age".into(), oldest)]
}

/// Counting what is executed would slow every turn, so this samples what the living are about to do.
fn instruction_use(machine: &Machine) -> Columns {
    let (mut counts, mut others) = ([0_u64; Family::ALL.len()], 0_u64);
    for next in machine.organisms().map(Organism::next_instruction) {
        *next.map_or(&mut others, |one| &mut counts[one.family() as usize]) += 1;
    }
    let families = Family::ALL.map(|family| (family.name(), counts[family as usize]));
    let all = families.into_iter().chain([("none".to_owned(), others)]);
    all.map(|(name, count)| (format!("use_{name}"), count.to_string())).collect()
}

/// Empty in most rows of a large world. The rule depends on the ticks alone, so that a resumed run
/// counts in the same rows.
fn composition(machine: &Machine, last_tick: u64) -> Columns {
    let interval = u64::from(machine.shape().cell_count().div_ceil(CELLS_READ_PER_TICK));
    let period = |tick: u64| (tick / interval, tick.checked_ilog2());
    let is_due = last_tick == machine.tick() || period(last_tick) != period(machine.tick());
    let counts = is_due.then(|| Composition::of(machine));
    let field = |count: Option<u64>| count.map(|count| count.to_string()).unwrap_or_default();
    let by_type = MoleculeType::all(machine.dialect()).iter().map(|&kind| {
        let head = format!("cells_{}", kind.name().to_lowercase());
        (head, field(counts.as_ref().map(|counts| counts.count(kind))))
    });
    let owned = ("cells_owned".to_owned(), field(counts.as_ref().map(|counts| counts.owned)));
    by_type.chain([owned]).collect()
}
