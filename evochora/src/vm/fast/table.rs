//! Tables that lead from an op's kind to a function that has that kind as a constant.

use crate::vm::kind::Kind;

const _: () = assert!(Kind::SLOTS == 8 * 32);

/// An array of `function::<KIND>` for every kind, as pointers of the given type.
macro_rules! table {
    ($function:ident as $pointer:ty) => {
        table!($function as $pointer, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31)
    };
    ($function:ident as $pointer:ty, $($row:literal)*) => {
        [$(
            $function::<{ 8 * $row }> as $pointer,
            $function::<{ 8 * $row + 1 }>,
            $function::<{ 8 * $row + 2 }>,
            $function::<{ 8 * $row + 3 }>,
            $function::<{ 8 * $row + 4 }>,
            $function::<{ 8 * $row + 5 }>,
            $function::<{ 8 * $row + 6 }>,
            $function::<{ 8 * $row + 7 }>,
        )*]
    };
}

pub(super) use table;
