(* The syntax of statements, and its meaning over R, Z and nat. *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Rbase Rfunctions R_sqrt List Bool.
From Coq Require QArith_base.

Variant sort := Real | Int | Natural.
Variant unary := Neg | Inv | Abs | Sqrt | Pow (n : nat) | Unknown (position : positive).
Variant operator := Add | Sub | Mul | Div | Min | Max.

(* The literals are those of Coq's parser: 7, 0.25 and 3e8.
   [Unknown] marks a subterm that is no polynomial with its position among the unknowns. *)
Inductive term :=
| Num (n : Z)
| Fraction (n : Z) (d : positive)
| Scientific (n : Z) (exponent : positive)
| Var (s : sort) (index : nat)
| Unary (f : unary) (a : term)
| Binary (f : operator) (a b : term).

Variant relation := Equal | Unequal | Less | AtMost | Greater | AtLeast.

Inductive formula :=
| Truth (b : bool)
| Compare (r : relation) (s : sort) (a b : term)
| Not (f : formula)
| And (f g : formula)
| Or (f g : formula)
| Implies (f g : formula).

Declare Scope term_scope.
Bind Scope term_scope with term.
Infix "+" := (Binary Add) : term_scope.
Infix "-" := (Binary Sub) : term_scope.
Infix "*" := (Binary Mul) : term_scope.
Infix "/" := (Binary Div) : term_scope.
Notation "- a" := (Unary Neg a) : term_scope.
Notation "a ^ n" := (Unary (Pow n%nat) a) : term_scope.

(* Coq leaves a large numeral of type nat unevaluated, and so must its meaning. *)
Definition digits (n : Z) : Decimal.uint := BinNat.N.to_uint (Z.to_N n).
Definition nat_literal (n : Z) : nat :=
  if (n <=? 5000)%Z then Z.to_nat n else Nat.of_num_uint (Number.UIntDecimal (digits n)).

Fixpoint from_digits (d : Decimal.uint) (n : Z) : Z :=
  let next k := Nat.iter k Z.succ (10 * n)%Z in
  match d with
  | Decimal.Nil => n
  | Decimal.D0 d => from_digits d (next 0) | Decimal.D1 d => from_digits d (next 1)
  | Decimal.D2 d => from_digits d (next 2) | Decimal.D3 d => from_digits d (next 3)
  | Decimal.D4 d => from_digits d (next 4) | Decimal.D5 d => from_digits d (next 5)
  | Decimal.D6 d => from_digits d (next 6) | Decimal.D7 d => from_digits d (next 7)
  | Decimal.D8 d => from_digits d (next 8) | Decimal.D9 d => from_digits d (next 9)
  end%nat.

Definition is_natural (n : Z) : bool := (0 <=? n)%Z && (from_digits (digits n) 0 =? n)%Z.

Lemma from_digits_ok d : forall n, Z.of_nat (Nat.of_uint_acc d n) = from_digits d (Z.of_nat n).
Proof.
  assert (shift : forall k n, Z.of_nat (k + Nat.tail_mul 10 n) = Nat.iter k Z.succ (10 * Z.of_nat n)%Z).
  { induction k as [|k IH]; intro n.
    - rewrite Nat.tail_mul_spec. exact (Znat.Nat2Z.inj_mul 10 n).
    - exact (eq_trans (Znat.Nat2Z.inj_succ _) (f_equal Z.succ (IH n))). }
  induction d as [|d IH|d IH|d IH|d IH|d IH|d IH|d IH|d IH|d IH|d IH]; intro n; [reflexivity | ..];
    refine (eq_trans (IH _) (f_equal (from_digits d) _));
    match goal with |- _ = Nat.iter ?k _ _ => exact (shift k n) end.
Qed.

Lemma nat_literal_ok n : is_natural n = true -> Z.of_nat (nat_literal n) = n.
Proof.
  intros [P E]%andb_prop. unfold nat_literal. destruct (n <=? 5000)%Z.
  - apply Znat.Z2Nat.id, Z.leb_le, P.
  - exact (eq_trans (from_digits_ok (digits n) 0) (proj1 (Z.eqb_eq _ _) E)).
Qed.

(* Whether the term means over Z what it means over R, and over nat what it means over Z. *)
Fixpoint is_over_Z (t : term) : bool :=
  match t with
  | Fraction _ _ | Var Real _ | Unary (Inv | Sqrt) _ | Binary Div _ _ => false
  | Unary _ a => is_over_Z a
  | Binary _ a b => is_over_Z a && is_over_Z b
  | _ => true
  end.

Fixpoint is_over_nat (t : term) : bool :=
  match t with
  | Num n => is_natural n
  | Scientific n e => is_natural (n * Z.pow_pos 10 e)
  | Var Natural _ => true
  | Unary (Pow _ | Unknown _) a => is_over_nat a
  | Binary (Add | Mul | Min | Max) a b => is_over_nat a && is_over_nat b
  | _ => false
  end.

Definition has_sort (s : sort) (t : term) : bool :=
  match s with Real => true | Int => is_over_Z t | Natural => is_over_nat t && is_over_Z t end.

Definition relate {A} (lt le gt ge : A -> A -> Prop) (r : relation) (x y : A) : Prop :=
  match r with
  | Equal => x = y | Unequal => x <> y
  | Less => lt x y | AtMost => le x y | Greater => gt x y | AtLeast => ge x y
  end.

Fixpoint variable {A} (values : list A) (index : nat) (default : A) : A :=
  match values, index with
  | nil, _ => default
  | x :: _, O => x
  | _ :: rest, S earlier => variable rest earlier default
  end.

Section Meaning.
  Variables (reals : list R) (ints : list Z) (nats : list nat).

  Fixpoint over_R (t : term) : R :=
    match t with
    | Num n => IZR n
    | Fraction n d => Q2R (QArith_base.Qmake n d)
    | Scientific n e => IZR n * IZR (Z.pow_pos 10 e)
    | Var Real i => variable reals i 0
    | Var Int i => IZR (variable ints i 0%Z)
    | Var Natural i => INR (variable nats i O)
    | Unary f a =>
        let x := over_R a in
        match f with Neg => - x | Inv => / x | Abs => Rabs x | Sqrt => sqrt x | Pow n => x ^ n | _ => x end
    | Binary f a b =>
        match f with Add => Rplus | Sub => Rminus | Mul => Rmult | Div => Rdiv | Min => Rmin | Max => Rmax end
          (over_R a) (over_R b)
    end%R.

  Fixpoint over_Z (t : term) : Z :=
    match t with
    | Num n | Fraction n _ => n
    | Scientific n e => n * Z.pow_pos 10 e
    | Var Natural i => Z.of_nat (variable nats i O)
    | Var _ i => variable ints i 0
    | Unary f a =>
        let x := over_Z a in
        match f with Neg => - x | Abs => Z.abs x | Pow n => x ^ Z.of_nat n | _ => x end
    | Binary f a b =>
        match f with Add => Z.add | Sub => Z.sub | Min => Z.min | Max => Z.max | _ => Z.mul end
          (over_Z a) (over_Z b)
    end%Z.

  Fixpoint over_nat (t : term) : nat :=
    match t with
    | Num n | Fraction n _ => nat_literal n
    | Scientific n e => nat_literal (n * Z.pow_pos 10 e)
    | Var _ i => variable nats i O
    | Unary f a => match f with Pow n => Nat.pow (over_nat a) n | _ => over_nat a end
    | Binary f a b =>
        match f with Add => Nat.add | Min => Nat.min | Max => Nat.max | _ => Nat.mul end
          (over_nat a) (over_nat b)
    end.

  Fixpoint holds (f : formula) : Prop :=
    match f with
    | Truth b => if b then True else False
    | Compare r Real a b => relate Rlt Rle Rgt Rge r (over_R a) (over_R b)
    | Compare r Int a b => relate Z.lt Z.le Z.gt Z.ge r (over_Z a) (over_Z b)
    | Compare r Natural a b => relate lt le gt ge r (over_nat a) (over_nat b)
    | Not f => ~ holds f
    | And f g => holds f /\ holds g
    | Or f g => holds f \/ holds g
    | Implies f g => holds f -> holds g
    end.

  Lemma over_Z_ok t : is_over_Z t = true -> IZR (over_Z t) = over_R t.
  Proof.
    induction t as [n|n d|n e|[] i|f a IH|f a IHa b IHb]; try discriminate; try reflexivity.
    - intros _. apply mult_IZR.
    - symmetry. apply INR_IZR_INZ.
    - destruct f; try discriminate; intro H; cbn [over_R over_Z]; rewrite <- (IH H);
        [apply opp_IZR | apply abs_IZR | symmetry; apply pow_IZR | reflexivity].
    - destruct f; try discriminate; intros [Ha Hb]%andb_prop; cbn [over_R over_Z];
        rewrite <- (IHa Ha), <- (IHb Hb); [apply plus_IZR | apply minus_IZR | apply mult_IZR | |]; symmetry.
      + apply Z.min_case_strong; intro; [apply Rmin_left | apply Rmin_right]; apply IZR_le; assumption.
      + apply Z.max_case_strong; intro; [apply Rmax_left | apply Rmax_right]; apply IZR_le; assumption.
  Qed.

  Lemma over_nat_ok t : is_over_nat t = true -> Z.of_nat (over_nat t) = over_Z t.
  Proof.
    induction t as [n|n d|n e|[] i|f a IH|f a IHa b IHb]; try discriminate; try exact (nat_literal_ok _).
    - reflexivity.
    - destruct f; try discriminate; [|exact IH].
      intro H. cbn [over_nat over_Z]. rewrite <- (IH H). apply Znat.Nat2Z.inj_pow.
    - destruct f; try discriminate; intros [Ha Hb]%andb_prop; cbn [over_nat over_Z];
        rewrite <- (IHa Ha), <- (IHb Hb);
        [apply Znat.Nat2Z.inj_add | apply Znat.Nat2Z.inj_mul
        | apply Znat.Nat2Z.inj_min | apply Znat.Nat2Z.inj_max].
  Qed.

  Lemma relate_Z r x y : relate Z.lt Z.le Z.gt Z.ge r x y <-> relate Rlt Rle Rgt Rge r (IZR x) (IZR y).
  Proof.
    destruct r; split; cbn [relate]; intro H.
    - exact (f_equal IZR H).
    - exact (eq_IZR _ _ H).
    - exact (fun E => H (eq_IZR _ _ E)).
    - exact (fun E => H (f_equal IZR E)).
    - exact (IZR_lt _ _ H).
    - exact (lt_IZR _ _ H).
    - exact (IZR_le _ _ H).
    - exact (le_IZR _ _ H).
    - exact (IZR_lt _ _ (Z.gt_lt _ _ H)).
    - exact (Z.lt_gt _ _ (lt_IZR _ _ H)).
    - exact (IZR_ge _ _ H).
    - exact (Z.le_ge _ _ (le_IZR _ _ (Rge_le _ _ H))).
  Qed.

  Lemma relate_nat r x y : relate lt le gt ge r x y <-> relate Z.lt Z.le Z.gt Z.ge r (Z.of_nat x) (Z.of_nat y).
  Proof.
    destruct r.
    - exact (iff_sym (Znat.Nat2Z.inj_iff x y)).
    - exact (not_iff_compat (iff_sym (Znat.Nat2Z.inj_iff x y))).
    - exact (Znat.Nat2Z.inj_lt x y).
    - exact (Znat.Nat2Z.inj_le x y).
    - exact (Znat.Nat2Z.inj_gt x y).
    - exact (Znat.Nat2Z.inj_ge x y).
  Qed.

  Lemma compare_over_R r s a b :
    has_sort s a = true -> has_sort s b = true ->
    holds (Compare r s a b) <-> relate Rlt Rle Rgt Rge r (over_R a) (over_R b).
  Proof.
    destruct s; [intros _ _; apply iff_refl | intros Za Zb | intros [Na Za]%andb_prop [Nb Zb]%andb_prop];
      rewrite <- (over_Z_ok a Za), <- (over_Z_ok b Zb); [apply relate_Z |].
    rewrite <- (over_nat_ok a Na), <- (over_nat_ok b Nb). exact (iff_trans (relate_nat _ _ _) (relate_Z _ _ _)).
  Qed.
End Meaning.

(* To compare a formula's meaning with a theorem, the kernel must unfold these, and never 2^32 in nat. *)
Strategy expand [holds relate over_R over_Z over_nat variable nat_literal].
