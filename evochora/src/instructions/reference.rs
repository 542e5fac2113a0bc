//! Keeps the reference page in step with the table.

use super::table::GROUPS;
use super::{Group, Instruction, Operand};
use crate::Dialect;
use crate::shape::joined;

fn form(instruction: &Instruction) -> String {
    let mut names = ["a", "b", "c"].into_iter();
    let mut next = || names.next().unwrap_or_default();
    let mut written = vec![instruction.mnemonic.to_owned()];
    let mut popped = Vec::new();
    for operand in instruction.operands {
        match operand {
            Operand::Target => written.push("%out".to_owned()),
            Operand::Source | Operand::Update => written.push(format!("%{}", next())),
            Operand::Literal => written.push(format!("TYPE:{}", next())),
            Operand::Vector => written.push(format!("{0}x\\|{0}y", next())),
            Operand::LocationRegister | Operand::Label => {
                written.push(operand.placeholder().to_owned());
            }
            Operand::Pop => popped.push(next()),
        }
    }
    if instruction.operation.pops_last_argument_first() {
        popped.reverse();
    }
    let mut text = format!("`{}`", written.join(" "));
    if !popped.is_empty() {
        text += &format!(" pops {}", popped.join(", "));
    }
    text
}

fn section(groups: &[Group]) -> String {
    let rows = groups.iter().map(|group| {
        let forms = joined(group.forms.iter().map(form), "<br>");
        let [first, second] = [Dialect::One, Dialect::Two].map(|dialect| {
            joined(group.forms.iter().filter_map(|form| form.opcode(dialect)), "<br>")
        });
        format!("| {forms} | {first} | {second} | {} |", group.summary)
    });
    format!(
        "## {}\n\n| Form | Dialect 1 | Dialect 2 | Effect |\n| --- | --- | --- | --- |\n{}",
        groups[0].family.heading(),
        joined(rows, "\n")
    )
}

#[test]
fn the_reference_page_is_current() {
    let sections = GROUPS.chunk_by(|a, b| a.family == b.family).map(section);
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/instructions.md");
    xtask::generated::check(page, "instructions", &joined(sections, "\n\n")).unwrap();
}

#[test]
fn every_instruction_has_its_own_opcode_and_mnemonic() {
    for (dialect, count) in [(Dialect::One, 193), (Dialect::Two, 235)] {
        assert_eq!(Instruction::all(dialect).count(), count);
        assert!(Group::all(dialect).flat_map(|group| group.forms).eq(Instruction::all(dialect)));
        for instruction in Instruction::all(dialect) {
            assert_eq!(Instruction::named(instruction.mnemonic, dialect), Some(instruction));
            let decoded = Instruction::in_cell(instruction.molecule(dialect), dialect);
            assert_eq!(decoded, Some(instruction));
        }
    }
}
