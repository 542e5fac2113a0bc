//! Writing files without losing any.
#![cfg(feature = "cli")]

use std::{fs, io};

use common::cli::{Failure, FileGuard};
use common::files::{check_writable, replace_file};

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
fn a_read_only_file_or_a_missing_folder_is_refused_beforehand() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved");
    fs::write(&path, "old").unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(check_writable(&path).unwrap_err().message().ends_with("it is read-only"));
    assert!(replace_file(&path, |out| out.write_all(b"new")).is_err());
    for bad in ["missing/file", "new/", "."] {
        assert!(check_writable(&folder.path().join(bad)).is_err(), "{bad}");
    }
    check_writable(&folder.path().join("new")).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_dangling_link_and_a_log_behind_a_descriptor_are_kept() {
    use std::os::fd::AsRawFd;

    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("saved"), folder.path().join("link"));
    std::os::unix::fs::symlink("saved", &link).unwrap();
    replace_file(&link, |out| out.write_all(b"one ")).unwrap();
    assert!(link.is_symlink());
    let log = fs::File::options().append(true).open(&path).unwrap();
    let descriptor = format!("/dev/fd/{}", log.as_raw_fd());
    replace_file(descriptor.as_ref(), |out| out.write_all(b"two")).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"one two");
}

#[cfg(unix)]
#[test]
fn an_output_is_no_input_and_no_other_output_however_it_is_spelt() {
    use std::os::unix::fs::symlink;

    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::write(at("input"), "text").unwrap();
    fs::hard_link(at("input"), at("hard")).unwrap();
    for (target, link) in [("input", "soft"), (".", "here"), ("new", "dangling")] {
        symlink(target, at(link)).unwrap();
    }
    let guard = FileGuard::default();
    common::Source::load(&guard, at("input")).unwrap();
    let refused = |names: &[&str]| {
        matches!(guard.check_outputs(names.iter().map(|name| at(name))), Err(Failure::Usage(_)))
    };
    for name in ["input", "./input", "hard", "soft", "here/input", "unmade/../input"] {
        assert!(refused(&[name]), "{name}");
    }
    assert!(refused(&["new", "here/new"]) && refused(&["dangling", "new"]));
    assert!(refused(&["unmade/new", "here/unmade/./new"]));
    assert!(!refused(&["new", "other", "/dev/null", "/dev/null"]));
}
