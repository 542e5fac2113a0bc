//! All the rewrites that a walk draws from.

use super::editor::Rewrite;
use super::{loops, mutations, values};

/// Each rewrite, with its share of the draws.
pub(super) const REWRITES: &[(Rewrite, u64)] = &[
    (values::keep_in_list, 6),
    (values::rename, 10),
    (values::inline, 10),
    (values::fold, 2),
    (values::split_ops, 2),
    (values::merge_swap, 1),
    (loops::while_to_loop, 3),
    (loops::move_test, 4),
    (loops::drain_list, 5),
    (loops::count_down, 2),
    (loops::if_to_loop, 4),
    (loops::jump_to_block, 2),
    (loops::jump_to_loop, 2),
    (loops::merge_jump, 1),
    (loops::drop_else, 1),
    (mutations::delete_line, 12),
    (mutations::delete_block, 2),
    (mutations::move_line, 8),
    (mutations::swap_lines, 3),
    (mutations::shift_line, 2),
    (mutations::change_operand, 12),
    (mutations::change_value, 5),
    (mutations::change_condition, 6),
    (mutations::insert_line, 2),
];
