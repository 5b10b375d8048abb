;;; MIT Scheme's procedures on strings and characters.

;;> (string-null? string)
;;> Whether `string` has no characters.
(define (string-null? text) (= (string-length text) 0))

;;> (string-head string end)
;;> A new string of the characters before `end`.
(define (string-head text end) (string-copy text 0 end))

;;> (string-tail string start)
;;> A new string of the characters from `start` on.
(define (string-tail text start) (string-copy text start))

;;> (string-pad-left string width [char])
;;> A string of `width` characters, made by adding to or cutting from the start.
(define (string-pad-left text width . char)
  (let ((padding (%padding 'string-pad-left text width char)))
    (string-append padding (string-tail text (max 0 (- (string-length text) width))))))

;;> (string-pad-right string width [char])
;;> A string of `width` characters, made by adding to or cutting from the end.
(define (string-pad-right text width . char)
  (let ((padding (%padding 'string-pad-right text width char)))
    (string-append (string-head text (min width (string-length text))) padding)))

(define (%padding who text width char)
  (apply make-string (max 0 (- (%natural who width) (string-length text))) char))

;;> (string-reverse string)
;;> A new string of the characters from last to first.
(define (string-reverse text) (list->string (reverse (string->list text))))

(define (%matches-at? pattern text start)
  (let ((end (+ start (string-length pattern))))
    (and (<= 0 start end (string-length text))
         (let %next ((index start))
           (or (= index end)
               (and (char=? (string-ref pattern (- index start)) (string-ref text index))
                    (%next (+ index 1))))))))

;;> (string-prefix? prefix string)
;;> Whether `string` starts with `prefix`.
(define (string-prefix? prefix text) (%matches-at? prefix text 0))

;;> (string-suffix? suffix string)
;;> Whether `string` ends with `suffix`.
(define (string-suffix? suffix text)
  (%matches-at? suffix text (- (string-length text) (string-length suffix))))

;;> (string-search-forward pattern string [start])
;;> The first index from `start` on at which `pattern` occurs, or #f.
(define string-search-forward
  (case-lambda
    ((pattern text) (string-search-forward pattern text 0))
    ((pattern text start)
     (let ((last (- (string-length text) (string-length pattern))))
       (let %next ((start (%natural 'string-search-forward start)))
         (cond ((> start last) #f)
               ((%matches-at? pattern text start) start)
               (else (%next (+ start 1)))))))))

;;> (string-search-all pattern string)
;;> Every index at which `pattern` occurs, in order.
(define (string-search-all pattern text)
  (let %next ((start 0) (found '()))
    (let ((index (string-search-forward pattern text start)))
      (if index (%next (+ index 1) (cons index found)) (reverse found)))))

;;> (substring? pattern string)
;;> Whether `pattern` occurs in `string`.
(define (substring? pattern text) (and (string-search-forward pattern text) #t))

;;> (string-index string wanted)
;;> The index of the first character that is `wanted`, or that passes it as a test, or else #f.
(define (string-index text wanted)
  (let ((wanted? (if (char? wanted)
                     (lambda (char) (char=? char wanted))
                     (%procedure 'string-index wanted))))
    (let %next ((index 0))
      (cond ((= index (string-length text)) #f)
            ((wanted? (string-ref text index)) index)
            (else (%next (+ index 1)))))))

;;> (char->string char)
;;> A string of that one character.
(define (char->string char) (string char))

;;> (char->digit char [radix])
;;> The value of `char` as a digit, or #f.
(define (char->digit char . radix) (apply string->number (string char) radix))

;;> (digit->char digit [radix])
;;> The character for `digit`, or #f if the radix has none.
(define (digit->char digit . radix)
  (let ((text (apply number->string (%natural 'digit->char digit) radix)))
    (and (= (string-length text) 1) (string-ref text 0))))
