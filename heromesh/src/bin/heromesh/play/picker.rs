//! The list of levels.

use heromesh::render::Text;
use heromesh::resume::Games;
use heromesh::{Input, PuzzleSet, Verdict, verify};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::Widget;

pub(super) struct Entry {
    pub title: String,
    /// The recorded solution, if it wins.
    pub solution: Option<Vec<Input>>,
    is_begun: bool,
}

impl Entry {
    fn of(set: &PuzzleSet, number: usize, verdict: &Verdict, games: &Games) -> Self {
        let title = match set.level(number) {
            Ok(level) => Text::title(&level).to_string(),
            Err(_) => "(damaged)".to_owned(),
        };
        let is_solved = matches!(verdict, Verdict::Ok(_));
        Self {
            title,
            solution: set.solution(number).ok().flatten().filter(|_| is_solved),
            is_begun: games.is_begun(set, number),
        }
    }
}

pub(super) struct Picker {
    /// There is at least one.
    entries: Vec<Entry>,
    /// The number of the chosen level, from 1.
    pub chosen: usize,
    /// How many levels are above the top of the list, and where that was last drawn.
    skipped: usize,
    drawn: Rect,
}

impl Picker {
    /// Starts at the level that was left last, or else at the first that is not solved.
    pub(super) fn new(set: &PuzzleSet, games: &Games) -> Self {
        let verdicts = verify::levels(set, 1..=set.level_count(), || {});
        let entries: Vec<Entry> = (1..)
            .zip(&verdicts)
            .map(|(number, verdict)| Entry::of(set, number, verdict, games))
            .collect();
        let chosen = entries.iter().position(|entry| entry.solution.is_none()).unwrap_or(0) + 1;
        Self { entries, chosen: games.latest(set).unwrap_or(chosen), skipped: 0, drawn: Rect::ZERO }
    }

    /// Chooses the level that an older list had chosen, and says whether it is still there. If its title
    /// has gone and the list is no shorter, it has been renamed.
    pub(super) fn follow(&mut self, old: &Self) -> bool {
        let numbers =
            (1..=self.count()).filter(|number| self.entries[number - 1].title == old.entry().title);
        let nearest = numbers.min_by_key(|number| number.abs_diff(old.chosen));
        self.chosen = nearest.unwrap_or(old.chosen.min(self.count()));
        nearest.is_some() || self.count() >= old.count()
    }

    pub(super) fn note_begun(&mut self, is_begun: bool) {
        self.entries[self.chosen - 1].is_begun = is_begun;
    }

    pub(super) fn count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn solved(&self) -> usize {
        self.entries.iter().filter(|entry| entry.solution.is_some()).count()
    }

    pub(super) fn entry(&self) -> &Entry {
        &self.entries[self.chosen - 1]
    }

    /// Notes a win of the chosen level, unless a shorter one is known.
    pub(super) fn note_win(&mut self, moves: &[Input]) {
        let known = &mut self.entries[self.chosen - 1].solution;
        if known.as_ref().is_none_or(|known| moves.len() < known.len()) {
            *known = Some(moves.to_vec());
        }
    }

    pub(super) fn move_by(&mut self, levels: isize) {
        self.chosen = self.chosen.saturating_add_signed(levels).clamp(1, self.count());
    }

    pub(super) fn page(&self) -> isize {
        self.drawn.height.max(1) as isize
    }

    pub(super) fn choose_next_unsolved(&mut self) {
        let mut numbers = (self.chosen + 1..=self.count()).chain(1..self.chosen);
        self.chosen = numbers
            .find(|number| self.entries[number - 1].solution.is_none())
            .unwrap_or(self.chosen);
    }

    /// The number of the level at a place on the screen.
    pub(super) fn level_at(&self, place: Position) -> Option<usize> {
        let number = self
            .drawn
            .contains(place)
            .then(|| self.skipped + usize::from(place.y - self.drawn.y) + 1);
        number.filter(|&number| number <= self.count())
    }

    pub(super) fn draw(&mut self, area: Rect, buffer: &mut Buffer) {
        self.drawn = area;
        self.skipped =
            self.skipped.min(self.chosen - 1).max(self.chosen.saturating_sub(area.height.into()));
        let digits = self.count().to_string().len();
        for ((number, entry), row) in (1..).zip(&self.entries).skip(self.skipped).zip(area.rows()) {
            let is_chosen = number == self.chosen;
            let mark = match (&entry.solution, entry.is_begun) {
                (_, true) => " … ".yellow().bold(),
                (Some(_), _) => " ✓ ".green().bold(),
                _ => "   ".into(),
            };
            let label = format!("{number:>digits$}  {}", entry.title);
            Line::from(vec![mark, label.into()]).render(row, buffer);
            if let Some(moves) = &entry.solution {
                Line::from(format!(" {} ", moves.len()).dim()).right_aligned().render(row, buffer);
            }
            if is_chosen {
                buffer.set_style(row, Style::new().reversed());
            }
        }
    }
}
