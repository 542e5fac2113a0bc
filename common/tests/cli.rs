//! What the commands share.
#![cfg(feature = "cli")]

use std::{fs, io};

use common::cli::{Control, Pace, replace_file};

#[test]
fn a_failed_write_leaves_the_old_file_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved");
    replace_file(&path, |out| out.write_all(b"old")).unwrap();
    let error = replace_file(&path, |out| out.write_all(b"new").and(Err(io::Error::other("full"))));
    assert!(error.unwrap_err().message().ends_with("saved: full"));
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("saved"), folder.path().join("link"));
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&path, &link).unwrap();
    replace_file(&link, |out| out.write_all(b"new")).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"new");
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_pace_carries_fractions_of_a_step_and_stops_on_a_step_key() {
    let mut pace = Pace::new(4);
    pace.apply(Control::PlayPause);
    pace.apply(Control::Faster);
    assert_eq!((0..31).map(|_| pace.steps_due(Pace::FRAME)).sum::<u64>(), 8);
    pace.apply(Control::Step);
    assert_eq!(pace.to_string(), "paused, 8/s");
}
