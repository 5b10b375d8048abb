//! `syntax-rules`.

mod pattern;
mod template;

use std::iter::repeat;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::environment::Binding;
use super::keyword::Keyword;
use super::scope::{Resolution, Scope, Scopes};
use super::{Budget, error};
use crate::heap::{self, Charge};
use crate::limit;
use crate::read::{Identifier, Syntax};
use crate::source::Span;
use crate::value::{Fault, Result, Symbol};
use pattern::{Matcher, Pattern};
use template::{Template, Transcriber};

/// About what a rule takes for each node of its text.
const BYTES_PER_NODE: usize = 48;

pub(crate) struct Macro {
    name: Symbol,
    rules: Vec<Rule>,
    literals: Literals,
    pub(super) scope: Rc<Scope>,
    charge: Charge,
}

type Literals = IndexSet<Identifier, FxBuildHasher>;

struct Rule {
    /// The text of the pattern, keyword included.
    written: Span,
    /// Matches what follows the keyword.
    pattern: Pattern,
    template: Template,
    variables: usize,
    /// The pattern variable behind each of the template's.
    occurrences: Vec<usize>,
    inserted: Vec<Identifier>,
}

/// What a pattern variable matched: one more level of `Many` for each ellipsis after it.
#[derive(Clone)]
enum Matched {
    One(Syntax),
    Many(Vec<Matched>),
}

impl Drop for Matched {
    fn drop(&mut self) {
        if let Matched::Many(rounds) = self
            && !rounds.is_empty()
        {
            limit::dismantle(std::mem::take(rounds), drop);
        }
    }
}

/// The state of reading one rule.
struct Parser<'a> {
    scopes: &'a Scopes,
    budget: &'a mut Budget,
    literals: &'a Literals,
    custom_ellipsis: Option<&'a Identifier>,
    /// Each pattern variable's number, and how many ellipses follow it.
    variables: FxHashMap<Identifier, (usize, usize)>,
    /// For each variable under an ellipsis, the first variable under the same outermost one.
    families: FxHashMap<usize, usize>,
    occurrences: Vec<usize>,
    /// The template's other identifiers, numbered.
    inserted: FxHashMap<Identifier, usize>,
}

impl Macro {
    pub(super) fn new(
        name: &Symbol,
        form: &Syntax,
        scopes: &Scopes,
        budget: &mut Budget,
    ) -> Result<Self> {
        let before = budget.left();
        budget.weigh(form)?;
        // The rules are a tree, however much of `form` is shared.
        let charge =
            Charge::new(heap::shared::<Macro>() + (before - budget.left()) * BYTES_PER_NODE);
        heap::check()?;
        let malformed = |part: &Syntax| Keyword::SyntaxRules.malformed(part);
        let parts = form.items().ok_or_else(|| malformed(form))?;
        let custom_ellipsis = parts.get(1).and_then(Syntax::identifier);
        let rest = &parts[1 + usize::from(custom_ellipsis.is_some())..];
        let (literals, rules) = rest.split_first().ok_or_else(|| malformed(form))?;
        let literals: Literals = (literals.items())
            .and_then(|all| all.iter().map(|literal| literal.identifier().cloned()).collect())
            .ok_or_else(|| malformed(literals))?;

        let parse = |rule: &Syntax| match rule.items().as_deref() {
            Some([whole, template]) if let Some((_, pattern)) = whole.split() => {
                let (variables, families, occurrences, inserted) = Default::default();
                let literals = &literals;
                Parser {
                    scopes,
                    budget,
                    literals,
                    custom_ellipsis,
                    variables,
                    families,
                    occurrences,
                    inserted,
                }
                .rule(whole.span().clone(), pattern, template)
            }
            _ => Err(malformed(rule)),
        };
        let rules = rules.iter().map(parse).collect::<Result<_>>()?;
        Ok(Macro { name: name.clone(), rules, literals, scope: Rc::new(scopes.here()), charge })
    }

    pub(crate) fn bytes(&self) -> usize {
        self.charge.bytes()
    }

