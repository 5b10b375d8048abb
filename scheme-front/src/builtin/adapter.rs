//! The primitive through which every sequence library reaches lazy-core's algorithms.
//!
//! `(%adapt who output algorithm argument layout sequence [layout sequence])` runs nothing. For the
//! output `generator` it returns one; for the others, an unforced promise of the first node.
//!
//! | algorithm | argument | inputs |
//! |---|---|---|
//! | `copy` | ignored | one |
//! | `map`, `filter`, `take-while`, `skip-while`, `dedup` | a procedure | one |
//! | `take`, `skip`, `chunks` | a count | one |
//! | `scan` | `(procedure . seed)`; the seed is not an element | one |
//! | `iterate` | `(procedure . seed)` | none |
//! | `zip`, `merge` | a procedure | two |
//! | `flatten` | the layout of the elements | one |
//! | `append` | `(layout sequence ...)` | none |

use crate::adapter::{Adapter, Algorithm, Layout, extend_lseq};
use crate::value::{Arity, Fault, Primitive, Result, Value};

pub(super) static PRIMITIVES: &[Primitive] = &[
    Primitive::new("%adapt", Arity::between(4, 8), |args| {
        let who = args[0].symbol()?;
        adapt(args).map_err(|fault| fault.by(who))
    }),
    Primitive::new("%extend-lseq!", Arity::exactly(2), |args| {
        Ok(extend_lseq(&args[0], args[1].clone()))
    }),
];

fn adapt(args: &[Value]) -> Result {
    let (algorithm, procedure) = algorithm(args[2].symbol()?, &args[3])?;
    if let Some(procedure) = procedure.as_ref().filter(|procedure| !procedure.is_procedure()) {
        return Err(Fault::expected("a procedure", procedure));
    }
    let inputs = (args[4..].chunks_exact(2))
        .map(|input| {
            layout(&input[0]).and_then(|layout| Ok((layout, sequence(layout, &input[1])?)))
        })
        .collect::<Result<smallvec::SmallVec<[_; 2]>>>()?;
    let (who, output) = (args[0].symbol()?.clone(), layout(&args[1])?);
    Ok(Adapter::new(who, output, algorithm, procedure.unwrap_or_default(), &inputs).into())
}

/// The algorithm in its first state, and the procedure that it calls.
fn algorithm(name: &str, argument: &Value) -> Result<(Algorithm, Option<Value>)> {
    let calling = |algorithm: Algorithm| (algorithm, Some(argument.clone()));
    let halves = || argument.pair().map(|pair| (pair.car.get(), pair.cdr.get()));
    Ok(match name {
        "copy" => (Algorithm::Copy, None),
        "map" => calling(Algorithm::Map),
        "zip" => calling(Algorithm::Zip),
        "filter" => calling(Algorithm::Filter),
        "take-while" => calling(Algorithm::TakeWhile),
        "skip-while" => calling(Algorithm::SkipWhile { skipping: true }),
        "dedup" => calling(Algorithm::Dedup(None)),
        "merge" => calling(Algorithm::Merge((None, None))),
        "take" => (Algorithm::Take(argument.natural()?), None),
        "skip" => (Algorithm::Skip(argument.natural()?), None),
        "chunks" => match argument.natural()? {
            0 => return Err(Fault::expected("a positive size", argument)),
            size => (Algorithm::Chunks(size, Vec::new()), None),
        },
        "scan" => halves().map(|(procedure, seed)| (Algorithm::Scan(seed), Some(procedure)))?,
        "iterate" => halves().map(|(procedure, last)| {
            (Algorithm::Iterate { last, started: false }, Some(procedure))
        })?,
        "flatten" => (Algorithm::Flatten(layout(argument)?), None),
        "append" => {
            let (name, sequences) = halves()?;
            let layout = layout(&name)?;
            let sequences = sequences.to_vec()?;
            sequences.iter().try_for_each(|one| sequence(layout, one).map(drop))?;
            (Algorithm::Append(layout, sequences.into()), None)
        }
        _ => return Err(Fault::expected("an algorithm", &Value::intern(name))),
    })
}

fn layout(name: &Value) -> Result<Layout> {
    Ok(match &**name.symbol()? {
        "stream" => Layout::Stream,
        "pairs" => Layout::Pairs,
        "lazy-stream" => Layout::LazyStream,
        "lseq" => Layout::Lseq,
        "generator" => Layout::Generator,
        "tail" => Layout::Tail,
        _ => return Err(Fault::expected("a layout", name)),
    })
}

fn sequence(layout: Layout, value: &Value) -> Result<&Value> {
    if layout.admits(value) { Ok(value) } else { Err(Fault::expected(layout.description(), value)) }
}
