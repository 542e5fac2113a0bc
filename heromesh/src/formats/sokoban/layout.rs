//! Telling a collection's boards from the text between them, and giving each its title.

/// What can stand for empty floor. Web pages use the last.
pub(super) const BLANKS: [char; 4] = [' ', '-', '_', '\u{a0}'];

/// One level, as slices of the file.
#[derive(Debug, Default)]
pub(super) struct Entry<'a> {
    pub rows: Vec<&'a str>,
    pub title: Vec<&'a str>,
    pub author: Option<&'a str>,
    /// The lines of its first solution.
    pub solution: Vec<&'a str>,
}

/// Whether a line starts and ends as a row of a closed board does.
pub(super) fn is_row(line: &str) -> bool {
    let is_filler = |character: char| BLANKS.contains(&character) || "\t|".contains(character);
    let inner = line
        .trim_start_matches(|character: char| is_filler(character) || character.is_ascii_digit())
        .trim_end_matches(is_filler);
    // Boxes on goals can close a board too, but a row of stars round a heading does not.
    let is_walled =
        inner.contains('#') || (inner.contains(BLANKS) && !inner.contains(char::is_alphabetic));
    inner.starts_with(['#', '*']) && inner.ends_with(['#', '*']) && is_walled
}

fn is_moves(line: &str) -> bool {
    line.ends_with(char::is_alphabetic)
        && line.chars().all(|character| "lurdLURD0123456789".contains(character))
}

/// The value of a line such as `Title: Duh!`.
fn field<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let (key, value) = line.split_once(':')?;
    key.trim().eq_ignore_ascii_case(name).then(|| value.trim())
}

fn is_field(line: &str) -> bool {
    ["title", "author", "date", "comment", "collection", "email", "website"]
        .iter()
        .any(|name| field(line, name).is_some())
}

/// The lines outside any block from `Comment:` to `Comment-End:`, which may show boards of its own.
fn without_long_comments(text: &str) -> Vec<&str> {
    let (mut lines, mut opened) = (Vec::new(), None);
    for line in text.lines().map(str::trim_end) {
        if field(line, "comment") == Some("") {
            opened = Some(lines.len());
        }
        lines.push(line);
        if field(line, "comment-end").or(field(line, "comment_end")).is_some() {
            lines.truncate(opened.take().unwrap_or(lines.len()));
        }
    }
    lines
}

pub(super) fn entries(text: &str) -> Vec<Entry<'_>> {
    let lines = without_long_comments(text);
    let mut entries: Vec<Entry<'_>> = Vec::new();
    let mut heading = Entry::default();
    let mut blocks = lines.chunk_by(|one, next| is_row(one) == is_row(next)).peekable();
    while let Some(block) = blocks.next() {
        if is_row(block[0]) {
            entries.push(Entry { rows: block.to_vec(), ..std::mem::take(&mut heading) });
            continue;
        }
        let notes: Vec<&str> =
            block.iter().map(|line| line.trim().trim_start_matches(';').trim_start()).collect();
        let mut paragraphs: Vec<&[&str]> = notes.split(|line| line.is_empty()).collect();
        // What touches a board belongs to it. Of the rest, the last paragraph heads the next board.
        let touches_both = paragraphs.len() == 1 && !notes.iter().any(|line| is_field(line));
        let first_free = usize::from(!entries.is_empty() && !touches_both);
        let last_free = paragraphs
            .iter()
            .rposition(|paragraph| !paragraph.is_empty())
            .filter(|&last| last >= first_free);
        if let Some(last) =
            last_free.filter(|&last| blocks.peek().is_some() && !is_solution(paragraphs[last]))
        {
            heading.describe(paragraphs.remove(last));
        }
        if let Some(previous) = entries.last_mut() {
            previous.describe(paragraphs.first().copied().unwrap_or_default());
            let solution = paragraphs.iter().find(|paragraph| is_solution(paragraph));
            let lines = solution.into_iter().flat_map(|paragraph| {
                paragraph.iter().skip_while(|line| !is_solution(&[line])).skip(1)
            });
            previous.solution = lines.copied().take_while(|line| is_moves(line)).collect();
        }
    }
    entries
}

fn is_solution(paragraph: &[&str]) -> bool {
    paragraph
        .iter()
        .any(|line| line.get(..8).is_some_and(|start| start.eq_ignore_ascii_case("solution")))
}

impl<'a> Entry<'a> {
    fn describe(&mut self, paragraph: &[&'a str]) {
        let find = |name| {
            paragraph.iter().find_map(|line| field(line, name)).filter(|value| !value.is_empty())
        };
        self.author = find("author").or(self.author);
        if let Some(title) = find("title") {
            self.title = vec![title];
        } else if self.title.is_empty() && !is_solution(paragraph) {
            // A number is often followed by a name on a line of its own.
            self.title = paragraph.iter().copied().filter(|line| !is_field(line)).take(2).collect();
        }
    }
}
