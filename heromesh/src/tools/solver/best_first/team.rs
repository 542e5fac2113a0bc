//! Three kinds of work that go on side by side, in rounds.
//!
//! The scout searches with guesses, which is many times faster, and finds most solutions. The prover
//! plays every turn, so it finds what the scout misses and alone may say that there is no solution. The
//! survey makes the estimates that steer both. Each does a set amount in a round and sees the others'
//! results only between rounds, so the number of threads cannot show.

use super::frontier::{Frontier, Queue};
use super::guess::Guesses;
use super::guide::Guide;
use super::look::Loose;
use super::search::{Outcome, Search};
use super::survey::Survey;
use super::walk::{Route, Walker};
use crate::tools::solver::finding::Finding;
use crate::tools::solver::needs::Need;
use crate::tools::solver::snapshot::PieceStore;
use crate::tools::solver::task::{Task, share_out};

/// The scout's turns in a round, which grow from the fewest to the most. The others share as many.
const FEWEST_TURNS: u64 = 1 << 8;
const MOST_TURNS: u64 = 1 << 14;
/// A round with fewer turns is not worth starting a thread for.
const TURNS_FOR_THREADS: u64 = 1 << 10;

/// The scout trusts the estimates, and the prover is there for the games that they misjudge.
const SCOUT_QUEUES: &[Queue] = {
    use Queue::{Doubtful, Nearest, Newest, Repeats};
    &[
        Nearest, Newest, Nearest, Newest, Nearest, Newest, Repeats, Nearest, Newest, Nearest,
        Newest, Nearest, Newest, Repeats, Doubtful,
    ]
};
const PROVER_QUEUES: &[Queue] =
    &[Queue::Newest, Queue::Nearest, Queue::Newest, Queue::Repeats, Queue::Doubtful];

/// Why a team stops.
pub(super) enum End {
    Won(Route),
    Finding(Finding),
    /// The states need to keep these as well, or these classes are loose, so all starts again.
    Learnt(Vec<Need>, Loose),
}

enum Job<'a, 'b> {
    Search(&'a mut Search<'b>),
    Survey(&'a mut Survey<'b>),
}

pub(super) struct Team<'a> {
    task: &'a Task<'a>,
    store: &'a PieceStore<'a>,
    loose: &'a Loose,
    guide: Guide<'a>,
    scout: Option<Search<'a>>,
    prover: Search<'a>,
    turns: u64,
}

impl<'a> Team<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        store: &'a PieceStore<'a>,
        loose: &'a Loose,
        guide: Guide<'a>,
    ) -> Self {
        let walker = Walker::new(task, store, loose, Guesses::new(store, &task.inputs));
        let scout = Search::new(walker, Frontier::new(SCOUT_QUEUES, task.max_memory));
        let prover = Self::prover(task, store, loose);
        Self { task, store, loose, guide, scout: Some(scout), prover, turns: FEWEST_TURNS }
    }

    fn prover(task: &'a Task<'a>, store: &'a PieceStore<'a>, loose: &Loose) -> Search<'a> {
        let walker = Walker::new(task, store, loose, None);
        Search::new(walker, Frontier::new(PROVER_QUEUES, task.max_memory))
    }

    fn searches(&self) -> impl Iterator<Item = &Search<'a>> {
        self.scout.iter().chain([&self.prover])
    }

    pub(super) fn bytes(&self) -> usize {
        self.guide.bytes() + self.searches().map(Search::bytes).sum::<usize>()
    }

    /// Plays a round, and adds the states that it walks through to a count.
    pub(super) fn play_round(&mut self, states: &mut u64) -> Result<(), End> {
        let outcomes = match self.work(states) {
            Err(Finding::OutOfMemory) if self.scout.is_some() || self.guide.survey.is_some() => {
                // The prover may have been cut off in a walk. It starts again, with all the memory.
                (self.scout, self.guide.survey) = (None, None);
                self.prover = Self::prover(self.task, self.store, self.loose);
                return Ok(());
            }
            outcomes => outcomes.map_err(End::Finding)?,
        };
        let needs: Vec<_> = self.searches().flat_map(|it| it.walker.explorer.needs()).collect();
        let loose: Loose =
            self.searches().flat_map(|it| &it.walker.viewer.seen_loose).copied().collect();
        if !needs.is_empty() {
            return Err(End::Learnt(needs, loose));
        }
        self.judge(outcomes)?;
        if loose != *self.loose {
            return Err(End::Learnt(needs, loose));
        }
        if self.guide.update() {
            let searches = self.scout.iter_mut().chain([&mut self.prover]);
            let (task, estimator) = (self.task, &self.guide.estimator);
            share_out(&mut vec![(); threads(task, self.turns)], searches, |(), search| {
                search.reorder(task, estimator)
            })
            .map_err(End::Finding)?;
        }
        self.turns = (self.turns + self.turns / 4).min(MOST_TURNS);
        Ok(())
    }

    /// Gives the outcome of each search, the prover's last.
    fn work(&mut self, states: &mut u64) -> Result<Vec<Outcome>, Finding> {
        let (turns, bytes) = (self.turns, self.bytes());
        // The survey takes most of the prover's share, since better estimates speed both searches.
        let survey_turns = if self.guide.survey.is_some() { turns / 8 * 7 } else { 0 };
        let prover_turns = if self.scout.is_some() { turns - survey_turns } else { turns };
        let scout = self.scout.iter_mut().map(|scout| (Job::Search(scout), turns));
        let survey = self.guide.survey.iter_mut().map(|survey| (Job::Survey(survey), survey_turns));
        let jobs = scout.chain(survey).chain([(Job::Search(&mut self.prover), prover_turns)]);
        let estimator = &self.guide.estimator;
        let done =
            share_out(&mut vec![(); threads(self.task, turns)], jobs, |(), job| match job {
                (Job::Search(search), turns) => {
                    let before = search.walker.states;
                    let outcome =
                        search.advance(turns, estimator, bytes.saturating_sub(search.bytes()))?;
                    Ok((search.walker.states - before, Some(outcome)))
                }
                (Job::Survey(survey), turns) => {
                    Ok((survey.advance(turns, estimator, bytes - survey.bytes())?, None))
                }
            })?;
        *states += done.iter().map(|(states, _)| states).sum::<u64>();
        Ok(done.into_iter().filter_map(|(_, outcome)| outcome).collect())
    }

    fn judge(&mut self, mut outcomes: Vec<Outcome>) -> Result<(), End> {
        match outcomes.pop() {
            Some(Outcome::Won(route)) => return Err(End::Won(route)),
            Some(Outcome::Exhausted) if self.prover.has_unknowns => {
                return Err(End::Finding(Finding::Inconclusive));
            }
            Some(Outcome::Exhausted) => return Err(End::Finding(Finding::Unsolvable)),
            Some(Outcome::Unfinished) | None => {}
        }
        match outcomes.pop() {
            Some(Outcome::Won(route)) if self.task.is_won_by(&self.task.moves(&route)) => {
                return Err(End::Won(route));
            }
            // The scout has guessed wrongly, or there is no solution to be found.
            Some(Outcome::Won(_) | Outcome::Exhausted) => self.scout = None,
            Some(Outcome::Unfinished) | None => {}
        }
        Ok(())
    }
}

/// The scout has as much to do as the others together, so a third thread would only wait.
fn threads(task: &Task<'_>, turns: u64) -> usize {
    if turns < TURNS_FOR_THREADS { 1 } else { task.jobs.min(2) }
}
