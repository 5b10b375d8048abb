//! What a Scheme program cannot see: spans, kinds of error, encodings and the shape of syntax.

use super::{Datum, Syntax, datum, decode, program, program_folded, source};
use crate::source::{Origin, Span};
use crate::value::{Condition, ConditionKind, Fault, Result, Value};
use crate::{limit, print};

fn origin() -> Origin {
    Origin::Label("test".into())
}

fn read(text: &str) -> Result<Vec<Syntax>> {
    program(&source(text, origin()))
}

fn error<T>(result: Result<T>) -> Box<Condition> {
    match result {
        Err(Fault::Error(condition)) => condition,
        _ => panic!("expected an error"),
    }
}

fn written(data: Result<Vec<Syntax>>) -> String {
    print::write_shared(&Value::list(data.unwrap().iter().map(Syntax::to_value))).to_string()
}

fn covered(span: &Span) -> &str {
    &span.source.text[span.range()]
}

/// Checks an error's kind, part of its message, and the text and column that it points at.
#[track_caller]
fn assert_fails(text: &str, kind: ConditionKind, (message, at, column): (&str, &str, usize)) {
    let error = error(read(text));
    let span = error.span.as_ref().unwrap();
    assert!(error.message.contains(message), "{text}: {}", error.message);
    assert!(error.kind == kind, "{text}");
    assert_eq!((covered(span), span.line_and_column().1), (at, column), "{text}");
}

#[test]
fn spans_cover_whole_data() {
    let data = read("; é\n(λ [b . c] '\"é\" #(1) #u8(2) #0=(x) #0#)").unwrap();
    let items = data[0].items().unwrap();
    assert_eq!(data[0].span().line_and_column(), (2, 1));
    assert!(covered(data[0].span()).ends_with("#0#)"));
    let texts: Vec<_> = items.iter().map(|item| covered(item.span())).collect();
    assert_eq!(texts, ["λ", "[b . c]", "'\"é\"", "#(1)", "#u8(2)", "#0=(x)", "#0#"]);
}

#[test]
fn unfinished_text_points_at_its_opener() {
    for (text, expected) in [
        ("(a (b) [c", ("unclosed bracket: expected ]", "[", 8)),
        ("x #(1", ("unclosed bracket", "#(", 3)),
        ("#u8(1", ("unclosed bracket", "#u8(", 1)),
        ("(a . b", ("unclosed bracket", "(", 1)),
        ("(a .", ("after the dot", ".", 4)),
        ("(a \"b)", ("unclosed string", "\"", 4)),
        ("\"a\\", ("unclosed string", "\"", 1)),
        ("\"a\\x4", ("unclosed string", "\"", 1)),
        ("\"a\\  ", ("unclosed string", "\"", 1)),
        ("|a", ("unclosed |symbol|", "|", 1)),
        (" #| #| |#", ("unclosed comment", "#|", 2)),
        ("a ,@", ("after unquote-splicing", ",@", 3)),
        ("#;", ("after #;", "#;", 1)),
        ("#0=", ("after a datum label", "#0=", 1)),
        ("#\\", ("expected a character", "#\\", 1)),
    ] {
        assert_fails(text, ConditionKind::Incomplete, expected);
    }
}

#[test]
fn malformed_text_points_at_the_fault() {
    for (text, expected) in [
        ("(a))", ("nothing to close", ")", 4)),
        ("(a]", ("expected ), got ]", "]", 3)),
        ("#(a]", ("expected ), got ]", "]", 4)),
        ("{a}", ("reserved", "{", 1)),
        ("(. a)", ("unexpected dot", ".", 2)),
        ("#(a . b)", ("unexpected dot", ".", 5)),
        ("(a . b c)", ("only one datum", "c", 8)),
        ("(a . )", ("after the dot", ".", 4)),
        ("(')", ("after quote", "'", 2)),
        ("#u8(1 256)", ("expected a byte", "256", 7)),
        ("\"é\\q\"", ("unknown escape", "\\q", 3)),
        ("\"\\xD800;\"", ("scalar value", "\\xD800;", 2)),
        ("\"\\x41\"", ("semicolon", "\\x41", 2)),
        ("\"a\\ b\"", ("end of the line", "\\ ", 3)),
        ("#\\nope", ("unknown character #\\nope", "#\\nope", 1)),
        ("#\\x110000", ("unknown character", "#\\x110000", 1)),
        ("#tru", ("unknown syntax #tru", "#tru", 1)),
        ("#!eof", ("unknown directive #!eof", "#!eof", 1)),
        ("a\n#!/bin/sh", ("unknown directive", "#!/bin/sh", 1)),
        ("#lang racket\n1", ("#lang racket is not supported", "#lang racket", 1)),
        ("#1=a #1#", ("no datum label", "#1#", 6)),
        ("#1=#1#", ("only a reference", "#1=", 1)),
        ("(#1=a #1=b)", ("defined twice", "#1=", 7)),
        ("#1a", ("expected = or #", "#1a", 1)),
        ("(f “a”)", ("curly quote", "“", 4)),
        ("(f a’)", ("curly quote", "’", 5)),
        ("a\0b", ("control character U+0000", "\0", 2)),
        ("1/0", ("division by zero", "1/0", 1)),
        ("#e+inf.0", ("cannot be exact", "#e+inf.0", 1)),
        ("#e1e999999999", ("number too large", "#e1e999999999", 1)),
    ] {
        assert_fails(text, ConditionKind::Read, expected);
    }
}

