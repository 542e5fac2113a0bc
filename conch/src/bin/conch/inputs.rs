//! Reading programs, puzzles and the options that seed a run.

use std::path::{Path, PathBuf};

use common::cli::{Failure, report};
use common::text::{counted, grouped, lookalike_hint, quote};
use common::{Diagnostic, Diagnostics, FileLoader, Loader, Source};
use conch::campaign::Level;
use conch::puzzle::RegisterKey;
use conch::{ListName, MAX_LINES, MAX_THREADS, NameError, Program, Puzzle, Settings};

/// The file that a puzzle's folder has it in.
const PUZZLE_FILE: &str = "puzzle.json";

/// The options that seed a run.
#[derive(Debug, clap::Args)]
pub(super) struct Inputs {
    /// Seed a register: X=1, or 1.XC=5 for thread 1
    #[arg(long = "set", value_name = "REGISTER=N", value_parser = parse_register)]
    registers: Vec<(RegisterKey, i32)>,
    /// Give every thread a number argument: 0=5 for ARG0
    #[arg(long = "arg", value_name = "INDEX=N", value_parser = parse_arg)]
    args: Vec<(u8, i32)>,
    /// Supply a list: 0=1,2,3 for LIST0, X=4 for LISTX, or DAT0= for an empty DAT0
    #[arg(long = "list", value_name = "NAME=N,...", value_parser = parse_list)]
    lists: Vec<(ListName, Vec<i32>)>,
    /// Stop a thread whose clock passes this; 0 means no limit
    #[arg(long, value_name = "N", default_value_t = Settings::DEFAULT_MAX_CYCLES)]
    max_cycles: u64,
}

impl Inputs {
    pub(super) fn into_settings(self, threads: usize) -> Result<Settings, Failure> {
        let mut settings = Settings::default().with_max_cycles(self.max_cycles);
        for (key, value) in self.registers {
            let (thread, register) = (key.thread(), key.register());
            if thread >= threads {
                let count = counted(threads as u64, "thread");
                return Err(Failure::Usage(format!(
                    "--set names thread {thread}, but the run has {count}, numbered from 0"
                )));
            }
            settings = settings.with_register(thread, register, value);
        }
        for (index, value) in self.args {
            settings = settings.with_arg(index.into(), value);
        }
        for (name, values) in self.lists {
            settings = settings.with_list(name, values);
        }
        Ok(settings)
    }
}

fn split_assignment(text: &str) -> Result<(&str, &str), String> {
    text.split_once('=').ok_or_else(|| "expected a name, `=` and a value".to_owned())
}

fn parse_number(text: &str) -> Result<i32, String> {
    let complaint = || {
        lookalike_hint(text).unwrap_or_else(|| format!("{} is not a 32-bit integer", quote(text)))
    };
    text.trim().parse().map_err(|_| complaint())
}

fn parse_register(text: &str) -> Result<(RegisterKey, i32), String> {
    let (name, value) = split_assignment(text)?;
    Ok((name.parse()?, parse_number(value)?))
}

fn parse_arg(text: &str) -> Result<(u8, i32), String> {
    let (name, value) = split_assignment(text)?;
    let digits = name.strip_prefix("ARG").unwrap_or(name);
    let index = (0..100).find(|index: &u8| index.to_string() == digits);
    let index = index.ok_or_else(|| format!("{} is not an index from 0 to 99", quote(name)))?;
    Ok((index, parse_number(value)?))
}

