//! Each way of storing a picture.

use proptest::prelude::*;

use super::{Bitmap, Pictures, encode};
use crate::formats::{Archive, PictureFile};

/// The uncompressed picture with rows `1 2` and `3 4`.
const SQUARE: &[u8] = &[0xf1, 2, 1, 2, 3, 4];

fn file(lumps: &[(&str, &[u8])]) -> PictureFile {
    let mut archive = Archive::empty("set.xclass".to_owned());
    lumps.iter().for_each(|(name, data)| archive.set(name, data.to_vec()));
    PictureFile::new(Archive::parse(archive.name.clone(), &archive.to_bytes()).unwrap()).unwrap()
}

fn pixels(file: &PictureFile, name: &str, side: u8) -> Vec<u8> {
    Pictures::new(Some(file.clone()))
        .picture(name.as_bytes(), side)
        .unwrap()
        .unwrap()
        .pixels()
        .to_vec()
}

fn drawn(data: &[u8], side: u8) -> Vec<u8> {
    pixels(&file(&[("A.IMG", data)]), "a", side)
}

fn filtered(filters: &[u8]) -> Vec<u8> {
    let recipe = [b"A", filters].concat();
    pixels(
        &file(&[("A.IMG", SQUARE), ("DOT.IMG", &[0xf1, 2, 0, 9, 0, 0]), ("B.DEP", &recipe)]),
        "b",
        2,
    )
}

#[test]
fn runs_repeat_list_and_copy_from_above() {
    assert_eq!(drawn(&[1, 3, 0, 7, 86, 8, 9, 174], 3), [7, 7, 8, 9, 7, 8, 9, 7, 8]);
}

#[test]
fn a_run_that_continues_the_last_counts_in_eighty_fives() {
    let expected = [vec![7; 2 + 85], vec![8; 13]].concat();
    assert_eq!(drawn(&[1, 10, 0, 7, 0, 7, 11, 8], 10), expected);
    assert_eq!(drawn(&[1, 10, 8, 7, 174, 170], 10), [7; 100]);
}

#[test]
fn compressed_pixels_come_in_eight_orders() {
    let in_order = |format: u8| drawn(&[format << 4 | 1, 2, 88, 1, 2, 3, 4], 2);
    let expected = [
        [1, 2, 3, 4],
        [2, 1, 4, 3],
        [3, 4, 1, 2],
        [4, 3, 2, 1],
        [1, 3, 2, 4],
        [2, 4, 1, 3],
        [3, 1, 4, 2],
        [4, 2, 3, 1],
    ];
    assert_eq!((0..8).map(in_order).collect::<Vec<_>>(), expected);
}

#[test]
fn the_size_that_scales_evenly_is_chosen_and_else_the_nearest() {
    let sizes = encode(&[2, 3, 8].map(|side| Bitmap::from_fn(side, |_, _| side)));
    assert_eq!(drawn(&sizes, 6), [3; 36]);
    assert_eq!(drawn(&sizes, 4), [2; 16]);
    assert_eq!(drawn(&sizes, 7), [8; 64]);
}

#[test]
fn filters_turn_recolour_overlay_and_roll() {
    assert_eq!(filtered(&[1]), [2, 1, 4, 3]);
    assert_eq!(filtered(&[5]), [3, 1, 4, 2]);
    assert_eq!(filtered(&[8, 4, 1, 2, 2, 9]), [2, 9, 3, 4]);
    assert_eq!(filtered(&[9, 3, 1, 2, 3]), [2, 3, 3, 4]);
    assert_eq!(filtered(&[10, 2, 1, 4]), [4, 2, 3, 1]);
    assert_eq!(filtered(b"\x0bDOT\x02"), [3, 4, 1, 9]);
    assert_eq!(filtered(&[13, 2, 3, 0x81, 2]), [3, 4, 1, 2]);
    assert_eq!(filtered(&[16, 1, 0xff]), [1, 16, 17, 18]);
}

#[test]
fn a_family_combines_each_base_with_each_chain() {
    let family = [&[1, 0x81, 0x81, 0][..], b"A\0", &[1, 0x48, b'm', 1, 0x88, b'f', 1, 2]].concat();
    let file = file(&[("A.IMG", SQUARE), ("ALL.MUL", &family)]);
    assert_eq!(pixels(&file, "A-m", 2), [2, 1, 4, 3]);
    assert_eq!(pixels(&file, "A_f", 2), [3, 4, 1, 2]);
    assert_eq!(pixels(&file, "A-m_f", 2), [4, 3, 2, 1]);
}

#[test]
fn damage_is_reported_with_its_place() {
    let file = file(&[("A.IMG", &SQUARE[..4]), ("B.DEP", b"A\x01\x14")]);
    let error = |name: &[u8]| {
        Pictures::new(Some(file.clone())).picture(name, 2).unwrap_err().message().to_owned()
    };
    assert_eq!(
        error(b"A"),
        "set.xclass: in lump `A.IMG` at offset 12: the data ends before the last pixel"
    );
    assert_eq!(
        error(b"B"),
        "set.xclass: in picture `B` at byte 2 of its recipe: this filter is unknown or cut short"
    );
}

proptest! {
    #![proptest_config(xtask::seeded(64))]

    #[test]
    fn what_is_encoded_decodes(sizes in prop::collection::vec((1..9_u8, prop::collection::vec(any::<u8>(), 64)), 1..=15)) {
        let sizes: Vec<Bitmap> = sizes.into_iter().map(|(side, pixels)| Bitmap::from_pixels(side, pixels)).collect();
        let file = file(&[("A.IMG", &encode(&sizes))]);
        prop_assert_eq!(Pictures::new(Some(file.clone())).every_size(b"A").unwrap(), sizes);
    }
}
