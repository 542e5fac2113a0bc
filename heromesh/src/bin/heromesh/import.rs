//! `import`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use common::cli::style::NOTICE;
use common::cli::{Failure, print_json, report, stderr, stdout};
use common::text::{counted, grouped, printable, quote};
use heromesh::edit::{self, Editor, Overwrite, Report};
use heromesh::import::{self, Collection, Encoding, Reader, Role, Skipped};
use heromesh::{Diagnostic, Diagnostics, FileLoader};
use serde_json::{Value, json};

use crate::arguments::{SetPath, parse_role};

/// Put levels, solutions and pictures into a set, from text and PNG files
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh import my-game my-game/*.grid --sync
  heromesh import my-game microban.xsb --skip-bad
  heromesh import my-game edited.txt --level 3
  heromesh import my-game tiles.png --tile 16 --names floor,wall,_,crate --replace")]
pub(crate) struct Import {
    #[command(flatten)]
    set: SetPath,
    /// Grid files, levels in Free Hero Mesh's text format, Sokoban collections, LURD solutions or PNG files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The files' format [default: told from their contents]
    #[arg(long)]
    format: Option<Format>,
    /// The encoding of files that are not Unicode, such as shift_jis [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    encoding: Option<Encoding>,
    /// Replace levels that have the same title, and pictures that have the same name
    #[arg(long)]
    replace: bool,
    /// Make the set's levels exactly those of the files. Those that go are kept in SET.removed
    #[arg(long, conflicts_with_all = ["replace", "level"])]
    sync: bool,
    /// Cut PNG files into tiles of this many pixels a side [default: a file is one picture]
    #[arg(long, value_name = "N", requires = "names", value_parser = clap::value_parser!(u8).range(1..))]
    tile: Option<u8>,
    /// The names of those tiles, row by row; `_` skips one
    #[arg(long, requires = "tile", value_delimiter = ',')]
    names: Vec<String>,
    /// Put the one level that is read in place of this one, or give this one the LURD moves
    #[arg(long, value_name = "N", conflicts_with = "replace")]
    level: Option<usize>,
    /// The class for Sokoban's floor, wall, goal, box or player [default: told from the names]
    #[arg(long, value_name = "ROLE=CLASS", value_parser = parse_role)]
    role: Vec<(Role, String)>,
    /// Leave out the levels that have mistakes or are too large, and list them
    #[arg(long)]
    skip_bad: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Rows of characters with a legend
    Grid,
    /// Free Hero Mesh's text format
    Text,
    /// A Sokoban collection in plain text
    #[value(alias = "sok")]
    Xsb,
    /// A Sokoban collection in XML
    Slc,
    /// Solutions in LURD notation, a line for each level
    Lurd,
}

impl From<Format> for import::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Grid => Self::Grid,
            Format::Text => Self::Text,
            Format::Xsb => Self::Xsb,
            Format::Slc => Self::Slc,
            Format::Lurd => Self::Lurd,
        }
    }
}

fn parse_encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::named(label).ok_or("expected an encoding such as windows-1251, gbk or shift_jis")
}

impl Import {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let files = self.set.files()?;
        let (collection, changes, kept_in) = edit::update(&files, |editor| {
            let collection = self.read(editor)?;
            let changes = self.merge(editor, &collection)?;
            Ok::<_, Failure>((collection, changes, editor.removed_path()))
        })?;
        print_skipped(collection.skipped());
        report(collection.warnings().clone());
        report(changes.warnings().clone());
        if self.json {
            return Ok(print_json(&to_json(&changes, collection.skipped()))?);
        }
        let (mut out, name) = (stdout(), files.path().to_string_lossy());
        for (number, title) in changes.removed() {
            writeln!(out, "{NOTICE}removed{NOTICE:#} level {number} {}", quote(title))?;
        }
        writeln!(out, "{}: {}", printable(&name), summary(&changes, collection.skipped()))?;
        if self.sync && changes.removed().len() + changes.dropped_solutions().len() > 0 {
            writeln!(
                out,
                "What went is kept in {}, a grid file",
                printable(&kept_in.to_string_lossy())
            )?;
        }
        Ok(out.flush()?)
    }

    fn read(&self, editor: &Editor<'_>) -> Result<Collection, Failure> {
        let mut reader = Reader::new(editor.set().program()).with_skip_bad(true);
        if let Some(format) = self.format {
            reader = reader.with_format(format.into());
        }
        if let Some(encoding) = self.encoding {
            reader = reader.with_encoding(encoding);
        }
        if let Some(side) = self.tile {
            reader = reader.with_sheet(side, &self.names);
        }
        for (role, class) in &self.role {
            reader = reader.with_role(*role, class);
        }
        let (mut collection, mut empty_files) = (Collection::default(), Vec::new());
        for path in &self.files {
            let read = reader.load(&FileLoader, path)?;
            if read.is_empty() {
                empty_files
                    .push(format!("{} has no levels or pictures", quote(&path.to_string_lossy())));
            }
            collection.append(read);
        }
        // `new --empty` leaves a grid file with only a legend, which `*.grid` then names too.
        if collection.is_empty() {
            return Err(Failure::Input(empty_files.into_iter().map(Diagnostic::error).collect()));
        }
        report(empty_files.into_iter().map(Diagnostic::warning).collect::<Diagnostics>());
        let count = collection.levels().len();
        let skipped = collection.skipped();
        let may_skip = self.skip_bad || self.sync && skipped.iter().all(Skipped::has_lost_class);
        if !skipped.is_empty() && (!may_skip || count == 0) {
            return Err(refusal(&collection).into());
        }
        Ok(collection)
    }

    fn merge(&self, editor: &mut Editor<'_>, collection: &Collection) -> Result<Report, Failure> {
        let count = collection.levels().len();
        if self.sync && count == 0 && editor.set().level_count() > 0 {
            let error = Diagnostic::error("the files have no levels, so `--sync` would remove all");
            return Err(error.with_hint("`--replace` imports pictures alone").into());
        } else if self.sync {
            return Ok(editor.sync(collection)?);
        }
        let overwrite = match self.level {
            Some(number) if count == 1 || collection.is_only_moves() => Overwrite::Level(number),
            Some(_) => {
                let message = format!("`--level` takes one level, but there are {count}");
                return Err(Failure::Usage(message));
            }
            None if self.replace => Overwrite::SameName,
            None => Overwrite::Nothing,
        };
        Ok(editor.import(collection, overwrite)?)
    }
}

/// The mistakes of the first bad levels, and how to import the good ones.
fn refusal(collection: &Collection) -> Diagnostics {
    const MAX_SHOWN: usize = 20;
    let (bad, good) = (collection.skipped(), collection.levels().len() as u64);
    let mut errors: Diagnostics =
        bad.iter().take(MAX_SHOWN).map(|skipped| skipped.error().clone()).collect();
    if good > 0 || bad.len() > MAX_SHOWN {
        let (bad, all) = (grouped(bad.len() as u64), counted(bad.len() as u64 + good, "level"));
        let error =
            Diagnostic::error(format!("{bad} of {all} cannot be read, so none is imported"));
        let hint = format!("`--skip-bad` imports the other {}, and lists these", grouped(good));
        errors.push(if good > 0 { error.with_hint(hint) } else { error });
    }
    errors
}

/// The file and the line of a level's mistake.
fn place_of(skipped: &Skipped) -> Option<(&Path, usize)> {
    skipped.error().location().map(|at| (Path::new(at.source().name()), at.line()))
}

fn print_skipped(levels: &[Skipped]) {
    let mut out = stderr();
    let printed: io::Result<()> = levels.iter().try_for_each(|skipped| {
        let place = place_of(skipped).map(|(file, line)| format!(" of {}:{line}", file.display()));
        let entry = format!("{}: {}", place.unwrap_or_default(), skipped.error().message());
        writeln!(out, "{NOTICE}left out{NOTICE:#} level {}{}", skipped.number(), printable(&entry))
    });
    // There is nowhere left to report a failure of standard error.
    _ = printed.and_then(|()| out.flush());
}

fn to_json(changes: &Report, skipped: &[Skipped]) -> Value {
    let entry = |skipped: &Skipped| {
        let (file, line) = place_of(skipped).unzip();
        let (level, message) = (skipped.number(), skipped.error().message());
        json!({ "file": file, "level": level, "line": line, "message": message })
    };
    let removed = |(level, title): &(usize, String)| json!({ "level": level, "title": title });
    json!({
        "added": changes.added(),
        "replaced": changes.replaced(),
        "unchanged": changes.unchanged(),
        "solutions": changes.solutions(),
        "pictures": changes.pictures(),
        "dropped_solutions": changes.dropped_solutions(),
        "moved": changes.moved(),
        "removed": changes.removed().iter().map(removed).collect::<Vec<_>>(),
        "skipped": skipped.iter().map(entry).collect::<Vec<_>>(),
    })
}

fn summary(changes: &Report, skipped: &[Skipped]) -> String {
    let facts = [
        (changes.added().len(), "level", "added"),
        (changes.replaced().len(), "level", "replaced"),
        (changes.unchanged().len(), "level", "unchanged"),
        (changes.moved().len(), "level", "renumbered"),
        (changes.removed().len(), "level", "removed"),
        (skipped.len(), "level", "left out"),
        (changes.solutions(), "solution", "recorded"),
        (changes.dropped_solutions().len(), "solution", "dropped"),
        (changes.pictures(), "picture", "stored"),
    ];
    let phrases: Vec<String> = facts
        .iter()
        .filter(|fact| fact.0 > 0)
        .map(|&(count, noun, verb)| format!("{} {verb}", counted(count as u64, noun)))
        .collect();
    if phrases.is_empty() { "nothing new".to_owned() } else { phrases.join(", ") }
}
