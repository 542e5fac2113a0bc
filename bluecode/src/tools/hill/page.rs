//! A hill as a web page.

use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};

use common::text::{counted, grouped};

use super::state::Hill;
use crate::tools::tournament::Standing;
use crate::vm::Schedule;

/// The most former members that the page lists.
const MAX_RETIRED: usize = 50;

impl Hill {
    /// A page of the standings, the duels and the sources. It has no scripts and needs no other file.
    pub fn to_html(&self) -> String {
        Page { hill: self, standings: self.standings() }.to_string()
    }
}

struct Page<'a> {
    hill: &'a Hill,
    standings: Vec<Standing>,
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let hill = self.hill;
        writeln!(f, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
        writeln!(f, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
        writeln!(f, "<title>Bluecode hill</title>\n<style>\n{}</style>", include_str!("page.css"))?;
        writeln!(
            f,
            "<h1>Bluecode hill</h1>\n<p>{} of {} taken after {}. Each pair plays {}; a win is worth 3 points and a draw 1.</p>",
            hill.members.len(),
            counted(hill.size as u64, "place"),
            counted(hill.challenges, "challenge"),
            counted(hill.rounds.into(), "round"),
        )?;
        if !self.standings.is_empty() {
            self.ranking(f)?;
            self.duels(f)?;
            self.sources(f)?;
        }
        if !hill.retired.is_empty() {
            self.retired(f)?;
        }
        let schedule = match hill.settings.schedule() {
            Schedule::Parallel => "parallel",
            Schedule::Shared => "shared",
        };
        writeln!(
            f,
            "<h2>Parameters</h2>\n<pre>{}</pre>\n<p>The schedule is {schedule}, and the seed is {}.</p>\n</html>",
            hill.settings.parameter_lines().join("\n"),
            hill.settings.seed()
        )
    }
}

impl Page<'_> {
    fn ranking(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "<h2>Standings</h2>\n<section><table>\n<tr><th class=number>Rank<th>Warrior<th>Author"
        )?;
        for head in ["Points a round", "95% interval", "Wins", "Draws", "Losses", "Cells", "Age"] {
            write!(f, "<th class=number>{head}")?;
        }
        for standing in &self.standings {
            let (warrior, total, [low, high]) =
                (standing.warrior(), standing.total(), standing.interval());
            write!(f, "\n<tr><td class=number>{}<td>{}", standing.rank(), Text(standing.name()))?;
            if let Some(title) = warrior.title() {
                write!(f, " <small>{}</small>", Text(title))?;
            }
            write!(f, "<td>{}", Text(warrior.author().unwrap_or("")))?;
            write!(
                f,
                "<td class=number>{:.2}<td class=number>{low:.2} to {high:.2}",
                total.points_per_round()
            )?;
            let age = self.hill.member(standing.name()).map_or(0, |member| member.age);
            for count in
                [total.wins(), total.draws(), total.losses(), warrior.cells().len() as u64, age]
            {
                write!(f, "<td class=number>{}", grouped(count))?;
            }
        }
        writeln!(f, "\n</table></section>")
    }

    fn duels(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "<h2>Who beats whom</h2>")?;
        writeln!(
            f,
            "<p>The percentage of rounds that the row won against the column. Blue is a duel won, and orange one lost.</p>"
        )?;
        write!(f, "<section><table>\n<tr><th><th>")?;
        for (number, standing) in (1usize..).zip(&self.standings) {
            write!(f, "<th class=number title=\"{}\">{number}", Text(standing.name()))?;
        }
        for (number, standing) in (1usize..).zip(&self.standings) {
            write!(f, "\n<tr><th class=number>{number}<th>{}", Text(standing.name()))?;
            for score in standing.against() {
                let Some(score) = score else {
                    write!(f, "<td>")?;
                    continue;
                };
                let class = match score.wins().cmp(&score.losses()) {
                    Ordering::Greater => " won",
                    Ordering::Less => " lost",
                    Ordering::Equal => "",
                };
                let share = 100.0 * score.wins() as f64 / score.rounds() as f64;
                write!(f, "<td class=\"number{class}\">{share:.0}")?;
            }
        }
        writeln!(f, "\n</table></section>")
    }

    fn sources(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "<h2>Sources</h2>")?;
        for member in self.standings.iter().filter_map(|standing| self.hill.member(standing.name()))
        {
            let (name, text) = (Text(member.name()), Text(member.text()));
            writeln!(f, "<details><summary>{name}</summary><pre>{text}</pre></details>")?;
        }
        Ok(())
    }

    fn retired(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "<h2>Lately pushed off</h2>\n<section><table>\n<tr><th>Warrior<th class=number>Age<th>By"
        )?;
        for retired in self.hill.retired.iter().rev().take(MAX_RETIRED) {
            let by = if retired.by == retired.name { "a new version" } else { &retired.by };
            writeln!(
                f,
                "<tr><td>{}<td class=number>{}<td>{}",
                Text(&retired.name),
                retired.age,
                Text(by)
            )?;
        }
        writeln!(f, "</table></section>")
    }
}

/// A user's text, which stays text in an element or a quoted attribute.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(character)),
            _ => write!(f, "{character}"),
        })
    }
}