    /// Each identifier that it holds, as often as it does.
    pub(super) fn identifiers(&self) -> impl Iterator<Item = &Identifier> {
        self.literals.iter().chain(self.rules.iter().flat_map(|rule| &rule.inserted))
    }

    /// Rewrites one use of the macro by the first rule that matches it.
    pub(super) fn rewrite(
        &self,
        form: &Syntax,
        scopes: &Scopes,
        budget: &mut Budget,
    ) -> Result<Syntax> {
        self.try_rewrite(form, scopes, budget)?.ok_or_else(|| {
            let name = self.name.trim_start_matches('%');
            let fault =
                error(format!("malformed `{name}`: none of its patterns matches"), form).by(name);
            self.usage().into_iter().fold(fault, Fault::with_help)
        })
    }

    /// As [`Macro::rewrite`], but gives `None` if no rule matches.
    pub(super) fn try_rewrite(
        &self,
        form: &Syntax,
        scopes: &Scopes,
        budget: &mut Budget,
    ) -> Result<Option<Syntax>> {
        let (_, operands) = form.split().expect("a macro's use is a list");
        let attempts = [false, true].map(|forgiving| self.rules.iter().zip(repeat(forgiving)));
        for (rule, forgiving) in attempts.into_iter().flatten() {
            let mut matcher = Matcher::new(scopes, self, forgiving, rule.variables, form, budget);
            let matches = matcher.matches(&rule.pattern, operands);
            let found = matcher.finish().map_err(|fault| fault.by(&self.name))?;
            if matches {
                budget.spend(rule.occurrences.len() + rule.inserted.len(), form)?;
                let mut matched: Vec<&Matched> =
                    rule.occurrences.iter().map(|&number| &found[number]).collect();
                return Transcriber::new(&rule.inserted, &self.scope, form, budget)
                    .transcribe(&rule.template, &mut matched)
                    .map(Some)
                    .map_err(|fault| fault.by(&self.name));
            }
        }
        Ok(None)
    }

    /// The patterns as a user would write them, if they are few and short enough to help.
    pub(super) fn usage(&self) -> Option<String> {
        let shape = |Rule { written, .. }: &Rule| {
            let text = written.source.text.get(written.range())?.strip_prefix('(')?;
            let operands = text.strip_prefix('_').or_else(|| text.strip_prefix(&*self.name))?;
            (operands.len() <= 80).then(|| format!("({}{operands}", self.name))
        };
        let shapes: Vec<String> = self.rules.iter().map(shape).collect::<Option<_>>()?;
        ((1..=4).contains(&shapes.len()) && !self.name.starts_with('%'))
            .then(|| format!("expected {}", shapes.join("\nor ")))
    }
}

impl Parser<'_> {
    fn rule(mut self, written: Span, pattern: &Syntax, template: &Syntax) -> Result<Rule> {
        let pattern = self.pattern(pattern, 0)?;
        let template = self.whole_template(template)?;
        let mut inserted: Vec<(Identifier, usize)> = self.inserted.into_iter().collect();
        inserted.sort_unstable_by_key(|(_, number)| *number);
        let inserted = inserted.into_iter().map(|(identifier, _)| identifier).collect();
        let (variables, occurrences) = (self.variables.len(), self.occurrences);
        Ok(Rule { written, pattern, template, variables, occurrences, inserted })
    }

    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        syntax.identifier().is_some_and(|identifier| match self.custom_ellipsis {
            Some(ellipsis) => identifier == ellipsis && !self.literals.contains(identifier),
            None => self.is_marker(identifier, "..."),
        })
    }

    /// Whether the identifier is `_` or `...` with its usual meaning.
    fn is_marker(&self, identifier: &Identifier, marker: &str) -> bool {
        let is_marker = match self.scopes.resolve(identifier) {
            Resolution::TopLevel(.., Some(Binding::Keyword(Keyword::Auxiliary(name)))) => {
                name == marker
            }
            Resolution::TopLevel(..) => **identifier.symbol() == *marker,
            Resolution::Local(_) => false,
        };
        is_marker && !self.literals.contains(identifier)
    }
}
