//! Pictures from PNG files.

use std::fs;
use std::path::Path;

use crate::support::{command, folder, succeed};

/// A PNG file drawn in rows of red, green and blue, in which anything else is clear.
fn png(rows: &[&str]) -> Vec<u8> {
    let pixel = |symbol| match symbol {
        'r' => [250, 2, 2, 255],
        'g' => [0, 255, 0, 255],
        'b' => [0, 0, 255, 200],
        _ => [9, 9, 9, 20],
    };
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, rows[0].len() as u32, rows.len() as u32);
    encoder.set_color(png::ColorType::Rgba);
    let pixels: Vec<u8> = rows.concat().chars().flat_map(pixel).collect();
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
    bytes
}

/// Each size of each picture on a line, in the symbols of [`png`].
fn pictures(folder: &Path) -> Vec<String> {
    let export = succeed(folder, "export s --pictures");
    let colour = |symbol: char| {
        let line = export.lines().find(|line| line.starts_with(&format!("colour {symbol} ")));
        match line.and_then(|line| line.split_once('#')) {
            Some((_, "FF0000")) => 'r',
            Some((_, "00FF00")) => 'g',
            Some((_, "0000FF")) => 'b',
            _ => symbol,
        }
    };
    let picture = |block: &str| {
        let (name, rows) = block.strip_prefix("picture \"")?.split_once('"')?;
        Some(
            name.to_owned()
                + &rows.trim_end().replace('\n', " ").chars().map(colour).collect::<String>(),
        )
    };
    export.split("\n\n").filter_map(picture).collect()
}

#[test]
fn a_file_is_one_picture_or_a_sheet_of_them() {
    let (tile, sheet) = (png(&["rg", "b."]), png(&["rrgg", "rrgg", "bb.r", "bbr."]));
    let folder = folder(&[("s.class", b""), ("hen.png", &tile), ("all.png", &sheet)]);
    succeed(folder.path(), "import s hen.png");
    succeed(folder.path(), "import s all.png --tile 2 --names a,_,c,d");
    assert_eq!(pictures(folder.path()), ["a rr rr", "c bb bb", "d .r r.", "hen rg b."]);
}

#[test]
fn a_grid_cuts_turns_and_mirrors() {
    let grid = b"heromesh grid 1\nsheet \"all.png\" 2 _ a\npicture b from a left\n\
                 picture c from a right\npicture d from a around\npicture e from a mirror\n\
                 picture f from \"hen.png\" flip\npicture g from a mirror right ; both";
    let (tile, sheet) = (png(&["rg", "b."]), png(&["..rg", "..b."]));
    let folder = folder(&[("s.class", b""), ("hen.png", &tile), ("all.png", &sheet), ("in", grid)]);
    succeed(folder.path(), "import s in");
    let expected = ["a rg b.", "b g. rb", "c br .g", "d .b gr", "e gr .b", "f b. rg", "g .g br"];
    assert_eq!(pictures(folder.path()), expected);
}

#[test]
fn a_tile_that_the_original_cannot_scale_gains_a_size_that_it_can() {
    let folder = folder(&[("s.class", b""), ("a.png", &png(&["rrrrr"; 5]))]);
    succeed(folder.path(), "import s a.png");
    assert_eq!(pictures(folder.path())[1], "a rrrr rrrr rrrr rrrr");
    assert_eq!(succeed(folder.path(), "import s a.png"), "s: nothing new\n");
}

#[test]
fn mistakes_name_the_file_and_the_cause() {
    let wide = png(&["rgb", "rgb"]);
    let folder = folder(&[("s.class", b""), ("wide.png", &wide), ("cut.png", &wide[..40])]);
    let import = |text: &str, files: &str| {
        fs::write(folder.path().join("in"), format!("heromesh grid 1\n{text}")).unwrap();
        let (status, printed) = command(folder.path(), &format!("import s {files}"));
        assert_eq!(status, 1, "{printed}");
        printed
    };
    let errors = [
        import("", "wide.png"),
        import("", "cut.png"),
        import("sheet \"wide.png\" 2 a", "in"),
        import("sheet \"wide.png\" 1 a b c d e f g", "in"),
        import("picture a from wide.png", "in"),
        import("sheet \"wide.png\" 1 a\npicture b from a up", "in"),
        import("sheet \"wide.png\" 1 _ a", "in wide.png --tile 1 --names a --replace"),
    ];
    insta::assert_snapshot!(errors.join("\n"));
}
