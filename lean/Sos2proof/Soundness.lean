module

public import Sos2proof.Statement

@[expose] public section

/-! A statement whose certificate passes the check is true. -/

namespace Sos2proof
attribute [local instance] Lean.Grind.Ring.intCast

variable {α : Type _}

theorem nth_kindsOf :
    ∀ (values : List (Unknown α)) i, nth .nat (kindsOf values) i = (nth (.nat 0) values i).kind
  | [], _ => rfl
  | _ :: _, 0 => rfl
  | _ :: later, i + 1 => nth_kindsOf later i

theorem congr_both {p q : Bool} {a b c d : α} (f : α → α → α) (left : p = true → a = c)
    (right : q = true → b = d) (h : (p && q) = true) : f a b = f c d :=
  congr (congrArg f (left (Bool.and_eq_true_iff.mp h).left)) (right (Bool.and_eq_true_iff.mp h).right)

theorem Term.int_eq_nat {values : List (Unknown α)} {t : Term}
    (h : t.integral (kindsOf values) false = true) :
    t.int values = t.nat values := by
  induction t with
  | var i =>
    replace h := (congrArg (Kind.integral false) (nth_kindsOf values i)).symm.trans h
    show (nth (.nat 0) values i).toInt = (nth (.nat 0) values i).toNat
    generalize nth (.nat 0) values i = u at h
    cases u with
    | nat => rfl
    | _ => exact Bool.noConfusion h
  | num => rfl
  | add a b iha ihb => exact congr_both (· + ·) iha ihb h
  | mul a b iha ihb => exact congr_both (· * ·) iha ihb h
  | pow a n ih => exact (congrArg (· ^ n) (ih h)).trans (Int.natCast_pow _ n).symm
  | _ => exact Bool.noConfusion h

variable [Lean.Grind.Field α] {x : Nat → α} {a b : α} {f g : Fraction}

def Fraction.Is (x : Nat → α) (f : Fraction) (a : α) : Prop := f.num.eval x 0 = ((f.den : Int) : α) * a

theorem Fraction.whole {p : Poly} (h : p.eval x 0 = a) : Is x ⟨p, 1⟩ a :=
  (Poly.eval_times x 1 p 0).trans (congrArg _ h)

theorem Fraction.Is.neg (hf : f.Is x a) : f.neg.Is x (-a) :=
  (Poly.eval_neg x _ 0).trans ((congrArg _ hf).trans (mul_neg _ _).symm)

theorem Fraction.Is.add (hf : f.Is x a) (hg : g.Is x b) : (f.add g).Is x (a + b) := by
  have common : f.den / Nat.gcd f.den g.den * g.den = g.den / Nat.gcd f.den g.den * f.den := by
    rw [Nat.mul_comm, ← Nat.mul_div_assoc _ (Nat.gcd_dvd_left _ _), Nat.mul_comm,
      Nat.mul_div_assoc _ (Nat.gcd_dvd_right _ _), Nat.mul_comm]
  show Poly.eval x (.add (.times (_ / _) _) (.times (_ / _) _)) 0 = (((_ / _ * _ : Nat) : Int) : α) * _
  rw [Poly.eval_add, Poly.eval_times, Poly.eval_times, hf, hg, ← mul_assoc, ← mul_assoc,
    ← cast_mul, ← cast_mul, ← Int.natCast_mul, ← Int.natCast_mul, common, mul_add]

theorem Fraction.Is.mul (hf : f.Is x a) (hg : g.Is x b) : (f.mul g).Is x (a * b) := by
  show Poly.eval x (.mul _ _) 0 = (((_ * _ : Nat) : Int) : α) * _
  rw [Poly.eval_mul, hf, hg, Int.natCast_mul, cast_mul, mul_assoc, mul_assoc, mul_left_comm a]

theorem Unknown.divisor_inv (u : Unknown α) : u.divisor⁻¹ = u.value := by
  cases u with
  | inverse t => exact ((div_eq 1 t).trans (one_mul _)).symm
  | _ => exact Lean.Grind.Field.inv_inv _

theorem Term.real_eq_int [Decimals α] {values : List (Unknown α)} {signed : Bool} {t : Term}
    (h : t.integral (kindsOf values) signed = true) : t.real values = (t.int values : Int) := by
  induction t with
  | var i =>
    replace h := (congrArg (Kind.integral signed) (nth_kindsOf values i)).symm.trans h
    show (nth (.nat 0) values i).value = ((nth (.nat 0) values i).toInt : α)
    generalize nth (.nat 0) values i = u at h
    cases u with
    | nat n => exact (Lean.Grind.Ring.intCast_natCast n).symm
    | int => rfl
    | _ => exact Bool.noConfusion h
  | num n => exact (cast_nat n).symm
  | neg a ih => exact (congrArg (-·) (ih (Bool.and_eq_true_iff.mp h).right)).trans (cast_neg _).symm
  | add a b iha ihb => exact (congr_both (· + ·) iha ihb h).trans (cast_add _ _).symm
  | mul a b iha ihb => exact (congr_both (· * ·) iha ihb h).trans (cast_mul _ _).symm
  | sub a b iha ihb =>
    exact (congr_both (· - ·) iha ihb (Bool.and_eq_true_iff.mp h).right).trans (cast_sub _ _).symm
  | pow a n ih => exact (congrArg (· ^ n) (ih h)).trans (cast_pow _ n).symm
  | _ => exact Bool.noConfusion h

