//! Input past the stated limits is refused.

use evochora::{Diagnostics, Shape, ShapeError};

use crate::support::*;

#[test]
fn shapes_are_bounded() {
    assert_eq!("32768x32769".parse::<Shape>(), Err(ShapeError::TooManyCells));
    assert_eq!(Shape::new(&[1; 17]), Err(ShapeError::TooManyDimensions));
    assert_eq!("8x".parse::<Shape>(), Err(ShapeError::Malformed));
}

#[test]
fn a_placement_far_beyond_the_world_is_refused() {
    let message = refusal("8x8", ".PLACE DATA:1 0..2000000000|-2000000000..2000000000");
    assert!(message.contains("at most 4,194,368 cells"), "{message}");
}

#[test]
fn nesting_is_bounded() {
    assert!(refusal("8x8", &".SCOPE S\n".repeat(200)).contains("nest more than 128"));
    let macros: String =
        (0..100).map(|level| format!(".MACRO M{level}; M{}; .ENDM\n", level + 1)).collect();
    assert!(refusal("8x8", &format!("{macros}M0")).contains("nest more than 64"));

    let texts: Vec<_> =
        (0..100).map(|level| (level.to_string(), format!(".INCLUDE \"{}\"", level + 1))).collect();
    let files: Vec<_> = texts.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    assert!(compile_files("8x8", &files).unwrap_err()[0].message().contains("nest more than 64"));
}

#[test]
fn names_that_double_at_each_level_are_cut_off() {
    let defines: String =
        (0..40).map(|level| format!(".DEFINE D{} D{level} D{level}\n", level + 1)).collect();
    assert!(refusal("8x8", &format!("{defines}D40")).contains("expands to more than"));
}

#[test]
fn long_words_are_refused_and_floods_of_errors_capped() {
    assert!(refusal("8x8", &"A".repeat(5000)).contains("longer than 1000"));
    let errors = compile_files("8x8", &[("main.evo", &"FROB\n".repeat(500))]).unwrap_err();
    assert_eq!((errors.len(), errors.omitted()), (Diagnostics::LIMIT, 400));
}
