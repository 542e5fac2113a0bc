//! The way in: choosing the dialect, finding the main file, and running the stages.

use std::io::ErrorKind;
use std::path::Path;

use common::{Diagnostic, Diagnostics, Loader, MAX_SOURCE_BYTES, Source};

use super::files::Files;
use super::lower::Lowering;
use super::program::Program;
use super::roots::{self, SourceRoot};
use super::{expand, layout};
use crate::{Dialect, Shape, Topology};

/// Compiles a program of dialect 1 for a world of this shape, and reports every error that it can
/// find. A [`Compiler`] takes either dialect.
///
/// `.INCLUDE` reads through `loader`, starting from the folder in the source's name.
pub fn compile(
    source: &Source,
    shape: &Shape,
    loader: &dyn Loader,
) -> Result<Program, Diagnostics> {
    Compiler::new(shape).with_dialect(Dialect::One).compile(source, loader)
}

/// Compiles programs of either dialect for a world of one shape.
///
/// Unless it is told the dialect or given a source root, it takes dialect 1 if that compiles, and
/// else dialect 2 if the source [shows a sign](Dialect::sign_in) of it.
///
/// ```
/// use evochora::{Compiler, Dialect, MemoryLoader, SourceRoot};
///
/// let loader = MemoryLoader::new()
///     .with("life/main.evo", r#"CALL MOVES.STEP; .IMPORT "STD:moves.evo" AS MOVES"#)
///     .with("library/moves.evo", "EXPORT .PROC STEP; SEKI 0|1; RET; .ENDP");
/// let program = Compiler::new(&"64x64".parse()?)
///     .with_source_root(SourceRoot::new("life"))
///     .with_source_root("library:STD".parse()?)
///     .compile_file("main.evo", &loader)?;
/// assert_eq!((program.dialect(), program.instruction_count()), (Dialect::Two, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Compiler {
    shape: Shape,
    topology: Topology,
    dialect: Option<Dialect>,
    roots: Vec<SourceRoot>,
}

/// A main file, with the prefix by which it was named.
struct Main {
    source: Source,
    prefix: Option<String>,
}

impl Compiler {
    /// A compiler that chooses the dialect, and whose paths start from the main file's folder.
    pub fn new(shape: &Shape) -> Self {
        Self { shape: shape.clone(), topology: Topology::Torus, dialect: None, roots: Vec::new() }
    }

    /// Sets the dialect.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Sets the topology, which is a torus by default. Code that is longer than a bounded world does
    /// not wrap onto itself, and loading drops what lies outside.
    #[must_use]
    pub fn with_topology(self, topology: Topology) -> Self {
        Self { topology, ..self }
    }

    /// Adds a folder from which dialect 2's paths start. Roots with one prefix are tried in order.
    #[must_use]
    pub fn with_source_root(mut self, root: SourceRoot) -> Self {
        self.roots.push(root);
        self
    }

    /// Compiles a source, and reads the files that it names through `loader`.
    pub fn compile(&self, source: &Source, loader: &dyn Loader) -> Result<Program, Diagnostics> {
        let main = Main { source: source.clone(), prefix: None };
        Ok(self.compile_all(&[main], loader)?.remove(0))
    }

    /// Compiles a file. It is sought in the source roots, by its prefix if it is named as
    /// `PREFIX:path`, and then as it is.
    pub fn compile_file(
        &self,
        file: impl AsRef<Path>,
        loader: &dyn Loader,
    ) -> Result<Program, Diagnostics> {
        Ok(self.compile_files(&[file], loader)?.remove(0))
    }

    /// Compiles the files of one world, which are all of one dialect.
    pub fn compile_files(
        &self,
        files: &[impl AsRef<Path>],
        loader: &dyn Loader,
    ) -> Result<Vec<Program>, Diagnostics> {
        let mains = all(files.iter().map(|file| Ok(self.load(file.as_ref(), loader)?)))?;
        self.compile_all(&mains, loader)
    }

    fn load(&self, file: &Path, loader: &dyn Loader) -> Result<Main, Diagnostic> {
        let Some(name) = file.to_str().filter(|_| !self.roots.is_empty()) else {
            return Ok(Main { source: Source::load(loader, file)?, prefix: None });
        };
        let prefix = roots::split_prefix(name).0.map(str::to_owned);
        let mut candidates = match roots::candidates(&self.roots, name) {
            Err(_) if prefix.is_none() && !roots::is_url(name) => Vec::new(),
            candidates => candidates?,
        };
        candidates.extend(prefix.is_none().then(|| file.to_owned()));
        for path in &candidates {
            match loader.read(path, MAX_SOURCE_BYTES) {
                Ok(bytes) => {
                    let source = Source::decode(path.display().to_string(), &bytes)?;
                    return Ok(Main { source, prefix });
                }
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => return Err(Diagnostic::unreadable(path.display(), error)),
            }
        }
        let error = Diagnostic::unreadable(name, "there is no such file");
        Err(error.with_hint(roots::looked_in(&candidates)))
    }

    fn compile_all(
        &self,
        mains: &[Main],
        loader: &dyn Loader,
    ) -> Result<Vec<Program>, Diagnostics> {
        let compile = |dialect| all(mains.iter().map(|main| self.stages(main, dialect, loader)));
        match self.dialect {
            Some(dialect) => compile(dialect),
            None if !self.roots.is_empty() => compile(Dialect::Two),
            None => compile(Dialect::One).or_else(|errors| {
                let has_sign = |main: &Main| Dialect::Two.sign_in(&main.source).is_some();
                if mains.iter().any(has_sign) { compile(Dialect::Two) } else { Err(errors) }
            }),
        }
    }

    fn stages(
        &self,
        main: &Main,
        dialect: Dialect,
        loader: &dyn Loader,
    ) -> Result<Program, Diagnostics> {
        let mut files = Files::new(&main.source, dialect, &self.roots);
        let mut lowering = Lowering::new(&self.shape, &mut files, main.prefix.as_deref());
        expand::expand(&mut lowering, loader);
        let lowered = lowering.finish();
        if files.gave_up() {
            return Err(files.into_errors());
        }
        let program = layout::lay_out(lowered, &self.shape, self.topology, &mut files);
        files.into_errors().into_result(program)
    }
}

/// Every value, or else the errors of all that failed.
fn all<T>(results: impl Iterator<Item = Result<T, Diagnostics>>) -> Result<Vec<T>, Diagnostics> {
    let mut errors = Diagnostics::new();
    let values = results.filter_map(|result| result.map_err(|more| errors.append(more)).ok());
    let values = values.collect();
    errors.into_result(values)
}
