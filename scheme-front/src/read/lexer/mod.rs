//! From characters to tokens.

mod quoted;

use std::rc::Rc;

use super::spelling::{CHARACTER_NAMES, OTHER_CHARACTER_NAMES, is_space};
use super::{Input, malformed, unfinished};
use crate::case;
use crate::number::{self, Unparsed};
use crate::source::{Source, Span};
use crate::value::{Fault, Result, Value, reserve};

pub(super) enum Token {
    Atom(Value),
    /// The start of a list, and the bracket that will close it.
    Open(char),
    OpenVector,
    OpenBytevector,
    Close(char),
    Dot,
    /// `'`, `` ` ``, `,` or `,@`, by the name it is short for.
    Abbreviation(&'static str),
    /// `#;`
    DatumComment,
    /// `#n=`
    Label(u64),
    /// `#n#`
    Reference(u64),
    End,
}

pub(super) struct Lexer<'a, I> {
    input: &'a mut I,
    source: Rc<Source>,
    fold_case: &'a mut bool,
    /// The byte offset of the latest token.
    start: usize,
    /// The byte offset of the next character.
    offset: usize,
    /// The characters of the latest word or string.
    text: String,
    /// The opener of the first string that seems to have ended at the next one's opening quote.
    overrun: Option<Span>,
    /// Whether a `#lang sicp` line has been passed.
    pub(super) is_sicp: bool,
}

impl<'a, I: Input> Lexer<'a, I> {
    /// A lexer whose spans point into `source`.
    pub(super) fn new(input: &'a mut I, source: Rc<Source>, fold_case: &'a mut bool) -> Self {
        let (start, offset, text, overrun, is_sicp) = Default::default();
        Lexer { input, source, fold_case, start, offset, text, overrun, is_sicp }
    }

    /// Where the latest token starts.
    pub(super) fn start(&self) -> usize {
        self.start
    }

    /// From `start` to the end of the latest token.
    pub(super) fn span_from(&self, start: usize) -> Span {
        Span::new(&self.source, start..self.offset)
    }

    /// The span of the latest token.
    pub(super) fn span(&self) -> Span {
        self.span_from(self.start)
    }

    /// An error that points at the latest token.
    pub(super) fn error(&self, message: impl Into<String>) -> Fault {
        malformed(message, &self.span())
    }

    pub(super) fn token(&mut self) -> Result<Token> {
        loop {
            self.start = self.offset;
            let Some(first) = self.next()? else { return Ok(Token::End) };
            return Ok(match first {
                _ if is_space(first) => continue,
                ';' => {
                    self.skip_line()?;
                    continue;
                }
                '#' => match self.after_hash()? {
                    Some(token) => token,
                    None => continue,
                },
                '(' => Token::Open(')'),
                '[' => Token::Open(']'),
                ')' | ']' => Token::Close(first),
                '{' | '}' => return Err(self.error(format!("{first} is reserved: use ( and )"))),
                '\'' => Token::Abbreviation("quote"),
                '`' => Token::Abbreviation("quasiquote"),
                ',' if self.eat('@')? => Token::Abbreviation("unquote-splicing"),
                ',' => Token::Abbreviation("unquote"),
                '"' => Token::Atom(self.quoted('"', "string")?.into()),
                '|' => Token::Atom(Value::intern(self.quoted('|', "|symbol|")?)),
                _ => self.bare(first)?,
            });
        }
    }

    /// A number, a symbol or a dot.
    fn bare(&mut self, first: char) -> Result<Token> {
        self.check_plain(first)?;
        self.word(first)?;
        if self.text == "." {
            return Ok(Token::Dot);
        }
        if matches!(first, '0'..='9' | '+' | '-' | '.')
            && let Some(number) = self.number()?
        {
            return Ok(Token::Atom(number));
        }
        self.fold();
        Ok(Token::Atom(Value::intern(&self.text)))
    }

    fn number(&self) -> Result<Option<Value>> {
        match number::parse(&self.text, 10) {
            Ok(number) => Ok(Some(number)),
            Err(Unparsed::NotANumber) => Ok(None),
            Err(Unparsed::Stopped(stop)) => Err(Fault::Stop(stop)),
            Err(reason) => Err(self.error(format!("{reason}: {}", self.excerpt()))),
        }
    }

    /// What a `#` starts. Block comments and directives give no token.
    fn after_hash(&mut self) -> Result<Option<Token>> {
        Ok(Some(match self.input.peek()? {
            Some('0'..='9') => self.label()?,
            _ if self.eat('(')? => Token::OpenVector,
            _ if self.eat(';')? => Token::DatumComment,
            _ if self.eat('\\')? => Token::Atom(self.character()?.into()),
            _ if self.eat('|')? => return self.skip_block_comment().map(|()| None),
            _ if self.eat('!')? => return self.directive().map(|()| None),
            _ => {
                self.word('#')?;
                match self.text.to_ascii_lowercase().as_str() {
                    "#t" | "#true" => Token::Atom(Value::True),
                    "#f" | "#false" => Token::Atom(Value::False),
                    "#u8" if self.eat('(')? => Token::OpenBytevector,
                    "#lang" => return self.language().map(|()| None),
                    // Racket's core forms, such as `#%require`.
                    word if word.starts_with("#%") => Token::Atom(Value::intern(&self.text)),
                    _ => Token::Atom(self.number()?.ok_or_else(|| self.unknown("syntax "))?),
                }
            }
        }))
    }

    fn label(&mut self) -> Result<Token> {
        self.text.clear();
        self.gather(|char| char.is_ascii_digit())?;
        match (self.text.parse(), self.next()?) {
            (Ok(label), Some('=')) => Ok(Token::Label(label)),
            (Ok(label), Some('#')) => Ok(Token::Reference(label)),
            (Ok(label), _) => Err(self.error(format!("expected = or # after #{label}"))),
            (Err(_), _) => Err(self.error("this datum label is too large")),
        }
    }

