//! Procedures and thunks, and the instructions that they are compiled to.

pub(crate) mod op;
pub(crate) mod operand;
pub(crate) mod switch;
mod verify;

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::{Rc, Weak};

use op::Op;
use operand::Reg;
pub(crate) use verify::Verified;

use crate::expand::ir::{Lambda, Local};
use crate::heap::{self, Charge, Counted};
use crate::stack::{Link, Pin};
use crate::value::{Arity, Global, Site, Symbol};

/// What is known of a lambda without compiling it.
pub(crate) struct Definition {
    pub(crate) role: Role,
    pub(crate) arity: Arity,
    pub(crate) name: Option<Symbol>,
    pub(crate) span: Site,
    /// What to compile. A top-level form, which runs once, does not keep it.
    pub(crate) lambda: Option<Rc<Lambda>>,
    /// The free variable that holds the lambda's own closure, and so is not captured.
    pub(crate) itself: Option<Rc<Local>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Procedure,
    /// The body of a promise. Its two parameters are the promise and whether to refuse re-entry.
    Thunk,
    TopLevel,
}

/// What the closures of one lambda share.
///
/// It is compiled at its first call, and builds in what global names stand for then. When one of
/// them changes, the bytecode goes stale and the next call compiles it again.
pub(crate) struct Code {
    /// The quick way into `bytecode`, for the stack that last ran it.
    pub(crate) link: Cell<Link>,
    /// The same for a procedure with a rest parameter, once that has its list.
    pub(crate) rest_link: Cell<Link>,
    pub(crate) bytecode: RefCell<Option<Rc<Bytecode>>>,
    pub(crate) definition: Rc<Definition>,
    _counted: (Counted<Code>, Counted<Definition>),
}

/// One compilation of a lambda. Frames that are in it stay in it, even when it is stale.
pub(crate) struct Bytecode {
    pub(crate) verified: Verified,
    pub(crate) definition: Rc<Definition>,
    pub(crate) owner: Weak<Code>,
    /// Whether the closure itself goes in the register after its captures. That is how a local
    /// procedure refers to itself without being a cycle.
    pub(crate) takes_self: bool,
    /// Whether a call must load anything from the closure.
    pub(crate) needs_closure: bool,
    /// The instructions that can fail or call, in order.
    pub(crate) places: Box<[Place]>,
    pub(crate) variables: Box<[Variable]>,
    /// Code with guards is assembled twice: first without them, and then with. For each place in the
    /// first where a frame can be when the code goes stale, this has the same place in the second.
    pub(crate) resumptions: Box<[(u32, u32)]>,
    /// Whether it was compiled with no memory limit, and so does not look at one between steps.
    pub(crate) lacks_polls: bool,
    pub(crate) stale: Cell<bool>,
    pub(crate) pin: Pin,
    pub(crate) _charge: Charge,
}

/// Where an instruction comes from.
pub(crate) struct Place {
    pub(crate) position: u32,
    pub(crate) site: Site,
    pub(crate) scope: Scope,
}

/// The innermost variable in scope, as an index into [`Bytecode::variables`].
pub(crate) type Scope = Option<u32>;

/// A variable of the user's, and its register.
pub(crate) struct Variable {
    pub(crate) name: Symbol,
    pub(crate) reg: Reg,
    pub(crate) outer: Scope,
}

thread_local! {
    static EXPIRIES: Cell<u64> = const { Cell::new(0) };
}

/// How many times code with guards has gone stale on this thread.
#[inline]
pub(crate) fn expiries() -> u64 {
    EXPIRIES.get()
}

impl Code {
    pub(crate) fn new(definition: Rc<Definition>) -> Rc<Code> {
        Rc::new(Code {
            link: Cell::default(),
            rest_link: Cell::default(),
            bytecode: RefCell::default(),
            definition,
            _counted: Default::default(),
        })
    }
}

impl Bytecode {
    /// Bytecode for `owner` that takes nothing from a closure, and has no text.
    pub(crate) fn new(owner: &Rc<Code>, ops: Vec<Op<'static>>, frame_size: usize) -> Self {
        let bytes = |op: &Op<'_>| match op {
            Op::Closure { captures, .. } | Op::Delay { captures, .. } => size_of_val(&**captures),
            _ => 0,
        };
        // Most instructions have a place, and some a variable.
        let tables = ops.len() * (size_of::<Op<'_>>() + size_of::<Place>() + size_of::<Variable>());
        Bytecode {
            _charge: Charge::new(
                heap::shared::<Self>() + tables + ops.iter().map(bytes).sum::<usize>(),
            ),
            verified: Verified::new(ops, frame_size).expect("the compiler stays in bounds"),
            definition: owner.definition.clone(),
            owner: Rc::downgrade(owner),
            takes_self: false,
            needs_closure: false,
            places: Box::default(),
            variables: Box::default(),
            resumptions: Box::default(),
            lacks_polls: false,
            stale: Cell::new(false),
            pin: Pin::default(),
        }
    }

    pub(crate) fn frame_size(&self) -> usize {
        self.verified.frame_size()
    }

    /// Something that it builds in has changed.
    pub(crate) fn expire(&self) {
        if self.stale.replace(true) {
            return;
        }
        if !self.resumptions.is_empty() {
            EXPIRIES.set(EXPIRIES.get() + 1);
        }
        if self.lambda.is_some()
            && let Some(owner) = self.owner.upgrade()
        {
            owner.link.take();
            owner.rest_link.take();
            owner.bytecode.take();
        }
    }

    /// Where a frame that has stopped at `pc` goes on.
    #[inline]
    pub(crate) fn resumption(&self, pc: usize) -> usize {
        if !self.stale.get() {
            return pc;
        }
        let found = self.resumptions.binary_search_by_key(&pc, |&(from, _)| from as usize);
        found.map_or(pc, |index| self.resumptions[index].1 as usize)
    }

    fn place(&self, pc: usize) -> Option<&Place> {
        let found = self.places.binary_search_by_key(&pc, |place| place.position as usize + 1);
        found.ok().map(|index| &self.places[index])
    }

    /// The text of the instruction before `pc`: the one that a frame is waiting in, or failed in.
    pub(crate) fn site(&self, pc: usize) -> &Site {
        self.place(pc).map_or(&self.span, |place| &place.site)
    }

    /// The variables in scope at the instruction before `pc`, innermost first. The register of one
    /// that is past its last use may have been emptied.
    pub(crate) fn variables_at(&self, pc: usize) -> impl Iterator<Item = &Variable> {
        let variable = |scope: Scope| scope.map(|index| &self.variables[index as usize]);
        let innermost = variable(self.place(pc).and_then(|place| place.scope));
        std::iter::successors(innermost, move |inner| variable(inner.outer))
    }

    /// The global variable that the instruction before `pc` calls, if it calls one.
    pub(crate) fn callee(&self, pc: usize) -> Option<&Rc<Global>> {
        match self.verified.ops().get(pc.checked_sub(1)?)? {
            Op::CallGlobal { global, .. } | Op::TailCallGlobal { global, .. } => Some(global),
            _ => None,
        }
    }
}

impl Deref for Code {
    type Target = Definition;

    fn deref(&self) -> &Definition {
        &self.definition
    }
}

impl Deref for Bytecode {
    type Target = Definition;

    fn deref(&self) -> &Definition {
        &self.definition
    }
}
