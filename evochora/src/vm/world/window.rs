//! Leaving footprints in a window, and telling from them whether any organism met another.

use super::World;
use super::footprints::{Burst, Change, Footprints, Survey};
use super::labels::is_label;
use crate::vm::space::grid::{NOBODY, Tag};

/// Every key that was sought is compared with every label that was changed. More pairs than this
/// count as an encounter, since they would cost more than taking turns does.
const MAX_COMPARISONS: usize = 1 << 21;

impl World {
    pub(crate) fn open_window(&mut self) {
        (self.is_apart, self.footprints.count) = (true, 0);
        self.footprints.make_room();
    }

    /// To be called for every cell that an organism reads, and for one that stops the sun.
    #[inline(always)]
    pub(crate) fn note_reads<const N: usize>(&mut self, cells: [u32; N]) {
        let Footprints { reads, count, .. } = &mut self.footprints;
        if *count < reads.len() {
            // What does not fit is lost, but then the burst is seen to have used up its room.
            if let Some(room) = reads[*count..].first_chunk_mut() {
                *room = cells;
            }
            *count += N;
        }
    }

    /// To be called before a cell of the world is changed. The sun's `author` is [`NOBODY`].
    #[inline(always)]
    pub(crate) fn note_change(&mut self, cell: u32, author: Tag) {
        if self.is_apart {
            self.footprints.changes.push(Change { cell, author, old: self.grid.content(cell) });
        }
    }

    /// To be called when a turn depends on more than the cells that it names.
    pub(crate) fn note_survey(&mut self, survey: Survey, surveyor: Tag) {
        if self.is_apart && self.footprints.surveys.last() != Some(&(survey, surveyor)) {
            self.footprints.surveys.push((survey, surveyor));
        }
    }

    /// Ends a burst, and tells whether it kept clear of what the earlier ones changed.
    /// The cells that it has changed are flagged from now on.
    #[inline]
    pub(crate) fn end_burst(&mut self) -> bool {
        let Self { footprints: Footprints { reads, count, changes, bursts, .. }, grid, .. } = self;
        let start = bursts.last().copied().unwrap_or_default();
        bursts.push(Burst { reads: *count, changes: changes.len() });
        let changed = changes[start.changes..].iter().map(|change| change.cell);
        let touched = || reads[start.reads..*count].iter().copied().chain(changed.clone());
        let is_clear = *count < reads.len() && (start.changes == 0 || !grid.any_flagged(touched()));
        changed.for_each(|cell| _ = grid.flag(cell));
        self.footprints.make_room();
        is_clear
    }

    /// Whether every burst also kept clear of what the later ones changed, and of every survey.
    pub(crate) fn bursts_kept_apart(&mut self) -> bool {
        let Self { footprints: Footprints { reads, changes, bursts, .. }, grid, .. } = self;
        let mut start = Burst::default();
        for &end in bursts.iter().take_while(|end| end.changes < changes.len()) {
            // With its own cells unflagged, those that are left were changed after it.
            changes[start.changes..end.changes].iter().for_each(|change| grid.unflag(change.cell));
            if grid.any_flagged(reads[start.reads..end.reads].iter().copied()) {
                return false;
            }
            start = end;
        }
        self.footprints.surveys.is_empty() || self.surveys_hold()
    }

    /// Whether no organism's change can have altered what another's survey found.
    fn surveys_hold(&self) -> bool {
        let Footprints { changes, surveys, .. } = &self.footprints;
        let (mut robbed, mut labels) = (Vec::new(), Vec::new());
        for &Change { cell, author, old } in changes {
            robbed.extend(Some(old.owner()).filter(|owner| ![NOBODY, author].contains(owner)));
            // What a change put in its cell is either still there, or a later one's `old`.
            let touched = [old, self.grid.content(cell)].into_iter().filter(|&it| is_label(it));
            labels.extend(touched.map(|label| (label.molecule().bits(), author)));
        }
        robbed.sort_unstable();
        labels.sort_unstable();
        labels.dedup();
        surveys.len().saturating_mul(labels.len()) <= MAX_COMPARISONS
            && !surveys.iter().any(|&(survey, surveyor)| match survey {
                Survey::Labels(key) => (labels.iter())
                    .any(|&(value, author)| author != surveyor && self.labels.matches(key, value)),
                Survey::Body => robbed.binary_search(&surveyor).is_ok(),
            })
    }

    /// Puts back all that the bursts have changed, and gives those cells.
    pub(crate) fn undo_changes(&mut self) -> Vec<u32> {
        let changes = self.footprints.changes.clone();
        changes.iter().rev().for_each(|change| self.put(change.cell, change.old));
        changes.iter().map(|change| change.cell).collect()
    }

    /// Forgets the footprints, whether the window stands or has been undone.
    pub(crate) fn close_window(&mut self) {
        let Footprints { count, changes, surveys, bursts, .. } = &mut self.footprints;
        changes.drain(..).for_each(|change| self.grid.unflag(change.cell));
        surveys.clear();
        bursts.clear();
        (self.is_apart, *count) = (false, usize::MAX);
    }
}
