//! Places, tokens and instructions in the editor's terms. It counts UTF-16 units where we count bytes.

use common::{InstructionInfo, Location, Source, Token};
use serde::Serialize;
use tsify::Tsify;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Tsify)]
pub(crate) struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub from: usize,
    pub to: usize,
}

impl From<&Location> for Place {
    fn from(location: &Location) -> Self {
        let from = units(&location.source().text()[..location.span().range().start]);
        Self {
            file: location.source().name().to_owned(),
            line: location.line(),
            column: location.column(),
            from,
            to: from + units(location.text()),
        }
    }
}

fn units(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

#[derive(Debug, PartialEq, Eq, Serialize, Tsify)]
pub(crate) struct Highlight {
    kind: String,
    from: usize,
    to: usize,
}

/// The tokens must be in order.
pub(crate) fn highlights(source: &Source, tokens: &[Token]) -> Vec<Highlight> {
    let (mut byte, mut unit) = (0, 0);
    let mut unit_at = |next: usize| {
        unit += units(source.text().get(byte..next).unwrap_or_default());
        byte = byte.max(next);
        unit
    };
    let highlight = |token: &Token| Highlight {
        kind: format!("{:?}", token.kind()).to_lowercase(),
        from: unit_at(token.span().range().start),
        to: unit_at(token.span().range().end),
    };
    tokens.iter().map(highlight).collect()
}

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct Instruction {
    name: String,
    operands: String,
    group: String,
    description: String,
}

impl From<InstructionInfo> for Instruction {
    fn from(info: InstructionInfo) -> Self {
        Self {
            name: info.name().to_owned(),
            operands: info.operands().to_owned(),
            group: info.group().to_owned(),
            description: info.description().to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use common::{Span, TokenKind};

    use super::*;

    #[test]
    fn offsets_count_utf16_units() {
        let source = Source::new("a", "é🦉 x");
        let span = Span::new(7, 8);
        let place = Place::from(&source.locate(span));
        assert_eq!((place.from, place.to), (4, 5));

        let tokens =
            [Token::new(TokenKind::Text, Span::new(0, 6)), Token::new(TokenKind::Name, span)];
        let found = highlights(&source, &tokens);
        let found: Vec<_> = found.iter().map(|it| (it.kind.as_str(), it.from, it.to)).collect();
        assert_eq!(found, [("text", 0, 3), ("name", 4, 5)]);
    }
}
