//! A hill as JSON. The format has types of its own, so that it changes only on purpose.

use std::collections::{BTreeMap, BTreeSet};

use common::text::quote;
use common::{Diagnostic, Diagnostics, Source};
use serde::{Deserialize, Serialize};

use super::state::{Hill, Member, Retired};
use crate::vm::{BattleSet, Schedule, Score, Settings};

const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct HillRecord {
    version: u64,
    size: usize,
    rounds: u32,
    /// The lines of a parameter file.
    parameters: Vec<String>,
    memory_map: Option<Vec<String>>,
    schedule: ScheduleRecord,
    seed: u64,
    challenges: u64,
    members: Vec<MemberRecord>,
    retired: Vec<RetiredRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum ScheduleRecord {
    Parallel,
    Shared,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct MemberRecord {
    name: String,
    age: u64,
    source: String,
    /// Wins, draws and losses against each earlier member.
    results: BTreeMap<String, [u32; 3]>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RetiredRecord {
    name: String,
    age: u64,
    by: String,
    source: String,
}

pub(super) fn write(hill: &Hill, out: impl std::io::Write) -> serde_json::Result<()> {
    let settings = &hill.settings;
    let counts =
        |score: &Score| [score.wins(), score.draws(), score.losses()].map(|count| count as u32);
    let member = |member: &Member| MemberRecord {
        name: member.name().to_owned(),
        age: member.age,
        source: member.text().to_owned(),
        results: member.results.iter().map(|(name, score)| (name.clone(), counts(score))).collect(),
    };
    let retired = |Retired { name, text, age, by }| RetiredRecord { name, age, by, source: text };
    let record = HillRecord {
        version: VERSION,
        size: hill.size,
        rounds: hill.rounds,
        parameters: settings.parameter_lines(),
        memory_map: (settings.battle_set() == BattleSet::Provided)
            .then(|| settings.map().iter().map(ToString::to_string).collect()),
        schedule: match settings.schedule() {
            Schedule::Parallel => ScheduleRecord::Parallel,
            Schedule::Shared => ScheduleRecord::Shared,
        },
        seed: settings.seed(),
        challenges: hill.challenges,
        members: hill.members.iter().map(member).collect(),
        retired: hill.retired.iter().cloned().map(retired).collect(),
    };
    serde_json::to_writer_pretty(out, &record)
}

pub(super) fn read(file: &str, bytes: &[u8]) -> Result<Hill, Diagnostics> {
    let malformed = |cause| Diagnostic::unreadable(file, cause);
    let Versioned { version } = serde_json::from_slice(bytes).map_err(malformed)?;
    if version != VERSION {
        let cause =
            format!("its format has version {version}, and only version {VERSION} is known");
        return Err(Diagnostic::unreadable(file, cause).with_hint("use a newer `bluecode`").into());
    }
    let record: HillRecord = serde_json::from_slice(bytes).map_err(malformed)?;
    record.into_hill(file).map_err(|causes| {
        let mut errors = Diagnostics::from(Diagnostic::unreadable(file, "it is damaged"));
        errors.append(causes);
        errors
    })
}

impl HillRecord {
    fn into_hill(self, file: &str) -> Result<Hill, Diagnostics> {
        let part =
            |key: &str, lines: &[String]| Source::new(format!("{key} in {file}"), lines.join("\n"));
        let mut settings =
            Settings::default().with_params(&part("parameters", &self.parameters))?;
        if let Some(map) = &self.memory_map {
            settings = settings.with_memory_map(&part("memory_map", map))?;
        }
        let settings = settings.with_seed(self.seed).with_schedule(match self.schedule {
            ScheduleRecord::Parallel => Schedule::Parallel,
            ScheduleRecord::Shared => Schedule::Shared,
        });
        let mut hill = Hill::new(&settings, self.size, self.rounds)?;
        for member in self.members {
            let member = member.into_member(&hill)?;
            hill.members.push(member);
        }
        let retired =
            |RetiredRecord { name, age, by, source }| Retired { name, text: source, age, by };
        hill.retired = self.retired.into_iter().map(retired).collect();
        hill.challenges = self.challenges;
        Ok(hill)
    }
}

impl MemberRecord {
    /// Checks that it can be the next member of the hill.
    fn into_member(self, hill: &Hill) -> Result<Member, Diagnostics> {
        let source = Source::new(format!("{}.blue", self.name), self.source);
        let warrior = hill.compile(&source)?;
        let earlier: BTreeSet<&str> = hill.members.iter().map(Member::name).collect();
        let is_whole =
            |counts: &[u32; 3]| counts.map(u64::from).iter().sum::<u64>() == u64::from(hill.rounds);
        let fault = if warrior.name() != self.name || earlier.contains(warrior.name()) {
            "needs a name of its own, without folders"
        } else if earlier.len() == hill.size {
            "is one more than the hill holds"
        } else if !self.results.keys().eq(earlier) || !self.results.values().all(is_whole) {
            "needs a result of all the rounds against each member before it"
        } else {
            let results = self.results.into_iter();
            let results =
                results.map(|(name, counts)| (name, Score::of_duel(counts.map(u64::from))));
            return Ok(Member { source, warrior, age: self.age, results: results.collect() });
        };
        Err(Diagnostic::error(format!("the member {} {fault}", quote(&self.name))).into())
    }
}
