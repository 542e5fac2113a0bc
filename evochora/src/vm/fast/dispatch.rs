//! A jump on an op's kind to a function that has that kind as a constant.

use crate::vm::kind::Kind;

const _: () = assert!(Kind::SLOTS == 8 * 32);

/// Calls `arm::<KIND>(arguments)`. The match has one arm for every kind, each with its own copy.
macro_rules! dispatch {
    ($kind:expr, $arm:ident $arguments:tt) => {
        dispatch!($kind, $arm $arguments, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31)
    };
    ($kind:expr, $arm:ident $arguments:tt, $($row:literal)*) => {{
        struct At<const ROW: usize, const COLUMN: usize>;
        impl<const ROW: usize, const COLUMN: usize> At<ROW, COLUMN> {
            const INDEX: u8 = (8 * ROW + COLUMN) as u8;
        }
        match $kind.index() as u8 {
            $(
                At::<$row, 0>::INDEX => $arm::<{ 8 * $row }> $arguments,
                At::<$row, 1>::INDEX => $arm::<{ 8 * $row + 1 }> $arguments,
                At::<$row, 2>::INDEX => $arm::<{ 8 * $row + 2 }> $arguments,
                At::<$row, 3>::INDEX => $arm::<{ 8 * $row + 3 }> $arguments,
                At::<$row, 4>::INDEX => $arm::<{ 8 * $row + 4 }> $arguments,
                At::<$row, 5>::INDEX => $arm::<{ 8 * $row + 5 }> $arguments,
                At::<$row, 6>::INDEX => $arm::<{ 8 * $row + 6 }> $arguments,
                At::<$row, 7>::INDEX => $arm::<{ 8 * $row + 7 }> $arguments,
            )*
        }
    }};
}

pub(super) use dispatch;
