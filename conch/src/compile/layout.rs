//! Where each line may go next: blocks, the matching of LOOP with REDO, and labels.

use crate::syntax::{Command, Problem, Statement, SyntaxError};

/// A statement, or the hidden line that closes its `REDO IF` block.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub(super) statement: &'a Statement,
    pub(super) is_hidden: bool,
    /// The row that it jumps to, if it jumps.
    pub(super) target: usize,
    /// The first row after its block.
    block_end: usize,
}

impl Row<'_> {
    fn is_loop(&self) -> bool {
        matches!(self.statement.command, Command::Loop(_))
    }

    fn is_redo(&self) -> bool {
        matches!(self.statement.command, Command::Redo(_))
    }
}

pub(super) fn lay_out(statements: &[Statement]) -> Result<Vec<Row<'_>>, Vec<SyntaxError>> {
    let mut layout = Layout { rows: Vec::with_capacity(statements.len() + 2), errors: Vec::new() };
    layout.find_blocks(statements);
    layout.match_loops();
    layout.resolve_labels();
    if layout.errors.is_empty() { Ok(layout.rows) } else { Err(layout.errors) }
}

struct Layout<'a> {
    rows: Vec<Row<'a>>,
    errors: Vec<SyntaxError>,
}

impl<'a> Layout<'a> {
    fn find_blocks(&mut self, statements: &'a [Statement]) {
        let mut open: Vec<usize> = Vec::new();
        for statement in statements {
            while let Some(head) =
                open.pop_if(|head| self.rows[*head].statement.indent >= statement.indent)
            {
                self.close_block(head);
            }
            open.push(self.rows.len());
            self.rows.push(Row { statement, is_hidden: false, target: 0, block_end: 0 });
        }
        open.into_iter().rev().for_each(|head| self.close_block(head));
    }

    fn close_block(&mut self, head: usize) {
        let row = self.rows[head];
        if let Command::While(_) = row.statement.command {
            if head + 1 == self.rows.len() {
                self.report(head, Problem::EmptyWhileBlock);
            }
            self.rows.push(Row { is_hidden: true, target: head, ..row });
        }
        let end = self.rows.len();
        self.rows[head] = Row { target: end, block_end: end, ..row };
    }

    fn match_loops(&mut self) {
        let mut owners = self.nearest_loops();
        let mut redo_counts = vec![0_u32; self.rows.len()];
        owners.iter().flatten().for_each(|&owner| redo_counts[owner] += 1);

        // A LOOP without a REDO takes the one that ends its block.
        let mut last_written = Vec::with_capacity(self.rows.len());
        for (index, row) in self.rows.iter().enumerate() {
            last_written.push(if row.is_hidden { last_written[index - 1] } else { index });
        }
        for (head, row) in self.rows.iter().enumerate().filter(|(_, row)| row.is_loop()) {
            let last = last_written[row.block_end - 1];
            if redo_counts[head] == 0
                && let Some(previous) = owners[last]
            {
                redo_counts[previous] -= 1;
                redo_counts[head] = 1;
                owners[last] = Some(head);
            }
        }

        for (redo, owner) in owners.into_iter().enumerate() {
            if let Some(head) = owner {
                self.rows[redo].target = head;
                self.rows[head].target = self.rows[head].target.max(redo + 1);
            } else if self.rows[redo].is_redo() {
                self.report(redo, Problem::RedoWithoutLoop);
            }
        }
    }

    /// For each REDO, the nearest LOOP above it that is indented no deeper.
    fn nearest_loops(&self) -> Vec<Option<usize>> {
        // A LOOP hides the earlier ones that are at least as deep, so indents rise along this list.
        let mut visible: Vec<(u32, usize)> = Vec::new();
        let owner_of = |(index, row): (usize, &Row<'_>)| {
            let indent = row.statement.indent;
            if row.is_loop() {
                visible.truncate(visible.partition_point(|&(depth, _)| depth < indent));
                visible.push((indent, index));
            }
            let no_deeper = &visible[..visible.partition_point(|&(depth, _)| depth <= indent)];
            no_deeper.last().filter(|_| row.is_redo()).map(|&(_, head)| head)
        };
        self.rows.iter().enumerate().map(owner_of).collect()
    }

    fn resolve_labels(&mut self) {
        let mut definitions = std::collections::BTreeMap::new();
        for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| !row.is_hidden) {
            let Some(label) = row.statement.label else {
                continue;
            };
            let &mut (defined_at, first) =
                definitions.entry(label.id).or_insert((index, label.span));
            if defined_at != index {
                self.errors.push(SyntaxError {
                    span: label.span,
                    problem: Problem::DuplicateLabel { first },
                });
            }
        }
        for row in &mut self.rows {
            let Command::Jump(label, _) = row.statement.command else {
                continue;
            };
            match definitions.get(&label.id) {
                Some(&(defined_at, _)) => row.target = defined_at,
                None => self
                    .errors
                    .push(SyntaxError { span: label.span, problem: Problem::UndefinedLabel }),
            }
        }
    }

    fn report(&mut self, row: usize, problem: Problem) {
        self.errors.push(SyntaxError { span: self.rows[row].statement.span, problem });
    }
}
