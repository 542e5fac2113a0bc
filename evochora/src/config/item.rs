//! Reading values by type, and noting every mistake on the way.

use std::cell::RefCell;
use std::fmt::Display;
use std::ops::RangeInclusive;

use common::text::{closest, quote};
use common::{Diagnostic, Diagnostics, Location};

use super::hocon::{Entry, Node, Value, as_list};
use crate::Dialect;

pub(super) struct Findings {
    /// The dialect as which the configuration is read.
    pub(super) dialect: Dialect,
    /// What made it dialect 2, if no flag did.
    pub(super) sign: Option<Location>,
    pub(super) errors: RefCell<Diagnostics>,
    pub(super) warnings: RefCell<Diagnostics>,
}

impl Findings {
    pub(super) fn new(dialect: Dialect) -> Self {
        Self { dialect, sign: None, errors: RefCell::default(), warnings: RefCell::default() }
    }

    pub(super) fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning);
    }

    pub(super) fn unknown_key(&self, key: &str, at: &Location, known: &[&str]) {
        const OF_TWO: [&str; 6] = [
            "plugins",
            "plugin-options",
            "compiler",
            "label-matching",
            "max-skips-per-tick",
            "values",
        ];
        let hint = match self.dialect {
            Dialect::One if OF_TWO.contains(&key) => {
                "it is a key of dialect 2, and this run is of dialect 1"
            }
            Dialect::Two if key == "tickPlugins" => {
                "it is a key of dialect 1; this run is of dialect 2, which has `plugins`"
            }
            Dialect::Two if key == "count" && known.contains(&"percentage") => {
                "it is a key of dialect 1; in dialect 2 the geysers are a `percentage` of the cells"
            }
            _ => return self.error(|| unknown("key", key, at, known)),
        };
        let mut error = Diagnostic::error(format!("unknown key {}", quote(key))).at(at.clone());
        if let Some(sign) = &self.sign {
            error = error.with_note("this makes the run one of dialect 2", sign.clone());
        }
        self.error(|| error.with_hint(hint));
    }

    /// What was read, unless there were mistakes.
    pub(super) fn conclude<T>(
        &self,
        read: Result<T, Diagnostic>,
        warnings: &mut Diagnostics,
    ) -> Result<T, Diagnostics> {
        warnings.append(self.warnings.take());
        let mut errors = self.errors.take();
        errors.sort();
        errors.into_result(read?)
    }

    pub(super) fn error(&self, build: impl FnOnce() -> Diagnostic) {
        self.errors.borrow_mut().push_with(build);
    }
}

/// The error for a name that is none of those known.
pub(super) fn unknown(what: &str, name: &str, at: &Location, known: &[&str]) -> Diagnostic {
    const MAX_LISTED: usize = 12;
    let error = Diagnostic::error(format!("unknown {what} {}", quote(name))).at(at.clone());
    if closest(name, known).is_some() || known.len() > MAX_LISTED {
        return error.with_suggestion(name, known);
    }
    error.with_hint(format!("expected one of `{}`", known.join("`, `")))
}

/// An object. One that is absent is empty.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    pub(super) entries: &'a [Entry],
    pub(super) findings: &'a Findings,
}

impl<'a> Table<'a> {
    pub(super) fn get(self, key: &'a str) -> Item<'a> {
        let entry = self.entries.iter().find(|entry| entry.key == key);
        Item::new(key, entry.map(|entry| &entry.node), self.findings)
    }

    pub(super) fn items(self) -> impl Iterator<Item = (&'a Entry, Item<'a>)> {
        let item = move |entry: &'a Entry| Item::new(&entry.key, Some(&entry.node), self.findings);
        self.entries.iter().map(move |entry| (entry, item(entry)))
    }

    /// Reports the keys that are not among these.
    pub(super) fn only(self, keys: &[&str]) -> Self {
        for entry in self.entries.iter().filter(|entry| !keys.contains(&&*entry.key)) {
            self.findings.unknown_key(&entry.key, &entry.key_at, keys);
        }
        self
    }
}

/// The value of a key. Its readers give `None` if it is absent, `null` or wrong.
#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    key: &'a str,
    node: Option<&'a Node>,
    findings: &'a Findings,
}

impl<'a> Item<'a> {
    pub(super) fn new(key: &'a str, node: Option<&'a Node>, findings: &'a Findings) -> Self {
        let node = node.filter(|node| !matches!(node.value, Value::Null));
        Self { key, node, findings }
    }

