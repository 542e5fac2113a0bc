//! The inspector's cards.

use heromesh::{Machine, Object, Timeline, Traced};

use crate::frame::Section;

const MAX_OBJECTS: usize = 8;
const MAX_MESSAGES: usize = 100;

/// The objects of a cell from the top down, or else the player; then the globals and the messages.
pub(super) fn sections(timeline: &Timeline, cell: Option<[u8; 2]>) -> Vec<Section> {
    let game = timeline.machine();
    let is_shown = |it: &Object<'_>| cell.map_or(it.is_player(), |at| at == [it.x(), it.y()]);
    let objects: Vec<_> = game.objects().filter(is_shown).collect();
    let cards = objects.iter().rev().take(MAX_OBJECTS).map(|it| object(game, it));
    let globals = game.globals().into_iter().map(|(name, value)| (format!("@{name}"), value));
    let state = Section::new("Game").row("MoveNumber", game.move_number()).rows(globals);
    let state = state.rows(game.score().map(|score| ("score", score)));
    let messages = game.error().is_none().then(|| messages(timeline));
    cards.chain([state]).chain(messages).collect()
}

/// Standard variables that are 0 are left out.
fn object(game: &Machine, object: &Object<'_>) -> Section {
    let own = game.variables(object).into_iter().map(|(name, value)| (format!("%{name}"), value));
    let standard = game.attributes(object).into_iter().filter(|it| it.1 != Traced::Number(0));
    Section::new(format!("${} at {},{}", object.class(), object.x(), object.y()))
        .rows(own)
        .rows(standard)
}

fn messages(timeline: &Timeline) -> Section {
    let all = timeline.last_messages();
    let rows = (1..).zip(&all).take(MAX_MESSAGES).map(|(number, it): (usize, _)| {
        (number, format!("{}{} {}", "· ".repeat(it.depth().min(8)), it.message(), it.to()))
    });
    let rest = (all.len() > MAX_MESSAGES).then_some(("in all", all.len()));
    Section::new("Last messages").rows(rows).rows(rest)
}
