//! Text to a tree of definitions, with includes read in.

use std::collections::BTreeSet;

use common::text::{grouped, quote};
use common::{Diagnostic, Diagnostics, Loader, Location, Source};
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::char;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::include::Include;
use super::properties::properties;
use super::tokens::{
    Parsed, SyntaxError, between, blanks, expected, failure, gap, include_target, key, quoted,
    too_deep, unquoted,
};
use super::tree::{Form, Key, MAX_DEPTH, Object, Substitution, Written};

/// The most text that a configuration and its includes may have.
const MAX_BYTES: usize = 2 << 20;
const MAX_INCLUDES: usize = 100;
/// The most keys and values.
const MAX_PARTS: usize = 100_000;
/// The longest key, with those of the objects around it. Substitutions keep copies of it.
const MAX_PATH_BYTES: usize = 1000;

/// The definitions of some sources, of which the later override the earlier.
#[derive(Debug, Default)]
pub(in crate::config) struct Document {
    /// One for each source.
    pub(super) roots: Vec<Object>,
    /// The top-level keys that substitutions name.
    variables: BTreeSet<String>,
    pub(in crate::config) warnings: Diagnostics,
    /// The names of the files that are being included, outermost first.
    including: Vec<String>,
    bytes: usize,
    includes: usize,
    parts: usize,
}

impl Document {
    pub(in crate::config) fn add(
        &mut self,
        source: &Source,
        loader: &dyn Loader,
    ) -> Result<(), Diagnostic> {
        let object = self.read(source, loader, Vec::new(), 0)?;
        self.roots.push(object);
        Ok(())
    }

    /// Whether some substitution names this top-level key.
    pub(in crate::config) fn is_variable(&self, key: &str) -> bool {
        self.variables.contains(key)
    }

    /// The whole key of each value that is written, apart from objects.
    pub(in crate::config) fn paths(&self) -> Vec<Vec<Key<'_>>> {
        let mut paths = Vec::new();
        self.roots.iter().for_each(|root| root.add_paths(&[], &mut paths));
        paths
    }

    fn read(
        &mut self,
        source: &Source,
        loader: &dyn Loader,
        base: Vec<String>,
        depth: usize,
    ) -> Result<Object, Diagnostic> {
        self.bytes += source.text().len();
        if self.bytes > MAX_BYTES {
            let limit = grouped(MAX_BYTES as u64);
            let cause = format!("a configuration may have {limit} bytes, with its includes");
            return Err(Diagnostic::unreadable(source.name(), cause));
        }
        let mut reader = Reader {
            document: self,
            source,
            loader,
            path: base.clone(),
            base,
            depth,
            include_error: None,
        };
        match reader.file(source.text()) {
            Ok((_, object)) => Ok(object),
            Err(nom::Err::Error(failure) | nom::Err::Failure(failure)) => {
                let at = reader.locate(failure.at);
                Err(match (reader.include_error, failure.hint) {
                    (Some(error), _) if error.location().is_none() => error.at(at),
                    (Some(error), _) => error,
                    (None, Some(hint)) => Diagnostic::error(failure.message).at(at).with_hint(hint),
                    (None, None) => Diagnostic::error(failure.message).at(at),
                })
            }
            Err(nom::Err::Incomplete(_)) => Err(Diagnostic::unreadable(source.name(), "it is cut")),
        }
    }
}

/// The state of reading one file.
struct Reader<'r> {
    document: &'r mut Document,
    source: &'r Source,
    loader: &'r dyn Loader,
    /// The key under which this file is included.
    base: Vec<String>,
    /// The key whose value is being read.
    path: Vec<String>,
    depth: usize,
    /// An error in another file, which a syntax error in this one cannot point at.
    include_error: Option<Diagnostic>,
}

