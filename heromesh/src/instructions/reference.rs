//! The tables of `docs/instructions.md`.

use super::{Access, Role, Variable, Word};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/instructions.md");

fn word_row(word: Word) -> String {
    let [_, stack, summary] = word.description();
    let code = |text: &str| {
        if text.is_empty() { String::new() } else { format!("`{text}`") }
    };
    let changes = if word.role() == Role::Changes { " †" } else { "" };
    let (name, prefixes, stack) = (code(word.name()), code(word.prefixes()), code(stack));
    format!("| {name}{changes} | {prefixes} | {stack} | {summary} |\n")
}

fn variable_row(variable: Variable) -> String {
    let write = match variable.access() {
        Access::ReadOnly => "no",
        Access::Write => "yes †",
        Access::Narrow => "yes †, narrow",
        Access::Scratch => "yes",
    };
    let of_class = if variable.is_of_class() { "yes" } else { "no" };
    format!("| `{}` | {write} | {of_class} | {} |\n", variable.name(), variable.summary())
}

#[test]
fn the_reference_page_lists_the_tables() {
    let mut page = String::new();
    for group in Word::ALL.chunk_by(|a, b| a.description()[0] == b.description()[0]) {
        page += &format!("## {}\n\n", group[0].description()[0]);
        page += "| Word | Prefixes | Stack | Meaning |\n| --- | --- | --- | --- |\n";
        page.extend(group.iter().copied().map(word_row));
        page += "\n";
    }
    page += "## Variables\n\n| Variable | Writable | Of a class | Meaning |\n| --- | --- | --- | --- |\n";
    page.extend(Variable::ALL.iter().copied().map(variable_row));
    page += "\n## Keys\n\n";
    page.extend(super::keys().map(|(code, name)| format!("`'{name}`&nbsp;{code} ")));
    page = format!("{}\n\n## Sounds\n\n{}", page.trim_end(), super::constants::SOUNDS);
    xtask::generated::check(PAGE, "instructions", &page).unwrap();
}
