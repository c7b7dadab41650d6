//! The text, in pieces, with a cursor between two of them. Work near the cursor costs the same in a text of any length.

use std::ops::Range;

use super::index::QuadIndex;
use super::parsed::{PIECE_LENGTH, ParsedPiece};
use super::scope::Scope;
use crate::{Error, Result};

/// A run of whole statements that has been read, or any stretch of text that has not.
struct Piece {
    text: String,
    /// The length in UTF-16.
    units: usize,
    parsed: Option<Box<ParsedPiece>>,
}

impl Piece {
    fn new(text: String, parsed: Option<Box<ParsedPiece>>) -> Self {
        let units = if text.is_ascii() { text.len() } else { text.chars().map(char::len_utf16).sum() };
        Self { text, units, parsed }
    }
}

/// There is always at least one piece. Those above the cursor have all been read, each in the scope of the one before.
#[derive(Default)]
pub struct Pieces {
    above: Vec<Piece>,
    /// The last piece of the text comes first.
    below: Vec<Piece>,
    units_above: usize,
    units: usize,
    unread: usize,
}

impl Pieces {
    pub fn new(text: &str) -> Self {
        let mut pieces = Self::default();
        pieces.put(text);
        pieces
    }

    pub fn text(&self) -> String {
        self.above.iter().chain(self.below.iter().rev()).map(|piece| piece.text.as_str()).collect()
    }

    /// What has been read, in the order of the text.
    pub fn parsed(&self) -> impl DoubleEndedIterator<Item = &ParsedPiece> {
        self.above.iter().chain(self.below.iter().rev()).filter_map(|piece| piece.parsed.as_deref())
    }

    pub fn parsed_above(&self) -> impl Iterator<Item = &ParsedPiece> {
        self.parsed().take(self.above.len())
    }

    /// The text of each piece below the cursor, and whether it has been read.
    pub fn texts_below(&self) -> impl ExactSizeIterator<Item = (&str, bool)> {
        self.below.iter().rev().map(|piece| (piece.text.as_str(), piece.parsed.is_some()))
    }

    pub fn is_at_start(&self) -> bool {
        self.above.is_empty()
    }

    pub fn last_scope(&self) -> Scope {
        self.parsed().next_back().map(|parsed| parsed.next_scope.clone()).unwrap_or_default()
    }

    /// Replaces a range of UTF-16 units, and leaves the pieces that it touches or borders on unread.
    pub fn edit(&mut self, range: Range<usize>, insert: &str, index: &mut QuadIndex) -> Result<()> {
        if range.start > range.end || range.end > self.units {
            let (Range { start, end }, units) = (range, self.units);
            return Err(Error::invalid(format!("cannot edit from {start} to {end} in a text of length {units}")));
        }
        let first_unread = if self.unread > 0 { self.above.len() } else { usize::MAX };
        while self.units_above >= range.start && self.move_up() {}
        while self.below.last().is_some_and(|piece| self.units_above + piece.units < range.start) {
            self.move_down();
        }
        let (mut text, mut end, mut count) = (String::new(), self.units_above, 0);
        for piece in self.below.iter().rev() {
            if end > range.end {
                break;
            }
            text.push_str(&piece.text);
            end += piece.units;
            count += 1;
        }
        let [from, to] = [range.start, range.end].map(|units| byte_offset(&text, units - self.units_above));
        if let Some((from, to)) = from.zip(to) {
            (0..count).for_each(|_| drop(self.take(index)));
            self.put(&[&text[..from], insert, &text[to..]].concat());
        }
        while self.above.len() > first_unread && self.move_up() {}
        from.and(to).map(drop).ok_or_else(|| Error::invalid("the edit splits a surrogate pair"))
    }

    /// Moves the cursor down to the first piece that must be read, if there is one, and gives its scope.
    pub fn seek_unread(&mut self, index: &mut QuadIndex) -> Option<Scope> {
        loop {
            let previous = self.above.last().and_then(|piece| piece.parsed.as_ref());
            let scope = previous.map(|parsed| parsed.next_scope.clone()).unwrap_or_default();
            let piece = self.below.last_mut()?;
            let Some(parsed) = &mut piece.parsed else { return Some(scope) };
            if self.unread == 0 && parsed.scope == scope {
                return None;
            }
            if parsed.move_into(&scope, &piece.text) {
                self.move_down();
            } else {
                let text = self.take(index);
                self.put(&text);
            }
        }
    }

    /// Makes a piece of `text`, which is what follows the cursor, and moves past it.
    pub fn accept(&mut self, text: String, parsed: ParsedPiece, index: &mut QuadIndex) {
        let mut left = text.len();
        while !self.below.is_empty() {
            let taken = self.take(index);
            if taken.len() > left {
                self.put(&taken[left..]);
                break;
            }
            left -= taken.len();
            if left == 0 && self.below.last().is_some_and(|piece| !piece.text.is_empty()) {
                break;
            }
        }
        let piece = Piece::new(text, Some(Box::new(parsed)));
        self.units += piece.units;
        self.units_above += piece.units;
        self.above.push(piece);
    }

    /// Leaves every piece unread, for an index that starts empty.
    pub fn invalidate_all(&mut self) {
        while self.move_up() {}
        self.below.iter_mut().for_each(|piece| piece.parsed = None);
        self.unread = self.below.len();
    }

    /// Removes the piece below the cursor, with its quads.
    fn take(&mut self, index: &mut QuadIndex) -> String {
        let Some(piece) = self.below.pop() else { return String::new() };
        self.units -= piece.units;
        match piece.parsed {
            Some(parsed) => index.remove(parsed.entry),
            None => self.unread -= 1,
        }
        piece.text
    }

    /// Adds unread pieces below the cursor.
    fn put(&mut self, mut text: &str) {
        loop {
            let latest = text.len().saturating_sub(4 * PIECE_LENGTH);
            let start = (0..=latest).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
            let piece = Piece::new(text[start..].to_owned(), None);
            self.units += piece.units;
            self.unread += 1;
            self.below.push(piece);
            text = &text[..start];
            if text.is_empty() {
                return;
            }
        }
    }

    fn move_up(&mut self) -> bool {
        let Some(piece) = self.above.pop() else { return false };
        self.units_above -= piece.units;
        self.below.push(piece);
        true
    }

    fn move_down(&mut self) {
        if let Some(piece) = self.below.pop() {
            self.units_above += piece.units;
            self.above.push(piece);
        }
    }
}

/// The byte that is `units` of UTF-16 into `text`, unless that is inside a character.
fn byte_offset(text: &str, mut units: usize) -> Option<usize> {
    if text.is_ascii() {
        return Some(units);
    }
    for (at, c) in text.char_indices() {
        if units == 0 {
            return Some(at);
        }
        units = units.checked_sub(c.len_utf16())?;
    }
    Some(text.len())
}
