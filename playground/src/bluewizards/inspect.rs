//! The inspector's cards.

use bluewizards::{Machine, Timeline, Wizard, render};

use super::view::{KingdomFocus, tone};
use crate::frame::Section;

const SHOWN_STACK: usize = 64;

pub(super) fn sections(timeline: &Timeline, focus: &KingdomFocus) -> Vec<Section> {
    let machine = timeline.machine();
    let chosen = focus.chosen(timeline).map(|chosen| wizard(machine, chosen));
    let square = focus.square.map(|[row, column]| {
        let position = [focus.shown_layer(timeline), row, column];
        Section::new(format!("Cell {}", render::coordinate(position)))
            .row("code", machine.cell(position))
            .row("address", machine.program().address(position))
            .row("ground", render::tile_name(machine.tile([row, column])))
    });
    let kingdom = Section::new("Kingdom")
        .row("living", machine.living().len())
        .row("owls", machine.owls().len())
        .row("time", if machine.is_night() { "night" } else { "day" })
        .row("last omen", machine.last_event().map_or("none".to_owned(), render::event));
    chosen.into_iter().chain(square).chain([kingdom]).collect()
}

fn wizard(machine: &Machine, wizard: &Wizard) -> Section {
    let place = render::coordinate(wizard.position());
    Section::new(format!("Wizard {}", wizard.id()))
        .with_tone(tone(wizard.id()))
        .row("at", format!("{place}, facing {}", render::direction(wizard.direction())))
        .row("cell", machine.cell(wizard.position()))
        .row("stack", render::stack(wizard.stack(), SHOWN_STACK))
        .rows(wizard.awaiting().map(|event| ("awaits", render::event(event))))
        .rows(render::holdings(wizard))
}
