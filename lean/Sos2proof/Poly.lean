module

public import Sos2proof.Laws

@[expose] public section

/-! Polynomials over the integers. Their operations are bare recursors, which the kernel unfolds fastest. -/

namespace Sos2proof
attribute [local instance] Lean.Grind.Ring.intCast
set_option genSizeOf false
set_option genInjectivity false

/-- `const p n` is `p - n`, so that no sign is ever tested. With `x` the first unknown, `node a b` is
`a + x * b`, where `a` is a polynomial in the later unknowns. -/
inductive Poly where
  | zero
  | const (p n : Nat)
  | node (a b : Poly)

namespace Poly

noncomputable def map (f : Nat → Nat → Poly) (q : Poly) : Poly := q.rec zero f fun _ _ => node

noncomputable def neg : Poly → Poly := map fun p n => const n p

noncomputable def times (k : Nat) (q : Poly) : Poly :=
  (Nat.beq k 1).rec (map (fun p n => const (Nat.mul k p) (Nat.mul k n)) q) q

noncomputable def scale (p n : Nat) (q : Poly) : Poly :=
  (Nat.ble n p).rec
    (map (fun r s => const (Nat.mul (Nat.sub n p) s) (Nat.mul (Nat.sub n p) r)) q)
    (times (Nat.sub p n) q)

noncomputable def shift (p n : Nat) (q : Poly) : Poly :=
  q.rec (const p n) (fun r s => const (Nat.add p r) (Nat.add n s)) fun _ b shifted _ => node shifted b

noncomputable def add (q : Poly) : Poly → Poly :=
  q.rec (fun r => r) shift fun a b addA addB r =>
    r.rec (node a b) (fun p n => node (shift p n a) b) fun c d _ _ => node (addA c) (addB d)

/-- `a * r` for an `a` in the later unknowns, given multiplication by `a` among those. -/
noncomputable def mulLater (a : Poly) (mulA : Poly → Poly) (r : Poly) : Poly :=
  a.rec zero (fun p n => scale p n r) fun _ _ _ _ =>
    r.rec zero (fun p n => node (scale p n a) zero) fun c _ _ rest => node (mulA c) rest

noncomputable def mul (q : Poly) : Poly → Poly :=
  q.rec (fun _ => zero) scale fun a b mulA mulB r =>
    r.rec zero (fun p n => scale p n (node a b)) fun c d _ _ =>
      node (mulA c) (add (mulLater a mulA d) (mulB r))

noncomputable def square (q : Poly) : Poly :=
  q.rec zero (fun p n => scale p n (const p n)) fun a b squareA squareB =>
    node squareA (add (mulLater (times 2 a) (mul (times 2 a)) b) (node zero squareB))

noncomputable def pow (q : Poly) : (fuel n : Nat) → Poly
  | 0, _ => const 1 0
  | fuel + 1, n => bif Nat.beq n 0 then const 1 0 else
    bif Nat.beq (n % 2) 0 then square (pow q fuel (n / 2)) else mul q (square (pow q fuel (n / 2)))

noncomputable def unknown : Nat → Poly
  | 0 => node zero (const 1 0)
  | i + 1 => node (unknown i) zero

noncomputable def isZero (q : Poly) : Bool := q.rec true Nat.beq fun _ _ a b => a.rec false b

noncomputable def equals (q r : Poly) : Bool := isZero (add q (neg r))

/-- The polynomial divided by the greatest common divisor of its coefficients. -/
noncomputable def primitive (q : Poly) : Poly :=
  let g : Nat := q.rec 0 (fun p n => Nat.add (Nat.sub p n) (Nat.sub n p)) fun _ _ => Nat.gcd
  let r := map
    (fun p n => (Nat.beq p n).rec (const (Nat.div (Nat.sub p n) g) (Nat.div (Nat.sub n p) g)) zero) q
  bif Nat.ble 1 g && equals q (times g r) then r else q

/-- A polynomial read from the bits of one numeral, which Lean parses far faster than a term.
From the lowest bit up, a constant is 1, its sign, its size; a node is 0, five bits for the width of
a length, that length, `a` in so many bits, `b`. Soundness needs nothing of this format. -/
noncomputable def unpack : Nat → Poly :=
  let low (n width : Nat) := Nat.land n (Nat.sub (Nat.shiftLeft 1 width) 1)
  (1000000000 : Nat).rec (fun _ => zero) fun _ unpack n =>
    (Nat.beq (Nat.land n 1) 0).rec
      ((Nat.beq (Nat.land n 2) 0).rec (const 0 (Nat.shiftRight n 2)) (const (Nat.shiftRight n 2) 0))
      ((Nat.beq n 0).rec
        (let width := Nat.shiftRight (Nat.land n 63) 1
         let length := low (Nat.shiftRight n 6) width
         let rest := Nat.shiftRight n (Nat.add 6 width)
         node (unpack (low rest length)) (unpack (Nat.shiftRight rest length)))
        zero)

