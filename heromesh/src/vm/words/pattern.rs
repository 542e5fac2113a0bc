//! Matching patterns.

use crate::compile::{Address, Gather, Origin, Pattern, Step, UserFlag};
use crate::instructions::{Form, Word};
use crate::value::{ClassId, Kind, Message, Value};
use crate::vm::effects::Effects;
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::{Dir, Point};
use crate::vm::object::{Entity, Id};

const MAX_CHOICES: usize = 79;

/// Where a match has got to.
#[derive(Clone, Copy)]
struct Position {
    step: usize,
    at: Point,
    dir: Dir,
}

struct Matcher {
    origin: Id,
    gather: Gather,
    now: Position,
    /// The object that the last step found.
    found: Option<Id>,
    /// The object from before a `/`, which is the result if what follows fails.
    fallback: Option<Id>,
    /// The class and image that `Image` looks for, once they are not the origin's.
    look: Option<(ClassId, u16)>,
    /// Positions to come back to, each with the depth that the stack had.
    choices: Vec<(Position, usize)>,
    count: u32,
}

/// What a step comes to.
enum Outcome {
    Passed,
    Failed,
    /// The match has jumped to the control object, and ends with nothing.
    Abandoned,
}

impl From<bool> for Outcome {
    fn from(has_passed: bool) -> Self {
        if has_passed { Self::Passed } else { Self::Failed }
    }
}

impl Matcher {
    fn choose(&mut self, alternative: Position, depth: usize) -> Flow {
        self.choices.push((alternative, depth));
        if self.choices.len() > MAX_CHOICES { Err(Stop::TooManyChoices) } else { Ok(()) }
    }

    fn find(&mut self, found: Option<Id>) -> Outcome {
        self.found = found;
        found.is_some().into()
    }

    fn object(&self) -> Flow<Id> {
        self.found.ok_or(Stop::NoObject)
    }
}

