//! Opening streams, and reading from them and from text.

use std::fs::File;
use std::io::ErrorKind;
use std::sync::Arc;

use chr_syntax::FileId;

use crate::machine::control::succeed_if;
use crate::machine::{Flow, Machine, Stop};
use crate::prolog::streams::{Reader, Sink, Stream, StreamId, Writer};
use crate::solver::Predicates;
use crate::terms::Term;
use crate::text::{Shape, Style};

pub(super) const TABLE: Predicates = &[
    ("open", 4, open),
    ("close", 1, close),
    ("$stream", 1, |m, a| m.stream_arg(a[0]).map(drop)),
    ("set_input", 1, |m, a| m.stream_arg(a[0]).map(|stream| m.system.streams.input = stream)),
    ("set_output", 1, |m, a| m.stream_arg(a[0]).map(|stream| m.system.streams.output = stream)),
    ("current_input", 1, |m, a| equate_stream(m, a[0], m.system.streams.input)),
    ("current_output", 1, |m, a| equate_stream(m, a[0], m.system.streams.output)),
    ("at_end_of_stream", 1, |m, a| succeed_if(!m.stream_arg(a[0]).and_then(|stream| has_input(m, stream))?)),
    ("get_char", 2, |m, a| character(m, a, Shape::Chars, true)),
    ("peek_char", 2, |m, a| character(m, a, Shape::Chars, false)),
    ("get_code", 2, |m, a| character(m, a, Shape::Codes, true)),
    ("peek_code", 2, |m, a| character(m, a, Shape::Codes, false)),
    ("get_byte", 2, |m, a| byte(m, a, true)),
    ("peek_byte", 2, |m, a| byte(m, a, false)),
    ("read_line_to_string", 2, read_line),
    ("read_term", 3, read_term),
    ("term_to_atom", 2, |m, a| term_text(m, a, Shape::Atom)),
    ("term_string", 2, |m, a| term_text(m, a, Shape::String)),
    ("atom_to_term", 3, atom_to_term),
];

fn equate_stream(m: &mut Machine, target: Term, stream: StreamId) -> Flow {
    let stream = m.stream_term(stream);
    m.equate(target, stream)
}

fn open(m: &mut Machine, args: &[Term]) -> Flow {
    let (path, mode) = (m.text(args[0])?, m.keyword_arg(args[1])?);
    let (mut aliases, mut is_text) = (Vec::from_iter(args[2].as_atom()), true);
    for option in m.list_arg(args[3])? {
        let value = m.heap.args(option).first().map(|&value| m.plain(value)).unwrap_or_default();
        match (m.parts(option), &*value) {
            (Some(("alias", &[alias])), _) => aliases.push(m.atom_arg(alias)?),
            (Some(("type", _)), "text" | "binary") => is_text = value == "text",
            (Some(("encoding", _)), "utf8" | "ascii" | "text") | (Some(("eof_action", _)), "eof_code") => {}
            _ => return Err(m.domain_error("stream_option", option)),
        }
    }
    let opened = match &*mode {
        "read" => File::open(&path),
        "write" => File::create(&path),
        "append" => File::options().append(true).create(true).open(&path),
        _ => return Err(m.domain_error("io_mode", args[1])),
    };
    let file = opened.map_err(|error| match error.kind() {
        ErrorKind::NotFound => m.error("existence_error", &["source_sink"], &[args[0]]),
        _ => m.error("permission_error", &["open", "source_sink"], &[args[0]]),
    })?;
    let stream = m.system.streams.add(match &*mode {
        "read" => Stream::Reader(Reader::new(Some(file))),
        _ => Stream::Writer(Writer::new(Sink::File(Arc::new(file)))),
    });
    m.system.streams.aliases.extend(aliases.into_iter().map(|alias| (alias, stream)));
    if &*mode == "read" && is_text {
        skip_byte_order_mark(m, stream)?;
    }
    if args[2].as_atom().is_some() { Ok(()) } else { equate_stream(m, args[2], stream) }
}

fn skip_byte_order_mark(m: &mut Machine, stream: StreamId) -> Flow {
    m.fetch(stream)?;
    m.with_reader(stream, |reader| {
        if reader.ahead.make_contiguous().starts_with("\u{FEFF}".as_bytes()) {
            reader.ahead.drain(..3);
        }
    })
}

fn close(m: &mut Machine, args: &[Term]) -> Flow {
    let stream = m.stream_arg(args[0])?;
    let flow = if m.system.streams.is_writer(stream) { m.flush_output(stream) } else { Ok(()) };
    m.system.streams.remove(stream);
    flow
}