variable {α : Type _} [Lean.Grind.Field α] (x : Nat → α)

/-- The value where the unknowns are `x i`, `x (i + 1)`, … -/
noncomputable def eval : Poly → (i : Nat) → α
  | zero, _ => 0
  | const p n, _ => (((p : Int) - (n : Int) : Int) : α)
  | node a b, i => eval a (i + 1) + x i * eval b i

theorem eval_map (k : Int) {f : Nat → Nat → Poly} {g : Nat → Nat → Nat} {h : Nat → Nat → Nat}
    (shape : f = fun p n => const (g p n) (h p n))
    (scales : ∀ p n, (g p n - h p n : Int) = k * (p - n)) (q : Poly) (i : Nat) :
    (map f q).eval x i = (k : α) * q.eval x i := by
  subst shape
  induction q generalizing i with
  | zero => exact (mul_zero _).symm
  | const p n => exact (congrArg Int.cast (scales p n)).trans (cast_mul _ _)
  | node a b iha ihb =>
    show eval x (map _ a) (i + 1) + x i * eval x (map _ b) i = _
    rw [iha, ihb, eval, mul_add, mul_left_comm]

theorem eval_neg (q : Poly) (i : Nat) : (neg q).eval x i = -q.eval x i := by
  rw [neg, eval_map x (-1) rfl (fun _ _ => by omega), cast_neg, cast_one, neg_mul, one_mul]

theorem eval_times (k : Nat) (q : Poly) (i : Nat) : (times k q).eval x i = ((k : Int) : α) * q.eval x i := by
  unfold times
  cases h : Nat.beq k 1
  · exact eval_map x k rfl (fun p n => (Int.mul_sub k p n).symm) q i
  · rw [Nat.eq_of_beq_eq_true h, Int.natCast_one, cast_one, one_mul]

theorem eval_scale (p n : Nat) (q : Poly) (i : Nat) :
    (scale p n q).eval x i = ((p - n : Int) : α) * q.eval x i := by
  unfold scale
  cases h : Nat.ble n p
  · have : ¬ n ≤ p := Nat.not_le_of_not_ble_eq_true (by rw [h]; exact Bool.noConfusion)
    refine eval_map x _ rfl (fun r s => ?_) q i
    rw [show (p - n : Int) = -(n - p : Nat) by omega, Int.neg_mul, Int.mul_sub, Int.neg_sub]
    rfl
  · rw [← Int.ofNat_sub (Nat.le_of_ble_eq_true h)]
    exact eval_times x _ q i

theorem eval_shift (p n : Nat) (q : Poly) (i : Nat) :
    (shift p n q).eval x i = ((p - n : Int) : α) + q.eval x i := by
  induction q generalizing i with
  | zero => exact (add_zero _).symm
  | const r s =>
    exact (congrArg Int.cast (by omega : ((p + r : Nat) - (n + s : Nat) : Int) = _ + _)).trans
      (cast_add (p - n) (r - s))
  | node a b iha _ => exact (congrArg (· + _) (iha (i + 1))).trans (add_assoc _ _ _)

theorem eval_add (q r : Poly) (i : Nat) : (add q r).eval x i = q.eval x i + r.eval x i := by
  induction q generalizing r i with
  | zero => exact (zero_add _).symm
  | const p n => exact eval_shift x p n r i
  | node a b iha ihb =>
    cases r with
    | zero => exact (add_zero _).symm
    | const p n => exact (eval_shift x p n (node a b) i).trans (add_comm _ _)
    | node c d =>
      show eval x (add a c) (i + 1) + x i * eval x (add b d) i = _
      simp only [iha, ihb, eval, mul_add, add_assoc, add_left_comm]

theorem eval_mulLater {a : Poly} {mulA : Poly → Poly}
    (multiplies : ∀ r i, (mulA r).eval x i = a.eval x i * r.eval x i) (r : Poly) (i : Nat) :
    (mulLater a mulA r).eval x i = a.eval x (i + 1) * r.eval x i := by
  cases a with
  | zero => exact (zero_mul _).symm
  | const p n => exact eval_scale x p n r i
  | node a b =>
    induction r with
    | zero => exact (mul_zero _).symm
    | const p n =>
      show eval x (scale p n (node a b)) (i + 1) + x i * 0 = _
      rw [mul_zero, add_zero, eval_scale]
      exact mul_comm _ _
    | node c d _ ihd =>
      show eval x (mulA c) (i + 1) + x i * eval x (mulLater (node a b) mulA d) i = _ * (_ + _)
      rw [multiplies, ihd, mul_add, mul_left_comm]

