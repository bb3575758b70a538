module

public import Sos2proof.Poly

@[expose] public section

/-! Derivations of a contradiction from sign conditions on polynomials, and their check. -/

namespace Sos2proof
attribute [local instance] Lean.Grind.Ring.intCast
set_option genSizeOf false
set_option genInjectivity false

inductive Sign where
  | zero | nonzero | nonneg | pos | any

/-- Something known: the sign of a polynomial, or a combination of such facts. -/
inductive Entry where
  | fact (s : Sign) (p : Poly)
  | both (a b : Entry)
  | either (a b : Entry)
  | always
  | never

/-- A polynomial whose sign is evident. `i` counts the known entries from the latest back;
`base` and `cofactor` are packed polynomials. -/
inductive Evident where
  | fact (i : Nat)
  | factSquared (i : Nat)
  | weight (w : Nat)
  | square (w base : Nat)
  | multiple (cofactor i : Nat)
  | add (a b : Evident)
  | mul (a b : Evident)

/-- The kernel frees no memory during a check, so a large proof is checked in several passes. -/
inductive Proof where
  /-- `e` is positive, and it is the zero polynomial. -/
  | refute (e : Evident)
  /-- `e` is zero, and it is `k + 1` times `p`, which gives `p = 0`. This is checked in one pass. -/
  | ideal (pass k p : Nat) (e : Evident) (next : Proof)
  /-- `p` has the sign `s`, since the opposite is refuted. -/
  | claim (s : Sign) (p : Nat) (opposite next : Proof)
  /-- Entry `i` is a disjunction, and both sides are refuted. -/
  | split (i : Nat) (left right : Proof)
  /-- Entry `i` is false. -/
  | never (i : Nat)
  /-- The whole of `proof` is checked in one pass. -/
  | during (pass : Nat) (proof : Proof)

noncomputable def Sign.add : Sign → Sign → Sign
  | zero, s => s
  | nonneg, nonneg | nonneg, zero => nonneg
  | pos, pos | pos, nonneg | pos, zero | nonneg, pos => pos
  | _, _ => any

noncomputable def Sign.mul : Sign → Sign → Sign
  | pos, pos => pos
  | pos, nonneg | nonneg, pos | nonneg, nonneg => nonneg
  | _, _ => any

noncomputable def Sign.squared : Sign → Sign
  | nonzero => pos
  | _ => any

noncomputable def Sign.multiplied : Sign → Sign
  | zero => zero
  | _ => any

noncomputable def Entry.opposite (p : Poly) : Sign → Entry
  | .zero => fact .nonzero p
  | .nonzero => fact .zero p
  | .nonneg => fact .pos p.neg
  | .pos => fact .nonneg p.neg
  | .any => never

noncomputable def Entry.push : Entry → List Entry → List Entry
  | both a b, known => b.push (a.push known)
  | always, known => known
  | e, known => e :: known

noncomputable def recall (known : List Entry) : Nat → Entry :=
  known.rec (fun _ => .always) fun e _ earlier i => i.rec e fun j _ => earlier j

noncomputable def Entry.sign : Entry → Sign
  | fact s _ => s
  | _ => .any

noncomputable def Entry.poly : Entry → Poly
  | fact _ p => p
  | _ => .zero

noncomputable def Entry.split (left right : List Entry → Bool) (known : List Entry) : Entry → Bool
  | either a b => left (a.push known) && right (b.push known)
  | _ => false

noncomputable def Entry.isNever (e : Entry) : Bool := e matches never

noncomputable def Evident.sign (known : List Entry) : Evident → Sign
  | fact i => (recall known i).sign
  | factSquared i => (recall known i).sign.squared
  | weight w => match w with | 0 => .zero | _ + 1 => .pos
  | square _ _ => .nonneg
  | multiple _ i => (recall known i).sign.multiplied
  | add a b => (a.sign known).add (b.sign known)
  | mul a b => (a.sign known).mul (b.sign known)

noncomputable def Evident.poly (known : List Entry) : Evident → Poly
  | fact i => (recall known i).poly
  | factSquared i => (recall known i).poly.square
  | weight w => .const w 0
  | square w base => (Poly.unpack base).square.times w
  | multiple cofactor i => (recall known i).poly.mul (.unpack cofactor)
  | add a b => (a.poly known).add (b.poly known)
  | mul a b => (a.poly known).mul (b.poly known)