fn has_input(m: &mut Machine, stream: StreamId) -> Result<bool, Stop> {
    Ok(m.with_reader(stream, |reader| !reader.ahead.is_empty())? || m.fetch(stream)?)
}

fn byte(m: &mut Machine, args: &[Term], take: bool) -> Flow {
    let stream = m.stream_arg(args[0])?;
    has_input(m, stream)?;
    let byte =
        m.with_reader(
            stream,
            |reader| if take { reader.ahead.pop_front() } else { reader.ahead.front().copied() },
        )?;
    m.equate(args[1], Term::int(byte.map_or(-1, i64::from)))
}

fn character(m: &mut Machine, args: &[Term], shape: Shape, take: bool) -> Flow {
    let stream = m.stream_arg(args[0])?;
    has_input(m, stream)?;
    let found = m.with_reader(stream, |reader| {
        let bytes: Vec<u8> = reader.ahead.iter().take(4).copied().collect();
        let chunk = bytes.utf8_chunks().next()?;
        // A byte that is not UTF-8 is taken as Latin-1.
        let (character, size) =
            chunk.valid().chars().next().map_or((char::from(bytes[0]), 1), |found| (found, found.len_utf8()));
        reader.ahead.drain(..if take { size } else { 0 });
        Some(character)
    })?;
    let term = match (found, shape) {
        (_, Shape::Codes) => Term::int(found.map_or(-1, |character| character as i64)),
        (Some(character), _) => m.character_atom(character),
        (None, _) => m.atom("end_of_file"),
    };
    m.equate(args[1], term)
}

fn read_line(m: &mut Machine, args: &[Term]) -> Flow {
    let stream = m.stream_arg(args[0])?;
    if !has_input(m, stream)? {
        return m.equate_text(args[1], "end_of_file", Shape::Atom);
    }
    let line: Vec<u8> = m.with_reader(stream, |reader| {
        let length =
            reader.ahead.iter().position(|&byte| byte == b'\n').map_or(reader.ahead.len(), |at| at + 1);
        reader.ahead.drain(..length).collect()
    })?;
    m.equate_text(args[1], chr_syntax::decode(&line).trim_end_matches('\n'), Shape::String)
}

/// Fetches lines until they hold a whole clause or the input ends, and takes them all.
fn clause_text(m: &mut Machine, stream: StreamId) -> Result<String, Stop> {
    let mut text = String::new();
    while has_input(m, stream)? {
        let line =
            chr_syntax::decode(&m.with_reader(stream, |reader| reader.ahead.drain(..).collect::<Vec<u8>>())?);
        text += &line;
        if line.contains('.')
            && chr_syntax::Reader::new(&text, FileId::default()).has_full_stop(&m.system.syntax)
        {
            break;
        }
    }
    Ok(text)
}

fn read_term(m: &mut Machine, args: &[Term]) -> Flow {
    let (stream, options) = (m.stream_arg(args[0])?, m.list_arg(args[2])?);
    let text = clause_text(m, stream)?;
    let mut reader = chr_syntax::Reader::new(&text, FileId::default());
    let clause = reader.next_clause(&m.system.syntax);
    let unread = &text[reader.offset()..];
    m.with_reader(stream, |reader| {
        reader.ahead.extend(unread.strip_prefix([' ', '\n']).unwrap_or(unread).bytes())
    })?;
    let (term, bindings) = match clause {
        Some(clause) => clause.map(|clause| m.import(&clause)).map_err(|fault| m.syntax_error(&fault))?,
        None => (m.atom("end_of_file"), Vec::new()),
    };
    let mut results = vec![(args[1], term)];
    for option in options {
        match m.parts(option) {
            Some(("variable_names", &[names])) => results.push((names, m.bindings_term(&bindings))),
            Some(("variables", &[variables])) => {
                results.push((variables, m.heap.list(&m.heap.variables(term))))
            }
            _ => return Err(m.domain_error("read_option", option)),
        }
    }
    m.equate_all(&results)
}

fn term_text(m: &mut Machine, args: &[Term], shape: Shape) -> Flow {
    if args[1].is_var() {
        let text = m.written_whole(args[0], &Style::quoted())?;
        return m.equate_text(args[1], &text, shape);
    }
    let text = m.text(args[1])?;
    let (term, _) = m.parse(&text)?;
    m.equate(args[0], term)
}

fn atom_to_term(m: &mut Machine, args: &[Term]) -> Flow {
    let text = m.text(args[0])?;
    let (term, bindings) = m.parse(&text)?;
    let bindings = m.bindings_term(&bindings);
    m.equate_all(&[(args[1], term), (args[2], bindings)])
}
