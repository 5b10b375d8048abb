//! Local procedures that are defined together.
//!
//! Nothing runs between their definitions, so each can be put after those that it uses, and then
//! needs no box to be found in. A *group* of mutually recursive ones has no such order. It becomes one
//! procedure that is told which of them to be, and which calls itself without being a cycle.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Pass;
use super::rewrite::{Rewriter, Sequence};
use super::tree::Key;
use crate::expand::ir::{Arm, Expr, Form, Lambda, Local, Notes, Shape, Step, Summary, Usage};
use crate::value::{Site, Symbol};

/// The most procedures, and the most parameters of one, in a group that is merged.
const MEMBERS: usize = 32;
const PARAMETERS: usize = 8;

/// The most variables that a merged procedure may pass on at each call that is not a jump.
const CAPTURES: usize = 16;

type Member<'a> = (&'a Rc<Local>, &'a Rc<Lambda>);

pub(super) enum Part<'a> {
    Step(&'a Step),
    /// Consecutive definitions of procedures.
    Procedures(&'a [Step]),
}

pub(super) fn parts(steps: &[Step]) -> impl Iterator<Item = Part<'_>> {
    let runs = steps.chunk_by(|a, b| a.procedure().is_some() && b.procedure().is_some());
    runs.map(|run| match run[0].procedure() {
        Some(_) => Part::Procedures(run),
        None => Part::Step(&run[0]),
    })
}

/// The groups of a run, each after those that it uses.
pub(super) fn in_order(run: &[Step]) -> Vec<Vec<Member<'_>>> {
    let members: Vec<Member> = run.iter().filter_map(Step::procedure).collect();
    if members.len() == 1 {
        return vec![members];
    }
    // A premature procedure is found in its box, so its users need not come after it.
    let positions = (members.iter().enumerate())
        .filter(|(_, (local, _))| !local.usage.get().is_premature)
        .map(|(position, (local, _))| (Rc::as_ptr(local), position))
        .collect();
    let marks = vec![Mark::New; members.len()];
    let mut search = Search { members, positions, marks, path: Vec::new(), groups: Vec::new() };
    (0..search.members.len()).for_each(|position| search.visit(position));
    search.groups
}

/// Tarjan's search for strongly connected components.
struct Search<'a> {
    members: Vec<Member<'a>>,
    positions: FxHashMap<Key, usize>,
    marks: Vec<Mark>,
    path: Vec<usize>,
    groups: Vec<Vec<Member<'a>>>,
}

#[derive(Clone, Copy)]
enum Mark {
    New,
    OnPath(usize),
    Done,
}

/// A member whose uses are being followed.
struct Visit<'a> {
    place: usize,
    /// The lowest place on the path that it is known to lead back to.
    lowest: usize,
    uses: std::slice::Iter<'a, Rc<Local>>,
}

impl<'a> Search<'a> {
    /// Finds the groups that a member leads to. It keeps its own stack, as a run may be of any length.
    fn visit(&mut self, position: usize) {
        let Mark::New = self.marks[position] else { return };
        let mut open = vec![self.open(position)];
        while let Some(mut visit) = open.pop() {
            let Some(free) = visit.uses.next() else {
                match open.last_mut() {
                    Some(user) if visit.lowest < visit.place => {
                        user.lowest = user.lowest.min(visit.lowest)
                    }
                    _ => self.close_group(visit.place),
                }
                continue;
            };
            match self.positions.get(&Rc::as_ptr(free)).map(|&used| (used, self.marks[used])) {
                Some((used, Mark::New)) => open.extend([visit, self.open(used)]),
                Some((_, Mark::OnPath(place))) => {
                    open.push(Visit { lowest: visit.lowest.min(place), ..visit })
                }
                Some((_, Mark::Done)) | None => open.push(visit),
            }
        }
    }

    fn open(&mut self, position: usize) -> Visit<'a> {
        let place = self.path.len();
        self.path.push(position);
        self.marks[position] = Mark::OnPath(place);
        Visit { place, lowest: place, uses: self.members[position].1.free.iter() }
    }

    /// Makes a group of the path from `place` on.
    fn close_group(&mut self, place: usize) {
        let mut group = self.path.split_off(place);
        group.sort_unstable();
        group.iter().for_each(|&member| self.marks[member] = Mark::Done);
        self.groups.push(group.into_iter().map(|member| self.members[member]).collect());
    }
}

impl Rewriter<'_> {
    pub(super) fn procedures(&mut self, run: &[Step], sequence: &mut Sequence) {
        if !Pass::Groups.is_on() {
            let members: Vec<Member> = run.iter().filter_map(Step::procedure).collect();
            return self.with_boxes(&members, sequence);
        }
        for group in in_order(run) {
            match group[..] {
                [(local, lambda)] if !local.usage.get().is_premature => {
                    self.define(local, lambda, sequence);
                }
                [_, _, ..] if can_merge(&group) => {
                    let (name, merged, entrances) = merge(&group);
                    self.define(&name, &merged, sequence);
                    for (local, entrance) in entrances.iter().filter_map(Step::procedure) {
                        self.define(local, entrance, sequence);
                    }
                }
                _ => self.with_boxes(&group, sequence),
            }
        }
    }

    /// Defines the procedures in order, with a box for each that an earlier one uses.
    fn with_boxes(&mut self, members: &[Member], sequence: &mut Sequence) {
        for (local, _) in members {
            if local.is_early() && !local.usage.get().is_premature {
                self.declare(local);
            }
        }
        for &(local, lambda) in members {
            self.bind(local, &Form::Lambda(lambda.clone()).into(), sequence);
        }
    }
}

