//! Text that was pasted together with its Markdown fences.

/// The backticks or tildes with which a line opens a block, if it does.
pub(super) fn opening(line: &str) -> Option<&str> {
    let line = line.trim_ascii();
    let mark = line.chars().next().filter(|mark| "`~".contains(*mark))?;
    let (fence, language) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (fence.len() >= 3 && !language.contains(mark)).then_some(fence)
}

/// What stands between each pair of fences. One that is never closed runs to the end.
pub(super) fn blocks(text: &str) -> Vec<&str> {
    let (mut blocks, mut open, mut offset) = (Vec::new(), None, 0);
    for line in text.split_inclusive('\n') {
        match open {
            None => open = opening(line).map(|fence| (fence, offset + line.len())),
            Some((fence, start)) if line.trim_ascii() == fence => {
                blocks.push(&text[start..offset]);
                open = None;
            }
            Some(_) => {}
        }
        offset += line.len();
    }
    blocks.extend(open.map(|(_, start)| &text[start..]));
    blocks
}

/// The fenced blocks that are `wanted`, or the whole text if there are none.
pub(super) fn contents(text: &str, wanted: fn(&str) -> bool) -> Vec<&str> {
    let blocks: Vec<&str> = blocks(text).into_iter().filter(|block| wanted(block)).collect();
    if blocks.is_empty() { vec![text] } else { blocks }
}