    fn character(&mut self) -> Result<char> {
        let Some(first) = self.next()? else {
            return Err(unfinished("expected a character after #\\", &self.span()));
        };
        if is_delimiter(first) || self.input.peek()?.is_none_or(is_delimiter) {
            return Ok(first);
        }
        self.word(first)?;
        let mut names = CHARACTER_NAMES.iter().chain(&OTHER_CHARACTER_NAMES);
        let named = names.find(|(name, _)| name.eq_ignore_ascii_case(&self.text));
        (named.map(|&(_, char)| char))
            .or_else(|| scalar(self.text.strip_prefix(['x', 'X'])?))
            .ok_or_else(|| self.unknown("character #\\"))
    }

    fn directive(&mut self) -> Result<()> {
        if self.start == 0 && matches!(self.input.peek()?, Some('/' | ' ')) {
            return self.skip_line();
        }
        self.word('!')?;
        *self.fold_case = match self.text.to_ascii_lowercase().as_str() {
            "!fold-case" => true,
            "!no-fold-case" => false,
            _ => return Err(self.unknown("directive #")),
        };
        Ok(())
    }

    /// The rest of a Racket `#lang` line.
    fn language(&mut self) -> Result<()> {
        self.next_word()?;
        // The same language, as it was first published.
        let is_planet = self.text == "planet";
        if is_planet {
            self.next_word()?;
        }
        if self.text == if is_planet { "neil/sicp" } else { "sicp" } {
            self.is_sicp = true;
            return Ok(());
        }
        let message = format!("#lang {} is not supported: only #lang sicp is", self.excerpt());
        Err(self.error(message).with_help("remove this line to run the program as R7RS Scheme"))
    }

    /// Sets `text` to the next word on this line.
    fn next_word(&mut self) -> Result<()> {
        self.skip(is_intraline_space)?;
        self.text.clear();
        self.gather(|char| !is_delimiter(char))
    }

    fn skip_line(&mut self) -> Result<()> {
        self.skip(|char| !matches!(char, '\n' | '\r'))
    }

    fn skip_block_comment(&mut self) -> Result<()> {
        let opener = self.span();
        let mut depth = 1_usize;
        while depth > 0 {
            match self.next()? {
                Some('|') if self.eat('#')? => depth -= 1,
                Some('#') if self.eat('|')? => depth += 1,
                Some(_) => {}
                None => return Err(unfinished("unclosed comment: expected |#", &opener)),
            }
        }
        Ok(())
    }

    /// Sets `text` to `first` and what follows it, up to a delimiter.
    fn word(&mut self, first: char) -> Result<()> {
        self.text.clear();
        self.text.push(first);
        while let Some(char) = self.next_if(|char| !is_delimiter(char))? {
            self.check_plain(char)?;
            self.push(char)?;
        }
        Ok(())
    }

    /// Refuses the character just read if nobody would mean it as part of a name.
    #[inline]
    fn check_plain(&self, char: char) -> Result<()> {
        let (what, help) = match char {
            '‘' | '’' | '‚' | '‛' => ("curly quote", "replace it with a straight '"),
            '“' | '”' | '„' | '‟' => ("curly quote", "replace it with a straight \""),
            _ if char.is_control() => ("control character", "check that this is UTF-8 text"),
            _ => return Ok(()),
        };
        let message = format!("{what} U+{:04X} outside a string or comment", u32::from(char));
        Err(malformed(message, &self.span_from(self.offset - char.len_utf8())).with_help(help))
    }

    fn fold(&mut self) {
        if *self.fold_case {
            self.text = case::fold_text(&self.text);
        }
    }

    fn unknown(&self, what: &str) -> Fault {
        self.error(format!("unknown {what}{}", self.excerpt()))
    }

    /// As much of `text` as belongs in a message.
    fn excerpt(&self) -> String {
        match self.text.char_indices().nth(40) {
            Some((cut, _)) => format!("{}...", &self.text[..cut]),
            None => self.text.clone(),
        }
    }

    #[inline]
    fn push(&mut self, char: char) -> Result<()> {
        // A port may never end.
        if self.text.capacity() - self.text.len() < char.len_utf8() {
            reserve::<char>(self.text.len())?;
        }
        self.text.push(char);
        Ok(())
    }

    fn gather(&mut self, wanted: impl Fn(char) -> bool) -> Result<()> {
        while let Some(char) = self.next_if(&wanted)? {
            self.push(char)?;
        }
        Ok(())
    }

    fn skip(&mut self, unwanted: impl Fn(char) -> bool) -> Result<()> {
        while self.next_if(&unwanted)?.is_some() {}
        Ok(())
    }

    fn eat(&mut self, expected: char) -> Result<bool> {
        Ok(self.next_if(|char| char == expected)?.is_some())
    }

    #[inline]
    fn next_if(&mut self, wanted: impl Fn(char) -> bool) -> Result<Option<char>> {
        if self.input.peek()?.is_some_and(wanted) { self.next() } else { Ok(None) }
    }

    #[inline]
    fn next(&mut self) -> Result<Option<char>> {
        let char = self.input.next()?;
        self.offset += char.map_or(0, char::len_utf8);
        Ok(char)
    }
}

#[inline]
fn is_delimiter(char: char) -> bool {
    matches!(char, '(' | ')' | '[' | ']' | '"' | ';' | '|') || is_space(char)
}

fn is_intraline_space(char: char) -> bool {
    is_space(char) && !matches!(char, '\n' | '\r')
}

/// The character with this hexadecimal code.
fn scalar(digits: &str) -> Option<char> {
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    char::from_u32(code)
}
