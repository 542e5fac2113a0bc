//! Laying a diagnostic out for a terminal.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::Location;
use crate::text::{is_terminal_command, printable};

/// The most characters kept of the text before a span, and after it. The renderer trims further.
const MAX_CONTEXT_CHARS: usize = 2000;
const MAX_MARKED_CHARS: usize = 80;
const MAX_MESSAGE_CHARS: usize = 600;
/// A long chain of notes keeps this many at each end.
const NOTES_AT_EACH_END: usize = 5;

impl Diagnostic {
    pub(crate) fn render(&self, colour: bool) -> String {
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = match &self.0.heading {
            Some(heading) => level.no_name().primary_title(one_line(heading)),
            None => level.primary_title(one_line(self.message())),
        };
        let mut groups = Vec::new();
        let mut group = Group::with_title(title);
        if let Some(location) = self.location() {
            group = with_excerpt(group, location, self.0.heading.is_none());
        }
        for hint in self.hints() {
            group = group.element(Level::HELP.message(one_line(hint)));
        }

        let skipped = NOTES_AT_EACH_END..self.notes().len().saturating_sub(NOTES_AT_EACH_END);
        for (index, note) in self.notes().iter().enumerate() {
            if skipped.len() > 1 && skipped.contains(&index) {
                if index == skipped.start {
                    group =
                        group.element(Level::NOTE.message(format!("and {} more", skipped.len())));
                }
            } else if let Some(location) = note.location() {
                let title = Level::NOTE.secondary_title(one_line(note.message()));
                let next = with_excerpt(Group::with_title(title), location, true);
                groups.push(std::mem::replace(&mut group, next));
            } else {
                group = group.element(Level::NOTE.message(one_line(note.message())));
            }
        }
        groups.push(group);

        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&groups)
    }
}

fn with_excerpt<'a>(group: Group<'a>, location: &Location, name_place: bool) -> Group<'a> {
    let (before, inside, after) = location.split_line();
    let cut = before.char_indices().nth_back(MAX_CONTEXT_CHARS).map(|(at, _)| at);
    let mut line = defused(&before[cut.unwrap_or(0)..]);
    let start = line.len();
    line += &defused(&shortened(inside, MAX_MARKED_CHARS));
    let marked = AnnotationKind::Primary.span(start..line.len());
    line += &defused(&shortened(after, MAX_CONTEXT_CHARS));
    let snippet = Snippet::source(line).line_start(location.line()).annotation(marked);
    match (name_place, cut) {
        (false, _) => group.element(snippet),
        (true, None) => group.element(snippet.path(one_line(location.source().name()))),
        // The renderer would count the column from the cut.
        (true, Some(_)) => {
            group.element(snippet).element(Level::NOTE.message(one_line(&format!("at {location}"))))
        }
    }
}

fn one_line(text: &str) -> String {
    printable(&shortened(text, MAX_MESSAGE_CHARS)).into_owned()
}

fn shortened(text: &str, max_chars: usize) -> String {
    match text.char_indices().nth(max_chars) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    }
}

/// The renderer draws ASCII controls as symbols by itself; the others are replaced here.
fn defused(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii() && is_terminal_command(c), "\u{fffd}")
}