variable [LE α] [LT α] [Std.LawfulOrderLT α] [Std.IsLinearOrder α] [Lean.Grind.OrderedRing α]

theorem Fraction.Is.inv (hf : f.Is x a) : f.inv.Is x a⁻¹ := by
  have none : Is x ⟨.zero, 0⟩ a⁻¹ := ((congrArg (· * _) cast_zero).trans (zero_mul _)).symm
  obtain ⟨_ | ⟨p, n⟩ | _, d⟩ := f <;> try exact none
  have hf : ((p - n : Int) : α) = ((d : Int) : α) * a := hf
  have key (different : (p - n : Int) ≠ 0) : ((d : Int) : α) = ((p - n : Int) : α) * a⁻¹ := by
    have nonzero : a ≠ 0 :=
      fun h => different ((cast_eq (α := α) _ _).mp (by rw [hf, h, mul_zero, cast_zero]))
    rw [hf, mul_assoc, Lean.Grind.Field.mul_inv_cancel nonzero, mul_comm, one_mul]
  show Is x (bif Nat.ble (n + 1) p then _ else bif Nat.ble (p + 1) n then _ else _) _
  cases positive : Nat.ble (n + 1) p
  · cases negative : Nat.ble (p + 1) n
    · exact none
    · have := Nat.le_of_ble_eq_true negative
      show Poly.eval x (.neg (.const d 0)) 0 = (((n - p : Nat) : Int) : α) * _
      rw [Poly.eval_neg, Poly.eval_const, key (by omega), ← neg_mul, ← cast_neg]
      exact congrArg (fun i : Int => (i : α) * a⁻¹) (by omega)
  · have := Nat.le_of_ble_eq_true positive
    show Poly.eval x (.const _ 0) 0 = (((p - n : Nat) : Int) : α) * _
    rw [Poly.eval_const, key (by omega), Int.ofNat_sub (by omega)]

theorem Relation.holds_cast (r : Relation) (i j : Int) : r.Holds (i : α) (j : α) ↔ r.Holds i j := by
  cases r <;> simp only [Holds, Ne, GT.gt, GE.ge, cast_eq, cast_lt, cast_le]

variable [Decimals α] (values : List (Unknown α))

theorem Term.fraction_is (t : Term) :
    t.fraction.Is (fun i => (nth (.nat 0) values i).value) (t.real values) := by
  have unknown (x : Nat → α) (i : Nat) : Fraction.Is x ⟨.unknown i, 1⟩ (x i) :=
    Fraction.whole (by rw [Poly.eval_unknown, Nat.zero_add])
  induction t with
  | var i => exact unknown _ i
  | num n => exact Fraction.whole ((Poly.eval_const _ n 0).trans (cast_nat n))
  | decimal m negative e =>
    have digits (x : Nat → α) := Fraction.whole (Poly.eval_const x m 0)
    have power (x : Nat → α) : Fraction.Is x ⟨.const (10 ^ e) 0, 1⟩ (10 ^ e) :=
      Fraction.whole (by rw [Poly.eval_const, Int.natCast_pow, cast_pow, cast_nat])
    rw [real, Decimals.value_eq, div_eq]
    cases negative
    · exact (digits _).mul (power _)
    · exact (digits _).mul (power _).inv
  | neg a ih => exact ih.neg
  | add a b iha ihb => exact iha.add ihb
  | sub a b iha ihb => rw [real, sub_eq]; exact iha.add ihb.neg
  | mul a b iha ihb => exact iha.mul ihb
  | div a b iha ihb => rw [real, div_eq]; exact iha.mul ihb.inv
  | over a i ih => rw [real, div_eq, Unknown.divisor_inv]; exact ih.mul (unknown _ i)
  | pow a n ih =>
    show Poly.eval _ (.pow _ n n) 0 = (((_ ^ n : Nat) : Int) : α) * _ ^ n
    rw [Poly.eval_pow _ _ _ n.le_refl, ih, Int.natCast_pow, cast_pow, Lean.Grind.CommSemiring.mul_pow]

