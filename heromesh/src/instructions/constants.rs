//! The names of directions, animation modes, sounds and keys.

/// The eight absolute directions, anticlockwise from east, then the eight relative ones.
pub(crate) const DIRECTIONS: [&str; 16] =
    ["E", "NE", "N", "NW", "W", "SW", "S", "SE", "F", "LF", "L", "LB", "B", "RB", "R", "RF"];

pub(super) const ANIMATION_MODES: [(&str, u32); 5] =
    [("STOP", 0), ("ONCE", 1), ("LOOP", 2), ("OSC", 8), ("OSCLOOP", 10)];

pub(super) const SOUNDS: &str = "ANHH BANG BEDOINGNG BEEDEEP BOOOM BOUNCE BRRREEET BRRRT BUZZER \
    BWEEP CHEEP CHYEW DEEP_POP DINK DOOR DRLRLRINK DYUPE FAROUT FFFFTT FROG GLASS GLISSANT HAWK \
    HEARTBEAT JAYAYAYNG KEWEL KLECK KLINKK LOCK OLDPHONE POUR POWER RATCHET1 RATCHET2 RATTLE \
    SMALL_POP SPLASH STEAM TAHTASHH THMP_thmp THWIT TICK UH_OH UNCORK UNHH VACUUM WAHOO WHACK YEEHAW";

/// Runs of keys with consecutive codes, each with the code of its first.
const KEY_RUNS: [(u8, &str); 16] = [
    (8, "BACK TAB"),
    (12, "CENTER ENTER"),
    (16, "SHIFT CTRL"),
    (19, "BREAK CAPSLOCK"),
    (32, "SPACE PGUP PGDN END HOME LEFT UP RIGHT DOWN"),
    (46, "DELETE"),
    (48, "0 1 2 3 4 5 6 7 8 9"),
    (65, "A B C D E F G H I J K L M N O P Q R S T U V W X Y Z"),
    (96, "NUMPAD0 NUMPAD1 NUMPAD2 NUMPAD3 NUMPAD4"),
    (101, "NUMPAD5 NUMPAD6 NUMPAD7 NUMPAD8 NUMPAD9 MULTIPLY"),
    (110, "DECIMAL DIVIDE"),
    (120, "F9 F10 F11 F12"),
    (144, "NUMLOCK SCRLOCK"),
    (186, "SEMICOLON EQUALS COMMA MINUS PERIOD SLASH TILDE"),
    (219, "OBRACKET BACKSLASH CBRACKET"),
    (222, "QUOTE"),
];

/// Every key that has a name, by code.
pub(crate) fn keys() -> impl Iterator<Item = (u8, &'static str)> {
    KEY_RUNS.into_iter().flat_map(|(first, names)| (first..).zip(names.split(' ')))
}

pub(crate) fn key_code(name: &str) -> Option<u8> {
    keys().find(|key| key.1 == name).map(|key| key.0)
}

pub(crate) fn key_name(code: u8) -> Option<&'static str> {
    keys().find(|key| key.0 == code).map(|key| key.1)
}