fn parse_list(text: &str) -> Result<(ListName, Vec<i32>), String> {
    let (name, values) = split_assignment(text)?;
    let name = format!("LIST{name}").parse().or_else(|_| name.parse());
    let name = name.map_err(|error: NameError| error.to_string())?;
    if values.is_empty() {
        return Ok((name, Vec::new()));
    }
    Ok((name, values.split(',').map(parse_number).collect::<Result<_, _>>()?))
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Whether a path looks like a puzzle's file, folder or name, and not like a program.
pub(super) fn is_puzzle(path: &Path) -> bool {
    has_extension(path, "json") || path.is_dir() || level_at(path).is_some()
}

/// Reads a program. A puzzle in its place gets one error, and not one for each of its lines.
pub(super) fn load_source(loader: &dyn Loader, path: &Path) -> Result<Source, Diagnostic> {
    let source = Source::load(loader, path);
    let is_puzzle = match &source {
        Ok(source) => source.text().trim_start().starts_with('{') && Puzzle::parse(source).is_ok(),
        Err(_) => path.join(PUZZLE_FILE).is_file(),
    };
    if is_puzzle {
        return Err(Diagnostic::error(format!(
            "{} is a puzzle, and not a program",
            path.display()
        ))
        .with_hint("`conch test PUZZLE SOLUTION` scores a solution to it"));
    }
    source
}

fn load_sources(loader: &dyn Loader, paths: &[PathBuf]) -> Result<Vec<Source>, Diagnostics> {
    if paths.len() > MAX_THREADS {
        return Err(
            Diagnostic::error(format!("a run may have at most {MAX_THREADS} threads")).into()
        );
    }
    let sources = collect_all(paths.iter().map(|path| Ok(load_source(loader, path)?)))?;
    let lines: usize = sources.iter().map(|source| source.text().lines().count()).sum();
    if sources.len() > 1 && lines > MAX_LINES {
        let message = format!(
            "the threads of a run may have at most {} lines in all",
            grouped(MAX_LINES as u64)
        );
        return Err(Diagnostic::error(message).into());
    }
    Ok(sources)
}

fn collect_all<T>(
    results: impl Iterator<Item = Result<T, Diagnostics>>,
) -> Result<Vec<T>, Diagnostics> {
    let mut diagnostics = Diagnostics::new();
    let values =
        results.filter_map(|result| result.map_err(|errors| diagnostics.append(errors)).ok());
    let values = values.collect();
    diagnostics.into_result(values)
}

pub(super) fn compile(source: &Source, strict: bool) -> Result<Program, Diagnostics> {
    if strict { conch::compile_strict(source) } else { conch::compile(source) }
}

/// The program in each file, or the errors of them all.
pub(super) fn load_programs(paths: &[PathBuf], strict: bool) -> Result<Vec<Program>, Diagnostics> {
    collect_all(load_sources(&FileLoader, paths)?.iter().map(|source| compile(source, strict)))
}

/// The puzzle's own file. A folder has it as `puzzle.json`, or as its only JSON file.
fn puzzle_file(path: &Path) -> Result<PathBuf, Diagnostic> {
    let Ok(entries) = path.read_dir() else {
        return Ok(path.to_owned());
    };
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| has_extension(file, "json"));
    files.sort();
    let is_usual = |file: &&PathBuf| {
        file.file_name().is_some_and(|name| name.eq_ignore_ascii_case(PUZZLE_FILE))
    };
    match (files.iter().find(is_usual), &files[..]) {
        (Some(file), _) | (None, [file]) => Ok(file.clone()),
        (None, []) => {
            Err(Diagnostic::error(format!("the folder {} has no {PUZZLE_FILE}", path.display()))
                .with_hint("name a puzzle's file, or the folder that it is in"))
        }
        (None, [first, ..]) => {
            Err(Diagnostic::error(format!("the folder {} has several JSON files", path.display()))
                .with_hint(format!("name one, such as {}", first.display())))
        }
    }
}

/// Reads a puzzle, and reports its warnings.
fn load_puzzle(loader: &dyn Loader, path: &Path) -> Result<Puzzle, Diagnostic> {
    let source = Source::load(loader, &puzzle_file(path)?)?;
    let puzzle = Puzzle::parse(&source).map_err(|error| match conch::compile(&source) {
        Ok(program) if program.lines() > 0 => {
            error.with_hint("this is a program; the puzzle comes first, and then the solution")
        }
        _ => error,
    })?;
    report(puzzle.warnings().clone());
    Ok(puzzle)
}

/// The built-in puzzle that a path names. A file, or a folder with a puzzle, comes before it.
fn level_at(path: &Path) -> Option<Level> {
    let is_taken = path.exists() && puzzle_file(path).is_ok();
    Level::named(path.to_str()?).filter(|_| !is_taken)
}

pub(super) fn unknown_level(name: &str) -> Diagnostic {
    advise_on_level(Diagnostic::error(format!("no built-in puzzle is named {}", quote(name))), name)
}

fn advise_on_level(error: Diagnostic, name: &str) -> Diagnostic {
    error
        .with_suggestion(name, Level::all().map(|level| level.name()))
        .with_hint("`conch puzzles` lists the built-in puzzles")
}

/// The file that `start` writes for each thread.
pub(super) fn solution_files(level: &Level) -> impl Iterator<Item = PathBuf> {
    let name = level.name();
    (0..level.puzzle().max_threads()).map(move |thread| match thread {
        0 => format!("{name}.conch").into(),
        _ => format!("{name}.{thread}.conch").into(),
    })
}

/// Those files, up to the last that exists. A gap is left to be reported, since closing it would
/// give the later threads other numbers.
fn started_files(level: &Level) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> = solution_files(level).collect();
    files.truncate(files.iter().rposition(|file| file.exists()).map_or(0, |last| last + 1));
    files
}

/// A puzzle with a solution to it.
pub(super) struct Attempt {
    pub(super) puzzle: Puzzle,
    /// Only if the puzzle is a built-in one.
    pub(super) level: Option<Level>,
    /// The file of each thread, or none for the starter.
    pub(super) files: Vec<PathBuf>,
    pub(super) programs: Vec<Program>,
}

impl Attempt {
    /// Without `files` it takes those that `start` wrote for a built-in puzzle, or else the starter.
    pub(super) fn load(
        loader: &dyn Loader,
        path: &Path,
        files: &[PathBuf],
    ) -> Result<Self, Diagnostics> {
        let level = level_at(path);
        let puzzle = match &level {
            Some(level) => level.puzzle().clone(),
            None => load_puzzle(loader, path).map_err(|error| match path.to_str() {
                Some(name) if !path.exists() && name.chars().all(char::is_alphanumeric) => {
                    advise_on_level(error, name)
                }
                _ => error,
            })?,
        };
        let files = match &level {
            Some(level) if files.is_empty() => started_files(level),
            _ => files.to_vec(),
        };
        let programs = match &files[..] {
            [] => puzzle.compile(std::slice::from_ref(puzzle.starter()))?,
            files => puzzle.compile(&load_sources(loader, files)?)?,
        };
        Ok(Self { puzzle, level, files, programs })
    }
}
