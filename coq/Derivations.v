(* Derivations of a contradiction from sign conditions on polynomials. *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Rbase List.
Require Import Sos2proof.Polynomials.
Local Open Scope R_scope.

Variant sign := Null | Nonzero | Nonnegative | Positive | Any.

Definition has_sign (s : sign) (x : R) : Prop :=
  match s with
  | Null => x = 0
  | Nonzero => x <> 0
  | Nonnegative => 0 <= x
  | Positive => 0 < x
  | Any => True
  end.

Definition sign_of_sum (s t : sign) : sign :=
  match s, t with
  | Null, u | u, Null => u
  | Positive, (Positive | Nonnegative) | Nonnegative, Positive => Positive
  | Nonnegative, Nonnegative => Nonnegative
  | _, _ => Any
  end.

Definition sign_of_product (s t : sign) : sign :=
  match s, t with
  | Null, _ | _, Null => Null
  | Positive, u | u, Positive => u
  | Nonnegative, Nonnegative => Nonnegative
  | _, _ => Any
  end.

Definition sign_of_square (s : sign) : sign :=
  match s with Nonzero => Positive | _ => Nonnegative end.

Lemma sign_of_sum_ok s t x y : has_sign s x -> has_sign t y -> has_sign (sign_of_sum s t) (x + y).
Proof.
  assert (first : forall u, x = 0 -> has_sign u y -> has_sign u (x + y))
    by (intros u ->; rewrite Rplus_0_l; trivial).
  assert (second : forall u, has_sign u x -> y = 0 -> has_sign u (x + y))
    by (intros u X ->; rewrite Rplus_0_r; exact X).
  exact (match s, t return has_sign s x -> has_sign t y -> has_sign (sign_of_sum s t) (x + y) with
         | Null, u => first u
         | u, Null => second u
         | Nonnegative, Nonnegative => Rplus_le_le_0_compat x y
         | Nonnegative, Positive => Rplus_le_lt_0_compat x y
         | Positive, Nonnegative => Rplus_lt_le_0_compat x y
         | Positive, Positive => Rplus_lt_0_compat x y
         | _, _ => fun _ _ => I
         end).
Qed.

Lemma sign_of_product_ok s t x y :
  has_sign s x -> has_sign t y -> has_sign (sign_of_product s t) (x * y).
Proof.
  exact (match s, t return has_sign s x -> has_sign t y -> has_sign (sign_of_product s t) (x * y) with
         | Null, _ => fun X _ => Rmult_eq_0_compat_r x y X
         | _, Null => fun _ => Rmult_eq_0_compat_l x y
         | Nonzero, Positive => fun X Y => Rmult_integral_contrapositive_currified x y X (Rgt_not_eq y 0 Y)
         | Positive, Nonzero => fun X => Rmult_integral_contrapositive_currified x y (Rgt_not_eq x 0 X)
         | Nonnegative, Nonnegative => Rmult_le_pos x y
         | Nonnegative, Positive => fun X Y => Rmult_le_pos x y X (Rlt_le 0 y Y)
         | Positive, Nonnegative => fun X => Rmult_le_pos x y (Rlt_le 0 x X)
         | Positive, Positive => Rmult_lt_0_compat x y
         | _, _ => fun _ _ => I
         end).
Qed.

Lemma sign_of_square_ok s x : has_sign s x -> has_sign (sign_of_square s) (x * x).
Proof. destruct s; try exact (fun _ => Rle_0_sqr x). exact (Rlt_0_sqr x). Qed.

Inductive entry (A : Type) :=
| Trivial
| Absurd
| Fact (s : sign) (p : poly A)
| Both (a b : entry A)
| Either (a b : entry A).

(* Known entries are referred to by position, the newest first. *)
Inductive expression (A : Type) :=
| Known (position : positive)
| Polynomial (p : poly A)
| Successor (c : A)
| Square (a : expression A)
| Sum (a b : expression A)
| Product (a b : expression A).

Inductive derivation (A : Type) :=
| Refute (e : expression A)
| Claim (s : sign) (p : poly A) (refutation rest : derivation A)
| Split (position : positive) (first second : derivation A).

Arguments Trivial {A}. Arguments Absurd {A}. Arguments Fact {A}. Arguments Both {A}. Arguments Either {A}.
Arguments Known {A}. Arguments Polynomial {A}. Arguments Successor {A}.
Arguments Square {A}. Arguments Sum {A}. Arguments Product {A}.
Arguments Refute {A}. Arguments Claim {A}. Arguments Split {A}.

Section Checking.
  Context {A : arithmetic}.

  Definition lookup (known : list (entry A)) (position : positive) : entry A :=
    nth (pred (Pos.to_nat position)) known Trivial.

  Fixpoint assume (e : entry A) (known : list (entry A)) : list (entry A) :=
    match e with
    | Trivial => known
    | Both a b => assume b (assume a known)
    | _ => e :: known
    end.

  Definition negation (s : sign) (p : poly A) : entry A :=
    match s with
    | Null => Fact Nonzero p
    | Nonzero => Fact Null p
    | Nonnegative => Fact Positive (popp p)
    | Positive => Fact Nonnegative (popp p)
    | Any => Absurd
    end.

  (* The expression's polynomial, and its sign as far as the known facts fix it. *)
  Fixpoint expand (known : list (entry A)) (e : expression A) : sign * poly A :=
    match e with
    | Known position =>
        match lookup known position with
        | Fact s p => (s, p)
        | Absurd => (Positive, Zero)
        | _ => (Any, Zero)
        end
    | Polynomial p => (Any, p)
    | Successor c => (if is_nonnegative A c then Positive else Any, Const (plus A c (of_Z A 1)))
    | Square a => let (s, p) := expand known a in (sign_of_square s, psquare p)
    | Sum a b =>
        let (s, p) := expand known a in let (t, q) := expand known b in (sign_of_sum s t, padd p q)
    | Product a b =>
        let (s, p) := expand known a in let (t, q) := expand known b in (sign_of_product s t, pmul p q)
    end.

  Fixpoint refutes (d : derivation A) (known : list (entry A)) : bool :=
    match d with
    | Refute e => match expand known e with ((Positive | Nonzero), p) => vanishes p | _ => false end
    | Claim s p refutation rest =>
        if refutes refutation (negation s p :: known) then refutes rest (Fact s p :: known) else false
    | Split position first second =>
        match lookup known position with
        | Either a b => if refutes first (assume a known) then refutes second (assume b known) else false
        | _ => false
        end
    end.

  Variable point : positive -> R.

  Fixpoint satisfied (e : entry A) : Prop :=
    match e with
    | Trivial => True
    | Absurd => False
    | Fact s p => has_sign s (value point p)
    | Both a b => satisfied a /\ satisfied b
    | Either a b => satisfied a \/ satisfied b
    end.

  Lemma lookup_ok known position : Forall satisfied known -> satisfied (lookup known position).
  Proof.
    intro H. unfold lookup. generalize (pred (Pos.to_nat position)).
    induction H; intros [|n]; cbn; trivial.
  Qed.

  Lemma assume_ok e : forall known, satisfied e -> Forall satisfied known -> Forall satisfied (assume e known).
  Proof.
    induction e as [| | |a IHa b IHb|]; intros known E K; try exact (Forall_cons _ E K).
    - exact K.
    - exact (IHb _ (proj2 E) (IHa _ (proj1 E) K)).
  Qed.

  Lemma negation_ok s p : satisfied (Fact s p) \/ satisfied (negation s p).
  Proof.
    destruct s; cbn [negation satisfied has_sign]; rewrite ?popp_ok.
    - apply Req_dec.
    - apply or_comm, Req_dec.
    - destruct (Rle_or_lt 0 (value point p)) as [H|H]; [left | right; apply Ropp_0_gt_lt_contravar]; exact H.
    - destruct (Rlt_or_le 0 (value point p)) as [H|H];
        [left | right; apply Ropp_0_ge_le_contravar, Rle_ge]; exact H.
    - left. exact I.
  Qed.

  Lemma expand_ok known e :
    Forall satisfied known -> let (s, p) := expand known e in has_sign s (value point p).
  Proof.
    intro K. induction e as [position|p|c|a IHa|a IHa b IHb|a IHa b IHb]; cbn [expand].
    - generalize (lookup_ok known position K). destruct (lookup known position); cbn; trivial. intros [].
    - exact I.
    - destruct (is_nonnegative A c) eqn:E; [|exact I]. apply IZR_lt. rewrite plus_ok, of_Z_ok.
      apply Z.lt_succ_r, is_nonnegative_ok, E.
    - destruct (expand known a). rewrite psquare_ok. apply sign_of_square_ok, IHa.
    - destruct (expand known a), (expand known b). rewrite padd_ok. apply sign_of_sum_ok; assumption.
    - destruct (expand known a), (expand known b). rewrite pmul_ok. apply sign_of_product_ok; assumption.
  Qed.

  Lemma refutes_ok d : forall known, refutes d known = true -> Forall satisfied known -> False.
  Proof.
    induction d as [e|s p d1 IH1 d2 IH2|position d1 IH1 d2 IH2]; cbn [refutes]; intros known H K.
    - generalize (expand_ok known e K). destruct (expand known e) as [[] p]; try discriminate H;
        rewrite (vanishes_ok point p H); [exact (fun N => N eq_refl) | apply Rlt_irrefl].
    - destruct (refutes d1 _) eqn:E in H; [|discriminate H].
      destruct (negation_ok s p) as [F|F]; [apply (IH2 _ H) | apply (IH1 _ E)]; exact (Forall_cons _ F K).
    - generalize (lookup_ok known position K). destruct (lookup known position); try discriminate H.
      destruct (refutes d1 _) eqn:E in H; [|discriminate H].
      intros [F|F]; [apply (IH1 _ E) | apply (IH2 _ H)]; exact (assume_ok _ _ F K).
  Qed.
End Checking.
