//! Changing single plugins of dialect 2's list, which HOCON can only replace whole.
//!
//! The list is changed before it is read, so that an option is checked alike wherever it is given.

use common::Location;

use super::hocon::{Entry, Node, Value};
use super::item::{Item, Table};
use super::keys::default_options;
use super::plugins;
use super::sources::SourceName;
use crate::Plugin;

/// The plugins, with `sources`, `plugin-options` and the `chosen` sources applied in that order,
/// except that an override comes after the file whichever key it has.
/// `rank` tells which override holds a place. The `running` plugins stay unless others are listed.
pub(super) fn read(
    options: Table,
    chosen: Option<&[SourceName]>,
    rank: &dyn Fn(&Location) -> Option<usize>,
    running: Vec<Node>,
    resting: &[Node],
) -> Vec<Plugin> {
    let defaults = default_options();
    let Some(Node { at, value: Value::List(standard) }) =
        Table { entries: &defaults, ..options }.get("plugins").node()
    else {
        unreachable!("the defaults list the plugins");
    };
    let nodes = match options.get("plugins").list() {
        Some(listed) => listed.into_iter().filter_map(Item::node).cloned().collect(),
        None => running,
    };
    let mut list = List { nodes, standard, resting };
    let sources = options.get("sources").table(&SourceName::ALL.map(SourceName::key));
    let by_name = SourceName::ALL.into_iter().map(|name| sources.get(name.key())).enumerate();
    let classes: Vec<&str> = standard.iter().filter_map(class).collect();
    let by_class = options.get("plugin-options").table(&classes);
    let by_class = classes.into_iter().map(|class| by_class.get(class)).enumerate();
    let mut changes: Vec<_> = by_name.chain(by_class).collect();
    changes.sort_by_key(|(_, change)| change.at().and_then(rank));
    for (place, change) in changes {
        list.change(place, change);
    }
    if let Some(chosen) = chosen {
        for (place, name) in SourceName::ALL.iter().enumerate() {
            list.switch(place, chosen.contains(name));
        }
    }
    let list = Node { at: at.clone(), value: Value::List(list.nodes) };
    plugins::read(Item::new("plugins", Some(&list), options.findings))
}

/// A kind of plugin is known by its place in the standard list.
struct List<'a> {
    nodes: Vec<Node>,
    /// The default list, whose first three are the energy sources.
    standard: &'a [Node],
    /// Those that a change has switched off, which come back in place of the standard ones.
    resting: &'a [Node],
}

fn class(plugin: &Node) -> Option<&str> {
    let Value::Object(entries) = &plugin.value else {
        return None;
    };
    match &entries.iter().find(|entry| entry.key == "className")?.node.value {
        Value::Text(name) => name.trim().rsplit('.').next(),
        _ => None,
    }
}

fn place(plugin: &Node, standard: &[Node]) -> Option<usize> {
    standard.iter().position(|one| class(one) == class(plugin))
}

impl List<'_> {
    fn switch(&mut self, kind: usize, on: bool) {
        let kind_of = |plugin: &Node| place(plugin, self.standard);
        if !on {
            self.nodes.retain(|plugin| kind_of(plugin) != Some(kind));
        } else if !self.nodes.iter().any(|plugin| kind_of(plugin) == Some(kind)) {
            // Plugins run in the order listed, so one that is added keeps its standard place.
            let later = self.nodes.iter().position(|plugin| kind_of(plugin) > Some(kind));
            let later = later.unwrap_or(self.nodes.len());
            let mut added: Vec<_> =
                self.resting.iter().filter(|one| kind_of(one) == Some(kind)).collect();
            if added.is_empty() {
                added.push(&self.standard[kind]);
            }
            self.nodes.splice(later..later, added.into_iter().cloned());
        }
    }

    /// `change` is `on`, `off`, or options, which also turn the plugin on.
    fn change(&mut self, kind: usize, change: Item) {
        let Some(node) = change.node() else {
            return;
        };
        if change.switch().is_none() && !matches!(node.value, Value::Object(_)) {
            // Reading it as options here refuses it under the name that the user gave.
            change.map();
            return;
        }
        self.switch(kind, change.switch() != Some(false));
        if change.switch().is_none() {
            let (key, key_at) = ("options".to_owned(), node.at.clone());
            let options = Value::Object(vec![Entry { key, key_at, node: node.clone() }]);
            let options = Node { at: node.at.clone(), value: options };
            let alike = |plugin: &&mut Node| place(plugin, self.standard) == Some(kind);
            self.nodes.iter_mut().filter(alike).for_each(|plugin| overlay(plugin, &options));
        }
    }
}

/// Merges as HOCON does: objects key by key, and anything else is replaced.
fn overlay(node: &mut Node, later: &Node) {
    let (Value::Object(entries), Value::Object(changes)) = (&mut node.value, &later.value) else {
        return node.clone_from(later);
    };
    for change in changes {
        match entries.iter_mut().find(|entry| entry.key == change.key) {
            Some(entry) => overlay(&mut entry.node, &change.node),
            None => entries.push(change.clone()),
        }
    }
}
