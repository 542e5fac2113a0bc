//! What a substitution falls back to when no key has its name.

use std::collections::BTreeMap;
use std::env;
use std::path::PathBuf;

/// The environment's variables, and the Java system properties that a configuration may name:
/// `user.dir`, `user.home`, `user.name`, `java.io.tmpdir` and the three separators.
pub fn system_variables() -> BTreeMap<String, String> {
    let text = |path: PathBuf| path.into_os_string().into_string().ok();
    let by_system = |windows: &str, other: &str| if cfg!(windows) { windows } else { other }.into();
    let properties = [
        ("user.dir", env::current_dir().ok().and_then(text)),
        ("user.home", env::home_dir().and_then(text)),
        ("user.name", ["USER", "LOGNAME", "USERNAME"].iter().find_map(|name| env::var(name).ok())),
        ("java.io.tmpdir", text(env::temp_dir())),
        ("file.separator", Some(by_system("\\", "/"))),
        ("path.separator", Some(by_system(";", ":"))),
        ("line.separator", Some(by_system("\r\n", "\n"))),
    ];
    let properties = properties.into_iter().filter_map(|(name, value)| Some((name.into(), value?)));
    let environment = env::vars_os()
        .filter_map(|(name, value)| Some((name.into_string().ok()?, value.into_string().ok()?)));
    properties.chain(environment).collect()
}
