;;; A filter for the `jsonl` example, made of rules: the path of each request that failed or was
;;; slow, and which of the two. It defines a library, a record type and a macro each time it is loaded.

(define-library (rules)
  (export rule first-match)
  (import (scheme base))
  (begin
    (define-record-type <rule> (make-rule name test) rule? (name rule-name) (test rule-test))

    (define (field name record)
      (cond ((assq name record) => cdr)
            (else (error "the record has no field" name))))

    ;; Each of the fields is a variable in the test.
    (define-syntax rule
      (syntax-rules ()
        ((_ name (key ...) test)
         (make-rule name (lambda (record) (let ((key (field 'key record)) ...) test))))))

    (define (first-match rules record)
      (cond ((null? rules) #f)
            (((rule-test (car rules)) record) (rule-name (car rules)))
            (else (first-match (cdr rules) record))))))

(import (rules))

(define rules
  (list (rule "failed" (status) (>= status 500))
        (rule "slow" (ms) (> ms 2000))))

(lambda (record)
  (let ((why (first-match rules record)))
    (and why (list (assq 'path record) (cons 'why why)))))