#[test]
fn a_string_closed_by_a_curly_quote_gets_a_hint() {
    assert!(error(read("\"a”")).help().unwrap().contains("curly"));
    assert!(error(read("\"a")).help().is_none());
}

#[test]
fn first_lines_and_pasted_spaces_are_skipped() {
    for start in ["#!/usr/bin/env scheme\n", "#! /bin/x\n", "#lang sicp\n", "; “c”\n#lang sicp\n"]
    {
        assert_eq!(written(read(&format!("{start}(a\u{A0}b\u{202F}\u{200B}c)"))), "((a b c))");
    }
}

#[test]
fn a_program_can_start_folded() {
    let text = source("Ab #\\SPACE #\\A |Q| #!no-fold-case Cd", origin());
    assert_eq!(written(program_folded(&text)), "(ab #\\space #\\A Q Cd)");
}

#[test]
fn files_as_people_save_them_decode_alike() {
    let clean = "(é\n\"😀\n\"\n\n)";
    for saved in [clean, "(é\r\n\"😀\r\n\"\r\n\r\n)", "(é\r\"😀\r\n\"\n\r)"] {
        let marked = format!("\u{FEFF}{saved}");
        let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
        for bytes in [
            saved.into(),
            marked.clone().into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ] {
            assert_eq!(decode(&bytes, origin()).unwrap().text, clean);
        }
    }
}

#[test]
fn other_encodings_are_named_and_located() {
    for (bytes, cause, place) in [
        (&b"\xEF\xBB\xBFa\r\nb\r\n(caf\xE9)"[..], "0xE9 is not UTF-8", (3, 5)),
        (b"(\0a\0)\0", "UTF-16 without a byte-order mark", (1, 1)),
        (b"\0(\0a\0)", "UTF-16 without a byte-order mark", (1, 1)),
        (b"\xFF\xFEa\0\n\0\x00\xD8b\0", "surrogate", (2, 1)),
        (b"\xFF\xFEa\0b", "middle of a character", (1, 2)),
        (b"\xFF\xFE\0\0a\0\0\0", "UTF-32", (1, 1)),
    ] {
        let error = error(decode(bytes, origin()));
        assert!(error.message.contains(cause), "{}", error.message);
        assert_eq!(error.span.unwrap().line_and_column(), place, "{cause}");
    }
}

#[test]
fn a_port_gives_up_only_what_a_datum_needs() {
    for (text, rest) in [("(a) b", " b"), ("ab(c", "(c"), ("\"s\"t", "t"), (";c\r'x\n", "\n")] {
        let mut chars = text.chars();
        assert!(datum(&mut chars, &mut false).unwrap().is_some());
        assert_eq!(chars.as_str(), rest);
    }
    let error = error(datum(&mut "(a".chars(), &mut false));
    assert!(error.kind == ConditionKind::Read && error.span.is_none());
}

#[test]
fn nesting_is_limited_and_length_is_not() {
    for (open, close) in [("(", ")"), ("#(", ")"), ("'", "")] {
        let nest = |depth| format!("{}x{}", open.repeat(depth), close.repeat(depth));
        let deepest = read(&nest(limit::NESTING)).unwrap()[0].to_value();
        assert!(error(read(&nest(limit::NESTING + 1))).message.contains("nesting too deep"));

        Syntax::from_value(&deepest, &Span::nowhere()).unwrap();
        let deeper = Syntax::from_value(&Value::list([deepest]), &Span::nowhere());
        assert!(error(deeper).message.contains("nesting too deep"));
    }
    let long = read(&format!("({})", "#;a x ".repeat(2 * limit::NESTING))).unwrap()[0].to_value();
    let again = Syntax::from_value(&long, &Span::nowhere()).unwrap();
    assert_eq!(again.items().unwrap().len(), 2 * limit::NESTING);
}

#[test]
fn circular_parts_of_a_value_become_literals() {
    for text in ["(f #0=(a . #0#))", "(f #0=(a (#0#)))", "(f #0=#(a #0#))"] {
        let syntax =
            Syntax::from_value(&read(text).unwrap()[0].to_value(), &Span::nowhere()).unwrap();
        assert!(matches!(syntax.items().unwrap()[1].datum(), Datum::Literal(_)));
        assert_eq!(print::write(&syntax.to_value()).to_string(), text);
    }
}

#[test]
fn shared_parts_of_a_value_stay_code_and_stay_shared() {
    let value = (0..200).fold(Value::Nil, |half, _| Value::cons(half.clone(), half));
    let syntax = Syntax::from_value(&value, &Span::nowhere()).unwrap();
    let (first, rest) = syntax.split().unwrap();
    assert!(first.split().is_some() && rest.split().is_some());
    let shared = |value| print::write_shared(&value).to_string();
    assert_eq!(shared(syntax.to_value()), shared(value));
}