theorem Entry.difference_holds {s : Sign} {a b : Term} (h : s.Holds (a.real values - b.real values)) :
    (difference s a b).Holds fun i => (nth (.nat 0) values i).value := by
  show Holds _ (bif Nat.ble 1 (Term.sub a b).fraction.den then _ else _)
  cases positive : Nat.ble 1 (Term.sub a b).fraction.den
  · exact True.intro
  · have ⟨k, hk, scaled⟩ :=
      Poly.eval_primitive (fun i => (nth (.nat 0) values i).value) (Term.sub a b).fraction.num 0
    refine (Sign.Holds.cancel hk).mp ?_
    rw [← scaled, Term.fraction_is values (.sub a b)]
    exact (Sign.Holds.cancel (Nat.le_of_ble_eq_true positive)).mpr h

theorem Relation.entry_holds {a b : Term} (r : Relation) (truth : Bool)
    (h : bif truth then r.Holds (a.real values) (b.real values)
      else ¬ r.Holds (a.real values) (b.real values)) :
    (r.entry a b truth).Holds fun i => (nth (.nat 0) values i).value := by
  cases r <;> cases truth <;> apply Entry.difference_holds <;>
    simpa only [Holds, Sign.Holds, cond_true, cond_false, Ne, GT.gt, GE.ge, sub_eq_zero, sub_pos, sub_nonneg,
      not_lt, not_le, Classical.not_not] using h

theorem Formula.compare_holds {kind : Kind} {a b : Term} (r : Relation)
    (h : (kind.admits (kindsOf values) a && kind.admits (kindsOf values) b) = true) :
    (compare kind r a b).Holds values ↔ r.Holds (a.real values) (b.real values) := by
  have ⟨ha, hb⟩ := Bool.and_eq_true_iff.mp h
  cases kind with
  | real => exact Iff.rfl
  | int => rw [Term.real_eq_int ha, Term.real_eq_int hb, Relation.holds_cast]; exact Iff.rfl
  | nat =>
    rw [Term.real_eq_int ha, Term.real_eq_int hb, Relation.holds_cast, Term.int_eq_nat ha, Term.int_eq_nat hb]
    cases r with
    | eq => exact Int.ofNat_inj.symm
    | ne => exact not_congr Int.ofNat_inj.symm
    | lt | gt => exact Int.ofNat_lt.symm
    | le | ge => exact Int.ofNat_le.symm

theorem Formula.entry_holds (f : Formula) (truth : Bool)
    (h : bif truth then f.Holds values else ¬ f.Holds values) :
    (f.entry (kindsOf values) truth).Holds fun i => (nth (.nat 0) values i).value := by
  induction f generalizing truth with
  | compare kind r a b =>
    show Entry.Holds _ (bif kind.admits (kindsOf values) a && kind.admits (kindsOf values) b then _ else _)
    cases fits : kind.admits (kindsOf values) a && kind.admits (kindsOf values) b
    · exact True.intro
    · exact r.entry_holds values truth (propext (compare_holds values r fits) ▸ h)
  | top => cases truth; exact h True.intro; exact True.intro
  | bottom => cases truth; exact True.intro; exact h
  | not f ih => cases truth; exact ih true (Classical.not_not.mp h); exact ih false h
  | and f g ihf ihg =>
    cases truth
    · exact (Classical.em (f.Holds values)).symm.imp (ihf false) fun hf => ihg false fun hg => h ⟨hf, hg⟩
    · exact ⟨ihf true (And.left h), ihg true (And.right h)⟩
  | or f g ihf ihg =>
    cases truth
    · exact ⟨ihf false (h ∘ Or.inl), ihg false (h ∘ Or.inr)⟩
    · exact Or.imp (ihf true) (ihg true) h
  | implies f g ihf ihg =>
    cases truth
    · exact ⟨ihf true (Classical.byContradiction fun hf => h (absurd · hf)),
        ihg false fun hg => h fun _ => hg⟩
    · exact (Classical.em (f.Holds values)).symm.imp (ihf false) fun hf => ihg true (h hf)

theorem Certificate.sound (c : Certificate) (passes : c.Passes (c.last + 1)) (values : List (Unknown α))
    (kinds : kindsOf values = c.kinds) : c.statement.Holds values := by
  have each {n : Nat} (passes : c.Passes n) (now : Nat) (earlier : now < n) : c.check now = true := by
    induction passes with
    | start => exact absurd earlier now.not_lt_zero
    | next _ latest ih => exact (Nat.lt_succ_iff_lt_or_eq.mp earlier).elim ih (· ▸ latest)
  refine Classical.byContradiction fun denied => ?_
  have known := kinds ▸ c.statement.entry_holds values false denied
  exact c.proof.sound (fun now le => each passes now (Nat.lt_succ_of_le le))
    (AllHold.push (known := []) (fun _ => True.intro) known)

end Sos2proof
