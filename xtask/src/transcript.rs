//! Running the shell sessions that the docs show.
//!
//! Each page runs from the top in a folder of its own, which starts with a copy of the crate's
//! `examples`. A fenced block whose opening line has `file=NAME` is saved under that name. In a
//! `console` block, each line after `$ ` is run by `sh`, and must print the lines under it. There a
//! line of `...` stands for any lines, and `[..]` for any text within one. Other blocks are not run.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process::finish;

/// Checks the sessions in a crate's `README.md` and `docs`, and gives the number of commands.
pub fn check(binary: impl AsRef<Path>, crate_dir: impl AsRef<Path>) -> Result<usize> {
    let crate_dir = crate_dir.as_ref();
    let bin_dir = binary.as_ref().parent().context("the binary has no folder")?;
    let mut pages = crate::files_in(&crate_dir.join("docs"), "md")?;
    pages.push(crate_dir.join("README.md"));
    let mut count = 0;
    for page in pages {
        let folder = tempfile::tempdir()?;
        copy_tree(&crate_dir.join("examples"), &folder.path().join("examples"))?;
        count += check_page(&page, bin_dir, folder.path())?;
    }
    ensure!(count > 0, "the docs of {} show no session", crate_dir.display());
    Ok(count)
}

/// Runs one page in `folder`, with `bin_dir` first on the path, and gives the number of commands.
pub fn check_page(page: &Path, bin_dir: &Path, folder: &Path) -> Result<usize> {
    let original = fs::read_to_string(page)?;
    let mut blessed = String::new();
    let mut count = 0;
    let mut lines = original.lines();
    while let Some(line) = lines.next() {
        blessed += &format!("{line}\n");
        let Some(info) = line.strip_prefix("```") else {
            continue;
        };
        let block: Vec<&str> = lines.by_ref().take_while(|&line| line != "```").collect();
        let mut text: String = block.iter().map(|line| format!("{line}\n")).collect();
        if let Some(name) = info.split(' ').find_map(|word| word.strip_prefix("file=")) {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, &text)?;
        } else if info == "console" {
            text.clear();
            for exchange in block.chunk_by(|_, next| !next.starts_with("$ ")) {
                text += &run_exchange(exchange, bin_dir, folder)
                    .with_context(|| format!("{}: {}", page.display(), exchange[0]))?;
                count += 1;
            }
        }
        blessed += &format!("{text}```\n");
    }
    if crate::blessing() && blessed != original {
        fs::write(page, blessed)?;
    }
    Ok(count)
}

/// Runs a command and gives it back with the output that the page should show.
fn run_exchange(exchange: &[&str], bin_dir: &Path, folder: &Path) -> Result<String> {
    let command = exchange[0].strip_prefix("$ ").context("a session must start with `$ `")?;
    let script = format!("PATH=\"$0:$PATH\"; exec 2>&1; {command}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).arg(bin_dir).current_dir(folder);
    // What a command keeps for its user must not reach the real home.
    let got = finish(shell.env("XDG_DATA_HOME", folder.join(".data")))?;
    let printed: Vec<&str> = got.stdout.trim_end().lines().map(str::trim_end).collect();
    let mut shown = &exchange[1..];
    while let [rest @ .., ""] = shown {
        shown = rest;
    }
    if lines_match(shown, &printed) {
        return Ok(exchange.join("\n") + "\n");
    }
    ensure!(crate::blessing(), "the page differs; BLESS=1 would write:\n{}", got.stdout);
    Ok(exchange[..1].iter().chain(&printed).map(|line| format!("{line}\n")).collect())
}

fn lines_match(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["...", rest @ ..], _) => {
            (0..=printed.len()).any(|skip| lines_match(rest, &printed[skip..]))
        }
        ([pattern, shown @ ..], [line, printed @ ..]) => {
            line_matches(pattern.trim_end(), line) && lines_match(shown, printed)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, pattern)) = pattern.split_once("[..]") else {
        return pattern == line;
    };
    line.strip_prefix(start).is_some_and(|line| {
        (0..=line.len()).filter_map(|skip| line.get(skip..)).any(|rest| line_matches(pattern, rest))
    })
}

/// Copies a folder with all that is in it.
pub fn copy_tree(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in from.read_dir().with_context(|| format!("cannot list {}", from.display()))? {
        let entry = entry?;
        let target = to.join(entry.file_name());
        if entry.file_type()?.is_dir() {
            copy_tree(&entry.path(), &target)?;
        } else {
            fs::copy(entry.path(), target)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::lines_match;

    #[test]
    fn wildcards_stand_for_lines_and_text() {
        assert!(lines_match(&["a", "...", "took [..] s"], &["a", "b", "c", "took 1.5 s"]));
        assert!(!lines_match(&["a", "...", "took [..] s"], &["a", "took 1.5 ms!"]));
        assert!(!lines_match(&["a"], &["a", "b"]));
    }
}