/// A merged procedure has no closure for each member, so a member may only call the others.
fn can_merge(group: &[Member]) -> bool {
    let free = group.iter().flat_map(|(_, lambda)| &lambda.free).map(Rc::as_ptr);
    let is_reentrant = group.iter().any(|(local, _)| local.usage.get().is_reentrant);
    group.len() <= MEMBERS
        && (!is_reentrant || free.collect::<FxHashSet<Key>>().len() <= group.len() + CAPTURES)
        && group.iter().all(|(local, lambda)| {
            !local.usage.get().is_passed_inside
                && lambda.shape == Shape::Fixed
                && lambda.parameters.len() <= PARAMETERS
        })
}

fn hidden() -> Rc<Local> {
    Local::plain(&Symbol::new("%group"))
}

fn reads(locals: &[Rc<Local>], site: &Site) -> Vec<Expr> {
    locals.iter().map(|local| Expr::local(local, site)).collect()
}

/// Definitions of the members as calls of the merged procedure, which has `width` other parameters
/// before the member's number.
fn entrances(group: &[Member], merged: &Rc<Local>, width: usize) -> Vec<Step> {
    let entrance = |(index, &(local, lambda)): (usize, &Member)| {
        let site = Site::from(&lambda.span);
        let parameters: Vec<Rc<Local>> = lambda.parameters.iter().map(|_| hidden()).collect();
        let mut operands = reads(&parameters, &site);
        operands.resize_with(width, || Expr::constant(false));
        operands.push(Expr::constant(index));
        let body = Form::Call(Expr::local(merged, &site), operands, site).into();
        let summary = Summary { size: width + 2, makes_closures: false };
        let entrance = made_like(lambda, parameters, vec![merged.clone()], body, summary);
        Step::Bind(local.clone(), Form::Lambda(entrance).into())
    };
    group.iter().enumerate().map(entrance).collect()
}

/// The merged procedure, with its variable and its [`entrances`].
fn merge(group: &[Member]) -> (Rc<Local>, Rc<Lambda>, Vec<Step>) {
    let (name, which, first) = (hidden(), hidden(), group[0].1);
    let usages = || group.iter().map(|(local, _)| local.usage.get());
    name.usage.set(Usage {
        outside: usages().map(|usage| usage.outside).sum(),
        is_reentrant: usages().any(|usage| usage.is_reentrant),
        ..Usage::default()
    });
    let width = group.iter().map(|(_, lambda)| lambda.parameters.len()).max().unwrap_or(0);
    let arguments: Vec<Rc<Local>> = (0..width).map(|_| hidden()).collect();
    let arm = |(index, &(_, lambda)): (usize, &Member)| {
        let site = Site::from(&lambda.span);
        let operands = reads(&arguments[..lambda.parameters.len()], &site);
        let body = Form::Call(Form::Lambda(lambda.clone()).into(), operands, site).into();
        Arm { keys: vec![index.into()], body }
    };
    let mut arms: Vec<Arm> = group.iter().enumerate().map(arm).collect();
    let otherwise = arms.pop().expect("a group has members").body;
    let dispatch = Form::Switch(Expr::local(&which, &Site::from(&first.span)), arms, otherwise);

    let mut seen: FxHashSet<Key> = group.iter().map(|(local, _)| Rc::as_ptr(local)).collect();
    let free = (group.iter().flat_map(|(_, lambda)| &lambda.free).chain([&name]))
        .filter(|free| seen.insert(Rc::as_ptr(free)));
    let summaries = || group.iter().map(|(_, lambda)| lambda.summary());
    let summary = Summary {
        size: summaries().map(|summary| summary.size + 2 * width + 4).sum(),
        makes_closures: summaries().any(|summary| summary.makes_closures),
    };
    let parameters = arguments.into_iter().chain([which]).collect();
    let body = Form::Block(entrances(group, &name, width), dispatch.into()).into();
    let merged = made_like(first, parameters, free.cloned().collect(), body, summary);
    let entrances = entrances(group, &name, width);
    (name, merged, entrances)
}

fn made_like(
    model: &Lambda,
    parameters: Vec<Rc<Local>>,
    free: Vec<Rc<Local>>,
    body: Expr,
    summary: Summary,
) -> Rc<Lambda> {
    let (name, span) = (model.name.clone(), model.span.clone());
    let notes = Notes { summary: Cell::new(Some(summary)), ..Notes::default() };
    Rc::new(Lambda { shape: Shape::Fixed, name, parameters, free, body, span, notes })
}
