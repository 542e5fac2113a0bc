//! Why class code stops.

/// WebAssembly has no thread to give deep calls a larger stack, and a browser's own is small.
pub(super) const MAX_NESTING: u32 = if cfg!(target_family = "wasm") { 256 } else { 10_000 };

/// The result of anything that may run class code.
pub(crate) type Flow<T = ()> = Result<T, Stop>;

/// The end of the game. It is one byte, and its details are gathered as the calls unwind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub(crate) enum Stop {
    #[error("the level is won")]
    Won,
    #[error("the level is lost")]
    Lost,

    #[error("the stack has too few values")]
    StackUnderflow,
    #[error("the stack has more than 1,023 values")]
    StackOverflow,
    #[error("the code for this message took values that were not its own from the stack")]
    TookTooMuch,
    #[error("the code for this message left more than one value on the stack")]
    LeftTooMuch,
    #[error("there is no mark on the stack")]
    NoMark,

    #[error("expected a number")]
    NotNumber,
    #[error("expected a class")]
    NotClass,
    #[error("expected a message")]
    NotMessage,
    #[error("expected an object or 0")]
    NotObject,
    #[error("expected a string")]
    NotString,
    #[error("expected an array")]
    NotArray,
    #[error("expected a link, a message or 0")]
    NotLink,
    #[error("expected E, N, W or S")]
    NotSide,
    #[error("expected MOVED, DEPARTED or ARRIVED")]
    NotTrigger,
    #[error("expected a key code from 0 to 255")]
    NotKey,
    #[error("a sound can only be played, not tested or compared")]
    Sound,
    #[error("a value of this type cannot be used here")]
    WrongType,
    #[error("a message was answered with a value that its sender cannot use")]
    BadAnswer,
    #[error("the object no longer exists")]
    Gone,
    #[error("there is no object here to use")]
    NoObject,

    #[error("division by zero")]
    DivisionByZero,
    #[error("this is outside the array")]
    OutsideArray,
    #[error("the arrays differ in shape")]
    ArrayShapes,
    #[error("the string's data is malformed")]
    BadData,
    #[error("the link leads into the code of another class")]
    ForeignLink,
    #[error("`next` was reached without its `for`")]
    NextWithoutFor,
    #[error("the chain of NextR goes round in a circle")]
    CircularReplacement,
    #[error("the inventory has more items than MaxInventory allows")]
    InventoryFull,
    #[error("an abstract class has no objects to create or broadcast to")]
    AbstractClass,
    #[error("the object could not be created")]
    NotCreated,
    #[error("nothing can move while a Compatible object handles LASTIMAGE")]
    MovedInLastImage,
    #[error("a connected move began while a group was still being gathered")]
    NestedConnection,
    #[error("the object that was hit cannot join the group")]
    NotSticky,
    #[error("SwapWorld needs a field in which no collision layers clash")]
    LayersClash,
    #[error("a message of the (Order) block changed the state")]
    ChangedWhileOrdering,
    #[error("the key was ignored, but the state had been changed")]
    ChangedButIgnored,
    #[error("the click is outside the field, or the set has no (InputXY)")]
    BadClick,
    #[error("no object with any code is left")]
    NobodyLeft,

    #[error("the turn has done too much work; the code may be in an endless loop")]
    OutOfFuel,
    #[error(
        "calls are nested more than {} deep; the code may be in an endless recursion",
        common::text::grouped(MAX_NESTING.into())
    )]
    TooDeep,
    #[error("the turn has not settled after 32,767 rounds of triggers")]
    TooManyRounds,
    #[error("more than 32,767 turns have been queued")]
    TooManyTurns,
    #[error("there are too many objects")]
    TooManyObjects,
    #[error("a connected group has more than 1,024 objects")]
    GroupTooLarge,
    #[error("the pattern has more than 80 choices open")]
    TooManyChoices,
    #[error("the popup is longer than 65,536 bytes")]
    PopupTooLong,
}
