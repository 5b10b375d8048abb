//! Every built-in and every conversion is charged in proportion to its work.
//!
//! A row gives arguments of size `n` that the procedure must go through to their end, so its work is
//! known. What it allocates is counted too. A built-in that is in no table fails the test.

use std::collections::BTreeSet;
use std::io;

use lazy_core::{LSeq, Stream};

use crate::builtin::PRIMITIVES;
use crate::builtin::system::{Options, System};
use crate::{Cell, Error, ErrorKind, Interpreter, Optional, Rest, library};

/// Each has `n` elements, counting 16 bytes of a string or a bytevector as one.
const DATA: &str = r#"
    (define zeros (make-list n 0))
    (define other-zeros (make-list n 0))
    (define ones (make-list n 1))
    (define falses (make-list n #f))
    (define chars (make-list n #\a))
    (define names (make-list n 'a))
    (define entries (make-list n '(0 . 0)))
    (define circle (let ((all (list-copy zeros))) (set-cdr! (list-tail all (- n 1)) all) all))
    (define short-lists (make-list (+ 1 (quotient n 30)) (make-list 30 0)))
    (define short-rows (make-list (+ 1 (quotient n 30)) (make-vector 30 0)))
    (define short-texts (make-list (+ 1 (quotient n 30)) (make-string 120 #\a)))
    (define near-miss (append (make-list 29 0) '(1)))
    (define row (make-vector n 0))
    (define char-row (make-vector n #\a))
    (define text (make-string (* 4 n) #\a))
    (define other-text (string-copy text))
    (define name (string->symbol text))
    (define digits (make-string (* 4 n) #\7))
    (define bytes (make-bytevector (* 16 n) 97))
    (define table (%table #f))
    (do ((i 0 (+ i 1))) ((= i n)) (%table-set! table i i))
    (define structural (%table #t))
    (define several (apply values zeros))
    (define kind (%record-type 'kind names))
    (define failure (guard (e (#t e)) (error text)))
    (define (filled port write content) (write content port) port)
    (define text-port (filled (open-output-string) write-string text))
    (define byte-port (filled (open-output-bytevector) write-bytevector bytes))
    (define out (current-output-port))
    (define computed (let ((s (let from ((i 0)) (cons-stream i (from (+ i 1)))))) (stream-ref s n) s))
    (define result #f)"#;

/// These would pass the limit on a number's size if `n` were large.
const NUMBERS: &str = "
    (define big (- (expt 2 (* 128 n)) 1))
    (define other-big (- (+ big 1) 1))
    (define odd-big (expt 3 (* 80 n)))
    (define fraction (/ big (+ big 1)))
    (define golden (do ((i 0 (+ i 1)) (a 1 b) (b 1 (+ a b))) ((= i n) (/ b a))))";

/// Procedures, and the call of each as `f`. Their work is about `n`.
#[rustfmt::skip]
const LINEAR: &[(&str, &str)] = &[
    ("list? length reverse list-copy list->vector %count-pairs", "(f zeros)"),
    ("append", "(f zeros zeros)"),
    ("append", "(apply f short-lists)"),
    ("make-list make-vector", "(f n 0)"),
    ("list-tail list-ref", "(f zeros (- n 1))"),
    ("list-tail list-ref", "(f circle 1000000000)"),
    ("list-set!", "(f zeros (- n 1) 0)"),
    ("memq memv %member", "(f 1 zeros)"),
    ("%member", "(f near-miss short-lists)"),
    ("assq assv %assoc", "(f 1 entries)"),
    ("%assoc", "(f '(1) entries)"),
    ("list vector values bytevector + - * max min = < > <= >= gcd lcm", "(apply f zeros)"),
    ("/", "(apply f ones)"),
    ("boolean=?", "(apply f #f falses)"),
    ("symbol=?", "(apply f 'a names)"),
    ("string char=? char<? char>? char<=? char>=?", "(apply f #\\a chars)"),
    ("char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?", "(apply f #\\a chars)"),
    ("equal?", "(f zeros other-zeros)"),
    ("equal?", "(f text other-text)"),
    ("%hash", "(f text #t)"),
    ("%table-ref %table-set!", "(f structural text 0)"),
    ("%table-delete!", "(f structural text)"),
    ("%table->alist", "(f table)"),
    ("vector-copy vector->list vector-append", "(f row)"),
    ("vector-append", "(apply f short-rows)"),
    ("vector-copy!", "(f row 0 row)"),
    ("vector-fill!", "(f row 0)"),
    ("vector->string", "(f char-row)"),
    ("%shortest-vector", "(f 'who (make-list n row))"),
    ("%shortest-string", "(f 'who (make-list n text))"),
    ("make-string", "(f (* 4 n))"),
    ("string-copy string-append string->list string->vector string->utf8 string->symbol", "(f text)"),
    ("string-upcase string-downcase string-foldcase %uninterned-symbol open-input-string", "(f text)"),
    ("string-append string=? string-ci=?", "(apply f \"\" short-texts)"),
    ("substring", "(f text 0)"),
    ("string-copy!", "(f text 0 other-text)"),
    ("string-fill!", "(f text #\\a)"),
    ("list->string", "(f chars)"),
    ("string=? string<? string>? string<=? string>=?", "(f text other-text)"),
    ("string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?", "(f text other-text)"),
    ("symbol->string", "(f name)"),
    ("make-bytevector", "(f (* 16 n))"),
    ("bytevector-copy bytevector-append utf8->string open-input-bytevector", "(f bytes)"),
    ("bytevector-copy!", "(f bytes 0 bytes)"),
    ("%values->list", "(f several)"),
    ("%shared-tail", "(f zeros other-zeros)"),
    ("%condition", "(f \"message\" zeros)"),
    ("%fail", "(guard (e (#t e)) (f 'who text))"),
    ("error-object-message", "(f failure)"),
    ("%record-type", "(f 'kind names)"),
    ("%check-fields", "(f kind '())"),
    ("%record", "(apply f kind zeros)"),
    ("%cars", "(f 'who entries)"),
    ("%cdrs", "(f entries)"),
    ("%finish-map", "(f 'who '() zeros)"),
    ("%check-length", "(f 'who n)"),
    ("%adapt", "(f 'who 'stream 'append (cons 'pairs entries))"),
    ("%adapt", "(force (f 'who 'pairs 'skip n 'pairs computed))"),
    ("%display %write %write-shared %write-simple", "(f zeros out)"),
    ("%write-string", "(f text out)"),
    ("%write-bytevector", "(f bytes (open-output-bytevector))"),
    ("get-output-string", "(f text-port)"),
    ("get-output-bytevector", "(f byte-port)"),
    ("%read %read-line", "(f (open-input-string text))"),
    ("%read-string", "(f (* 4 n) (open-input-string text))"),
    ("%read-bytevector", "(f (* 16 n) (open-input-bytevector bytes))"),
    ("%read-bytevector!", "(f bytes (open-input-bytevector bytes))"),
    ("%compile", "(f (cons 'quote (list zeros)) (interaction-environment))"),
    ("%compile", "(f (cons 'begin ones) (interaction-environment))"),
    (
        "get-environment-variable file-exists? delete-file open-input-file open-binary-input-file \
         open-output-file open-binary-output-file %read-program",
        "(guard (e (#t #f)) (if (eq? f %read-program) (f text #f) (f text)))",
    ),
    ("from-list from-optional-list", "(f zeros)"),
    ("from-list", "(f row)"),
    ("from-lists", "(f short-lists)"),
    ("from-lists", "(f short-rows)"),
    ("from-pairs", "(f entries)"),
    ("from-bytes", "(f bytes)"),
    ("from-string", "(f text)"),
    ("from-strings", "(f short-texts)"),
    ("from-rest", "(apply f short-texts)"),
    ("from-stream from-lseq", "(f zeros)"),
    ("to-list to-lists to-pairs to-string to-strings", "(f n)"),
    ("to-stream", "(stream-length (f n))"),
    #[cfg(feature = "serde")]
    ("from-serde", "(f short-rows)"),
    #[cfg(feature = "serde")]
    ("from-serde", "(f text)"),
    #[cfg(feature = "serde")]
    ("to-serde to-serde-string", "(f n)"),
];

/// The same for arithmetic, which is charged for more than linear work.
#[rustfmt::skip]
const ARITHMETIC: &[(&str, &str)] = &[
    ("+ - * / = < > <= >= max min gcd lcm atan make-polar", "(f big odd-big)"),
    ("quotient remainder modulo truncate/ floor/", "(f big odd-big)"),
    ("truncate-quotient truncate-remainder floor-quotient floor-remainder", "(f big odd-big)"),
    ("square sqrt exact-integer-sqrt abs number->string random odd? even?", "(f big)"),
    ("zero? positive? negative? exp log sin cos tan asin acos magnitude angle", "(f big)"),
    ("floor ceiling truncate round numerator denominator inexact exact->inexact", "(f fraction)"),
    ("eq? eqv? equal?", "(f big other-big)"),
    ("expt", "(f 3 (* 80 n))"),
    ("rationalize", "(f golden 0)"),
    ("string->number", "(f digits)"),
    ("string->number", "(f (string-append \"#e1e\" (number->string (* 40 n))))"),
    ("%write", "(f big out)"),
];

/// These do the same little work whatever they are given. Those that free what they are given were
/// charged for that when it was made.
const CONSTANT: &str = "
    pair? null? cons car cdr set-car! set-cdr! not boolean? symbol? procedure? eof-object eof-object?
    caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr
    cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
    vector? vector-length vector-ref vector-set! string? string-length string-ref string-set!
    bytevector? bytevector-length bytevector-u8-ref bytevector-u8-set!
    char? char->integer integer->char char-alphabetic? char-numeric? char-whitespace? char-upper-case?
    char-lower-case? char-upcase char-downcase char-foldcase digit-value
    number? complex? real? rational? integer? exact-integer? exact? inexact? finite? infinite? nan?
    exact inexact->exact make-rectangular real-part imag-part
    %parameter %converter %set-initial! %accepts? error-object? error-object-irritants file-error?
    read-error? %record? %record-ref %record-set! %end-of-list %extend-lseq!
    %table %table-size %table-clear! %table-snapshot %table-entry %table-release-snapshots!
    %hash-table-type promise? make-promise %ready %stream %stream? %head %tail %lazy-stream %lazy-stream?
    port? textual-port? binary-port? input-port? output-port? input-port-open? output-port-open?
    close-input-port close-output-port close-port open-output-string open-output-bytevector
    %read-char %peek-char %char-ready? %read-u8 %peek-u8 %u8-ready? %newline %fresh-line %write-char
    %write-u8 %flush-output-port %standard-input %standard-output %standard-error
    current-second jiffies-per-second current-jiffy runtime command-line emergency-exit
    get-environment-variables interaction-environment %empty-environment features";

/// One large argument, and many small ones: a size, and how many calls.
const RUNS: [(u64, u64); 2] = [(4_000, 1), (30, 200)];

fn built_ins() -> BTreeSet<String> {
    let natives = System::new(Options::default()).natives();
    (PRIMITIVES.iter().copied().flatten().map(|primitive| primitive.name))
        .chain(natives.iter().map(|native| &*native.name))
        .chain(library::PROCEDURES.iter().map(|(name, ..)| *name))
        .map(String::from)
        .collect()
}

fn register_conversions(scheme: &Interpreter) {
    let short = |n: usize| 1 + n / 30;
    scheme.register("from-list", |items: Vec<i64>| items.len());
    scheme.register("from-optional-list", |Optional(it): Optional<Option<Vec<Cell>>>| it.is_some());
    scheme.register("from-lists", |rows: Vec<Vec<f64>>| rows.len());
    scheme.register("from-pairs", |pairs: Vec<(i64, i64)>| pairs.len());
    scheme.register("from-bytes", |bytes: Vec<u8>| bytes.len());
    scheme.register("from-string", |text: String| text.len());
    scheme.register("from-strings", |texts: Vec<String>| texts.len());
    scheme.register("from-rest", |Rest(texts): Rest<String>| texts.len());
    scheme.register("from-stream", |items: Stream<Result<i64, Error>>| {
        items.into_iter().try_for_each(|item| item.map(drop))
    });
    scheme.register("from-lseq", |items: LSeq<Result<i64, Error>>| {
        items.into_iter().try_for_each(|item| item.map(drop))
    });
    scheme.register("to-list", |n: usize| vec![0; n]);
    scheme.register("to-lists", move |n: usize| vec![[0_u8; 30]; short(n)]);
    scheme.register("to-pairs", |n: usize| vec![(0_u8, 0_u8); n]);
    scheme.register("to-string", |n: usize| "a".repeat(4 * n));
    scheme.register("to-strings", move |n: usize| vec!["a".repeat(120); short(n)]);
    scheme.register("to-stream", |n: usize| Stream::new(0..n));
    #[cfg(feature = "serde")]
    {
        use crate::Serde;
        scheme.register("from-serde", |Serde(json): Serde<serde_json::Value>| json.is_null());
        scheme.register("to-serde", move |n: usize| Serde(vec![[0_u8; 30]; short(n)]));
        scheme.register("to-serde-string", |n: usize| Serde("a".repeat(4 * n)));
    }
}

/// It has the built-ins under their own names, and data of size `n`.
fn with_data(n: u64) -> Interpreter {
    let builder = Interpreter::builder().file_access(false).output(io::sink());
    let scheme = builder.input(io::empty()).error_output(io::sink()).build();
    for name in built_ins().iter().filter(|name| name.starts_with('%')) {
        scheme.world.define(name, scheme.world.libraries.private_export("core", name).unwrap());
    }
    register_conversions(&scheme);
    scheme.define("n", n).unwrap();
    scheme.eval(DATA).unwrap();
    if n <= RUNS[0].0 {
        scheme.eval(NUMBERS).unwrap();
    }
    scheme.eval("(import (only (srfi 41) stream-length))").unwrap();
    scheme
}

/// Defines `(repeat count)`, which makes `call` so many times and keeps the last result.
fn prepare(scheme: &Interpreter, name: &str, call: &str) {
    match scheme.world.libraries.private_export("core", name) {
        Some(built_in) => scheme.world.define("f", built_in),
        None => scheme.define("f", scheme.eval(name).unwrap()).unwrap(),
    }
    let repeat = format!("(do ((i 0 (+ i 1))) ((= i count)) (set! result {call}))");
    scheme.eval(&format!("(set! f f) (define (repeat count) {repeat})")).unwrap();
    // The first call compiles it.
    scheme.call("repeat", (1,)).unwrap_or_else(|error| panic!("{name}: {call}: {error}"));
    scheme.define("result", false).unwrap();
}

/// What some calls were charged, and what they really allocated.
struct Cost {
    steps: u64,
    bytes_charged: i64,
    allocations: allocation_counter::AllocationInfo,
    outcome: Result<(), Error>,
}

fn cost(scheme: &Interpreter, calls: u64) -> Cost {
    let (steps, bytes, mut outcome) = (scheme.steps_used(), scheme.memory_used(), Ok(()));
    let allocations =
        allocation_counter::measure(|| outcome = scheme.call("repeat", (calls,)).map(drop));
    let bytes_charged = scheme.memory_used() as i64 - bytes as i64;
    Cost { steps: scheme.steps_used() - steps, bytes_charged, allocations, outcome }
}

fn rows(table: &[(&'static str, &'static str)]) -> Vec<(&'static str, &'static str)> {
    let each = |&(names, call): &(&'static str, _)| names.split(' ').map(move |name| (name, call));
    table.iter().flat_map(each).collect()
}

#[test]
fn every_built_in_is_in_a_table() {
    let sized = [LINEAR, ARITHMETIC].into_iter().flat_map(rows).map(|(name, _)| name);
    let listed: BTreeSet<&str> = sized.chain(CONSTANT.split_whitespace()).collect();
    let missing: Vec<String> =
        built_ins().into_iter().filter(|it| !listed.contains(&**it)).collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn steps_and_bytes_are_charged_in_proportion_to_the_work() {
    const SLACK: u64 = 32 << 10;
    let (least, mut failures) = (with_data(1), Vec::new());
    for (n, calls) in RUNS {
        let scheme = with_data(n);
        for (table, most_steps_each) in [(LINEAR, 8), (ARITHMETIC, n)] {
            for (name, call) in rows(table) {
                let [base, sized] = [&least, &scheme].map(|scheme| {
                    prepare(scheme, name, call);
                    cost(scheme, calls)
                });
                let mut require = |holds: bool, what: String| {
                    failures.extend((!holds).then(|| format!("{name} {call}, n = {n}: {what}")));
                };
                let (steps, work) = (sized.steps.saturating_sub(base.steps), (n - 1) * calls);
                require(sized.outcome.is_ok(), format!("{:?}", sized.outcome));
                require(steps >= work / 32, format!("only {steps} steps"));
                require(steps <= work * most_steps_each, format!("as many as {steps} steps"));

                let (total, kept) =
                    (sized.allocations.bytes_total, sized.allocations.bytes_current);
                let charged = sized.bytes_charged;
                require(
                    total <= SLACK + 2048 * sized.steps,
                    format!("{total} bytes in {steps} steps"),
                );
                let is_close = |a: i64, b: i64| a <= SLACK as i64 + 2 * b.max(0);
                require(
                    is_close(kept, charged) && is_close(charged, kept),
                    format!("kept {kept} bytes, and was charged {charged}"),
                );
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn no_large_input_gets_past_a_limit() {
    const ROOM: usize = 64 << 10;
    let (scheme, mut failures) = (with_data(25_000), Vec::new());
    for (name, call) in rows(LINEAR) {
        prepare(&scheme, name, call);
        scheme.set_step_limit(Some(500));
        let stepped = cost(&scheme, 1).outcome.err().map(|error| error.kind());
        scheme.set_step_limit(None);
        scheme.define("result", false).unwrap();
        scheme.collect_garbage();
        scheme.set_memory_limit(Some(scheme.memory_used() + ROOM));
        let peak = cost(&scheme, 1).allocations.bytes_max;
        scheme.set_memory_limit(None);
        // The host's closure has made its own result before any conversion begins.
        let is_within =
            peak <= 4 * ROOM as u64 || name.starts_with("to-") && peak <= 8 * ROOM as u64;
        if stepped != Some(ErrorKind::StepLimit) || !is_within {
            failures
                .push(format!("{name} {call}: ended by {stepped:?}, with a peak of {peak} bytes"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_constant_built_ins_copy_nothing() {
    let schemes = [with_data(1), with_data(4_000)];
    for name in CONSTANT.split_whitespace().filter(|&name| name != "emergency-exit") {
        for data in ["zeros", "row", "text", "bytes", "name", "table", "failure", "big", "fraction"]
        {
            for count in 1..=3 {
                let call = format!("(guard (e (#t #f)) (f {}))", [data; 3][..count].join(" "));
                let [base, sized] = schemes.each_ref().map(|scheme| {
                    prepare(scheme, name, &call);
                    cost(scheme, 1).allocations.bytes_total
                });
                assert!(sized < base + (8 << 10), "{name} {call}: {base} bytes grew to {sized}");
            }
        }
    }
}
