module

public import Sos2proof.Proof

@[expose] public section

/-! Statements as data. Their meaning unfolds to the theorem as it is written, and `sound` proves it. -/

namespace Sos2proof
attribute [local instance] Lean.Grind.Ring.intCast
set_option genSizeOf false
set_option genInjectivity false

/-- The value of an unknown. That of `inverse t` is `1 / t`. -/
inductive Unknown (α : Type _) where
  | real (t : α)
  | inverse (t : α)
  | int (n : Int)
  | nat (n : Nat)

/-- The type in which a comparison is stated. -/
inductive Kind where
  | real | int | nat

inductive Term where
  | var (i : Nat)
  | num (n : Nat)
  | decimal (digits : Nat) (negative : Bool) (exponent : Nat)
  | neg (a : Term)
  | add (a b : Term)
  | sub (a b : Term)
  | mul (a b : Term)
  /-- Division by a constant other than zero. -/
  | div (a b : Term)
  /-- Division by the `t` of unknown `i`, which is `inverse t`. -/
  | over (a : Term) (i : Nat)
  | pow (a : Term) (n : Nat)

inductive Relation where
  | eq | ne | lt | le | gt | ge

inductive Formula where
  | compare (kind : Kind) (r : Relation) (a b : Term)
  | top
  | bottom
  | not (f : Formula)
  | and (f g : Formula)
  | or (f g : Formula)
  | implies (f g : Formula)

/-- The meaning of decimal literals: the field's own, if it has any. -/
class Decimals (α : Type _) [Lean.Grind.Field α] where
  value : Nat → Bool → Nat → α
  value_eq (m : Nat) (negative : Bool) (e : Nat) :
    value m negative e = bif negative then ((m : Int) : α) / 10 ^ e else ((m : Int) : α) * 10 ^ e

noncomputable def nth {β : Type _} (default : β) : List β → Nat → β
  | [], _ => default
  | b :: _, 0 => b
  | _ :: later, i + 1 => nth default later i

def Relation.Holds {β : Type _} [LE β] [LT β] (a b : β) : Relation → Prop
  | eq => a = b
  | ne => a ≠ b
  | lt => a < b
  | le => a ≤ b
  | gt => a > b
  | ge => a ≥ b

variable {α : Type _}

noncomputable def Unknown.kind : Unknown α → Kind
  | int _ => .int
  | nat _ => .nat
  | _ => .real

noncomputable def Unknown.toNat : Unknown α → Nat
  | nat n => n
  | _ => 0

noncomputable def Unknown.toInt : Unknown α → Int
  | nat n => n
  | int n => n
  | _ => 0

noncomputable def Kind.integral (signed : Bool) : Kind → Bool
  | nat => true
  | int => signed
  | real => false

noncomputable def kindsOf : List (Unknown α) → List Kind
  | [] => []
  | u :: later => u.kind :: kindsOf later

noncomputable def Term.nat (values : List (Unknown α)) : Term → Nat
  | var i => (nth (.nat 0) values i).toNat
  | num n => n
  | add a b => a.nat values + b.nat values
  | mul a b => a.nat values * b.nat values
  | pow a n => a.nat values ^ n
  | _ => 0

noncomputable def Term.int (values : List (Unknown α)) : Term → Int
  | var i => (nth (.nat 0) values i).toInt
  | num n => OfNat.ofNat n
  | neg a => -a.int values
  | add a b => a.int values + b.int values
  | sub a b => a.int values - b.int values
  | mul a b => a.int values * b.int values
  | pow a n => a.int values ^ n
  | _ => 0

/-- Whether the term means the same in `Int`, or in `Nat` if not `signed`, as in the field. -/
noncomputable def Term.integral (kinds : List Kind) (signed : Bool) : Term → Bool
  | var i => (nth Kind.nat kinds i).integral signed
  | num _ => true
  | neg a => signed && a.integral kinds signed
  | sub a b => signed && (a.integral kinds signed && b.integral kinds signed)
  | add a b | mul a b => a.integral kinds signed && b.integral kinds signed
  | pow a _ => a.integral kinds signed
  | _ => false

/-- A polynomial over a denominator. The denominator 0 marks a term that has no such form. -/
structure Fraction where
  num : Poly
  den : Nat

noncomputable def Fraction.add (a b : Fraction) : Fraction :=
  let g := Nat.gcd a.den b.den
  ⟨(a.num.times (Nat.div b.den g)).add (b.num.times (Nat.div a.den g)), Nat.mul (Nat.div b.den g) a.den⟩

noncomputable def Fraction.neg (a : Fraction) : Fraction := ⟨a.num.neg, a.den⟩

noncomputable def Fraction.mul (a b : Fraction) : Fraction := ⟨a.num.mul b.num, Nat.mul a.den b.den⟩

noncomputable def Fraction.inv (a : Fraction) : Fraction :=
  match a.num with
  | .const p n =>
    bif Nat.ble (n + 1) p then ⟨.const a.den 0, p - n⟩
    else bif Nat.ble (p + 1) n then ⟨(Poly.const a.den 0).neg, n - p⟩ else ⟨.zero, 0⟩
  | _ => ⟨.zero, 0⟩

