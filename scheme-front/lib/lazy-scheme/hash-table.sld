;;; Hash tables, for SRFI 69 and for (mit).
;;;
;;; The store knows only `eqv?` and `equal?`. A table with any other equivalence also has an index
;;; from each hash code to its keys, through which a key is exchanged for the one in the store.

(define-library (lazy-scheme hash-table)
  (import (lazy-scheme compose))
  (export-all)
  (begin
    (define %table-type (%hash-table-type))

    (define (%hash-table store index same? hash) (%record %table-type store index same? hash))

    ;;> (hash-table? value)
    ;;> Whether `value` is a hash table.
    (define (hash-table? value) (%record? %table-type value))

    (define (%store-of table) (%record-ref '%store-of %table-type 0 table))

    (define (%index table) (%record-ref '%index %table-type 1 table))

    ;;> (hash-table-equivalence-function table)
    ;;> The procedure that says whether two keys are the same.
    (define (hash-table-equivalence-function table)
      (%record-ref 'hash-table-equivalence-function %table-type 2 table))

    ;;> (hash-table-hash-function table)
    ;;> The procedure that hashes the keys.
    (define (hash-table-hash-function table)
      (%record-ref 'hash-table-hash-function %table-type 3 table))

    (define (%store who table)
      (if (hash-table? table) (%store-of table) (%fail who "expected a hash table, got" table)))

    ;;> (make-hash-table [same? [hash]])
    ;;> An empty table. Keys are compared with `equal?` by default. A `same?` that is coarser than
    ;;> that needs a `hash` to match, unless it is `string-ci=?` or `=`.
    (define make-hash-table
      (case-lambda
        (() (make-hash-table equal?))
        ((same?) (make-hash-table same? (%default-hash same?)))
        ((same? hash . hints)
         (%check-procedures 'make-hash-table same? hash)
         (let ((structural? (or (eq? same? equal?) (eq? same? string=?)))
               (identical? (or (eq? same? eq?) (eq? same? eqv?))))
           (%hash-table (%table structural?)
                        (and (not structural?) (not identical?) (%table #f))
                        same?
                        hash)))))

    (define (%default-hash same?)
      (cond ((or (eq? same? eq?) (eq? same? eqv?)) hash-by-identity)
            ((eq? same? string=?) string-hash)
            ((eq? same? string-ci=?) string-ci-hash)
            ((eq? same? =) %number-hash)
            (else hash)))

    ;;> (alist->hash-table alist [same? [hash]])
    ;;> A table of these keys and values. Of two entries for one key, the first counts.
    (define (alist->hash-table alist . options)
      (let ((table (apply make-hash-table options)))
        (for-each (lambda (entry)
                    (%expect 'alist->hash-table pair? "a pair" entry)
                    (unless (hash-table-exists? table (car entry))
                      (hash-table-set! table (car entry) (cdr entry))))
                  (%expect 'alist->hash-table list? "a list" alist))
        table))

    ;; What a look-up gives for a key that is not there.
    (define %absent (list 'absent))

    ;; The SRFI leaves open whether a hash procedure is given a bound.
    (define (%code table key)
      (let ((hash (hash-table-hash-function table)))
        (if (%accepts? hash 1) (hash key) (hash key 1073741789))))

    (define (%indexed table code key)
      (member key (%table-ref (%index table) code '()) (hash-table-equivalence-function table)))

    (define (%look-up who table key default)
      (let ((store (%store who table)))
        (if (%index table)
            (let ((found (%indexed table (%code table key) key)))
              (if found (%table-ref store (car found) default) default))
            (%table-ref store key default))))

    ;;> (hash-table-ref table key [fail [succeed]])
    ;;> The value for `key`, or `succeed` of it. If there is none, it calls `fail` or is an error.
    (define hash-table-ref
      (case-lambda
        ((table key) (%ref-or-fail 'hash-table-ref table key #f))
        ((table key fail) (%ref-or-fail 'hash-table-ref table key fail))
        ((table key fail succeed)
         (let ((value (%look-up 'hash-table-ref table key %absent)))
           (if (eq? value %absent) (fail) (succeed value))))))

    (define (%ref-or-fail who table key fail)
      (let ((value (%look-up who table key %absent)))
        (cond ((not (eq? value %absent)) value)
              (fail (fail))
              (else (%fail who "the table has no key" key)))))

    ;;> (hash-table-ref/default table key default)
    ;;> The value for `key`, or `default`.
    (define (hash-table-ref/default table key default)
      (%look-up 'hash-table-ref/default table key default))

    ;;> (hash-table-exists? table key)
    ;;> Whether there is a value for `key`.
    (define (hash-table-exists? table key)
      (not (eq? (%look-up 'hash-table-exists? table key %absent) %absent)))

    ;;> (hash-table-set! table key value)
    ;;> Makes `value` the one for `key`.
    (define (hash-table-set! table key value)
      (let ((store (%store 'hash-table-set! table)))
        (%table-set! store (if (%index table) (%index! table key) key) value)))

    ;; The index's own key for `key`, which is added if there is none.
    (define (%index! table key)
      (let* ((code (%code table key))
             (found (%indexed table code key))
             (index (%index table)))
        (unless found (%table-set! index code (cons key (%table-ref index code '()))))
        (if found (car found) key)))

    ;;> (hash-table-delete! table key)
    ;;> Removes `key` and its value, if it is there.
    (define (hash-table-delete! table key)
      (let ((store (%store 'hash-table-delete! table)))
        (if (%index table)
            (let* ((code (%code table key))
                   (found (%indexed table code key)))
              (when found
                (%table-delete! store (car found))
                (%unindex! (%index table) code (car found))))
            (%table-delete! store key))))

    (define (%unindex! index code key)
      (let %next ((keys (%table-ref index code '())) (kept '()))
        (cond ((pair? keys) (%next (cdr keys) (if (eqv? (car keys) key) kept (cons (car keys) kept))))
              ((null? kept) (%table-delete! index code))
              (else (%table-set! index code kept)))))

    ;;> (hash-table-update! table key procedure [fail])
    ;;> Replaces the value for `key` with `procedure` of it. If there is none, `fail` gives one.
    (define hash-table-update!
      (case-lambda
        ((table key procedure) (hash-table-update! table key procedure #f))
        ((table key procedure fail)
         (hash-table-set! table key (procedure (%ref-or-fail 'hash-table-update! table key fail))))))

    ;;> (hash-table-update!/default table key procedure default)
    ;;> Replaces the value for `key`, or else `default`, with `procedure` of it.
    (define (hash-table-update!/default table key procedure default)
      (let ((old (%look-up 'hash-table-update!/default table key default)))
        (hash-table-set! table key (procedure old))))

    ;;> (hash-table-size table)
    ;;> How many keys there are.
    (define (hash-table-size table)
      (%table-size (%store 'hash-table-size table)))

    (define (%entries who table)
      (%table->alist (%store who table)))

    ;;> (hash-table->alist table)
    ;;> A new list of a (key . value) for each key.
    (define (hash-table->alist table) (%entries 'hash-table->alist table))

    ;;> (hash-table-keys table)
    ;;> A list of the keys.
    (define (hash-table-keys table) (map car (%entries 'hash-table-keys table)))

    ;;> (hash-table-values table)
    ;;> A list of the values.
    (define (hash-table-values table) (map cdr (%entries 'hash-table-values table)))

    ;;> (hash-table-walk table procedure)
    ;;> Calls `procedure` on each key and value that the table has now. It may change the table.
    (define (hash-table-walk table procedure)
      (%procedure 'hash-table-walk procedure)
      (%fold-table (%store 'hash-table-walk table)
                   (lambda (key value nothing) (procedure key value) nothing)
                   (if #f #f)))

    ;;> (hash-table-fold table combine initial)
    ;;> Folds `(combine key value so-far)` over the keys and values that the table has now.
    (define (hash-table-fold table combine initial)
      (%procedure 'hash-table-fold combine)
      (%fold-table (%store 'hash-table-fold table) combine initial))

    (define (%fold-table store combine initial)
      (let ((size (%table-size store))
            (snapshot (%table-snapshot store)))
        (let %next ((index 0) (so-far initial))
          (if (< index size)
              (let ((entry (%table-entry store snapshot index)))
                (%next (+ index 1) (combine (car entry) (cdr entry) so-far)))
              (%end-of-fold store so-far)))))

    (define (%end-of-fold store result)
      (%table-release-snapshots! store)
      result)

    ;;> (hash-table-copy table)
    ;;> A new table with the same equivalence, keys and values.
    (define (hash-table-copy table . mutable?)
      (%store 'hash-table-copy table)
      (hash-table-merge! (make-hash-table (hash-table-equivalence-function table)
                                          (hash-table-hash-function table))
                         table))

    ;;> (hash-table-merge! table other)
    ;;> Gives `table` each key and value of `other`, and returns it.
    (define (hash-table-merge! table other)
      (%store 'hash-table-merge! table)
      (for-each (lambda (entry) (hash-table-set! table (car entry) (cdr entry)))
                (%entries 'hash-table-merge! other))
      table)

    ;; Defines `name` as a hash procedure that takes an optional bound.
    (define-syntax %define-hash
      (syntax-rules ()
        ((_ (name key) code)
         (define name
           (case-lambda
             ((key) code)
             ((key bound) (modulo (name key) (%bound 'name bound))))))))

    (define (%bound who bound)
      (%expect who (lambda (n) (and (exact-integer? n) (> n 0))) "a positive exact integer" bound))

    ;;> (hash value [bound])
    ;;> A number below `bound` that is the same for values that are `equal?`. It forces nothing, and
    ;;> ends on a circular value.
    (%define-hash (hash value) (%hash value #t))

    ;;> (hash-by-identity value [bound])
    ;;> A number below `bound` that is the same for values that are `eqv?`.
    (%define-hash (hash-by-identity value) (%hash value #f))

    ;;> (string-hash string [bound])
    ;;> A number below `bound` that is the same for strings that are `string=?`.
    (%define-hash (string-hash text) (%hash (%expect 'string-hash string? "a string" text) #t))

    ;;> (string-ci-hash string [bound])
    ;;> A number below `bound` that is the same for strings that are `string-ci=?`.
    (%define-hash (string-ci-hash text)
      (%hash (string-foldcase (%expect 'string-ci-hash string? "a string" text)) #t))

    (%define-hash (%number-hash number) (%hash (if (finite? number) (exact number) 0) #f))))