    pub(super) fn node(self) -> Option<&'a Node> {
        self.node
    }

    pub(super) fn dialect(self) -> Dialect {
        self.findings.dialect
    }

    /// Where it is written, if it is.
    pub(super) fn at(self) -> Option<&'a Location> {
        self.node.map(|node| &node.at)
    }

    pub(super) fn reject<T>(self, build: impl FnOnce(&Location) -> Diagnostic) -> Option<T> {
        let at = self.at()?;
        self.findings.error(|| build(at));
        None
    }

    fn expected<T>(self, wanted: impl Display) -> Option<T> {
        let found = match &self.node?.value {
            Value::Text(text) => quote(text),
            Value::List(_) => "a list".to_owned(),
            Value::Object(_) => "an object".to_owned(),
            Value::Null => "`null`".to_owned(),
        };
        let message = format!("{} must be {wanted}, not {found}", quote(self.key));
        self.reject(|at| Diagnostic::error(message).at(at.clone()))
    }

    /// An object with any keys.
    pub(super) fn map(self) -> Table<'a> {
        let entries = match self.node.map(|node| &node.value) {
            Some(Value::Object(entries)) => entries.as_slice(),
            _ => self.expected("an object in braces").unwrap_or_default(),
        };
        let findings = self.findings;
        Table { entries, findings }
    }

    /// An object with only these keys.
    pub(super) fn table(self, keys: &[&str]) -> Table<'a> {
        self.map().only(keys)
    }

    pub(super) fn list(self) -> Option<Vec<Self>> {
        let nodes = match &self.node?.value {
            Value::List(nodes) => Some(nodes.iter().collect()),
            Value::Object(entries) => as_list(entries.iter().map(|one| (&*one.key, &one.node))),
            _ => None,
        };
        let nodes = nodes.or_else(|| self.expected("a list in square brackets"))?;
        Some(nodes.into_iter().map(|node| Self { node: Some(node), ..self }).collect())
    }

    /// The value, if it is text. Anything else is no mistake.
    pub(super) fn plain(self) -> Option<&'a str> {
        match &self.node?.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn text(self) -> Option<&'a str> {
        self.plain().or_else(|| self.expected("text"))
    }

    /// The value, if it is a boolean. Anything else is no mistake.
    pub(super) fn switch(self) -> Option<bool> {
        match self.plain()?.trim() {
            "true" | "yes" | "on" => Some(true),
            "false" | "no" | "off" => Some(false),
            _ => None,
        }
    }

    pub(super) fn whole<T>(self, range: RangeInclusive<T>) -> Option<T>
    where
        T: TryFrom<i128> + PartialOrd + Display,
    {
        let parse = |text: &str| {
            // As in JSON, `1e6` is a number too.
            let real = || text.parse::<f64>().ok().filter(|real| real.fract() == 0.0);
            let number = text.parse().ok().or_else(|| real().map(|real| real as i128));
            T::try_from(number?).ok().filter(|number| range.contains(number))
        };
        let (low, high) = (range.start(), range.end());
        (self.plain().map(str::trim).and_then(parse))
            .or_else(|| self.expected(format!("a whole number from {low} to {high}")))
    }

    pub(super) fn wholes<T>(self, range: RangeInclusive<T>) -> Option<Vec<T>>
    where
        T: TryFrom<i128> + PartialOrd + Display + Clone,
    {
        let items = self.list()?.into_iter();
        items.map(|item| item.whole(range.clone())).collect()
    }

    pub(super) fn real(self, high: f64) -> Option<f64> {
        let number = self.plain().and_then(|text| text.trim().parse().ok());
        (number.filter(|number| (0.0..=high).contains(number)))
            .or_else(|| self.expected(format!("a number from 0 to {high}")))
    }

    /// Which of `known` a Java class is. Its package may be left out.
    pub(super) fn class(self, what: &str, known: &[&str]) -> Option<usize> {
        let name = self.text()?.trim().rsplit('.').next()?;
        let index = known.iter().position(|&one| one == name);
        index.or_else(|| self.reject(|at| unknown(what, name, at, known)))
    }

    /// A key of this object that must be there.
    pub(super) fn require(self, table: Table<'a>, key: &'a str) -> Self {
        let item = table.get(key);
        if item.node.is_none() && self.plain().is_none() {
            let message = format!("this entry of {} needs `{key}`", quote(self.key));
            self.reject::<()>(|at| Diagnostic::error(message).at(at.clone()));
        }
        item
    }
}