noncomputable def Term.fraction : Term → Fraction
  | var i => ⟨.unknown i, 1⟩
  | num n => ⟨.const n 0, 1⟩
  | decimal m true e => .mul ⟨.const m 0, 1⟩ (.inv ⟨.const (10 ^ e) 0, 1⟩)
  | decimal m false e => .mul ⟨.const m 0, 1⟩ ⟨.const (10 ^ e) 0, 1⟩
  | neg a => a.fraction.neg
  | add a b => a.fraction.add b.fraction
  | sub a b => a.fraction.add b.fraction.neg
  | mul a b => a.fraction.mul b.fraction
  | div a b => a.fraction.mul b.fraction.inv
  | over a i => a.fraction.mul ⟨.unknown i, 1⟩
  | pow a n => ⟨a.fraction.num.pow n n, a.fraction.den ^ n⟩

/-- The fact that `a - b` has the sign `s`, about a polynomial with coprime coefficients. -/
noncomputable def Entry.difference (s : Sign) (a b : Term) : Entry :=
  let f := (Term.sub a b).fraction
  bif Nat.ble 1 f.den then fact s f.num.primitive else always

/-- What is known when the comparison has the given truth value. -/
noncomputable def Relation.entry (a b : Term) : Relation → Bool → Entry
  | eq, true | ne, false => .difference .zero a b
  | ne, true | eq, false => .difference .nonzero a b
  | gt, true | le, false => .difference .pos a b
  | ge, true | lt, false => .difference .nonneg a b
  | lt, true | ge, false => .difference .pos b a
  | le, true | gt, false => .difference .nonneg b a

noncomputable def Kind.admits (kinds : List Kind) (t : Term) : Kind → Bool
  | real => true
  | int => t.integral kinds true
  | nat => t.integral kinds false

/-- What is known when the formula has the given truth value. -/
noncomputable def Formula.entry (kinds : List Kind) : Formula → Bool → Entry
  | compare kind r a b, truth =>
    bif kind.admits kinds a && kind.admits kinds b then r.entry a b truth else .always
  | top, truth => bif truth then .always else .never
  | bottom, truth => bif truth then .never else .always
  | not f, truth => f.entry kinds (!truth)
  | and f g, truth => (bif truth then Entry.both else .either) (f.entry kinds truth) (g.entry kinds truth)
  | or f g, truth => (bif truth then Entry.either else .both) (f.entry kinds truth) (g.entry kinds truth)
  | implies f g, truth =>
    (bif truth then Entry.either else .both) (f.entry kinds (!truth)) (g.entry kinds truth)

/-- `proof` refutes the negation of `statement`, with its identities spread over the passes 0 to `last`. -/
structure Certificate where
  kinds : List Kind
  statement : Formula
  proof : Proof
  last : Nat

noncomputable def Certificate.check (c : Certificate) (now : Nat) : Bool :=
  c.proof.check c.last now ((c.statement.entry c.kinds false).push [])

/-- The first `n` passes succeed. -/
inductive Certificate.Passes (c : Certificate) : Nat → Prop where
  | start : Passes c 0
  | next {n : Nat} : Passes c n → c.check n = true → Passes c (n + 1)

variable [Lean.Grind.Field α]

noncomputable instance (priority := low) Decimals.plain : Decimals α := ⟨_, fun _ _ _ => rfl⟩

noncomputable instance Decimals.own [OfScientific α] [Lean.Grind.LawfulOfScientific α] : Decimals α where
  value := OfScientific.ofScientific
  value_eq m negative e := by
    rw [Lean.Grind.LawfulOfScientific.ofScientific_def, Lean.Grind.Ring.intCast_natCast]
    cases negative <;> rfl

noncomputable def Unknown.value : Unknown α → α
  | real t => t
  | inverse t => 1 / t
  | int n => n
  | nat n => @Nat.cast α Lean.Grind.Semiring.natCast n

noncomputable def Unknown.divisor : Unknown α → α
  | inverse t => t
  | u => u.value⁻¹

noncomputable def Term.real [Decimals α] (values : List (Unknown α)) : Term → α
  | var i => (nth (.nat 0) values i).value
  | num n => OfNat.ofNat n
  | decimal m negative e => Decimals.value m negative e
  | neg a => -a.real values
  | add a b => a.real values + b.real values
  | sub a b => a.real values - b.real values
  | mul a b => a.real values * b.real values
  | div a b => a.real values / b.real values
  | over a i => a.real values / (nth (.nat 0) values i).divisor
  | pow a n => a.real values ^ n

def Formula.Holds [Decimals α] [LE α] [LT α] (values : List (Unknown α)) : Formula → Prop
  | compare .real r a b => r.Holds (a.real values) (b.real values)
  | compare .int r a b => r.Holds (a.int values) (b.int values)
  | compare .nat r a b => r.Holds (a.nat values) (b.nat values)
  | top => True
  | bottom => False
  | not f => ¬ f.Holds values
  | and f g => f.Holds values ∧ g.Holds values
  | or f g => f.Holds values ∨ g.Holds values
  | implies f g => f.Holds values → g.Holds values

end Sos2proof
