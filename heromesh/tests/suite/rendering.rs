//! `render`.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use tempfile::TempDir;

use crate::support::{command, folder, lump};

const RULES: &str = r#"(Background 9)
    ($Floor (Image "floor") (Density 1))
    ($Ghost (Image "hero") Invisible)
    ($Hero (Image "hero") Player Input (Rook Move . Xloc 3 eq if WinLevel then))"#;
const LEVELS: &str = "heromesh grid 1\n_ =\n. = $Floor $Ghost\n@ = $Floor $Hero\nlevel \"\"\n@.._\nsolution UP RIGHT*2\n";
const PICTURES: &str = "heromesh grid 1\ncolour . clear\ncolour f 3\ncolour h 83\npicture floor\nf\npicture hero\nh.\n.h";

fn set(grids: &str) -> TempDir {
    let folder = folder(&[
        ("s.class", RULES.as_bytes()),
        ("levels", LEVELS.as_bytes()),
        ("pictures", PICTURES.as_bytes()),
    ]);
    assert_eq!(command(folder.path(), &format!("import s {grids}")).0, 0);
    folder
}

/// The palette colours of a picture of the level.
fn png(folder: &Path, flags: &str) -> Vec<u8> {
    assert_eq!(
        command(folder, &format!("render s --level 1 --png out.png {flags}")),
        (0, String::new())
    );
    let mut reader = png::Decoder::new(BufReader::new(File::open(folder.join("out.png")).unwrap()))
        .read_info()
        .unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

#[test]
fn a_png_stacks_the_visible_pictures_on_the_background() {
    let folder = set("levels pictures");
    assert_eq!(png(folder.path(), "--tile 2"), [83, 3, 3, 3, 3, 3, 9, 9, 3, 83, 3, 3, 3, 3, 9, 9]);
    assert_eq!(png(folder.path(), "--tile 1 --keys RIGHT"), [3, 83, 3, 9]);
}

#[test]
fn without_pictures_each_class_gets_a_plain_tile() {
    let pixels = png(set("levels").path(), "--tile 1");
    assert!(
        pixels[0] != pixels[1] && pixels[1] == pixels[2] && pixels[2] != pixels[3],
        "{pixels:?}"
    );
}

#[test]
fn a_gif_has_a_frame_for_each_move_of_the_solution() {
    let folder = set("levels pictures");
    assert_eq!(command(folder.path(), "render s --level 1 --gif out.gif --tile 1").0, 0);
    let mut decoder =
        gif::Decoder::new(File::open(folder.path().join("out.gif")).unwrap()).unwrap();
    let (mut canvas, mut frames) = ([0; 4], Vec::new());
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        for (pixel, &colour) in canvas[frame.left.into()..].iter_mut().zip(frame.buffer.iter()) {
            if Some(colour) != frame.transparent {
                *pixel = colour;
            }
        }
        frames.push(canvas);
    }
    assert_eq!(frames, [[83, 3, 3, 9], [83, 3, 3, 9], [3, 83, 3, 9], [3, 3, 83, 9]]);
}

#[test]
fn a_damaged_picture_is_an_error_that_leaves_the_old_file() {
    let folder = set("levels");
    fs::write(
        folder.path().join("s.xclass"),
        [lump("FLOOR.IMG", &[1, 24, 0]), lump("HERO.IMG", &[])].concat(),
    )
    .unwrap();
    fs::write(folder.path().join("out.png"), "old").unwrap();
    let (status, printed) = command(folder.path(), "render s --level 1 --png out.png");
    assert!(status == 1 && printed.contains("`FLOOR.IMG` at offset 17"), "{printed}");
    assert_eq!(fs::read(folder.path().join("out.png")).unwrap(), b"old");
}
