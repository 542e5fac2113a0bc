//! `evochora diff`.

mod print;

use std::path::{Path, PathBuf};

use clap::Args;
use common::cli::{Failure, report};
use common::text::quote;
use evochora::checkpoint::is_checkpoint;
use evochora::config::Config;
use evochora::genomes::{Entry, Genome, Store};
use evochora::{Compiler, Diagnostic, Diagnostics, Dialect, FileLoader, Shape, SourceRoot, diff};

use self::print::Step;
use crate::text::usage;
use crate::world::{failure, refuse_checkpoints};

#[derive(Debug, Args)]
#[command(
    override_usage = "evochora diff [OPTIONS] FILE FILE\n       evochora diff [OPTIONS] DIR [GENOME] GENOME",
    after_help = "Examples:
  evochora diff ancestor.evo winner.evo
  evochora diff data g871fbd               (against its parent)
  evochora diff data ancestor.evo g871fbd
  evochora diff data g871fbd --descent"
)]
pub(super) struct Diff {
    /// The old program, or the --out folder of a run
    #[arg(value_name = "FILE|DIR")]
    first: PathBuf,
    /// The new program. After DIR, the old genome and the new: each a hash or its start, @ and an
    /// organism's id, or a program. One alone is compared with its parent
    #[arg(value_name = "FILE|GENOME", required = true, num_args = 1..=2)]
    genomes: Vec<PathBuf>,
    /// Show each step of the line of descent, from the old genome or else from the founder
    #[arg(long)]
    descent: bool,
    /// The unchanged lines to show around each change
    #[arg(long, value_name = "N", default_value_t = 2)]
    context: usize,
    /// The extents of the world for two programs [default: 400x300, and in dialect 2 2048x1152]
    #[arg(long)]
    shape: Option<Shape>,
    /// The dialect of two programs [default: 1 if both compile in it, and else 2]
    #[arg(long, value_name = "1|2")]
    dialect: Option<Dialect>,
    /// A folder from which dialect 2's paths start; may be repeated [default: FILE's folder]
    #[arg(long, value_name = "DIR[:PREFIX]")]
    source_root: Vec<SourceRoot>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// No genome's name has a dot.
fn is_program(name: &Path) -> bool {
    name.is_file() || name.extension().is_some()
}

impl Diff {
    pub(super) fn run(self) -> Result<(), Failure> {
        if !self.first.is_dir() {
            return self.print([Ok(self.of_programs()?)]);
        }
        if self.shape.is_some() || self.dialect.is_some() {
            return usage("a folder has its own shape and dialect, so leave out those flags");
        }
        let store = Store::open(&self.first)?;
        let needs_parents = self.descent || self.genomes.len() == 1;
        if needs_parents && self.genomes.iter().any(|name| is_program(name)) {
            return usage("a program has no parent: compare it with a genome, without `--descent`");
        }
        let find = |name: &PathBuf| store.find(&name.to_string_lossy());
        match (&self.genomes[..], self.descent) {
            ([old, new], false) => {
                let ((old, from), (new, to)) =
                    (self.genome(&store, old)?, self.genome(&store, new)?);
                self.print([Ok(Step { old, new, birth: None, diff: diff::Diff::new(&from, &to) })])
            }
            ([old, new], true) => {
                let is_bare_hash = !old.to_string_lossy().contains('@');
                self.print(descent(find(old)?, is_bare_hash, find(new)?)?.into_iter().map(step))
            }
            (names, true) => {
                let line = find(&names[0])?.descent();
                // One that has no parent is refused as its own first step.
                self.print(line[usize::from(line.len() > 1)..].iter().copied().map(step))
            }
            (names, false) => self.print([step(find(&names[0])?)]),
        }
    }

    fn print<'a>(
        &self,
        steps: impl IntoIterator<Item = Result<Step<'a>, Diagnostic>>,
    ) -> Result<(), Failure> {
        if self.json { print::json(steps) } else { print::text(steps, self.context) }
    }

    /// Both are compiled as the founders of one run would be, and so in one dialect.
    fn of_programs(&self) -> Result<Step<'static>, Failure> {
        if let Err(cause) = self.first.metadata()
            && self.source_root.is_empty()
        {
            return Err(Diagnostic::unreadable(self.first.display(), cause).into());
        }
        let ([new], false) = (&self.genomes[..], self.descent) else {
            return usage("give two programs, or the `--out` folder of a run and then its genomes");
        };
        if is_checkpoint(&self.first) || is_checkpoint(new) {
            return usage(
                "give the `--out` folder in place of a checkpoint, or `extract` a program",
            );
        }
        let config = Config::new().with_dialect(self.dialect).with_shape(self.shape.clone());
        let config = self.source_root.iter().cloned().fold(config, Config::with_source_root);
        let origin = vec![0; self.shape.as_ref().map_or(2, Shape::dimensions)];
        let add = |config: Config, file| config.with_program(file).with_start(&origin);
        let mut warnings = Diagnostics::new();
        let experiment =
            [&self.first, new].into_iter().fold(config, add).load(&FileLoader, &mut warnings);
        report(warnings);
        let experiment = experiment.map_err(failure)?;
        let [from, to] =
            [0, 1].map(|index| Genome::of_program(experiment.founders()[index].program()));
        let [old, new] = [&self.first, new].map(|file| file.display().to_string());
        Ok(Step { old, new, birth: None, diff: diff::Diff::new(&from, &to) })
    }

    /// A genome of the store, or a program compiled for its world, with the name to show.
    fn genome(&self, store: &Store, name: &Path) -> Result<(String, Genome), Failure> {
        if !is_program(name) {
            let entry = store.find(&name.to_string_lossy())?;
            return Ok((entry.name(), entry.genome()?));
        }
        refuse_checkpoints([name])?;
        let compiler = Compiler::new(store.shape())
            .with_dialect(store.dialect())
            .with_topology(store.topology());
        let compiler = self.source_root.iter().cloned().fold(compiler, Compiler::with_source_root);
        let program = compiler.compile_file(name, &FileLoader)?;
        Ok((name.display().to_string(), Genome::of_program(&program)))
    }
}

/// The birth in which a genome arose.
fn step(entry: Entry<'_>) -> Result<Step<'_>, Diagnostic> {
    let Some((parent, diff)) = entry.parent().zip(diff::Diff::of_entry(entry)?) else {
        let message =
            format!("{} has no parent in this folder, which begins with it", entry.name());
        return Err(Diagnostic::error(message).with_hint("name two genomes to compare them"));
    };
    Ok(Step { old: parent.name(), new: entry.name(), birth: Some(entry), diff })
}

/// The genomes after `old`, down to `new`.
fn descent<'a>(
    old: Entry<'a>,
    is_bare_hash: bool,
    new: Entry<'a>,
) -> Result<Vec<Entry<'a>>, Diagnostic> {
    let mut line = new.descent();
    // A genome can arise more than once, and the line may pass through any of those.
    let is_old = |&one: &Entry| one == old || is_bare_hash && one.hash() == old.hash();
    let Some(start) = line.iter().position(is_old) else {
        let message =
            format!("{} does not descend from {}", quote(&new.name()), quote(&old.name()));
        return Err(
            Diagnostic::error(message).with_hint("without `--descent` any two can be compared")
        );
    };
    Ok(line.split_off(start + 1))
}
