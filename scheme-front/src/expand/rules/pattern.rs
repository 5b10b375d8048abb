//! The left side of a rule.

use std::ops::Range;

use super::{Macro, Matched, Parser};
use crate::expand::scope::Scopes;
use crate::expand::{Budget, error};
use crate::limit;
use crate::read::{Datum, Syntax};
use crate::value::{Fault, Result, Value, equal};

pub(super) enum Pattern {
    Anything,
    Variable(usize),
    /// An index into the macro's literals.
    Literal(usize),
    Nil,
    Atom(Value),
    List(Box<Sequence>),
    Vector(Box<Sequence>),
}

/// `(before ... repeated <ellipsis> after ... . tail)`
pub(super) struct Sequence {
    before: Vec<Pattern>,
    repeated: Option<Repeated>,
    tail: Pattern,
}

struct Repeated {
    pattern: Pattern,
    /// The variables inside `pattern`.
    variables: Range<usize>,
    after: Vec<Pattern>,
}

impl Drop for Sequence {
    fn drop(&mut self) {
        let tail = std::mem::replace(&mut self.tail, Pattern::Nil);
        limit::dismantle((std::mem::take(&mut self.before), self.repeated.take(), tail), drop);
    }
}

impl Parser<'_> {
    /// `ellipses` counts those that follow the enclosing subpatterns.
    pub(super) fn pattern(&mut self, syntax: &Syntax, ellipses: usize) -> Result<Pattern> {
        limit::descend(|| match syntax.datum() {
            _ if self.is_ellipsis(syntax) => Err(error("misplaced ellipsis in a pattern", syntax)),
            Datum::Identifier(name) if let Some(index) = self.literals.get_index_of(name) => {
                Ok(Pattern::Literal(index))
            }
            Datum::Identifier(name) if self.is_marker(name, "_") => Ok(Pattern::Anything),
            Datum::Identifier(name) => {
                let number = self.variables.len();
                match self.variables.insert(name.clone(), (number, ellipses)) {
                    None => Ok(Pattern::Variable(number)),
                    Some(_) => {
                        Err(error(format!("`{}` is twice in a pattern", name.symbol()), syntax))
                    }
                }
            }
            Datum::Nil => Ok(Pattern::Nil),
            Datum::Literal(value) => Ok(Pattern::Atom(value.clone())),
            Datum::Vector(items) => Ok(Pattern::Vector(self.sequence(items, None, ellipses)?)),
            Datum::Pair(..) => {
                let (items, tail) = syntax.unroll();
                Ok(Pattern::List(self.sequence(&items, Some(tail), ellipses)?))
            }
        })
    }

    fn sequence(
        &mut self,
        items: &[Syntax],
        tail: Option<&Syntax>,
        ellipses: usize,
    ) -> Result<Box<Sequence>> {
        let repeat = items.iter().skip(1).position(|item| self.is_ellipsis(item));
        let before = self.patterns(&items[..repeat.unwrap_or(items.len())], ellipses)?;
        let mut repeated = None;
        if let Some(at) = repeat {
            let first = self.variables.len();
            let pattern = self.pattern(&items[at], ellipses + 1)?;
            let variables = first..self.variables.len();
            if ellipses == 0 {
                self.families.extend(variables.clone().map(|variable| (variable, first)));
            }
            let after = self.patterns(&items[at + 2..], ellipses)?;
            repeated = Some(Repeated { pattern, variables, after });
        }
        let tail = tail.map_or(Ok(Pattern::Nil), |tail| self.pattern(tail, ellipses))?;
        Ok(Box::new(Sequence { before, repeated, tail }))
    }

    fn patterns(&mut self, items: &[Syntax], ellipses: usize) -> Result<Vec<Pattern>> {
        items.iter().map(|item| self.pattern(item, ellipses)).collect()
    }
}

pub(super) struct Matcher<'a> {
    scopes: &'a Scopes,
    definition: &'a Macro,
    /// See [`Scopes::means_same`].
    forgiving: bool,
    matched: Vec<Matched>,
    form: &'a Syntax,
    budget: &'a mut Budget,
    /// Why the budget ended the match, if it did. Shared syntax can make one match enormous.
    refusal: Option<Fault>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(
        scopes: &'a Scopes,
        definition: &'a Macro,
        forgiving: bool,
        variables: usize,
        form: &'a Syntax,
        budget: &'a mut Budget,
    ) -> Self {
        let matched = vec![Matched::Many(Vec::new()); variables];
        let refusal = budget.spend(variables, form).err();
        Matcher { scopes, definition, forgiving, matched, form, budget, refusal }
    }

    /// What each variable matched.
    pub(super) fn finish(self) -> Result<Vec<Matched>> {
        self.refusal.map_or(Ok(self.matched), Err)
    }

    /// Whether the match may take this many more steps.
    fn spend(&mut self, steps: usize) -> bool {
        if self.refusal.is_none() {
            self.refusal = self.budget.spend(steps, self.form).err();
        }
        self.refusal.is_none()
    }

    pub(super) fn matches(&mut self, pattern: &Pattern, form: &Syntax) -> bool {
        match (pattern, form.datum()) {
            _ if !self.spend(1) => false,
            (Pattern::Anything, _) | (Pattern::Nil, Datum::Nil) => true,
            (Pattern::Variable(number), _) => {
                self.matched[*number] = Matched::One(form.clone());
                true
            }
            (Pattern::Literal(index), Datum::Identifier(used)) => {
                let literal = &self.definition.literals[*index];
                self.spend(used.generation() + literal.generation())
                    && self.scopes.means_same(used, literal, &self.definition.scope, self.forgiving)
            }
            (Pattern::Atom(a), Datum::Literal(b)) => equal(a, b),
            (Pattern::List(sequence), _) => {
                limit::descend(|| self.sequence(sequence, form)).is_some()
            }
            (Pattern::Vector(sequence), Datum::Vector(items)) if self.spend(items.len()) => {
                let list = Syntax::list(items.iter().cloned(), None, form.span());
                limit::descend(|| self.sequence(sequence, &list)).is_some()
            }
            _ => false,
        }
    }

    fn sequence(&mut self, sequence: &Sequence, form: &Syntax) -> Option<()> {
        let mut rest = self.each(&sequence.before, form)?;
        if let Some(Repeated { pattern, variables, after }) = &sequence.repeated {
            let length = std::iter::successors(rest.split(), |(_, rest)| rest.split()).count();
            let mut columns = vec![Vec::new(); variables.len()];
            self.spend(length + variables.len()).then_some(())?;
            for _ in 0..length.checked_sub(after.len())? {
                self.spend(variables.len()).then_some(())?;
                rest = self.each(std::slice::from_ref(pattern), rest)?;
                for (column, matched) in
                    columns.iter_mut().zip(&mut self.matched[variables.clone()])
                {
                    column.push(std::mem::replace(matched, Matched::Many(Vec::new())));
                }
            }
            self.matched.splice(variables.clone(), columns.into_iter().map(Matched::Many));
            rest = self.each(after, rest)?;
        }
        self.matches(&sequence.tail, rest).then_some(())
    }

    /// Matches the first elements of a list, and returns the rest of it.
    fn each<'s>(&mut self, patterns: &[Pattern], list: &'s Syntax) -> Option<&'s Syntax> {
        patterns.iter().try_fold(list, |list, pattern| {
            let (first, rest) = list.split()?;
            self.matches(pattern, first).then_some(rest)
        })
    }
}
