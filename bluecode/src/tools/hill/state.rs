//! A hill in memory, and its rules.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use common::text::{grouped, quote};
use common::{Diagnostic, Diagnostics, Source};

use crate::compile::{Program, compile};
use crate::tools::duels::Referee;
use crate::tools::tournament::{self, Standing};
use crate::vm::{Machine, Score, Settings, SetupError};

/// Warriors that have all fought one another, under settings that never change.
#[derive(Clone, Debug)]
pub struct Hill {
    pub(super) settings: Settings,
    pub(super) size: usize,
    pub(super) rounds: u32,
    pub(super) challenges: u64,
    /// In the order of their arrival, and each with a name of its own.
    pub(super) members: Vec<Member>,
    pub(super) retired: Vec<Retired>,
}

/// A warrior on a hill.
#[derive(Clone, Debug)]
pub struct Member {
    pub(super) source: Source,
    pub(super) warrior: Program,
    pub(super) age: u64,
    /// Its score against each member that arrived before it, by name.
    pub(super) results: BTreeMap<String, Score>,
}

/// A warrior that was pushed off a hill, or replaced by a new version.
#[derive(Clone, Debug)]
pub struct Retired {
    pub(super) name: String,
    pub(super) text: String,
    pub(super) age: u64,
    pub(super) by: String,
}

/// What came of a challenge.
#[derive(Clone, Debug)]
pub struct Outcome {
    standing: Standing,
    entered: bool,
    pushed_off: Option<String>,
}

impl Hill {
    /// The most warriors that a hill may hold.
    pub const MAX_SIZE: usize = 1000;

    /// An empty hill for `size` warriors, on which each pair plays `rounds` at random places.
    pub fn new(settings: &Settings, size: usize, rounds: u32) -> Result<Self, Diagnostics> {
        if !(1..=Self::MAX_SIZE).contains(&size) || rounds == 0 {
            let most = grouped(Self::MAX_SIZE as u64);
            let message =
                format!("a hill holds from 1 to {most} warriors, and plays at least one round");
            return Err(Diagnostic::error(message).into());
        }
        let settings = settings.clone().with_random_places();
        let smallest = compile(&Source::new("smallest", "JUMP 0"))?;
        Machine::new(&[smallest.clone(), smallest], &settings).map_err(refusal)?;
        Ok(Self { settings, size, rounds, challenges: 0, members: Vec::new(), retired: Vec::new() })
    }

    /// Has a warrior fight every member. Then, if the hill is over its size, the last is pushed off.
    ///
    /// A warrior with the name of a member is refused, and so is one too long to fight itself. After
    /// any error the hill is as it was.
    pub fn challenge(&mut self, source: &Source) -> Result<Outcome, Diagnostics> {
        self.challenge_with(source, false, |_| ControlFlow::Continue(()))
    }

    /// The same as [`challenge`](Self::challenge), but with `replace` the warrior takes the place
    /// of a namesake. Now and then `progress` is told how many more rounds are done, and if it
    /// breaks the challenge is given up with an error.
    pub fn challenge_with(
        &mut self,
        source: &Source,
        replace: bool,
        progress: impl Fn(u64) -> ControlFlow<()> + Sync,
    ) -> Result<Outcome, Diagnostics> {
        // The hill is public, so it keeps the file's name and not the folders that led to it.
        // Errors still name the file as it was given.
        let source = Source::new(format!("{}.blue", self.admit(source)?.name()), source.text());
        let warrior = self.compile(&source)?;
        let name = warrior.name().to_owned();
        if !replace && self.member(&name).is_some() {
            return Err(Diagnostic::error(format!("{} is on the hill already", quote(&name)))
                .with_hint("rename the file, or give `--replace` to retire the old version")
                .into());
        }
        let rivals = || self.members.iter().filter(|member| member.name() != name);
        let pairs = rivals().map(|rival| [&warrior, &rival.warrior]);
        let scores =
            Referee::new(progress).play(pairs, &self.settings, self.rounds).map_err(refusal)?;
        let scores = scores.ok_or_else(|| Diagnostic::error("the challenge was given up"))?;
        let results =
            rivals().zip(scores).map(|(rival, [score, _])| (rival.name().to_owned(), score));
        let results = results.collect();

        self.challenges = self.challenges.saturating_add(1);
        self.retire(&name, &name);
        self.members.push(Member { source, warrior, age: 0, results });
        Ok(self.settle(&name))
    }

    /// Compiles a warrior for the settings of this hill.
    pub fn compile(&self, source: &Source) -> Result<Program, Diagnostics> {
        self.settings.compiler().with_warriors(2).compile(source)
    }