/-- The check in pass `now`, of the passes from 0 to `last`. -/
noncomputable def Proof.check (last now : Nat) : Proof → List Entry → Bool
  | refute e, known => (e.sign known matches .pos) && (e.poly known).isZero
  | ideal pass k p e next, known =>
    (bif Nat.beq pass now then
      (e.sign known matches .zero) && (e.poly known).equals ((Poly.unpack p).times (k + 1))
    else Nat.ble pass last) && next.check last now (.fact .zero (.unpack p) :: known)
  | claim s p opposite next, known =>
    opposite.check last now (.opposite (.unpack p) s :: known)
      && next.check last now (.fact s (.unpack p) :: known)
  | split i left right, known => (recall known i).split (left.check last now) (right.check last now) known
  | never i, known => (recall known i).isNever
  | during pass proof, known => bif Nat.beq pass now then proof.check 0 0 known else Nat.ble pass last

variable {α : Type _} [Lean.Grind.Field α] [LE α] [LT α] (x : Nat → α)

def Sign.Holds (a : α) : Sign → Prop
  | zero => a = 0
  | nonzero => a ≠ 0
  | nonneg => 0 ≤ a
  | pos => 0 < a
  | any => True

def Entry.Holds : Entry → Prop
  | fact s p => s.Holds (p.eval x 0)
  | both a b => a.Holds ∧ b.Holds
  | either a b => a.Holds ∨ b.Holds
  | always => True
  | never => False

def AllHold (known : List Entry) : Prop := ∀ i, (recall known i).Holds x

variable {x} {known : List Entry}

theorem AllHold.cons {e : Entry} (h : AllHold x known) (new : e.Holds x) : AllHold x (e :: known)
  | 0 => new
  | i + 1 => h i

theorem AllHold.push {e : Entry} (h : AllHold x known) (new : e.Holds x) : AllHold x (e.push known) := by
  induction e generalizing known with
  | both a b iha ihb => exact ihb (iha h new.left) new.right
  | always => exact h
  | _ => exact h.cons new

theorem AllHold.fact (h : AllHold x known) (i : Nat) :
    (recall known i).sign.Holds ((recall known i).poly.eval x 0) := by
  have := h i
  generalize recall known i = e at this
  cases e with
  | fact => exact this
  | _ => exact True.intro

variable [Std.LawfulOrderLT α] [Std.IsLinearOrder α] [Lean.Grind.OrderedRing α] {a b : α} {s t : Sign}

theorem Sign.Holds.add (ha : s.Holds a) (hb : t.Holds b) : (s.add t).Holds (a + b) := by
  have pos {a b : α} (ha : 0 < a) (hb : 0 ≤ b) : 0 < a + b :=
    not_le.mp fun h => not_le.mpr ha (Std.le_trans (le_add hb) h)
  cases s with
  | zero => rw [show a = 0 from ha, zero_add]; exact hb
  | nonneg =>
    cases t with
    | zero => rw [show b = 0 from hb, add_zero]; exact ha
    | nonneg => exact Std.le_trans (show 0 ≤ a from ha) (le_add hb)
    | pos => rw [add_comm]; exact pos hb ha
    | _ => exact True.intro
  | pos =>
    cases t with
    | zero => rw [show b = 0 from hb, add_zero]; exact ha
    | nonneg => exact pos ha hb
    | pos => exact pos ha (le_of_lt hb)
    | _ => exact True.intro
  | _ => cases t <;> exact True.intro

theorem Sign.Holds.mul (ha : s.Holds a) (hb : t.Holds b) : (s.mul t).Holds (a * b) := by
  cases s <;> cases t <;> try exact True.intro
  · exact Lean.Grind.OrderedRing.mul_nonneg ha hb
  · exact Lean.Grind.OrderedRing.mul_nonneg ha (le_of_lt hb)
  · exact Lean.Grind.OrderedRing.mul_nonneg (le_of_lt ha) hb
  · exact Lean.Grind.OrderedRing.mul_pos ha hb

theorem Sign.Holds.cancel {k : Nat} (positive : 0 < k) : s.Holds (((k : Int) : α) * a) ↔ s.Holds a := by
  have positive : 0 < ((k : Int) : α) := cast_pos (Int.natCast_pos.mpr positive)
  have zero := mul_eq_zero _ a (ne_of_gt positive)
  cases s with
  | zero => exact zero
  | nonzero => exact not_congr zero
  | nonneg =>
    simpa only [mul_zero, Holds] using Lean.Grind.Field.IsOrdered.mul_le_mul_iff_of_pos_left (a := 0) positive
  | pos =>
    simpa only [mul_zero, Holds] using Lean.Grind.Field.IsOrdered.mul_lt_mul_iff_of_pos_left (a := 0) positive
  | any => exact Iff.rfl

theorem Entry.opposite_holds {p : Poly} (h : ¬ s.Holds (p.eval x 0)) : (opposite p s).Holds x := by
  have flip : p.neg.eval x 0 = 0 - p.eval x 0 := by rw [Poly.eval_neg, sub_eq, zero_add]
  cases s with
  | zero => exact h
  | nonzero => exact Classical.not_not.mp h
  | nonneg => exact show 0 < p.neg.eval x 0 from flip ▸ sub_pos.mpr (not_le.mp h)
  | pos => exact show 0 ≤ p.neg.eval x 0 from flip ▸ sub_nonneg.mpr (not_lt.mp h)
  | any => exact h True.intro

