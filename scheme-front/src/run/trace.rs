//! Describing the frames under an error that nothing caught.

use std::rc::Rc;

use super::Machine;
use crate::code::op::{Control, Op};
use crate::code::{Bytecode, Role};
use crate::observe;
use crate::source::Span;
use crate::value::{
    Fault, Global, Home, Object, Report, Result, Slot, Symbol, TraceEntry, Value, meter,
};

/// How many entries a trace keeps, from the innermost.
const INNERMOST: usize = 8;

/// How many it may have once promises and the top level, from further out, are added to those.
const WITH_PROMISES: usize = INNERMOST + 3;
const WITH_TOP_LEVEL: usize = WITH_PROMISES + 2;

/// What looking at one frame is charged as.
const ELEMENTS_PER_FRAME: usize = 16;

/// Bundled procedures that are on the stack because of the error, and say nothing of its cause.
const MESSENGERS: &[&str] = &["raise", "raise-continuable", "error", "with-exception-handler"];

impl Machine<'_> {
    /// The body of `(%report raised)`.
    pub(super) fn make_report(&mut self) -> Result<()> {
        let [raised] = self.take_arguments();
        let report = Object::Opaque("report", self.report(raised));
        self.deliver(None, report.into())
    }

    /// The body of `(%abort report)`.
    pub(super) fn abort(&mut self) -> Fault {
        let [report] = self.take_arguments();
        Fault::Uncaught(report.opaque().expect("only the outermost handler calls it"))
    }

    /// Whether an uncaught error comes from this run's own end, and not out of a Rust closure.
    pub(super) fn is_aborting(&self) -> bool {
        matches!(self.stack.top().code.verified.ops()[0], Op::Control { control: Control::Abort })
    }

    pub(super) fn report(&self, raised: Value) -> Rc<Report> {
        let inner = self.runtime.last_report.take().filter(|inner| inner.raised.eqv(&raised));
        let trace = self.trace(inner.map_or(Vec::new(), |inner| inner.trace.clone()));
        let report = Rc::new(Report { raised, trace });
        self.runtime.last_report.replace(Some(report.clone()));
        report
    }

    /// The `entries` of inner runs, followed by those for this one.
    pub(super) fn trace(&self, entries: Vec<TraceEntry>) -> Vec<TraceEntry> {
        let mut trace = Trace { entries, ..Trace::default() };
        for (index, frame) in self.stack.frames().enumerate().rev() {
            trace.add(&self.stack.share(index), frame.pc, self.stack.registers().get(frame.base));
        }
        for frame in self.saved_frames() {
            trace.add(&frame.code, frame.pc, frame.registers.first().map(Slot::get).as_ref());
        }
        trace.entries
    }
}

/// A frame, whether the machine made it or the optimiser did without it.
#[derive(Clone)]
struct Activation {
    role: Role,
    name: Option<Symbol>,
    origin: Span,
    site: Span,
    made_at: observe::CallSite,
}

/// The user's frames, each place once. Of the bundled frames between them it shows only which
/// procedure the user called, and which made the sequences that were being read.
#[derive(Default)]
struct Trace {
    entries: Vec<TraceEntry>,
    /// The outermost bundled frame since the user's last one.
    library: Option<Activation>,
    /// Whether a frame has been left out since the last entry.
    has_gap: bool,
    /// Whether the last frame was that of a callee, and not one that raises its caller's error.
    has_callee: bool,
}

impl Trace {
    /// Takes in the next frame outwards, and those inlined in it. `first` is its first register.
    fn add(&mut self, code: &Bytecode, pc: usize, first: Option<&Value>) {
        let is_bundled = |global: &&Rc<Global>| matches!(global.home, Home::Bundled | Home::Core);
        let mut called = code.callee(pc).filter(is_bundled).map(|global| &global.name);
        let mut site = code.site(pc);
        meter::note(ELEMENTS_PER_FRAME);
        while let Some(inlined) = &site.within {
            if !(site.leaves && self.has_callee) {
                let (name, origin) = (inlined.name.clone(), inlined.origin.clone());
                let frame = Activation {
                    role: Role::Procedure,
                    name,
                    origin,
                    site: site.span.clone(),
                    made_at: None,
                };
                self.add_activation(frame, called, None);
            }
            let Some(caller) = &inlined.caller else { return };
            (site, called) = (caller, inlined.called.as_ref());
        }
        let (role, name, origin) = (code.role, code.name.clone(), code.span.span.clone());
        self.add_activation(
            Activation { role, name, origin, site: site.span.clone(), made_at: None },
            called,
            first,
        );
    }

    /// `called` is the bundled procedure that the frame is waiting for. That may have handed its own
    /// frame on to a helper, whose name is the second choice.
    fn add_activation(
        &mut self,
        frame: Activation,
        called: Option<&Symbol>,
        first: Option<&Value>,
    ) {
        self.has_callee = true;
        if frame.origin.is_users() {
            if let Some(library) = self.library.take()
                && let Some(name) = called.or(library.name.as_ref()).cloned()
                && !name.starts_with('%')
            {
                let site = library.origin.clone();
                self.push(Activation { role: Role::Procedure, name: Some(name), site, ..library });
            }
            self.push(frame);
        } else if frame.role == Role::Thunk
            && let Some(makers) = first.and_then(makers)
        {
            for (maker, made_at) in makers.into_iter().rev() {
                self.push(Activation { name: Some(maker), made_at, ..frame.clone() });
            }
        } else if frame.role == Role::Thunk && frame.origin.is_bundled() {
            let made_at =
                first.and_then(|it| it.promise()?.with_thunk(|thunk| thunk.site.clone())?);
            self.push(Activation { made_at, ..frame });
        } else if frame.name.as_deref().is_some_and(|name| MESSENGERS.contains(&name)) {
            (self.library, self.has_callee) = (None, false);
        } else if frame.name.is_some() {
            self.library = Some(frame);
        }
    }

    fn push(&mut self, Activation { role, name, origin, site, made_at }: Activation) {
        let room = match role {
            Role::Procedure => INNERMOST,
            Role::Thunk => WITH_PROMISES,
            Role::TopLevel => WITH_TOP_LEVEL,
        };
        let is_same = |entry: &&mut TraceEntry| {
            entry.role == role
                && entry.site == site
                && entry.name == name
                && entry.made_at == made_at
        };
        if let Some(earlier) = self.entries.iter_mut().find(is_same) {
            earlier.count += 1;
        } else if self.entries.len() < room {
            let follows_gap = std::mem::take(&mut self.has_gap);
            self.entries.push(TraceEntry {
                role,
                name,
                site,
                origin,
                made_at,
                count: 1,
                follows_gap,
            });
        } else {
            self.has_gap = true;
        }
    }
}

/// The library procedures that made the adapters at work behind this promise or generator, and
/// where each was called.
fn makers(owner: &Value) -> Option<Vec<(Symbol, observe::CallSite)>> {
    super::adapter::with_adapter(owner, |adapter| {
        adapter.at_work().map(|adapter| (adapter.who.clone(), adapter.site.clone())).collect()
    })
}
