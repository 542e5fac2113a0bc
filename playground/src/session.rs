//! The border with JavaScript.

use common::{Diagnostics, Source};
use serde::Serialize;
use serde_wasm_bindgen::{from_value, to_value};
use tsify::Tsify;
use wasm_bindgen::prelude::{JsError, JsValue, wasm_bindgen};

use crate::editor::{Instruction, highlights};
use crate::language::Language;
use crate::problem::{Problem, problems};
use crate::runner::{self, Stop};

type Crossing = Result<JsValue, serde_wasm_bindgen::Error>;

/// The result of something that the user's input can spoil.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "snake_case")]
enum Checked<T> {
    Value(T),
    Problems(Vec<Problem>),
}

fn checked(result: Result<impl Serialize, Diagnostics>) -> Crossing {
    to_value(&result.map_or_else(|errors| Checked::Problems(problems(&errors)), Checked::Value))
}

/// [`Language`] without its types. `Option<L>` implements it, and is `None` until a project loads.
trait Slot {
    fn highlights(&self, source: &Source) -> Crossing;
    fn instructions(&self) -> Crossing;
    fn load(&mut self, project: JsValue, is_edit: bool) -> Crossing;
    fn check(&self, project: JsValue) -> Crossing;
    fn advance(&mut self, steps: u64, breakpoints: JsValue) -> Crossing;
    fn position(&self) -> u64;
    fn seek(&mut self, position: u64);
    fn act(&mut self, action: JsValue) -> Crossing;
    fn frame(&mut self, focus: JsValue) -> Crossing;
    fn answer(&self, project: JsValue, request: JsValue) -> Crossing;
}

impl<L: Language> Slot for Option<L> {
    fn highlights(&self, source: &Source) -> Crossing {
        to_value(&highlights(source, &L::tokens(source)))
    }

    fn instructions(&self) -> Crossing {
        to_value(&L::instructions().into_iter().map(Instruction::from).collect::<Vec<_>>())
    }

    fn load(&mut self, project: JsValue, is_edit: bool) -> Crossing {
        if !is_edit {
            *self = None;
        }
        checked(L::load(&from_value(project)?, self.as_ref()).map(|run| *self = Some(run)))
    }

    fn check(&self, project: JsValue) -> Crossing {
        checked(L::load(&from_value(project)?, None).map(drop))
    }

    fn advance(&mut self, steps: u64, breakpoints: JsValue) -> Crossing {
        let breakpoints: Vec<_> = from_value(breakpoints)?;
        to_value(&self.as_mut().map_or(Stop::End, |run| runner::advance(run, steps, &breakpoints)))
    }

    fn position(&self) -> u64 {
        self.as_ref().map_or(0, L::position)
    }

    fn seek(&mut self, position: u64) {
        if let Some(run) = self {
            run.seek(position);
        }
    }

    fn act(&mut self, action: JsValue) -> Crossing {
        let action = from_value(action)?;
        checked(self.as_mut().map_or(Ok(()), |run| run.act(action)))
    }

    fn frame(&mut self, focus: JsValue) -> Crossing {
        let focus = from_value(focus)?;
        to_value(&self.as_mut().map(|run| runner::frame(run, &focus)))
    }

    fn answer(&self, project: JsValue, request: JsValue) -> Crossing {
        checked(L::answer(&from_value(project)?, from_value(request)?))
    }
}

/// One language, and at most one run of it.
#[wasm_bindgen]
pub struct Session(Box<dyn Slot>);

#[wasm_bindgen]
impl Session {
    /// A session for the language whose crate has this name.
    #[wasm_bindgen(constructor)]
    pub fn new(language: &str) -> Result<Self, JsError> {
        // A panic would otherwise reach the page as a trap without a message.
        std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
        Ok(Self(match language {
            "bluecode" => Box::new(None::<crate::bluecode::Battle>),
            "evochora" => Box::new(None::<crate::evochora::World>),
            "heromesh" => Box::new(None::<crate::heromesh::Puzzle>),
            "conch" => Box::new(None::<crate::conch::Attempt>),
            "bluewizards" => Box::new(None::<crate::bluewizards::Kingdom>),
            _ => return Err(JsError::new(&format!("no language is called {language}"))),
        }))
    }

    /// The tokens of a file.
    #[wasm_bindgen(unchecked_return_type = "Highlight[]")]
    pub fn highlights(&self, name: &str, text: &str) -> Result<JsValue, JsValue> {
        Ok(self.0.highlights(&Source::new(name, text))?)
    }

    /// The instruction table.
    #[wasm_bindgen(unchecked_return_type = "Instruction[]")]
    pub fn instructions(&self) -> Result<JsValue, JsValue> {
        Ok(self.0.instructions()?)
    }

    /// Starts a run. If an edit has errors, the run before it stays.
    #[wasm_bindgen(unchecked_return_type = "Checked<undefined>")]
    pub fn load(&mut self, project: JsValue, is_edit: bool) -> Result<JsValue, JsValue> {
        Ok(self.0.load(project, is_edit)?)
    }

    /// Finds a project's errors, and leaves the run alone.
    #[wasm_bindgen(unchecked_return_type = "Checked<undefined>")]
    pub fn check(&self, project: JsValue) -> Result<JsValue, JsValue> {
        Ok(self.0.check(project)?)
    }

    /// Takes up to `steps` steps.
    #[wasm_bindgen(unchecked_return_type = "Stop")]
    pub fn advance(&mut self, steps: u32, breakpoints: JsValue) -> Result<JsValue, JsValue> {
        Ok(self.0.advance(steps.into(), breakpoints)?)
    }

    /// The steps taken.
    pub fn position(&self) -> f64 {
        self.0.position() as f64
    }

    /// Goes to a position, past any breakpoints.
    pub fn seek(&mut self, position: f64) {
        self.0.seek(position as u64);
    }

    /// Gives the run an input.
    #[wasm_bindgen(unchecked_return_type = "Checked<undefined>")]
    pub fn act(&mut self, action: JsValue) -> Result<JsValue, JsValue> {
        Ok(self.0.act(action)?)
    }

    /// The present moment, if there is a run.
    #[wasm_bindgen(unchecked_return_type = "Frame<unknown> | undefined")]
    pub fn frame(&mut self, focus: JsValue) -> Result<JsValue, JsValue> {
        Ok(self.0.frame(focus)?)
    }

    /// Does a job that needs no run.
    #[wasm_bindgen(unchecked_return_type = "Checked<unknown>")]
    pub fn answer(&self, project: JsValue, request: JsValue) -> Result<JsValue, JsValue> {
        Ok(self.0.answer(project, request)?)
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").finish_non_exhaustive()
    }
}

/// A text file's contents, decoded as the commands decode them.
#[wasm_bindgen]
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, JsError> {
    match Source::decode(name, bytes) {
        Ok(source) => Ok(source.text().to_owned()),
        Err(error) => Err(JsError::new(error.message())),
    }
}
