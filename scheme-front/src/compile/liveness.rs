//! Makes code let go of each value once it cannot use it again.
//!
//! This is what lets a caller pass the head of a stream to a consumer without keeping it alive.
//! A backward pass finds where each register dies, and turns a last use into a move. A forward
//! pass empties the registers that died in some other way, before control next leaves the frame or
//! goes round a loop. It passes over those that are known to hold atoms, which own no memory.

use std::ops::Range;

use fixedbitset::{Block, FixedBitSet as Registers};
use smallvec::SmallVec;

use super::{Item, Label, Line};
use crate::code::op::Op;
use crate::code::operand::{Access, Args, Dead, Operand, Reg, Spent};

/// Rewrites `lines`, for a frame entered with these inputs. Returns the registers live on entry.
pub(super) fn release_early(
    lines: &mut Vec<Line>,
    inputs: Range<Reg>,
    frame_size: usize,
    labels: usize,
) -> Registers {
    let mut jumps_to = vec![0_u32; labels];
    for line in lines.iter_mut() {
        if let Item::Op(op, _) = &mut line.item {
            op.for_each_target(|to| jumps_to[to.get() as usize] += 1);
        }
    }
    lines.retain(|line| match line.item {
        Item::Label(label) | Item::LoopHead(label) => jumps_to[label.0 as usize] > 0,
        Item::Op(ref op, _) => !op.is_idle(),
    });
    let mut analysis = Analysis { live_at: vec![None; labels], frame_size };
    let (live, deaths) = loop {
        if let Some(settled) = analysis.find_deaths(lines, jumps_to.clone()) {
            break settled;
        }
    };
    let mut state = State::new(frame_size);
    state.dead.insert_range(inputs.start.into()..inputs.end.into());
    state.dead.difference_with(&live);
    *lines = release_the_dead(std::mem::take(lines), deaths, state, labels);
    live
}

fn accesses<'a>(op: &'a mut Op<'static>) -> SmallVec<[Access<'a>; 6]> {
    let mut all = SmallVec::new();
    op.visit(&mut |access| all.push(access));
    all
}

/// The registers that one instruction leaves holding a value which nothing will use.
#[derive(Default)]
struct Deaths {
    always: SmallVec<[Reg; 8]>,
    /// For a conditional jump: those that die if it falls through, and then for each target.
    by_edge: Vec<Sparse>,
}

struct Analysis {
    /// By label. That of a loop's head is kept from one pass to the next.
    live_at: Vec<Option<Registers>>,
    frame_size: usize,
}

impl Analysis {
    /// One backward pass. It gives no result if it has learnt more of what some loop needs.
    fn find_deaths(
        &mut self,
        lines: &mut [Line],
        mut jumps_left: Vec<u32>,
    ) -> Option<(Registers, Vec<Deaths>)> {
        let nothing = Registers::with_capacity(self.frame_size);
        let (mut live, mut is_settled) = (nothing.clone(), true);
        let mut all_deaths = Vec::with_capacity(lines.len());
        for line in lines.iter_mut().rev() {
            let mut deaths = Deaths::default();
            match &mut line.item {
                Item::Label(label) => self.live_at[label.0 as usize] = Some(live.clone()),
                Item::LoopHead(label) => {
                    let before = self.live_at[label.0 as usize].replace(live.clone());
                    is_settled &= live.is_subset(before.as_ref().unwrap_or(&nothing));
                }
                Item::Op(op, _) => {
                    if !op.falls_through() {
                        live.clear();
                    }
                    let mut targets: SmallVec<[usize; 2]> = SmallVec::new();
                    op.for_each_target(|to| targets.push(to.get() as usize));
                    let there = |&label: &usize| self.live_at[label].as_ref().unwrap_or(&nothing);
                    if targets.len() + usize::from(op.falls_through()) > 1 {
                        let after = live.clone();
                        targets.iter().for_each(|label| live.union_with(there(label)));
                        let edges = [&after].into_iter().chain(targets.iter().map(there));
                        deaths.by_edge = edges.map(|edge| Sparse::without(&live, edge)).collect();
                    } else {
                        targets.iter().for_each(|label| live.union_with(there(label)));
                    }
                    for label in targets.into_iter().filter(|_| !matches!(op, Op::Loop { .. })) {
                        jumps_left[label] -= 1;
                        self.live_at[label].take_if(|_| jumps_left[label] == 0);
                    }
                    step_back(op, &mut live, &mut deaths.always);
                }
            }
            all_deaths.push(deaths);
        }
        all_deaths.reverse();
        is_settled.then_some((live, all_deaths))
    }
}

