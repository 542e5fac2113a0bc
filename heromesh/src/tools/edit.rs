//! Adding levels to a set in memory.

use std::collections::{HashMap, HashSet, VecDeque};

use common::Diagnostic;

use crate::formats::Solution;
use crate::{Level, PuzzleSet, Verdict};

/// The search for an equal level is cut short, since a large collection may have one title throughout.
const MAX_NAMESAKES_COMPARED: usize = 16;

/// What became of a level that was offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filed {
    Added,
    /// It was added, though another level has its title.
    AddedNamesake,
    Replaced,
    /// The set has it already.
    Unchanged,
}

fn is_same(one: &Level, other: &Level) -> bool {
    let outline = |level: &Level| (level.width, level.height, level.code);
    outline(one) == outline(other)
        && (&one.title, &one.strings, &one.placements)
            == (&other.title, &other.strings, &other.placements)
}

impl PuzzleSet {
    /// Puts a level in place of another. The recorded solution goes on counting only if it still wins.
    pub(crate) fn replace_level(
        &mut self,
        number: usize,
        mut level: Level,
    ) -> Result<Filed, Diagnostic> {
        let id = self.level_id(number)?;
        if self.level(number).is_ok_and(|old| is_same(&old, &level)) {
            return Ok(Filed::Unchanged);
        }
        let old_version = self.levels.heading(id).map_or(0, |(version, _)| version);
        level.version = match Solution::find(&self.solutions, id) {
            Ok(Some(solution))
                if matches!(Verdict::of(&level, &solution.moves), Verdict::Ok(_)) =>
            {
                solution.version
            }
            Ok(Some(solution)) if solution.version == old_version.wrapping_add(1) => {
                old_version.wrapping_add(2)
            }
            _ => old_version.wrapping_add(1),
        };
        self.levels.put(id, &level);
        Ok(Filed::Replaced)
    }

    /// Adds levels at the end, and gives the number of each. With `replaces`, each takes the place of
    /// the next level that has its title, if there is one.
    pub(crate) fn file_levels(
        &mut self,
        levels: &[Level],
        replaces: bool,
    ) -> Result<Vec<(usize, Filed)>, Diagnostic> {
        let mut by_title = self.numbers_by_title();
        let mut spare_ids = self.spare_ids().into_iter();
        let mut filed = Vec::new();
        for level in levels {
            let namesakes = by_title.entry(level.title.to_vec()).or_default();
            let fits = |&number: &usize| {
                replaces || self.level(number).is_ok_and(|old| is_same(&old, level))
            };
            let found = namesakes.iter().take(MAX_NAMESAKES_COMPARED).position(fits);
            if let Some(number) = found.and_then(|index| namesakes.remove(index)) {
                filed.push((number, self.replace_level(number, level.clone())?));
                continue;
            }
            let id = spare_ids.next().filter(|_| self.level_count() < usize::from(u16::MAX));
            let id =
                id.ok_or_else(|| Diagnostic::error("a set cannot have more than 65,535 levels"))?;
            self.levels.put(id, level);
            self.levels.ids.push(id);
            let is_namesake = !namesakes.is_empty() && !level.title.is_empty();
            filed.push((
                self.level_count(),
                if is_namesake { Filed::AddedNamesake } else { Filed::Added },
            ));
        }
        Ok(filed)
    }

    fn numbers_by_title(&self) -> HashMap<Vec<u8>, VecDeque<usize>> {
        let mut numbers: HashMap<_, VecDeque<_>> = HashMap::new();
        for (number, &id) in (1..).zip(&self.levels.ids) {
            if let Some((_, title)) = self.levels.heading(id) {
                numbers.entry(title.to_vec()).or_default().push_back(number);
            }
        }
        numbers
    }

    /// The ids that no level or solution has, not even one that has dropped out of the order.
    fn spare_ids(&self) -> Vec<u16> {
        let listed: HashSet<&u16> = self.levels.ids.iter().collect();
        let is_spare = |id: &u16| {
            !listed.contains(id)
                && !self.levels.has_lump(*id)
                && !Solution::has_lump(&self.solutions, *id)
        };
        (0..u16::MAX).filter(is_spare).collect()
    }
}