impl Engine<'_> {
    pub(in crate::vm) fn pattern(&mut self, pattern: &Pattern, this: Id) -> Flow {
        let (mut first, mut count) = (None, 0_u32);
        if pattern.origin == Origin::Anywhere {
            self.fuel.spend(self.world.area())?;
            for at in self.world.points() {
                let Some(origin) = self.world.bottom(at) else {
                    continue;
                };
                first = self.match_from(pattern, origin, &mut count)?;
                if first.is_some() && pattern.gather == Gather::First {
                    break;
                }
            }
        } else if let Some(origin) = self.pop_subject(this, pattern.origin == Origin::Other)? {
            first = self.match_from(pattern, origin, &mut count)?;
        }
        match pattern.gather {
            Gather::First => self.push_object(first),
            Gather::Count => self.stack.push(count),
            Gather::All => Ok(()),
        }
    }

    /// Gives the first match, pushes every match, or adds to the count.
    fn match_from(&mut self, pattern: &Pattern, origin: Id, count: &mut u32) -> Flow<Option<Id>> {
        if self.world[origin].is_control() {
            return Ok(None);
        }
        let now = Position { step: 0, at: self.world[origin].at(), dir: self.dir_of(origin) };
        let looks = pattern.steps.contains(&Step::Image(Form::PLAIN));
        let look = looks.then(|| (self.world[origin].class, self.image_of(origin)));
        let mut matcher = Matcher {
            origin,
            gather: pattern.gather,
            now,
            found: None,
            fallback: None,
            look,
            choices: Vec::new(),
            count: *count,
        };
        let first = self.search(&pattern.steps, &mut matcher)?;
        *count = matcher.count;
        Ok(first)
    }

    fn search(&mut self, steps: &[Step], matcher: &mut Matcher) -> Flow<Option<Id>> {
        let starting_depth = self.stack.depth;
        loop {
            self.fuel.spend(4)?;
            let step = steps.get(matcher.now.step);
            matcher.now.step += 1;
            match step {
                Some(&step) => match self.take_step(step, matcher)? {
                    Outcome::Passed => continue,
                    Outcome::Failed => {}
                    Outcome::Abandoned => return Ok(None),
                },
                None => match (matcher.gather, self.matched(matcher), matcher.fallback) {
                    (Gather::First, matched, fallback) => {
                        return Ok(matched.filter(|_| fallback.is_none()));
                    }
                    (Gather::All, matched, _) => self.push_object(matched)?,
                    (Gather::Count, matched, None) => {
                        matcher.count = matcher.count.wrapping_add(matched.is_some().into())
                    }
                    (Gather::Count, matched, Some(_)) => {
                        matcher.count = matcher.count.wrapping_add(matched.is_none().into());
                        return Ok(None);
                    }
                },
            }
            let choice = matcher.choices.pop();
            if matcher.gather == Gather::First {
                self.stack.depth.checked_sub(starting_depth).ok_or(Stop::StackUnderflow)?;
                self.stack.depth = choice.map_or(starting_depth, |choice| choice.1);
            }
            let Some((alternative, _)) = choice else {
                matcher.count = matcher.count.wrapping_add(matcher.fallback.is_some().into());
                return Ok(matcher.fallback);
            };
            (matcher.now, matcher.found) = (alternative, None);
        }
    }

    fn matched(&self, matcher: &Matcher) -> Option<Id> {
        matcher.found.or_else(|| self.world.lowest(matcher.now.at, Entity::is_tangible))
    }

    fn take_step(&mut self, step: Step, matcher: &mut Matcher) -> Flow<Outcome> {
        let now = matcher.now;
        match step {
            Step::Go(dir) => {
                let dir = if dir < 8 { Dir::new(dir.into()) } else { now.dir.turned(dir.into()) };
                (matcher.now.at, matcher.found) = (now.at.step(dir), None);
                return Ok(self.world.contains(matcher.now.at).into());
            }
            Step::Class(class) => return Ok(matcher.find(self.world.class_at(class, now.at))),
            Step::Flag { flag, wanted } => {
                let found = self.flag_bearer(flag, now.at)?;
                return Ok(if wanted { matcher.find(found) } else { found.is_none().into() });
            }
            Step::Climbable { limit, wanted } => {
                let limit = limit.map_or(self.world[matcher.origin].traits.climb, i32::from);
                return Ok((self.world.bottom(now.at).is_some()
                    && (self.world.height_at(now.at) <= limit) == wanted)
                    .into());
            }
            Step::Ask(message) => return self.ask_cell(message, matcher),
            Step::Call(address) => return self.consult(address, matcher),
            Step::Word(word, form) => return self.pattern_word(word, form, matcher),
            Step::Image(form) => return self.match_image(form, matcher),
            Step::Dir(form) => {
                let subject = if form.comma { matcher.object()? } else { matcher.origin };
                if form.equals {
                    self.effects |= Effects::CHANGED;
                    self.world.edit(subject).set_dir(now.dir);
                }
                matcher.now.dir = self.dir_of(subject);
            }
            Step::Turn(dirs) => {
                for &dir in dirs.iter().rev() {
                    matcher
                        .choose(Position { dir: Dir::new(dir.into()), ..now }, self.stack.depth)?;
                }
                matcher.now = matcher.choices.pop().map_or(now, |first| first.0);
            }
            Step::Choice(step) => matcher.choose(Position { step, ..now }, self.stack.depth)?,
            Step::Loop(start) => {
                // Each round replaces the way out that the last one left.
                matcher.choices.pop_if(|choice| choice.0.step == now.step);
                matcher.choose(now, self.stack.depth)?;
                matcher.now.step = start;
            }
            Step::Jump(step) => matcher.now.step = step,
            Step::Nothing => {}
        }
        Ok(Outcome::Passed)
    }

    fn pattern_word(&mut self, word: Word, form: Form, matcher: &mut Matcher) -> Flow<Outcome> {
        let (now, counts) = (matcher.now, matcher.gather == Gather::Count);
        match word {
            Word::ObjAbove => return Ok(matcher.find(self.world.above(matcher.object()?))),
            Word::ObjBelow => return Ok(matcher.find(self.world.below(matcher.object()?))),
            Word::ObjTopAt => return Ok(matcher.find(self.world.top(now.at))),
            Word::ObjBottomAt => {
                return Ok(matcher.find(self.world.lowest(now.at, Entity::is_tangible)));
            }
            Word::Next => return Ok(Outcome::Failed),
            Word::Add if counts => matcher.count = matcher.count.wrapping_add(1),
            Word::Subtract if counts => matcher.count = matcher.count.wrapping_sub(1),
            Word::Add => self.push_object(self.matched(matcher))?,
            Word::Subtract => self.stack.push(0)?,
            Word::Mark if !counts => self.stack.push(Value::MARK)?,
            Word::Loc => self.stack.push_point(now.at)?,
            Word::Cut => _ = matcher.choices.pop(),
            Word::Divide if form.comma => matcher.fallback = None,
            Word::Divide => matcher.fallback = self.matched(matcher).or(Some(matcher.origin)),
            Word::Multiply => {
                if let Some((choice, _)) = matcher.choices.last_mut() {
                    *choice = Position { step: choice.step, ..now };
                }
            }
            _ => {}
        }
        Ok(Outcome::Passed)
    }

    fn flag_bearer(&self, flag: UserFlag, at: Point) -> Flow<Option<Id>> {
        for (id, object) in self.world.tangibles(at) {
            if object.misc[3..].contains(&Value::SOUND) {
                return Err(Stop::Sound);
            }
            let bits = flag.variable.misc_index().map_or(object.layers.into(), |index| {
                object.misc[index].of(Kind::Number).unwrap_or(0)
            });
            if bits >> flag.bit & 1 != 0 {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    fn match_image(&mut self, form: Form, matcher: &mut Matcher) -> Flow<Outcome> {
        if form.comma {
            let model = matcher.object()?;
            matcher.look = Some((self.world[model].class, self.image_of(model)));
            return Ok(Outcome::Passed);
        }
        let others = self.world.stack(matcher.now.at).filter(|(_, object)| !object.is_destroyed());
        let candidates: Vec<Id> =
            matcher.found.into_iter().chain(others.map(|(id, _)| id)).collect();
        let is_alike = |&id: &Id| {
            matcher.look.is_some_and(|(class, image)| {
                self.world[id].class == class && self.image_of(id) == image % 256
            })
        };
        let found = candidates.into_iter().find(is_alike);
        Ok(matcher.find(found))
    }

    /// Sends a message up the cell. An answer of 1 fails, 2 asks no more, and an object is jumped to.
    fn ask_cell(&mut self, message: Message, matcher: &mut Matcher) -> Flow<Outcome> {
        let mut outcome = Outcome::Passed;
        self.each_upward(self.world.bottom(matcher.now.at), |engine, id| {
            let arguments =
                [matcher.now.dir.number().into(), engine.world.value(matcher.found), Value::ZERO];
            let answer = engine.send(matcher.origin, id, message, arguments)?;
            match answer.of(Kind::Number) {
                Some(0) => {}
                Some(1) => outcome = Outcome::Failed,
                Some(2) => return Ok(false),
                _ => outcome = engine.jump_match(answer, matcher)?,
            }
            Ok(matches!(outcome, Outcome::Passed))
        })?;
        Ok(outcome)
    }

    /// Calls a function, which gives a direction, an object to jump to, or a mark to fail.
    fn consult(&mut self, address: Address, matcher: &mut Matcher) -> Flow<Outcome> {
        self.push_object(matcher.found)?;
        self.stack.push(matcher.now.dir.number())?;
        self.call(address, matcher.origin)?;
        match self.stack.pop()? {
            Value::MARK => return Ok(Outcome::Failed),
            answer if answer.is(Kind::Number) => matcher.now.dir = Dir::new(answer.bits()),
            answer => return self.jump_match(answer, matcher),
        }
        Ok(Outcome::Passed)
    }

    fn jump_match(&self, object: Value, matcher: &mut Matcher) -> Flow<Outcome> {
        let id = self.world.object(object)?.ok_or(Stop::BadAnswer)?;
        (matcher.found, matcher.now.at) = (Some(id), self.world[id].at());
        Ok(if self.world[id].is_control() { Outcome::Abandoned } else { Outcome::Passed })
    }
}