/// Takes `live` from after an instruction to before it.
fn step_back(op: &mut Op<'static>, live: &mut Registers, deaths: &mut SmallVec<[Reg; 8]>) {
    let (accesses, mut written) = (accesses(op), None);
    if let Some(reg) = accesses.iter().find_map(Access::written) {
        deaths.extend((!live.contains(reg.into())).then_some(reg));
        live.remove(reg.into());
        written = Some(reg);
    }
    for access in accesses.into_iter().rev() {
        match access {
            Access::Read(reg) | Access::ReadNumber(reg) => {
                deaths.extend((!live.put(reg.into()) && written != Some(reg)).then_some(reg))
            }
            Access::ReadAtom(reg) | Access::Take(reg) => live.insert(reg.into()),
            Access::TakeAll(args) => live.insert_range(args.indices()),
            Access::Keep(operand) => operand.last = !live.put(operand.src.index()),
            Access::Write(_)
            | Access::WriteAtom(_)
            | Access::Spend(_)
            | Access::Release(_)
            | Access::Jump(_) => {}
        }
    }
}

/// What the forward pass knows at one point.
#[derive(Clone)]
struct State {
    dead: Registers,
    atoms: Registers,
}

impl State {
    fn new(frame_size: usize) -> Self {
        let none = Registers::with_capacity(frame_size);
        State { dead: none.clone(), atoms: none }
    }

    /// Adds what is known along one more way to a place.
    fn merge_into(mut self, place: &mut Option<State>) {
        self.dead.difference_with(&self.atoms);
        match place {
            Some(State { dead, atoms }) => {
                dead.difference_with(atoms);
                dead.union_with(&self.dead);
                atoms.intersect_with(&self.atoms);
            }
            None => *place = Some(self),
        }
    }

    /// Has the dead registers emptied: by `mask` if that can, and otherwise by new instructions.
    fn release(&mut self, mut mask: Option<&mut Dead<'static>>, mut emit: impl FnMut(Op<'static>)) {
        let mut registers = self.dead.difference(&self.atoms).peekable();
        while let Some(first) = registers.next() {
            if let Some(mask) = mask.as_mut().filter(|_| first < Dead::REACH) {
                mask.insert(first);
                continue;
            }
            let mut count = 1;
            while registers.next_if_eq(&(first + count)).is_some() {
                count += 1;
            }
            emit(Op::Clear { registers: Args::new(first as Reg, count as Reg) });
        }
        self.dead.clear();
    }

    /// Goes from before an instruction to after it, but for its deaths.
    fn step(&mut self, op: &mut Op<'static>, mut emit: impl FnMut(Op<'static>)) {
        let writes_atom = match op {
            Op::Constant { value, .. } => value.is_immediate(),
            Op::Copy { src, .. } => self.atoms.contains(src.src.index()),
            _ => false,
        };
        if matches!(op, Op::Return { .. } | Op::ReturnConstant { .. }) {
            self.dead.remove(0);
        }
        let mut written = None;
        for access in accesses(op) {
            match access {
                Access::Release(mask) => self.release(Some(mask), &mut emit),
                Access::ReadAtom(reg) => self.atoms.insert(reg.into()),
                Access::Write(dst) => written = Some((dst.index(), writes_atom)),
                Access::WriteAtom(dst) => written = Some((dst.index(), true)),
                _ => {}
            }
        }
        if let Some((reg, is_atom)) = written {
            self.dead.remove(reg);
            self.atoms.set(reg, is_atom);
        }
    }

    /// Leaves it to an instruction to empty those of its `numbers` that are dead once it has gone on,
    /// or if it `jumps`.
    fn spend(&mut self, numbers: &[Option<usize>], jumps: bool, spent: &mut Spent) {
        for (operand, reg) in numbers.iter().enumerate() {
            if let Some(reg) = reg.filter(|&reg| self.dead.contains(reg)) {
                spent.insert(operand, jumps);
                self.dead.remove(reg);
                self.atoms.insert(reg);
            }
        }
    }
}