theorem Evident.sound (h : AllHold x known) (e : Evident) :
    (e.sign known).Holds ((e.poly known).eval x 0) := by
  induction e with
  | fact i => exact h.fact i
  | factSquared i =>
    have := h.fact i
    show (recall known i).sign.squared.Holds ((recall known i).poly.square.eval x 0)
    rw [Poly.eval_square, ← Lean.Grind.Semiring.pow_two]
    generalize (recall known i).sign = s at this
    cases s with
    | nonzero => exact Lean.Grind.OrderedRing.sq_pos this
    | _ => exact True.intro
  | weight w =>
    rw [poly, Poly.eval_const]
    cases w with
    | zero => exact cast_zero
    | succ w => exact cast_pos (Int.natCast_pos.mpr w.succ_pos)
  | square w base =>
    rw [poly, Poly.eval_times, Poly.eval_square, ← Lean.Grind.Semiring.pow_two]
    exact Lean.Grind.OrderedRing.mul_nonneg (cast_zero (α := α) ▸ (cast_le 0 w).mpr (Int.natCast_nonneg w))
      Lean.Grind.OrderedRing.sq_nonneg
  | multiple cofactor i =>
    have := h.fact i
    show (recall known i).sign.multiplied.Holds ((Poly.mul _ _).eval x 0)
    rw [Poly.eval_mul]
    generalize (recall known i).sign = s at this
    cases s with
    | zero => exact (congrArg (· * _) this).trans (zero_mul _)
    | _ => exact True.intro
  | add a b iha ihb => rw [poly, Poly.eval_add]; exact iha.add ihb
  | mul a b iha ihb => rw [poly, Poly.eval_mul]; exact iha.mul ihb

theorem in_some_pass {pass last : Nat} {test : Bool}
    (h : ∀ now, now ≤ last → (bif Nat.beq pass now then test else Nat.ble pass last) = true) :
    test = true := by
  have first := h 0 last.zero_le
  cases zero : Nat.beq pass 0 <;> rw [zero] at first
  · simpa only [Nat.beq_refl, cond_true] using h pass (Nat.le_of_ble_eq_true first)
  · exact first

theorem Proof.sound {last : Nat} (proof : Proof)
    (checked : ∀ now, now ≤ last → proof.check last now known = true) :
    ¬ AllHold x known := by
  have parts {last : Nat} {f g : Nat → Bool} (h : ∀ now, now ≤ last → (f now && g now) = true) :=
    And.intro (fun now le => (Bool.and_eq_true_iff.mp (h now le)).left)
      (fun now le => (Bool.and_eq_true_iff.mp (h now le)).right)
  induction proof generalizing known last <;> intro h
  case during pass proof ih =>
    exact ih (last := 0) (fun now le => (Nat.le_zero.mp le).symm ▸ in_some_pass checked) h
  case refute e =>
    have ⟨sign, identity⟩ := Bool.and_eq_true_iff.mp (checked 0 last.zero_le)
    have holds := e.sound h
    rw [Poly.eval_isZero x identity] at holds
    generalize e.sign known = s at sign holds
    cases s with
    | pos => exact lt_irrefl (0 : α) holds
    | _ => exact Bool.noConfusion sign
  case ideal pass k p e next ih =>
    have ⟨sign, identity⟩ := Bool.and_eq_true_iff.mp (in_some_pass (parts checked).left)
    have holds := e.sound h
    rw [Poly.eval_equals x identity, Poly.eval_times, Sign.Holds.cancel k.succ_pos] at holds
    generalize e.sign known = s at sign holds
    cases s with
    | zero => exact ih (parts checked).right (h.cons holds)
    | _ => exact Bool.noConfusion sign
  case claim s p opposite next ihOpposite ihNext =>
    exact ihOpposite (parts checked).left
      (h.cons (Entry.opposite_holds fun holds => ihNext (parts checked).right (h.cons holds)))
  case split i left right ihLeft ihRight =>
    replace checked (now : Nat) (le : now ≤ last) :
      (recall known i).split (left.check last now) (right.check last now) known = true := checked now le
    have holds := h i
    generalize recall known i = e at checked holds
    cases e with
    | either a b =>
      exact Or.elim holds (ihLeft (parts checked).left ∘ h.push) (ihRight (parts checked).right ∘ h.push)
    | _ => exact Bool.noConfusion (checked 0 last.zero_le)
  case never i =>
    have checked : (recall known i).isNever = true := checked 0 last.zero_le
    have holds := h i
    generalize recall known i = e at checked holds
    cases e with
    | never => exact holds
    | _ => exact Bool.noConfusion checked

end Sos2proof
