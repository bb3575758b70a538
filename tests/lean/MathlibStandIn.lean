/-!
A stand-in for Mathlib, which cannot be installed where the tests run. It is not Mathlib.

Its `ℝ` is an opaque copy of `Rat`. Numerals, powers, decimals, `|x|` and the instances of core Lean's classes
reach it by the same routes and priorities as in Mathlib, so the same unfolding is needed to apply a theorem.
`Rat` has no square roots: their existence is the axiom `Real.has_roots`, so an audit names that axiom.
-/

local notation "ℕ" => Nat
local notation "ℤ" => Int
local notation "ℚ" => Rat

class Nat.AtLeastTwo (n : ℕ) : Prop where
  prop : 2 ≤ n

instance {n : ℕ} : Nat.AtLeastTwo (n + 2) := ⟨Nat.le_add_left 2 n⟩

instance (priority := 100) instOfNatAtLeastTwo {R : Type _} {n : ℕ} [NatCast R] [Nat.AtLeastTwo n] : OfNat R n :=
  ⟨n.cast⟩

class Monoid (M : Type _) extends Mul M, One M where
  npow : ℕ → M → M

@[default_instance high] instance Monoid.toNatPow {M : Type _} [Monoid M] : Pow M ℕ := ⟨fun x n => Monoid.npow n x⟩

class Lattice (α : Type _) where
  sup : α → α → α

noncomputable def abs {α : Type _} [Lattice α] [Neg α] (a : α) : α := Lattice.sup a (-a)