impl Reader<'_> {
    fn locate(&self, text: &str) -> Location {
        self.source.locate(self.source.span_of(text))
    }

    fn written(&self, text: &str, form: Form) -> Written {
        let at = self.locate(text);
        Written { at, form }
    }

    fn empty_object(&self) -> Object {
        Object::new(self.document.roots.len())
    }

    fn properties<'a>(&mut self, input: &'a str) -> Parsed<'a, Object> {
        let (rest, mut lines) = properties(input)?;
        // Where `a` and `a.b` both have a value, the object wins.
        lines.sort_by_key(|((_, key), _)| key.matches('.').count());
        let mut object = self.empty_object();
        for ((key_text, key), (value_text, value)) in lines {
            let parts = key.split('.').map(|part| (part.to_owned(), self.locate(key_text)));
            let parts: Vec<_> = parts.collect();
            if self.depth + parts.len() > MAX_DEPTH {
                return Err(too_deep(key_text));
            }
            self.count_parts(parts.len(), key_text)?;
            object.define(&parts, self.written(value_text, Form::Text(value)));
        }
        Ok((rest, object))
    }

    fn count_parts<'a>(&mut self, more: usize, at: &'a str) -> Parsed<'a, ()> {
        self.document.parts += more;
        if self.document.parts > MAX_PARTS {
            let limit = grouped(MAX_PARTS as u64);
            let message = format!("a configuration may have {limit} keys and values");
            return Err(failure(&at[..0], message, None));
        }
        Ok((at, ()))
    }

    fn file<'a>(&mut self, input: &'a str) -> Parsed<'a, Object> {
        if self.source.name().ends_with(".properties") {
            return self.properties(input);
        }
        let (input, _) = gap(input)?;
        let (rest, object) =
            if input.starts_with('{') { self.object(input)? } else { self.fields(input)? };
        match gap(rest)? {
            ("", _) => Ok(("", object)),
            (rest, _) => Err(expected("a key", rest)),
        }
    }

    fn object<'a>(&mut self, input: &'a str) -> Parsed<'a, Object> {
        let (inside, _) = char('{').parse(input)?;
        let (rest, object) = self.fields(inside)?;
        Ok((close(between(input, inside), '}', rest)?, object))
    }

    fn fields<'a>(&mut self, input: &'a str) -> Parsed<'a, Object> {
        let mut object = self.empty_object();
        let (rest, ()) = separated(input, |input| {
            match opt(preceded((tag("include"), gap), include_target)).parse(input)? {
                (rest, Some(include)) => {
                    let at = between(input, rest);
                    object.merge(self.include(&include, at).map_err(|error| {
                        self.include_error = Some(error);
                        failure(at, "", None)
                    })?);
                    Ok((rest, ()))
                }
                (_, None) => self.field(input, &mut object),
            }
        })?;
        Ok((rest, object))
    }

    fn field<'a>(&mut self, input: &'a str, object: &mut Object) -> Parsed<'a, ()> {
        let (after_key, parts) = key(input)?;
        let (rest, _) = gap(after_key)?;
        let (rest, sign) = opt(alt((tag("="), tag(":"), tag("+=")))).parse(rest)?;
        if sign.is_none() && !rest.starts_with('{') {
            let key = between(input, after_key);
            let message = format!("expected `=` or `{{` after the key {}", quote(key));
            return Err(failure(key, message, None));
        }
        let (rest, _) = gap(rest)?;
        let outer = self.path.len();
        self.path.extend(parts.iter().map(|(name, _)| name.clone()));
        if self.path.iter().map(String::len).sum::<usize>() > MAX_PATH_BYTES {
            let message = format!("a key's whole path may have {MAX_PATH_BYTES} bytes");
            return Err(failure(between(input, after_key), message, None));
        }
        self.document.parts += parts.len();
        let (rest, mut value) = self.nested(parts.len(), rest)?;
        if sign == Some("+=") {
            value = self.appended(value);
        }
        self.path.truncate(outer);
        let parts = parts.into_iter().map(|(name, at)| (name, self.locate(at)));
        object.define(&parts.collect::<Vec<_>>(), value);
        Ok((rest, ()))
    }

    /// `a += b` stands for `a = ${?a} [b]`.
    fn appended(&self, value: Written) -> Written {
        let at = value.at.clone();
        let written = |form| Written { at: at.clone(), form };
        let earlier = Form::Substitution(Substitution {
            path: self.path.clone(),
            base: Vec::new(),
            optional: true,
            appends: true,
        });
        let pieces = vec![written(earlier), written(Form::List(vec![value]))];
        written(Form::Concatenation(pieces))
    }

    fn include(&mut self, include: &Include, at: &str) -> Result<Object, Diagnostic> {
        self.document.includes += 1;
        if self.document.includes > MAX_INCLUDES || self.depth >= MAX_DEPTH {
            return Err(Diagnostic::error("there are too many includes")
                .with_hint("does a file include itself?"));
        }
        let sources = include.find(self.source, self.loader, MAX_BYTES)?;
        if sources.is_empty() {
            let path = include.paths(self.source).into_iter().next();
            let name = path.map_or(include.name.clone(), |path| path.display().to_string());
            if include.required {
                return Err(Diagnostic::unreadable(name, "it does not exist"));
            }
            let warning = Diagnostic::warning(format!("{name} does not exist, so it is left out"));
            self.document.warnings.push(warning.at(self.locate(at)));
        }
        let mut object = self.empty_object();
        for source in &sources {
            let name = source.name().to_owned();
            if self.document.including.contains(&name) {
                return Err(Diagnostic::error(format!("{name} includes itself")));
            }
            let (base, depth) = (self.path.clone(), self.depth + 1);
            self.document.including.push(name);
            object.merge(self.document.read(source, self.loader, base, depth)?);
            self.document.including.pop();
        }
        Ok(object)
    }

    /// A value that lies `levels` deeper than the last.
    fn nested<'a>(&mut self, levels: usize, input: &'a str) -> Parsed<'a, Written> {
        self.depth += levels;
        if self.depth > MAX_DEPTH {
            return Err(too_deep(&input[..input.ceil_char_boundary(1)]));
        }
        let value = self.value(input);
        self.depth -= levels;
        value
    }

    /// The pieces up to the end of the line.
    fn value<'a>(&mut self, input: &'a str) -> Parsed<'a, Written> {
        let (mut rest, Some(first)) = self.piece(input)? else {
            return Err(expected("a value", input));
        };
        let mut later = Vec::new();
        loop {
            let (after, space) = blanks(rest)?;
            let (after, Some(piece)) = self.piece(after)? else {
                break;
            };
            later.extend([self.written(space, Form::Blank(space.to_owned())), piece]);
            rest = after;
        }
        if later.is_empty() {
            return Ok((rest, first));
        }
        later.insert(0, first);
        let whole = self.written(between(input, rest), Form::Concatenation(later));
        Ok((rest, whole))
    }

    fn piece<'a>(&mut self, input: &'a str) -> Parsed<'a, Option<Written>> {
        let (rest, form) = if input.starts_with('{') {
            let (rest, object) = self.object(input)?;
            (rest, Form::Object(object))
        } else if input.starts_with('[') {
            self.list(input)?
        } else if input.starts_with("${") {
            self.substitution(input)?
        } else {
            let word = unquoted.map(|word| match word {
                "null" => Form::Null,
                _ => Form::Text(word.to_owned()),
            });
            match opt(alt((quoted.map(Form::Text), word))).parse(input)? {
                (rest, Some(form)) => (rest, form),
                (rest, None) => return Ok((rest, None)),
            }
        };
        self.count_parts(1, input)?;
        // An error shows the first line of a value, not a page of it.
        let first_line = between(input, rest).lines().next().unwrap_or(input);
        Ok((rest, Some(self.written(first_line, form))))
    }

    fn list<'a>(&mut self, input: &'a str) -> Parsed<'a, Form> {
        let (inside, _) = char('[').parse(input)?;
        let mut items = Vec::new();
        let (rest, ()) = separated(inside, |input| {
            let (rest, item) = self.nested(1, input)?;
            items.push(item);
            Ok((rest, ()))
        })?;
        Ok((close(between(input, inside), ']', rest)?, Form::List(items)))
    }

    fn substitution<'a>(&mut self, input: &'a str) -> Parsed<'a, Form> {
        let (inside, (_, question, _)) = (tag("${"), opt(char('?')), blanks).parse(input)?;
        let (rest, (parts, _)) = (key, blanks).parse(inside)?;
        let substitution = Substitution {
            path: parts.into_iter().map(|(name, _)| name).collect(),
            base: self.base.clone(),
            optional: question.is_some(),
            appends: false,
        };
        self.document.variables.extend(substitution.path.first().cloned());
        let rest = close(between(input, inside), '}', rest)?;
        let target = [&self.base[..], &substitution.path].concat();
        // An object cannot contain itself, and an optional substitution takes that for no value.
        if substitution.optional && self.path.len() > target.len() && self.path.starts_with(&target)
        {
            return Ok((rest, Form::Concatenation(Vec::new())));
        }
        Ok((rest, Form::Substitution(substitution)))
    }
}

/// Items with commas or line ends between them, up to a closing bracket or the end of the file.
fn separated<'a>(
    input: &'a str,
    mut item: impl FnMut(&'a str) -> Parsed<'a, ()>,
) -> Parsed<'a, ()> {
    let at_end = |rest: &str| rest.is_empty() || rest.starts_with(['}', ']']);
    let (mut rest, _) = gap(input)?;
    while !at_end(rest) {
        let (after, ()) = item(rest)?;
        let (after, (space, comma, _)) = (gap, opt(char(',')), gap).parse(after)?;
        if comma.is_none() && !space.contains('\n') && !at_end(after) {
            return Err(expected("a comma or a new line", after));
        }
        rest = after;
    }
    Ok((rest, ()))
}

/// What follows the bracket that closes `opening`.
fn close<'a>(
    opening: &'a str,
    bracket: char,
    rest: &'a str,
) -> Result<&'a str, nom::Err<SyntaxError<'a>>> {
    rest.strip_prefix(bracket).ok_or_else(|| match rest {
        "" => failure(opening, format!("this `{opening}` is never closed"), None),
        _ => expected(&format!("`{bracket}`"), rest),
    })
}
