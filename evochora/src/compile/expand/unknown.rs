//! The error for a statement that starts with no instruction or macro, with a guess at the cause.

use common::text::{closest, quote};

use crate::compile::files::{Chain, Files, Mistake};
use crate::compile::lower::directives;
use crate::instructions::{Group, Instruction};
use crate::shape::joined;
use crate::syntax::{Name, Term};

/// Other assemblers' mnemonics that are no start of ours, each with a form of what they mean.
const SYNONYMS: [(&str, &str); 9] = [
    ("MOV", "SETR"),
    ("MOVE", "SETR"),
    ("LOAD", "SETR"),
    ("JUMP", "JMPI"),
    ("GOTO", "JMPI"),
    ("CMP", "IFR"),
    ("RETURN", "RET"),
    ("NAND", "NADR"),
    ("IF", "IFR"),
];

pub(super) fn report(statements: &[(Vec<Term>, Chain)], mut macros: Vec<Name>, files: &mut Files) {
    macros.sort();
    for (terms, chain) in statements {
        if files.gave_up() {
            return;
        }
        let message = format!("there is no instruction or macro {}", files.quote(&terms[0]));
        let mistake = Mistake::new(terms[0].place, message);
        let hint = if files.is_flooded() { None } else { hint(terms, &macros, files) };
        files.report(hint.into_iter().fold(mistake, Mistake::with_hint), *chain);
    }
}

fn hint(terms: &[Term], macros: &[Name], files: &Files) -> Option<String> {
    let (head, dialect) = (&terms[0], files.dialect());
    let name = head.name()?;
    if macros.contains(name) {
        return Some("a macro must be defined before it is used".to_owned());
    }
    let source = files.locate(head.place);
    let before = &source.source().text()[..head.place.span.range().start];
    let is_mnemonic = |term: &Term| {
        let is_known = |name: &Name| Instruction::named(name, dialect).is_some();
        term.name().is_some_and(|name| is_known(name) || macros.contains(name))
    };
    let colon = || format!("a label needs a colon: `{}:`", source.text());
    if terms.get(1).is_some_and(is_mnemonic) {
        return Some(colon());
    }
    if let Some(directive) = directives(dialect).find(|directive| directive[1..] == **name) {
        return Some(format!("a directive starts with a dot: `{directive}`"));
    }
    if let Some(forms) = forms(name, files) {
        return Some(format!("write {forms}, as its operands require"));
    }
    let mnemonics = Instruction::all(dialect).map(|one| one.mnemonic);
    let known: Vec<&str> =
        mnemonics.map(|name| -> &str { name }).chain(macros.iter().map(|name| &**name)).collect();
    let meant = closest(name, known).map(|name| format!("did you mean {}?", quote(name)));
    match (meant, terms.len()) {
        (Some(meant), 1) => Some(format!("{meant} If not, {}", colon())),
        (Some(meant), _) => Some(meant),
        _ if before.trim_end_matches([' ', '\t']).ends_with(';') => {
            Some("`;` starts another statement; a comment starts with `#`".to_owned())
        }
        (None, 1) => Some(colon()),
        (None, _) => None,
    }
}

/// The forms of the operation that a word such as `ADD` or `MOV` stands for.
fn forms(word: &str, files: &Files) -> Option<String> {
    let synonym = SYNONYMS.iter().find(|(other, _)| *other == word).map(|(_, ours)| *ours);
    let register_form = synonym.map_or_else(|| format!("{word}R"), str::to_owned);
    let meant = Instruction::named(&register_form, files.dialect())?;
    let group = Group::all(files.dialect()).find(|group| group.forms.contains(meant))?;
    let alike = group.forms.iter().filter(|form| form.mnemonic[..2] == meant.mnemonic[..2]);
    Some(joined(alike.map(|form| quote(form.mnemonic)), " or "))
}