local macro:max atomic("|" noWs) a:term noWs "|" : term => `(abs $a)

instance : Lattice ℤ := ⟨max⟩
instance : Lattice ℚ := ⟨max⟩

/-- A type with the operations and laws of an ordered field, of which nothing unfolds. -/
structure Model where
  carrier : Type
  [field : Lean.Grind.Field carrier]
  [le : LE carrier]
  [lt : LT carrier]
  [min : Min carrier]
  [max : Max carrier]
  [scientific : OfScientific carrier]
  [lawfulLT : Std.LawfulOrderLT carrier]
  [linear : Std.IsLinearOrder carrier]
  [ordered : Lean.Grind.OrderedRing carrier]
  [lawfulScientific : Lean.Grind.LawfulOfScientific carrier]
  min_def (a b : carrier) : a ≤ b ∧ Min.min a b = a ∨ b ≤ a ∧ Min.min a b = b
  max_def (a b : carrier) : a ≤ b ∧ Max.max a b = b ∨ b ≤ a ∧ Max.max a b = a

noncomputable opaque model : Model :=
  { carrier := Rat
    min_def a b := by
      rw [Rat.min_def]; split
      next h => exact .inl ⟨h, rfl⟩
      next h => exact .inr ⟨Rat.le_total.resolve_left h, rfl⟩
    max_def a b := by
      rw [Rat.max_def]; split
      next h => exact .inl ⟨h, rfl⟩
      next h => exact .inr ⟨Rat.le_total.resolve_left h, rfl⟩ }

def Real : Type := model.carrier

local notation "ℝ" => Real

namespace Real
noncomputable section

instance : Zero ℝ := ⟨(model.field.ofNat 0).ofNat⟩
instance : Add ℝ := model.field.toAdd
instance : Neg ℝ := model.field.toNeg
instance : Sub ℝ := model.field.toSub
instance : Inv ℝ := model.field.toInv
instance : Div ℝ := model.field.toDiv
instance : NatCast ℝ := model.field.natCast
instance : IntCast ℝ := model.field.intCast
instance : LE ℝ := model.le
instance : LT ℝ := model.lt
instance : Min ℝ := model.min
instance : Max ℝ := model.max
instance : OfScientific ℝ := model.scientific
instance : Lattice ℝ := ⟨max⟩

instance : Monoid ℝ where
  toMul := model.field.toMul
  one := (model.field.ofNat 1).ofNat
  npow n x := model.field.npow.hPow x n

/-- As in Mathlib, the numerals 0, 1 and the others come from three different instances. -/
@[reducible] def numeral : (n : ℕ) → OfNat ℝ n
  | 0 | 1 | _ + 2 => inferInstance

theorem numeral_eq : ∀ n, (numeral n).ofNat = (model.field.ofNat n).ofNat
  | 0 | 1 => rfl
  | n + 2 => (model.field.ofNat_eq_natCast (n + 2)).symm

instance (priority := 100) grindField : Lean.Grind.Field ℝ :=
  { model.field with
    toAdd := inferInstanceAs (Add ℝ)
    toMul := inferInstanceAs (Mul ℝ)
    ofNat := numeral
    npow := ⟨fun a n => a ^ n⟩
    ofNat_succ n := (numeral_eq _).trans ((model.field.ofNat_succ n).trans (congrArg (· + (1 : ℝ)) (numeral_eq n).symm))
    ofNat_eq_natCast n := (numeral_eq n).trans (model.field.ofNat_eq_natCast n)
    intCast_ofNat n := (model.field.intCast_ofNat n).trans (numeral_eq n).symm }

instance : Std.LawfulOrderLT ℝ := model.lawfulLT
instance : Std.IsLinearOrder ℝ := model.linear

instance : Lean.Grind.OrderedRing ℝ where
  add_le_left_iff := model.ordered.add_le_left_iff
  zero_lt_one := model.ordered.zero_lt_one
  mul_lt_mul_of_pos_left := model.ordered.mul_lt_mul_of_pos_left
  mul_lt_mul_of_pos_right := model.ordered.mul_lt_mul_of_pos_right

instance : Lean.Grind.LawfulOfScientific ℝ where
  ofScientific_def := by
    intro m s e
    rw [show (numeral 10).ofNat = _ from numeral_eq 10]
    exact model.lawfulScientific.ofScientific_def

class HasRoots : Prop where
  roots : ∃ sqrt : ℝ → ℝ, ∀ x, 0 ≤ sqrt x ∧ (0 ≤ x → sqrt x ^ 2 = x) ∧ (x ≤ 0 → sqrt x = 0)

@[instance] axiom has_roots : HasRoots

def sqrt : ℝ → ℝ := HasRoots.roots.choose

theorem sqrt_nonneg (x : ℝ) : 0 ≤ sqrt x := (HasRoots.roots.choose_spec x).1
theorem sq_sqrt {x : ℝ} (h : 0 ≤ x) : sqrt x ^ 2 = x := (HasRoots.roots.choose_spec x).2.1 h
theorem sqrt_eq_zero_of_nonpos {x : ℝ} (h : x ≤ 0) : sqrt x = 0 := (HasRoots.roots.choose_spec x).2.2 h

end
end Real

local prefix:max "√" => Real.sqrt

theorem min_choice (a b : ℝ) : min a b = a ∨ min a b = b := (model.min_def a b).imp And.right And.right

theorem max_choice (a b : ℝ) : max a b = a ∨ max a b = b := (model.max_def a b).symm.imp And.right And.right

theorem le_min_iff {a b c : ℝ} : c ≤ min a b ↔ c ≤ a ∧ c ≤ b := by
  rcases (model.min_def a b : a ≤ b ∧ min a b = a ∨ b ≤ a ∧ min a b = b) with ⟨le, same⟩ | ⟨le, same⟩
  · exact (show min a b = a from same).symm ▸ ⟨fun h => ⟨h, Std.le_trans h le⟩, And.left⟩
  · exact (show min a b = b from same).symm ▸ ⟨fun h => ⟨Std.le_trans h le, h⟩, And.right⟩

theorem max_le_iff {a b c : ℝ} : max a b ≤ c ↔ a ≤ c ∧ b ≤ c := by
  rcases (model.max_def a b : a ≤ b ∧ max a b = b ∨ b ≤ a ∧ max a b = a) with ⟨le, same⟩ | ⟨le, same⟩
  · exact (show max a b = b from same).symm ▸ ⟨fun h => ⟨Std.le_trans (α := ℝ) le h, h⟩, And.right⟩
  · exact (show max a b = a from same).symm ▸ ⟨fun h => ⟨h, Std.le_trans (α := ℝ) le h⟩, And.left⟩

/-! Names that Mathlib has, and that the checker or a user's theorem has too. -/

theorem add_comm (a b : ℝ) : a + b = b + a := Lean.Grind.Semiring.add_comm a b
theorem mul_zero (a : ℝ) : a * 0 = 0 := Lean.Grind.Semiring.mul_zero a
theorem not_lt {a b : ℝ} : ¬ a < b ↔ b ≤ a := Std.not_lt
theorem sq_nonneg (a : ℝ) : 0 ≤ a ^ 2 := Lean.Grind.OrderedRing.sq_nonneg
