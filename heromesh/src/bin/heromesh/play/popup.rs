//! Game text in a box, with its colours, pictures and quiz buttons.

use heromesh::Input;
use heromesh::render::{Piece, Text, palette};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Position, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Padding, Widget};

use super::painter::{Painter, Zoom};

/// The columns that the border and its padding take.
const FRAME_WIDTH: u16 = 4;
const FRAME_HEIGHT: u16 = 2;

/// Something that is not broken across rows.
enum Word {
    Text(Span<'static>),
    Button(String, Input),
    Picture(Vec<Line<'static>>),
}

impl Word {
    fn lines(&self) -> Vec<Line<'static>> {
        match self {
            Self::Text(span) => vec![span.clone().into()],
            Self::Button(label, _) => vec![format!("[{label}]").bold().reversed().into()],
            Self::Picture(lines) => lines.clone(),
        }
    }

    fn width(&self) -> u16 {
        self.lines().first().map_or(0, |line| line.width() as u16)
    }
}

#[derive(Default)]
struct Row {
    words: Vec<Word>,
    width: u16,
    is_centred: bool,
    is_rule: bool,
}

impl Row {
    fn height(&self) -> u16 {
        self.words.iter().map(|word| word.lines().len() as u16).fold(1, u16::max)
    }
}

/// Sets a text in rows of a limited width.
struct Typesetter<'a> {
    painter: &'a mut Painter,
    max_width: u16,
    rows: Vec<Row>,
    row: Row,
    ink: u8,
}

impl Typesetter<'_> {
    fn set(mut self, text: &Text, zoom: Zoom) -> Vec<Row> {
        for piece in text.pieces() {
            match piece {
                Piece::Words(words) => self.set_words(words),
                Piece::Colour(colour) => self.ink = *colour,
                Piece::Break => self.end_row(),
                Piece::Left | Piece::Centre => self.row.is_centred = *piece == Piece::Centre,
                Piece::Rule => {
                    self.end_row_unless_empty();
                    self.rows.push(Row { is_rule: true, ..Row::default() });
                }
                Piece::Button(label, key) => self.add(Word::Button(label.clone(), *key)),
                Piece::Picture(sprite) => {
                    let lines = self.painter.cell(&[*sprite], zoom).to_vec();
                    self.add(Word::Picture(lines));
                }
                _ => {}
            }
        }
        self.end_row_unless_empty();
        self.rows
    }

    fn set_words(&mut self, words: &str) {
        let ink = self.painter.colour(palette::rgb(self.ink));
        for word in words.split_inclusive(' ') {
            let letters: Vec<char> = word.chars().collect();
            for part in letters.chunks(self.max_width.max(1).into()) {
                self.add(Word::Text(String::from_iter(part).fg(ink)));
            }
        }
    }

    fn add(&mut self, word: Word) {
        if self.row.width.saturating_add(word.width()) > self.max_width {
            self.end_row_unless_empty();
        }
        self.row.width += word.width();
        self.row.words.push(word);
    }

    fn end_row(&mut self) {
        let next = Row { is_centred: self.row.is_centred, ..Row::default() };
        self.rows.push(std::mem::replace(&mut self.row, next));
    }

    fn end_row_unless_empty(&mut self) {
        if !self.row.words.is_empty() {
            self.end_row();
        }
    }
}

/// Where the last popup's buttons were drawn, and how far its text is scrolled.
#[derive(Debug, Default)]
pub(super) struct Popup {
    buttons: Vec<(Rect, Input)>,
    pub skipped_rows: usize,
}

impl Popup {
    pub(super) fn button_at(&self, place: Position) -> Option<Input> {
        self.buttons.iter().find(|(area, _)| area.contains(place)).map(|&(_, key)| key)
    }

    pub(super) fn draw(
        &mut self,
        text: &Text,
        zoom: Zoom,
        painter: &mut Painter,
        area: Rect,
        buffer: &mut Buffer,
    ) {
        let [ink, paper] =
            [Text::INK, Text::PAPER].map(|colour| painter.colour(palette::rgb(colour)));
        let max_width = area.width.saturating_sub(FRAME_WIDTH);
        let typesetter = Typesetter {
            painter,
            max_width,
            rows: Vec::new(),
            row: Row::default(),
            ink: Text::INK,
        };
        let rows = typesetter.set(text, zoom);
        let width = rows.iter().map(|row| row.width).fold(0, u16::max).saturating_add(FRAME_WIDTH);
        let height = rows.iter().map(Row::height).fold(FRAME_HEIGHT, u16::saturating_add);
        let frame = area.centered(Constraint::Length(width), Constraint::Length(height));
        let mut block =
            Block::bordered().padding(Padding::horizontal(1)).style(Style::new().fg(ink).bg(paper));
        let overflow = usize::from(height.saturating_sub(frame.height));
        if overflow > 0 {
            block = block.title_bottom(" Shift-arrows scroll ");
        }
        self.skipped_rows = self.skipped_rows.min(overflow);
        let mut rest = block.inner(frame);
        Clear.render(frame, buffer);
        block.render(frame, buffer);
        self.buttons.clear();
        for row in rows.iter().skip(self.skipped_rows) {
            let height = row.height().min(rest.height);
            self.draw_row(row, Rect { height, ..rest }, buffer);
            rest = Rect { y: rest.y + height, height: rest.height - height, ..rest };
        }
    }

    fn draw_row(&mut self, row: &Row, area: Rect, buffer: &mut Buffer) {
        if row.is_rule {
            Line::raw("─".repeat(area.width.into())).render(area, buffer);
        }
        let indent = if row.is_centred { area.width.saturating_sub(row.width) / 2 } else { 0 };
        let mut x = area.x + indent;
        for word in &row.words {
            let lines = word.lines();
            let top = area.y + (row.height() - lines.len() as u16) / 2;
            let place = Rect::new(x, top, word.width(), lines.len() as u16).intersection(area);
            if let Word::Button(_, key) = word {
                self.buttons.push((place, *key));
            }
            for (line, place) in lines.into_iter().zip(place.rows()) {
                line.render(place, buffer);
            }
            x = x.saturating_add(word.width());
        }
    }
}
