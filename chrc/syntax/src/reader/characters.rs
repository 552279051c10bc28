//! Names the characters that come with text pasted from a paper or a word processor.

use super::tokens::{Token, TokenKind};
use crate::{Diagnostic, Operators, Span};

/// What a character is called, and what to do about it.
fn advice(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '‘' | '’' | '‚' => ("curly quote", "write a straight quote: '"),
        '“' | '”' | '„' => ("curly double quote", "write a straight double quote: \""),
        '´' | '′' => ("accent or prime", "write a straight quote: '"),
        '\u{A0}' | '\u{2007}' | '\u{202F}' => ("no-break space", "write an ordinary space"),
        '\u{2000}'..='\u{200A}' | '\u{3000}' => ("typographic space", "write an ordinary space"),
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{AD}' => ("invisible character", "remove it"),
        '\u{FEFF}' => ("byte-order mark", "remove it: only the start of a file may have one"),
        '\0' => ("null character", "if the file is UTF-16, save it with a byte-order mark, or as UTF-8"),
        '\u{2010}'..='\u{2015}' => ("dash", "write a minus sign: -"),
        '−' => ("typographic minus", "write -"),
        '×' | '∗' => ("multiplication sign", "write *"),
        '≤' => ("less-or-equal sign", "write =<"),
        '≥' => ("greater-or-equal sign", "write >="),
        '≠' => ("not-equal sign", "write =\\= for numbers, or \\== for terms"),
        '⇔' | '⟺' => ("double arrow", "write <=>"),
        '⇒' | '⟹' => ("double arrow", "write ==>"),
        '→' => ("arrow", "write ->"),
        '←' => ("arrow", "write :-"),
        '∧' => ("logical and", "write a comma"),
        '∣' => ("divides sign", "write |"),
        _ => return None,
    })
}

fn unexpected(token: &Token, offset: usize, character: char) -> Diagnostic {
    let (name, help) = advice(character).unwrap_or(("character", "remove it, or put it in quotes"));
    Diagnostic::error(format!("unexpected {name} U+{:04X}", u32::from(character)))
        .primary(span_of(token, offset, character), "here")
        .help(help)
}

fn span_of(token: &Token, offset: usize, character: char) -> Span {
    let start = token.span.start + offset;
    Span { start, end: start + character.len_utf8(), ..token.span }
}

/// The error for a token that no clause can hold.
pub(super) fn unreadable(token: &Token) -> Option<Diagnostic> {
    let character = token.text.chars().next()?;
    let (message, help) = match (token.kind, character) {
        (TokenKind::OpenComment, _) => ("this comment never ends", "close it with `*/`".into()),
        (TokenKind::Stray, '\'' | '"' | '`') => {
            ("this quote is never closed", format!("close it with {character}"))
        }
        (TokenKind::Stray, _) => return Some(unexpected(token, 0, character)),
        _ => return None,
    };
    Some(Diagnostic::error(message).primary(span_of(token, 0, character), "here").help(help))
}

/// The likely cause of a syntax error at this token: a symbol that is a fine name, but looks like another.
pub(super) fn misprint(token: &Token, operators: &Operators) -> Option<Diagnostic> {
    let (offset, character) =
        token.text.char_indices().find(|&(_, character)| advice(character).is_some())?;
    let is_declared = operators.iter().any(|(name, _)| name == token.text);
    (token.kind == TokenKind::Name && !is_declared).then(|| unexpected(token, offset, character))
}
