//! The search for any solution. [`team`] has its outline.

mod estimate;
mod expanded;
mod frontier;
mod graph;
mod guess;
mod guide;
mod look;
mod memory;
mod novelty;
mod regions;
mod search;
mod shorten;
mod survey;
mod team;
mod walk;

use foldhash::HashSet;

use self::guide::Guide;
use self::look::Loose;
pub(super) use self::memory::usable_memory;
use self::shorten::shorten;
use self::team::{End, Team};
use super::finding::{Finding, Progress};
use super::snapshot::PieceStore;
use super::task::{Observer, Task};

pub(super) fn solve(task: &Task<'_>, watch: Observer<'_>) -> Finding {
    let (mut needs, mut loose, mut progress) =
        (HashSet::default(), Loose::new(), Progress::default());
    loop {
        let store = PieceStore::new(task.game, &task.code, &mut needs);
        let team = Team::new(task, &store, &loose, Guide::new(task, &store, &needs, &loose));
        match run(team, &mut progress, watch) {
            End::Won(route) => {
                return Finding::Solved(task.moves(&shorten(task, &store, route, progress, watch)));
            }
            End::Finding(finding) => return finding,
            End::Learnt(more_needs, all_loose) => {
                needs.extend(more_needs);
                loose = all_loose;
            }
        }
    }
}

/// The team's memory is free again when this returns.
fn run(mut team: Team<'_>, progress: &mut Progress, watch: Observer<'_>) -> End {
    loop {
        let played = team.play_round(&mut progress.states);
        progress.bytes = team.bytes();
        match (played, watch(*progress).is_break()) {
            (Ok(()), false) => {}
            (Ok(()) | Err(End::Learnt(..)), true) => return End::Finding(Finding::OutOfTime),
            (Err(end), _) => return end,
        }
    }
}
