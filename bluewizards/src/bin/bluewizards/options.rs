//! The arguments that several verbs share.

use std::path::PathBuf;

use bluewizards::{Diagnostics, Event, FileLoader, IMMORTAL, Program, Settings, Source, compile};

#[derive(Debug, clap::Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Input {
    /// The program, by custom a .bw file
    file: Option<PathBuf>,
    /// The program's text, in place of a file
    #[arg(short = 'e', value_name = "CODE", allow_hyphen_values = true)]
    code: Option<String>,
}

impl Input {
    pub(crate) fn compile(&self) -> Result<Program, Diagnostics> {
        compile(&match &self.file {
            Some(path) => Source::load(&FileLoader, path)?,
            None => Source::new("-e", self.code.as_deref().unwrap_or_default()),
        })
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Conditions {
    /// The seed of WANDER, RITUAL_CHAOS and the random omens
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Each wizard's apples, unless the source gives them
    #[arg(long, value_name = "N", default_value = "IMMORTAL")]
    #[arg(allow_negative_numbers = true, value_parser = parse_apples)]
    apples: i64,
    /// Fire an event at a tick, as in 50:EVENT_DAWN; may be repeated
    #[arg(long, value_name = "TICK:EVENT", value_parser = parse_omen)]
    omen: Vec<(u64, Event)>,
    /// Let no events come at random
    #[arg(long)]
    no_random_omens: bool,
}

impl Conditions {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings =
            Settings::default().with_seed(self.seed).with_random_omens(!self.no_random_omens);
        if let Ok(apples) = u64::try_from(self.apples) {
            settings = settings.with_apples(apples);
        }
        self.omen.iter().fold(settings, |settings, &(tick, event)| settings.with_omen(tick, event))
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Limited {
    #[command(flatten)]
    conditions: Conditions,
    /// Stop after this many ticks
    #[arg(long, value_name = "N")]
    max_ticks: Option<u64>,
}

impl Limited {
    pub(crate) fn settings(&self) -> Settings {
        self.conditions.settings().with_max_ticks(self.max_ticks.unwrap_or(u64::MAX))
    }
}

#[derive(Debug, thiserror::Error)]
enum BadValue {
    #[error("expected a positive count, -1 or IMMORTAL")]
    Apples,
    #[error("expected TICK:EVENT, such as 50:EVENT_DAWN")]
    Omen,
    #[error("the tick must be 1 or more")]
    Tick,
    #[error("the event must be 1 to 9, or one of {}", event_names())]
    Event,
}

fn event_names() -> String {
    Event::all().map(Event::name).collect::<Vec<_>>().join(", ")
}

fn parse_apples(text: &str) -> Result<i64, BadValue> {
    match text.parse() {
        Ok(count @ (IMMORTAL | 1..)) => Ok(count),
        _ if text == "IMMORTAL" => Ok(IMMORTAL),
        _ => Err(BadValue::Apples),
    }
}

fn parse_omen(text: &str) -> Result<(u64, Event), BadValue> {
    let (tick, event) = text.split_once(':').ok_or(BadValue::Omen)?;
    let tick = tick.parse().ok().filter(|&tick| tick > 0).ok_or(BadValue::Tick)?;
    let named = Event::all().find(|known| known.name() == event);
    let event = named.or_else(|| Event::from_id(event.parse().ok()?));
    Ok((tick, event.ok_or(BadValue::Event)?))
}
