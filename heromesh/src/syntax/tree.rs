//! Tokens to nested lists.

use common::{Diagnostics, Loader};

use super::stream::Preprocessor;
use super::{Place, Places, SyntaxError, TextFile, Token, TokenKind};

/// The language itself nests lists five deep.
const MAX_DEPTH: usize = 32;

#[derive(Debug)]
pub(crate) enum Node {
    Token(Token),
    List(List),
}

impl Node {
    pub(crate) fn place(&self) -> Place {
        match self {
            Self::Token(token) => token.place,
            Self::List(list) => list.open,
        }
    }

    /// The token, if it is not a list.
    pub(crate) fn kind(&self) -> Option<&TokenKind> {
        match self {
            Self::Token(token) => Some(&token.kind),
            Self::List(_) => None,
        }
    }
}

/// What stands between two parentheses.
#[derive(Debug, Default)]
pub(crate) struct List {
    pub open: Place,
    pub items: Box<[Node]>,
    pub close: Place,
}

/// The top-level nodes of a class file.
pub(crate) fn parse(
    file: TextFile,
    loader: &dyn Loader,
) -> Result<(Vec<Node>, Places), Diagnostics> {
    let mut source = Preprocessor::new(file, loader);
    let nodes = nodes(&mut source).unwrap_or_else(|error| {
        source.diagnostics.push(source.places.explain(error));
        Vec::new()
    });
    source.diagnostics.into_result((nodes, source.places))
}

fn nodes(source: &mut Preprocessor<'_>) -> Result<Vec<Node>, SyntaxError> {
    let mut nodes = Vec::new();
    // For each open list, its parenthesis and where its items start in `nodes`.
    let mut open_lists = Vec::new();
    while let Some(token) = source.next()? {
        let refuse = |message| SyntaxError::new(token.place, message);
        match token.kind {
            TokenKind::Open if open_lists.len() == MAX_DEPTH => {
                return Err(refuse("parentheses are nested more than 32 deep"));
            }
            TokenKind::Open => open_lists.push((token.place, nodes.len())),
            TokenKind::Close => {
                let (open, start) =
                    open_lists.pop().ok_or_else(|| refuse("this `)` closes nothing"))?;
                let items = nodes.drain(start..).collect();
                nodes.push(Node::List(List { open, items, close: token.place }));
            }
            TokenKind::MacroClose | TokenKind::Bar | TokenKind::Argument { .. } => {
                return Err(refuse("this has a meaning only in a macro"));
            }
            _ => nodes.push(Node::Token(token)),
        }
    }
    match open_lists.pop() {
        Some((open, _)) => Err(SyntaxError::new(open, "this `(` is never closed")),
        None => Ok(nodes),
    }
}
