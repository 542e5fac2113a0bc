//! The shapes of the functions that run instructions.
//!
//! Each function ends by calling the next, which an optimising build compiles to a jump. So each has its
//! own use of the processor's registers and its own jump for the processor to predict.
//!
//! Rust does not promise those jumps, so the depth of the calls is bounded. A function gets a window on
//! the code that starts with its own instruction, and passes on one that is shorter by one, also when it
//! jumps. No function runs other class code, so only one window at a time is on the thread's stack.

use crate::compile::registers::Instruction;
use crate::vm::engine::{Engine, Function, Pause, Reason, Threaded};
use crate::vm::fault::Stop;
use crate::vm::object::Id;
use crate::vm::operands::truth;

/// The length of a fresh window. A short one saves stack, and has the tests meet its end everywhere.
pub(super) const WINDOW: usize = if cfg!(debug_assertions) { 5 } else { 256 };

/// A function has changed nothing, and leaves its instruction to a more general one.
pub(super) struct Miss;

impl From<Stop> for Miss {
    #[inline(always)]
    fn from(_: Stop) -> Self {
        Self
    }
}

/// Does the work of a window's first instruction. That gives the position to jump to, if any.
#[inline(always)]
pub(super) fn run(
    engine: &mut Engine<'_>,
    window: &[Threaded],
    this: Id,
    work: impl FnOnce(&mut Engine<'_>, &Instruction, Id) -> Result<Option<u32>, Miss>,
    next: Function,
    otherwise: Function,
) -> Pause {
    let [first, _, ..] = window else {
        std::hint::cold_path();
        return end_window(window);
    };
    match work(engine, &first.instruction, this) {
        Ok(None) => next(engine, &window[1..], this),
        Ok(Some(to)) => {
            let window = &engine.threaded[to as usize..][..window.len() - 1];
            dispatch(engine, window, this)
        }
        Err(Miss) => {
            std::hint::cold_path();
            otherwise(engine, window, this)
        }
    }
}

#[inline(always)]
pub(super) fn dispatch(engine: &mut Engine<'_>, window: &[Threaded], this: Id) -> Pause {
    (window[0].function)(engine, window, this)
}

/// Takes the place of [`dispatch`] where the next instruction is known to be `JumpIfTrue`.
#[inline(always)]
pub(super) fn jump_if_true<const OUTCOME: bool>(
    engine: &mut Engine<'_>,
    window: &[Threaded],
    this: Id,
) -> Pause {
    run(
        engine,
        window,
        this,
        #[inline(always)]
        |it, op, _| it.jump_if(truth(it.input(op, 0))? == OUTCOME, op),
        dispatch,
        retry,
    )
}

#[inline(never)]
fn end_window(window: &[Threaded]) -> Pause {
    Pause::new(Reason::WindowEnd(window[0].position))
}

#[inline(never)]
pub(super) fn retry(_: &mut Engine<'_>, window: &[Threaded], _: Id) -> Pause {
    Pause::new(Reason::Retry(window[0].position))
}

pub(super) fn call_out(_: &mut Engine<'_>, window: &[Threaded], _: Id) -> Pause {
    Pause::new(Reason::CallOut(window[0].position))
}

pub(super) fn finish<const HAS_VALUE: bool>(
    engine: &mut Engine<'_>,
    window: &[Threaded],
    _: Id,
) -> Pause {
    let op = &window[0].instruction;
    if HAS_VALUE {
        engine.stack.push_held(engine.input(op, 0));
    }
    Pause::new(Reason::Return(op.cost))
}

impl Engine<'_> {
    /// Pays for a jump if it is taken, and gives its target.
    #[inline(always)]
    pub(super) fn jump_if(&mut self, jumps: bool, op: &Instruction) -> Result<Option<u32>, Miss> {
        if !jumps {
            return Ok(None);
        }
        self.fuel.spend(op.cost as usize)?;
        Ok(Some(op.index))
    }
}

/// A function, from a closure's parameters and body as [`run`] takes them. After a miss it passes the
/// instruction to `$otherwise`, which in the macros below is the complete step unless they are given one.
macro_rules! function {
    (|$it:pat_param, $op:pat_param, $this:pat_param| $work:expr, $next:expr, $otherwise:expr) => {{
        #[inline(never)]
        fn function(engine: &mut Engine<'_>, window: &[Threaded], this: Id) -> Pause {
            run(
                engine,
                window,
                this,
                #[inline(always)]
                |$it, $op, $this| $work,
                $next,
                $otherwise,
            )
        }
        function as Function
    }};
}

/// The function of an instruction that has no output.
macro_rules! action {
    (|$it:ident, $op:ident, $this:pat_param| $work:expr) => {
        action!(|$it, $op, $this| $work, retry)
    };
    (|$it:ident, $op:ident, $this:pat_param| $work:expr, $otherwise:expr) => {
        function!(
            |$it, $op, $this| {
                $work;
                Ok(None)
            },
            dispatch,
            $otherwise
        )
    };
}

/// The function of an instruction that gives a value.
macro_rules! value {
    (|$it:ident, $op:ident, $this:pat_param| $work:expr) => {
        value!(|$it, $op, $this| $work, dispatch, retry)
    };
    (|$it:ident, $op:ident, $this:pat_param| $work:expr, $next:expr, $otherwise:expr) => {
        function!(
            |$it, $op, $this| {
                $it.registers[$op.outputs[0]] = Value::from($work);
                Ok(None)
            },
            $next,
            $otherwise
        )
    };
}

/// The same for a value that is often tested. If `$next` is such a jump, one function runs both.
macro_rules! condition {
    ($next:ident, |$it:ident, $op:ident, $this:pat_param| $work:expr) => {
        condition!($next, |$it, $op, $this| $work, retry)
    };
    ($next:ident, |$it:ident, $op:ident, $this:pat_param| $work:expr, $otherwise:expr) => {
        match $next.opcode {
            Opcode::JumpIfTrue(outcome) => specialise!(
                JUMPS_IF = outcome,
                value!(|$it, $op, $this| $work, jump_if_true::<JUMPS_IF>, $otherwise)
            ),
            _ => value!(|$it, $op, $this| $work, dispatch, $otherwise),
        }
    };
}

/// The function of a jump that is taken if a test has some outcome.
macro_rules! jump {
    ($outcome:ident, |$it:ident, $op:ident| $test:expr) => {
        jump!($outcome, |$it, $op| $test, retry)
    };
    ($outcome:ident, |$it:ident, $op:ident| $test:expr, $otherwise:expr) => {
        specialise!(
            OUTCOME = $outcome,
            function!(
                |$it, $op, _| {
                    let outcome: bool = $test;
                    $it.jump_if(outcome == OUTCOME, $op)
                },
                dispatch,
                $otherwise
            )
        )
    };
}

/// Makes a copy of a function for each value of a constant, and chooses among them.
macro_rules! specialise {
    ($name:ident = $value:expr, $function:expr) => {
        specialise!($name = $value, bool, [true, false], $function)
    };
    ($name:ident = $value:expr, $type:ty, [$($case:tt),+], $function:expr $(, $other:expr)?) => {
        match $value {
            $($case => {
                const $name: $type = $case;
                $function
            })+
            $(_ => $other,)?
        }
    };
}

pub(super) use {action, condition, function, jump, specialise, value};
