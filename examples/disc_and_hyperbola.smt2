; The unit disc does not meet the region x*y > 1/2.
(set-logic QF_NRA)
(declare-const x Real)
(declare-const y Real)
(define-fun square ((t Real)) Real (* t t))
(assert (<= (+ (square x) (square y)) 1))
(assert (> (* x y) 0.5))
(check-sat)
