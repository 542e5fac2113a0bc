//! Adding levels to a set in memory.

use std::collections::{HashMap, HashSet, VecDeque};

use common::Diagnostic;

use crate::formats::Solution;
use crate::formats::code_page::reading;
use crate::input::Input;
use crate::level::Level;
use crate::tools::set::{PuzzleSet, Verdict};

/// The search for an equal level is cut short, since a large collection may have one title throughout.
const MAX_COMPARED: usize = 16;

/// What became of a level that was offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Placed {
    Added,
    /// It was added, though another level has its title.
    AddedWithSameTitle,
    Replaced,
    /// The set has it already.
    Unchanged,
}

pub(crate) fn is_same(one: &Level, other: &Level) -> bool {
    let outline = |level: &Level| (level.width, level.height, level.code);
    let texts = |level: &Level| -> Vec<String> {
        let all = [&*level.title].into_iter().chain(level.strings.iter().map(Vec::as_slice));
        all.map(|text| reading(text, level.program.rules())).collect()
    };
    outline(one) == outline(other)
        && one.placements == other.placements
        && texts(one) == texts(other)
}

pub(super) fn too_many_levels() -> Diagnostic {
    Diagnostic::error("a set cannot have more than 65,535 levels")
}

impl PuzzleSet {
    /// Puts a level in place of another. The recorded solution goes on counting only if it still wins.
    pub(super) fn replace_level(
        &mut self,
        number: usize,
        mut level: Level,
    ) -> Result<Placed, Diagnostic> {
        let id = self.level_id(number)?;
        if self.level(number).is_ok_and(|old| is_same(&old, &level)) {
            return Ok(Placed::Unchanged);
        }
        let old_version = self.levels.heading(id).map_or(0, |(version, _)| version);
        // A solution counts while its version is the level's, so a stale one must not come to match.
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
        Ok(Placed::Replaced)
    }

    /// Adds levels at the end, and gives the number of each. With `replaces`, each takes the place of
    /// the next level that has its title, if there is one.
    pub(super) fn place_levels(
        &mut self,
        levels: &[Level],
        replaces: bool,
    ) -> Result<Vec<(usize, Placed)>, Diagnostic> {
        let mut by_title = self.numbers_by_title();
        let mut spare_ids = self.spare_ids().into_iter();
        let mut placed = Vec::new();
        for level in levels {
            let candidates = by_title.entry(level.title_key()).or_default();
            let fits = |&number: &usize| {
                replaces || self.level(number).is_ok_and(|old| is_same(&old, level))
            };
            let found = candidates.iter().take(MAX_COMPARED).position(fits);
            if let Some(number) = found.and_then(|index| candidates.remove(index)) {
                placed.push((number, self.replace_level(number, level.clone())?));
                continue;
            }
            let id = spare_ids.next().filter(|_| self.level_count() < usize::from(u16::MAX));
            let id = id.ok_or_else(too_many_levels)?;
            self.levels.put(id, level);
            self.levels.ids.push(id);
            let repeats_title = !candidates.is_empty() && !level.title.is_empty();
            placed.push((
                self.level_count(),
                if repeats_title { Placed::AddedWithSameTitle } else { Placed::Added },
            ));
        }
        Ok(placed)
    }

    /// The solution that counts for a level, even if the level's objects can no longer be read.
    pub(super) fn recorded_moves(&self, number: usize) -> Option<Vec<Input>> {
        let id = self.level_id(number).ok()?;
        let (solution, (version, _)) =
            (Solution::find(&self.solutions, id).ok()??, self.levels.heading(id)?);
        Some(solution.moves).filter(|moves| solution.version == version && !moves.is_empty())
    }

    fn numbers_by_title(&self) -> HashMap<String, VecDeque<usize>> {
        let mut numbers: HashMap<_, VecDeque<_>> = HashMap::new();
        for number in 1..=self.level_count() {
            if let Some(title) = self.title(number) {
                numbers.entry(title).or_default().push_back(number);
            }
        }
        numbers
    }

    /// The ids that no level or solution has, not even one that has dropped out of the order.
    pub(super) fn spare_ids(&self) -> Vec<u16> {
        let listed: HashSet<&u16> = self.levels.ids.iter().collect();
        let is_spare = |id: &u16| {
            !listed.contains(id)
                && !self.levels.has_lump(*id)
                && !Solution::has_lump(&self.solutions, *id)
        };
        (0..u16::MAX).filter(is_spare).collect()
    }
}