    /// Compiles a challenger, which must fit in memory beside itself. Any two such warriors fit
    /// together, so no member can keep others out by its length.
    fn admit(&self, source: &Source) -> Result<Program, Diagnostics> {
        let warrior = self.compile(source)?;
        Machine::new(&[warrior.clone(), warrior.clone()], &self.settings).map_err(|cause| {
            Diagnostic::error(format!("{} is too long for this hill", source.name()))
                .with_hint(format!("against another of its length, {cause}"))
        })?;
        Ok(warrior)
    }

    /// Brings the hill back to its size after the arrival of a challenger, which is the last member.
    fn settle(&mut self, challenger: &str) -> Outcome {
        let mut standings = self.standings();
        let points = |member: &&Member| {
            let standing = standings.iter().find(|standing| standing.name() == member.name());
            standing.map(|standing| standing.total().points())
        };
        // Of those with the fewest points the youngest goes, so a challenger must do better than tie.
        let last =
            self.members.iter().rev().min_by_key(points).filter(|_| self.members.len() > self.size);
        let last = last.map(|member| member.name().to_owned());
        let entered = last.as_deref() != Some(challenger);
        let pushed_off = last.filter(|_| entered);
        if entered {
            pushed_off.iter().for_each(|name| self.retire(name, challenger));
            for member in self.members.iter_mut().rev().skip(1) {
                member.age = member.age.saturating_add(1);
            }
            standings = self.standings();
        } else {
            self.members.pop();
        }
        standings.retain(|standing| standing.name() == challenger);
        Outcome { standing: standings.swap_remove(0), entered, pushed_off }
    }

    fn retire(&mut self, name: &str, by: &str) {
        for Member { source, age, .. } in
            self.members.extract_if(.., |member| member.name() == name)
        {
            let (name, text, by) = (name.to_owned(), source.text().to_owned(), by.to_owned());
            self.retired.push(Retired { name, text, age, by });
        }
        self.members.iter_mut().for_each(|member| _ = member.results.remove(name));
    }

    /// The standings, best first. They are those of a tournament between the members.
    pub fn standings(&self) -> Vec<Standing> {
        let mut members: Vec<&Member> = self.members.iter().collect();
        members.sort_by_key(|member| member.name());
        let score = |of: &Member, against: &Member| {
            let reversed = || against.results.get(of.name()).map(|score| score.of_opponent());
            of.results.get(against.name()).copied().or_else(reversed)
        };
        let row = |of: &&Member| members.iter().map(|against| score(of, against)).collect();
        let warriors: Vec<Program> = members.iter().map(|member| member.warrior.clone()).collect();
        tournament::rank(&warriors, &members.iter().map(row).collect::<Vec<_>>())
    }

    /// The member with this name.
    pub fn member(&self, name: &str) -> Option<&Member> {
        self.members.iter().find(|member| member.name() == name)
    }

    /// The members, oldest first.
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// The former members, in the order in which they left.
    pub fn retired(&self) -> &[Retired] {
        &self.retired
    }

    /// The settings of its battles.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The most warriors that it holds.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The rounds that each pair plays.
    pub fn rounds(&self) -> u32 {
        self.rounds
    }

    /// The challenges so far, whether or not they succeeded.
    pub fn challenges(&self) -> u64 {
        self.challenges
    }
}

fn refusal(error: SetupError) -> Diagnostic {
    Diagnostic::error(error.to_string())
}

impl Member {
    /// The stem of its file's name.
    pub fn name(&self) -> &str {
        self.warrior.name()
    }

    /// The warrior.
    pub fn warrior(&self) -> &Program {
        &self.warrior
    }

    /// Its source text.
    pub fn text(&self) -> &str {
        self.source.text()
    }

    /// The successful challenges that it has survived.
    pub fn age(&self) -> u64 {
        self.age
    }
}

impl Retired {
    /// The name that it had.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its source text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its age when it left.
    pub fn age(&self) -> u64 {
        self.age
    }

    /// The name of the challenger that took its place.
    pub fn by(&self) -> &str {
        &self.by
    }
}

impl Outcome {
    /// The challenger's standing: on the hill if it entered, and otherwise among those it fought.
    pub fn standing(&self) -> &Standing {
        &self.standing
    }

    /// Whether the challenger is now a member.
    pub fn entered(&self) -> bool {
        self.entered
    }

    /// The member that it pushed off.
    pub fn pushed_off(&self) -> Option<&str> {
        self.pushed_off.as_deref()
    }
}