theorem eval_mul (q r : Poly) (i : Nat) : (mul q r).eval x i = q.eval x i * r.eval x i := by
  induction q generalizing r i with
  | zero => exact (zero_mul _).symm
  | const p n => exact eval_scale x p n r i
  | node a b iha ihb =>
    cases r with
    | zero => exact (mul_zero _).symm
    | const p n => exact (eval_scale x p n (node a b) i).trans (mul_comm _ _)
    | node c d =>
      show eval x (mul a c) (i + 1) + x i * eval x (add (mulLater a (mul a) d) (mul b (node c d))) i = _
      rw [eval_add, eval_mulLater x iha, iha, ihb]
      show _ = (eval x a (i + 1) + x i * eval x b i) * _
      rw [add_mul, mul_add, ← add_assoc, mul_left_comm (x i), ← mul_add, mul_assoc]
      rfl

theorem eval_square (q : Poly) (i : Nat) : (square q).eval x i = q.eval x i * q.eval x i := by
  induction q generalizing i with
  | zero => exact (zero_mul _).symm
  | const p n => exact eval_scale x p n (const p n) i
  | node a b iha ihb =>
    show eval x (square a) (i + 1)
      + x i * eval x (add (mulLater (times 2 a) (mul (times 2 a)) b) (node zero (square b))) i = _
    simp only [eval_add, eval_mulLater x (eval_mul x _), eval_times, show ((2 : Nat) : Int) = 1 + 1 from rfl,
      cast_add, cast_one, one_mul, zero_add, iha, ihb, eval, mul_add, add_mul, add_assoc, mul_assoc]
    simp only [mul_comm, mul_left_comm]

theorem eval_const (n i : Nat) : (const n 0).eval x i = ((n : Int) : α) := congrArg Int.cast (Int.sub_zero _)

theorem eval_pow (q : Poly) (i : Nat) {fuel n : Nat} (enough : n ≤ fuel) :
    (pow q fuel n).eval x i = q.eval x i ^ n := by
  have base : (const 1 0).eval x i = q.eval x i ^ (0 : Nat) :=
    (eval_const x 1 i).trans (cast_one.trans (Lean.Grind.Semiring.pow_zero _).symm)
  induction fuel generalizing n with
  | zero => rw [Nat.le_zero.mp enough]; exact base
  | succ fuel ih =>
    have half := eval_square x (pow q fuel (n / 2)) i
    rw [ih (by omega), ← Lean.Grind.Semiring.pow_add] at half
    show eval x (bif Nat.beq n 0 then _ else bif Nat.beq (n % 2) 0 then _ else _) i = _
    cases zero : Nat.beq n 0
    · cases even : Nat.beq (n % 2) 0
      · have := Nat.ne_of_beq_eq_false even
        refine (eval_mul x q (square (pow q fuel (n / 2))) i).trans ?_
        rw [half, mul_comm, ← Lean.Grind.Semiring.pow_succ]
        exact congrArg _ (by omega)
      · have := Nat.eq_of_beq_eq_true even
        exact half.trans (congrArg _ (by omega))
    · exact base.trans (congrArg _ (Nat.eq_of_beq_eq_true zero).symm)

theorem eval_unknown (j i : Nat) : (unknown j).eval x i = x (i + j) := by
  induction j generalizing i with
  | zero => rw [unknown, eval, eval_const, eval, zero_add, mul_comm, Int.natCast_one, cast_one, one_mul]; rfl
  | succ j ih => rw [unknown, eval, ih, eval, mul_zero, add_zero, Nat.add_right_comm]; rfl

theorem eval_isZero {q : Poly} (h : isZero q = true) (i : Nat) : q.eval x i = 0 := by
  induction q generalizing i with
  | zero => rfl
  | const p n => rw [eval, Nat.eq_of_beq_eq_true (n := p) (m := n) h, Int.sub_self, cast_zero]
  | node a b iha ihb =>
    have h : (isZero a).rec (motive := fun _ => Bool) false (isZero b) = true := h
    cases left : isZero a <;> rw [left] at h
    · exact Bool.noConfusion h
    · rw [eval, iha left, ihb h, mul_zero, add_zero]

theorem eval_equals {q r : Poly} (h : equals q r = true) (i : Nat) : q.eval x i = r.eval x i := by
  rw [← sub_eq_zero, sub_eq, ← eval_neg, ← eval_add, eval_isZero x h]

theorem eval_primitive (q : Poly) (i : Nat) :
    ∃ k : Nat, 0 < k ∧ q.eval x i = ((k : Int) : α) * (primitive q).eval x i := by
  suffices ∀ g r, ∃ k : Nat, 0 < k ∧
      q.eval x i = ((k : Int) : α) * (bif Nat.ble 1 g && equals q (times g r) then r else q).eval x i from
    this _ _
  intro g r
  cases h : Nat.ble 1 g && equals q (times g r)
  · exact ⟨1, Nat.one_pos, eval_times x 1 q i⟩
  · have ⟨positive, equal⟩ := Bool.and_eq_true_iff.mp h
    exact ⟨g, Nat.le_of_ble_eq_true positive, (eval_equals x equal i).trans (eval_times x g r i)⟩

end Poly

end Sos2proof