/// The registers that an instruction reads as numbers, with `None` for one that it overwrites.
fn numbers(op: &mut Op<'static>) -> SmallVec<[Option<usize>; 2]> {
    let accesses = accesses(op);
    let written = accesses.iter().find_map(Access::written);
    let number = |access: &Access<'_>| match *access {
        Access::ReadNumber(reg) => Some((written != Some(reg)).then_some(reg.into())),
        _ => None,
    };
    accesses.iter().filter_map(number).collect()
}

/// The register that is known to hold an atom when a conditional jump is taken, or is not.
fn proves_atom(op: &Op<'static>, is_taken: bool) -> Option<usize> {
    match *op {
        Op::JumpIfKind { src, kinds, .. }
            if !(if is_taken { kinds } else { !kinds }).has_owner() =>
        {
            Some(src.index())
        }
        Op::JumpIfConstant { src, when, ref value, .. }
            if when == is_taken && value.is_immediate() =>
        {
            Some(src.index())
        }
        _ => None,
    }
}

fn release_the_dead(
    lines: Vec<Line>,
    deaths: Vec<Deaths>,
    entry: State,
    labels: usize,
) -> Vec<Line> {
    let mut output = Vec::with_capacity(lines.len());
    let frame_size = entry.dead.len();
    let mut arriving: Vec<Option<State>> = vec![None; labels];
    // There is none where control cannot come.
    let mut current = Some(entry);
    for (mut line, deaths) in lines.into_iter().zip(deaths) {
        let is_cold = line.is_cold;
        let emit = |op| output.push(Line { item: Item::Op(op, None), is_cold });
        match (&mut line.item, &mut current) {
            (Item::Label(Label(label)), _) => {
                if let Some(state) = arriving[*label as usize].take() {
                    state.merge_into(&mut current);
                }
            }
            (Item::LoopHead(_), _) => {
                if let Some(mut state) = current.replace(State::new(frame_size)) {
                    state.release(None, emit);
                }
            }
            (Item::Op(..), None) => continue,
            (Item::Op(op, _), Some(state)) => {
                state.step(op, emit);
                state.dead.extend(deaths.always.into_iter().map(usize::from));
                let mut edges = deaths.by_edge.iter();
                let (falling, numbers, mut spent) = (edges.next(), numbers(op), Spent::default());
                if !matches!(op, Op::Loop { .. }) {
                    let atom = proves_atom(op, true);
                    op.for_each_target(|to| {
                        let mut there = state.clone();
                        edges.next().inspect(|edge| edge.add_to(&mut there.dead));
                        there.atoms.extend(atom);
                        there.spend(&numbers, true, &mut spent);
                        there.merge_into(&mut arriving[to.get() as usize]);
                    });
                }
                falling.inspect(|edge| edge.add_to(&mut state.dead));
                state.atoms.extend(proves_atom(op, false));
                state.spend(&numbers, false, &mut spent);
                op.visit(&mut |access| {
                    if let Access::Spend(operand) = access {
                        *operand = spent;
                    }
                });
                current.take_if(|_| !op.falls_through());
            }
        }
        output.push(line);
    }
    output
}

/// The blocks of a set of registers that are not empty, by position. One is kept for each branch,
/// and a long procedure has many registers as well as many branches.
struct Sparse(SmallVec<[(usize, Block); 1]>);

impl Sparse {
    fn without(all: &Registers, some: &Registers) -> Self {
        let blocks = std::iter::zip(all.as_slice(), some.as_slice()).map(|(all, some)| all & !some);
        Sparse(blocks.enumerate().filter(|&(_, block)| block != 0).collect())
    }

    fn add_to(&self, registers: &mut Registers) {
        self.0.iter().for_each(|&(position, block)| registers.as_mut_slice()[position] |= block);
    }
}
