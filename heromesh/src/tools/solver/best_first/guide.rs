//! Deciding which easier games to survey, and keeping the estimates that come of them.

use foldhash::HashSet;

use super::estimate::{Estimate, Estimator, is_affordable};
use super::graph::Aim;
use super::look::{Loose, Viewer};
use super::survey::Survey;
use crate::tools::solver::needs::Need;
use crate::tools::solver::snapshot::PieceStore;
use crate::tools::solver::task::Task;

/// The surveys and their tables get about one in this many of the bytes allowed.
const MEMORY_SHARE: usize = 3;

/// Surveys the games with one thing, then those with two, and so on.
pub(super) struct Guide<'a> {
    task: &'a Task<'a>,
    needs: &'a HashSet<Need>,
    loose: &'a Loose,
    /// The things of the real start, and the place of its player.
    things: Vec<u64>,
    place: usize,
    aim: Option<Aim>,
    pub estimator: Estimator,
    pub survey: Option<Survey<'a>>,
}

impl<'a> Guide<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        store: &PieceStore<'_>,
        needs: &'a HashSet<Need>,
        loose: &'a Loose,
    ) -> Self {
        let mut viewer = Viewer::new(store, loose);
        let (things, place) = (viewer.things(&[]), viewer.split(&[], &mut Vec::new()).place);
        let estimator = Estimator::default();
        let mut guide =
            Self { task, needs, loose, things, place, aim: None, estimator, survey: None };
        guide.start_survey();
        guide
    }

    fn start_survey(&mut self) {
        let (size, count) = (self.estimator.0.len() + 1, self.things.len());
        self.survey = (size < count && is_affordable(count, size))
            .then(|| Survey::new(self.task, self.needs.clone(), self.loose.clone(), size));
    }

    pub(super) fn bytes(&self) -> usize {
        self.estimator.bytes() + self.survey.as_ref().map_or(0, Survey::bytes)
    }

    /// Takes in the survey if it is complete, and tells whether the estimates have changed. The surveys
    /// end with one that is too large, or that doubts the real start and so misjudges the game.
    pub(super) fn update(&mut self) -> bool {
        if self.bytes() > self.task.max_memory / MEMORY_SHARE {
            self.survey = None;
        }
        let Some(survey) = self.survey.take_if(|survey| survey.is_complete()) else { return false };
        let graph = survey.into_graph();
        self.aim = self.aim.or_else(|| graph.aim());
        let Some(aim) = self.aim else { return false };
        self.estimator.0.push(graph.distances(aim));
        if self.estimator.estimate(&self.things, self.place) == Estimate::Doubtful {
            self.estimator.0.pop();
            return false;
        }
        self.start_survey();
        true
    }
}
