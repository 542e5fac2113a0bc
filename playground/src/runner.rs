//! Running any language up to a breakpoint.

use common::Location;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::frame::Frame;
use crate::language::Language;
use crate::problem::problems;

#[derive(Debug, Deserialize, Tsify)]
pub(crate) struct Breakpoint {
    file: String,
    line: usize,
}

impl Breakpoint {
    fn is_at(&self, location: &Location) -> bool {
        self.file == location.source().name() && self.line == location.line()
    }
}

/// Why a run of some steps stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Tsify)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Stop {
    Budget,
    Breakpoint,
    /// There is no further step to take.
    End,
}

/// Takes at least one step if it can, so that a run can leave the breakpoint that it stands on.
pub(crate) fn advance(run: &mut impl Language, steps: u64, breakpoints: &[Breakpoint]) -> Stop {
    let end = run.position().saturating_add(steps);
    while run.position() < end {
        let goal = if breakpoints.is_empty() { end } else { run.position() + 1 };
        run.seek(goal);
        if run.position() < goal || run.outcome().is_some() {
            return Stop::End;
        }
        let is_marked = |location| breakpoints.iter().any(|point| point.is_at(&location));
        if !breakpoints.is_empty() && run.upcoming().any(is_marked) {
            return Stop::Breakpoint;
        }
    }
    Stop::Budget
}

pub(crate) fn frame<L: Language>(run: &mut L, focus: &L::Focus) -> Frame<L::View> {
    Frame {
        position: run.position(),
        outcome: run.outcome(),
        marks: run.marks(focus),
        inspector: run.inspect(focus),
        problems: problems(&run.problems()),
        view: run.view(focus),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bluewizards::Kingdom;
    use crate::project::{Content, Project, ProjectFile};

    fn kingdom(text: &str) -> Kingdom {
        let file = ProjectFile { name: "a.bw".into(), content: Content::Text(text.into()) };
        let project = Project { files: vec![file], seed: "0".into(), options: Default::default() };
        Kingdom::load(&project, None).unwrap()
    }

    #[test]
    fn a_run_stops_before_a_marked_line_and_can_leave_it() {
        let mut run = kingdom("1 2\n3\n4 5");
        let breakpoints = [Breakpoint { file: "a.bw".into(), line: 2 }];
        assert_eq!(advance(&mut run, 100, &breakpoints), Stop::Breakpoint);
        assert_eq!(run.position(), 2);
        assert_eq!(advance(&mut run, 2, &breakpoints), Stop::Budget);
        assert_eq!(advance(&mut run, 100, &breakpoints), Stop::End);
    }

    #[test]
    fn a_breakpoint_belongs_to_its_file() {
        let breakpoints = [Breakpoint { file: "b.bw".into(), line: 2 }];
        assert_eq!(advance(&mut kingdom("1\n2"), 100, &breakpoints), Stop::End);
    }
}
