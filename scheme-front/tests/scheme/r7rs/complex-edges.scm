;;; Complex numbers at infinities, signed zeros, branch cuts and the ends of the inexact range.

(import (check))

;; Whether each part is right to 12 digits. A zero, an infinity or a NaN must be the same.
(define (part-near? a b)
  (or (eqv? a b) (and (nan? a) (nan? b)) (and (finite? b) (< (abs (- a b)) (* 1e-12 (abs b))))))
(define (nearest z expected)
  (if (and (part-near? (real-part z) (real-part expected))
           (part-near? (imag-part z) (imag-part expected)))
      expected
      z))
(define-syntax check-parts
  (syntax-rules ()
    ((_ (expression expected) ...) (begin (check (nearest expression expected) expected) ...))))

(define huge (expt 10 400))

;; Products, quotients and powers overflow only if their results do.
(check-parts
 ((/ 2.0 +inf.0i) 0.0-0.0i)
 ((/ 1.0+1.0i +inf.0+inf.0i) 0.0+0.0i)
 ((/ +inf.0+inf.0i 1.0+0.0i) +inf.0+inf.0i)
 ((/ 1.0-1.0i 0.0+0.0i) +inf.0-inf.0i)
 ((/ 1.0 2.0+0.0i) 0.5-0.0i)
 ((/ 1.7e308+1.7e308i 1.0+1.0i) 1.7e308+0.0i)
 ((/ 1e300+1e-300i 1e-5+0.0i) 1e305+1e-295i)
 ((/ 1e300+0.0i (make-rectangular huge huge)) 5e-101-5e-101i)
 ((* +inf.0+inf.0i 1.0+0.0i) +inf.0+inf.0i)
 ((* 1e200+1e200i 1e200+1e200i) 0.0+inf.0i)
 ((square 1.4e154+6e153i) 1.6e308+1.68e308i)
 ((expt 1e200+1e200i -1) 5e-201-5e-201i)
 ((expt 1e155+0.0i -2) 1e-310-0.0i)
 ((expt +inf.0+1.0i 1) +inf.0+1.0i)
 ((expt +i 2.0) -1.0+0.0i)
 ((expt 0 0.0+0.0i) 1.0)
 ((expt 0.0+0.0i 0.0) 1.0)
 ((make-polar +inf.0 0.0) +inf.0+0.0i))
(check (zero? (expt 2.0+1.0i -2000)) #t)
(check (let ((power (expt 2.0+1.0i 2000))) (list (infinite? power) (nan? power))) '(#t #f))

;; Roots and logarithms
(check-parts
 ((sqrt 1.7e308+1.7e308i) 1.4325088230154573e154+5.933645827121221e153i)
 ((sqrt 5e-324+5e-324i) 2.4421097261308304e-162+1.0115549693666347e-162i)
 ((sqrt -inf.0-1.0i) 0.0-inf.0i)
 ((sqrt +nan.0+inf.0i) +inf.0+inf.0i)
 ((sqrt (+ huge +i)) 1e200+5e-201i)
 ((log -0.0) -inf.0+3.141592653589793i)
 ((log (+ huge +i)) 921.0340371976183+0.0i)
 ((log (/ +i huge)) -921.0340371976183+1.5707963267948966i)
 ((log 1.7e308+1.7e308i) 710.0734104835083+0.7853981633974483i)
 ((log 1.0+1e-9i) 5e-19+1e-9i)
 ((log 0.6+0.8i) 2.2204460492503132e-17+0.9272952180016123i))

;; The exponential and trigonometry
(check-parts
 ((exp 710.0+1.5i) 1.5802653829857376e307+inf.0i)
 ((exp +inf.0-0.0i) +inf.0-0.0i)
 ((exp -inf.0+inf.0i) 0.0+0.0i)
 ((sin 0.0+1000.0i) 0.0+inf.0i)
 ((cos 0.0+inf.0i) +inf.0-0.0i)
 ((tan 1.57079632+1e-9i) 144049336.77095675+21199635.990272578i)
 ((tan +inf.0-inf.0i) 0.0-1.0i)
 ((acos +inf.0) 0.0+inf.0i)
 ((acos -inf.0) 3.141592653589793-inf.0i)
 ((acos 1.0+1e-20i) 1e-10-1e-10i)
 ((asin +inf.0) 1.5707963267948966-inf.0i)
 ((asin huge) 1.5707963267948966-921.7271843781782i)
 ((atan 1e-20+1e-20i) 1e-20+1e-20i)
 ((atan 1e200+1e200i) 1.5707963267948966+5e-201i)
 ((atan 1e-200+1.0i) 0.7853981633974483+230.60508288968455i))

;; On a branch cut the sign of a zero chooses the side. An exact zero follows R7RS's formulas.
(check-parts
 ((asin 2.0+0.0i) 1.5707963267948966+1.3169578969248166i)
 ((asin 2.0-0.0i) 1.5707963267948966-1.3169578969248166i)
 ((acos -2.0-0.0i) 3.141592653589793+1.3169578969248166i)
 ((atan 0.0-2.0i) 1.5707963267948966-0.5493061443340549i)
 ((atan -0.0+2.0i) -1.5707963267948966+0.5493061443340549i)
 ((atan +2i) 1.5707963267948966+0.5493061443340549i)
 ((atan -2i) -1.5707963267948966-0.5493061443340549i))

;; A real operand leaves the sign of an imaginary zero to the other operand, by any route.
(define-syntax check-routes
  (syntax-rules ()
    ((_ (operator a b expected) ...)
     (begin
       (check (list (operator a b)
                    (apply operator (list a b))
                    (car (map (lambda (x) (operator x b)) (list a)))
                    (car (map (lambda (y) (operator a y)) (list b)))
                    (car (map (lambda (x y) (operator x y)) (list a) (list b))))
              (make-list 5 expected))
       ...))))
(check-routes
 (+ 1 1.0-0.0i 2.0-0.0i) (+ 1.0-0.0i 1 2.0-0.0i) (+ 0 1.0-0.0i 1.0-0.0i) (+ 0.5 1.0-0.0i 1.5-0.0i)
 (+ 1/2 1.0-0.0i 1.5-0.0i) (- 3 1.0+0.0i 2.0-0.0i) (- 3 1.0-0.0i 2.0+0.0i) (- 3.0-0.0i 1 2.0-0.0i)
 (* 2 1.0-0.0i 2.0-0.0i) (* 1.0-0.0i -2 -2.0+0.0i) (/ 4.0-0.0i 2 2.0-0.0i))

;; Exponent markers
(check '(1d2 1s2 1f2 1l2 1D2 -1.5F-1 .5L+1 #e1d2 1d1+1s1i) '(100. 100. 100. 100. 100. -.15 5. 100 10.+10.i))
(check (map string->number '("1d2" "#x1d2" "1d" "d2" "1d2d2" "1/2d2")) '(100. 466 #f #f #f #f))
(check (map symbol? '(1d 2d-get 1st +f1)) '(#t #t #t #t))
(check (written (string->symbol "+1d2")) "|+1d2|")
