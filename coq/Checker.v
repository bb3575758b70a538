(* From a statement to sign conditions on polynomials, and the theorem that a derivation proves it. *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Rbase Rfunctions R_sqrt List Bool.
Require Import Sos2proof.Polynomials Sos2proof.Derivations Sos2proof.Statements Sos2proof.Decoding.
Local Open Scope R_scope.

Definition same_sort (s t : sort) : bool :=
  match s, t with Real, Real | Int, Int | Natural, Natural => true | _, _ => false end.

Definition same_unary (f g : unary) : bool :=
  match f, g with
  | Neg, Neg | Inv, Inv | Abs, Abs | Sqrt, Sqrt => true
  | Pow m, Pow n => Nat.eqb m n
  | Unknown v, Unknown w => Pos.eqb v w
  | _, _ => false
  end.

Definition same_operator (f g : operator) : bool :=
  match f, g with Add, Add | Sub, Sub | Mul, Mul | Div, Div | Min, Min | Max, Max => true | _, _ => false end.

Fixpoint same_term (t u : term) : bool :=
  match t, u with
  | Num m, Num n => Z.eqb m n
  | Fraction m d, Fraction n e | Scientific m d, Scientific n e => Z.eqb m n && Pos.eqb d e
  | Var s i, Var s' j => same_sort s s' && Nat.eqb i j
  | Unary f a, Unary g b => same_unary f g && same_term a b
  | Binary f a b, Binary g c d => same_operator f g && (same_term a c && same_term b d)
  | _, _ => false
  end.

Lemma same_term_ok t : forall u, same_term t u = true -> t = u.
Proof.
  assert (never : forall P : Prop, false = true -> P) by discriminate.
  assert (sorts : forall s s', same_sort s s' = true -> s = s')
    by (intros [] []; first [exact (never _) | exact (fun _ => eq_refl)]).
  assert (operators : forall f g, same_operator f g = true -> f = g)
    by (intros [] []; first [exact (never _) | exact (fun _ => eq_refl)]).
  assert (unaries : forall f g, same_unary f g = true -> f = g).
  { intros [] []; try exact (never _); try exact (fun _ => eq_refl); intro H; apply f_equal;
      [apply Nat.eqb_eq | apply Pos.eqb_eq]; exact H. }
  induction t as [| | | |f a IH|f a IHa b IHb]; intros []; try exact (never _).
  - intro H. exact (f_equal Num (proj1 (Z.eqb_eq _ _) H)).
  - intros [H K]%andb_prop. exact (f_equal2 Fraction (proj1 (Z.eqb_eq _ _) H) (proj1 (Pos.eqb_eq _ _) K)).
  - intros [H K]%andb_prop. exact (f_equal2 Scientific (proj1 (Z.eqb_eq _ _) H) (proj1 (Pos.eqb_eq _ _) K)).
  - intros [H K]%andb_prop. exact (f_equal2 Var (sorts _ _ H) (proj1 (Nat.eqb_eq _ _) K)).
  - intros [H K]%andb_prop. exact (f_equal2 Unary (unaries _ _ H) (IH _ K)).
  - intros [H [K L]%andb_prop]%andb_prop. exact (f_equal3 Binary (operators _ _ H) (IHa _ K) (IHb _ L)).
Qed.

(* A polynomial with integer coefficients, over a denominator. *)
Definition fraction : Type := poly binary * positive.

Definition enlarge (k : positive) (p : poly binary) : poly binary :=
  match k with xH => p | _ => @pscale binary (Zpos k) p end.

Definition fraction_sum (x y : fraction) : fraction :=
  let (p, d) := x in
  let (q, e) := y in
  if Pos.eqb d e then (padd p q, d)
  else let '(_, (d', e')) := Pos.ggcd d e in (padd (enlarge e' p) (enlarge d' q), (e' * d)%positive).

Definition fraction_product (x y : fraction) : fraction := (pmul (fst x) (fst y), (snd x * snd y)%positive).

Definition fraction_opposite (x : fraction) : fraction := (popp (fst x), snd x).

Fixpoint fraction_power (x : fraction) (n : nat) : fraction :=
  match n with O => (Const 1%Z, xH) | S n => fraction_product x (fraction_power x n) end.

Definition fraction_inverse (x : fraction) : option fraction :=
  match x with
  | (Const (Zpos c), d) => Some (Const (Zpos d), c)
  | (Const (Zneg c), d) => Some (Const (Zneg d), c)
  | _ => None
  end.

Fixpoint content (p : poly binary) (g : Z) : Z :=
  match p with Zero => g | Const c => Z.gcd g c | Node _ l h => content l (content h g) end.

(* Certificates speak of polynomials with coprime coefficients. *)
Definition primitive (p : poly binary) : poly binary :=
  match content p 0 with
  | Zpos xH => p
  | Zpos g =>
      let q : poly binary := map_coefficients (fun c => (c / Zpos g)%Z) p in
      if vanishes (padd (popp p) (enlarge g q)) then q else p
  | _ => p
  end.

(* What is known of an unknown: the sign of a natural number, or the cases that define a function. *)
Definition definition (u : term) : formula :=
  let case r a b x y := And (Compare r Real a b) (Compare Equal Real x y) in
  let zero := Num 0 in
  match u with
  | Unary (Unknown _) t =>
      match t with
      | Var Natural _ => Compare AtLeast Real u zero
      | Unary Abs a => Or (case AtLeast a zero u a) (case Less a zero u (Unary Neg a))
      | Unary Sqrt a =>
          And (Compare AtLeast Real u zero)
            (Or (case AtLeast a zero (Unary (Pow 2) u) a) (case Less a zero u zero))
      | Unary Inv a => Or (case Unequal a zero (Binary Mul a u) (Num 1)) (case Equal a zero u zero)
      | Binary Min a b => Or (case AtMost a b u a) (case Greater a b u b)
      | Binary Max a b => Or (case AtMost a b u b) (case Greater a b u a)
      | _ => Truth true
      end
  | _ => Truth true
  end.

(* No integer lies between 0 and 1. *)
Definition integrality (t : term) : formula :=
  if is_over_Z t then Compare AtLeast Int (t * (t - Num 1)) (Num 0) else Truth true.

Definition conjunction (facts : term -> formula) (terms : list term) : formula :=
  fold_right (fun t => And (facts t)) (Truth true) terms.

Definition bind {A B} (x : option A) (f : A -> option B) : option B :=
  match x with Some a => f a | None => None end.

Section Reduction.
  Variables (A : arithmetic) (unknowns : list term).

  Definition unknown_at (position : positive) : term := nth (pred (Pos.to_nat position)) unknowns (Num 0).

  Fixpoint normalise (t : term) : option fraction :=
    match t with
    | Num n => Some (Const n, xH)
    | Fraction n d => Some (Const n, d)
    | Scientific n e => Some (Const (n * Z.pow_pos 10 e)%Z, xH)
    | Var _ _ => None
    | Unary f a =>
        match f with
        | Unknown v => if same_term (unknown_at v) t then Some (Node v Zero (Const 1%Z), xH) else None
        | Neg => bind (normalise a) (fun x => Some (fraction_opposite x))
        | Pow n => bind (normalise a) (fun x => Some (fraction_power x n))
        | _ => None
        end
    | Binary f a b =>
        bind (normalise a) (fun x => bind (normalise b) (fun y =>
          match f with
          | Add => Some (fraction_sum x y)
          | Sub => Some (fraction_sum x (fraction_opposite y))
          | Mul => Some (fraction_product x y)
          | Div => bind (fraction_inverse y) (fun z => Some (fraction_product x z))
          | _ => None
          end))
    end.

  Definition difference (r : relation) (a b : term) : term :=
    match r with Less | AtMost => Binary Sub b a | _ => Binary Sub a b end.

  Definition sign_of (r : relation) : sign :=
    match r with Equal => Null | Unequal => Nonzero | Less | Greater => Positive | _ => Nonnegative end.

  (* The formula or its negation. An ill-formed comparison says nothing either way. *)
  Fixpoint entries (asserted : bool) (f : formula) : entry A :=
    match f with
    | Truth b => if Bool.eqb b asserted then Trivial else Absurd
    | Compare r s a b =>
        match has_sort s a && has_sort s b, normalise (difference r a b) with
        | true, Some x =>
            (if asserted then Fact else negation) (sign_of r) (map_coefficients (of_Z A) (primitive (fst x)))
        | _, _ => Trivial
        end
    | Not f => entries (negb asserted) f
    | And f g => (if asserted then Both else Either) (entries asserted f) (entries asserted g)
    | Or f g => (if asserted then Either else Both) (entries asserted f) (entries asserted g)
    | Implies f g => (if asserted then Either else Both) (entries (negb asserted) f) (entries asserted g)
    end.

  Definition check (integers : list term) (statement : formula) (certificate : data) : bool :=
    let truths := And (conjunction definition unknowns) (conjunction integrality integers) in
    refutes (decode A certificate) (assume (entries true truths) (assume (entries false statement) nil)).
  (* Or the kernel would run the decoder on unknown data. *)
  Strategy expand [check].

  Variables (reals : list R) (ints : list Z) (nats : list nat).
  Let real : term -> R := over_R reals ints nats.
  Let true_of : formula -> Prop := holds reals ints nats.
  Let point (position : positive) : R := real (unknown_at position).

  Definition represents (x : fraction) (r : R) : Prop := value point (fst x) = IZR (Zpos (snd x)) * r.

  Lemma enlarge_ok k p : value point (enlarge k p) = IZR (Zpos k) * value point p.
  Proof. destruct k; try exact (@pscale_ok binary _ _ _). symmetry. apply Rmult_1_l. Qed.

  Lemma fraction_sum_ok x y r s : represents x r -> represents y s -> represents (fraction_sum x y) (r + s).
  Proof.
    destruct x as [p d], y as [q e]. unfold represents, fraction_sum. cbn [fst snd]. intros P Q.
    destruct (Pos.eqb_spec d e) as [<-|_]; [cbn [fst snd]; rewrite padd_ok, P, Q; ring |].
    generalize (Pos.ggcd_correct_divisors d e). destruct (Pos.ggcd d e) as [g [d' e']]. intros [-> ->].
    cbn [fst snd]. rewrite padd_ok, !enlarge_ok, P, Q, !Pos2Z.inj_mul, !mult_IZR. ring.
  Qed.

  Lemma fraction_product_ok x y r s :
    represents x r -> represents y s -> represents (fraction_product x y) (r * s).
  Proof.
    unfold represents. cbn [fraction_product fst snd]. rewrite pmul_ok, Pos2Z.inj_mul, mult_IZR.
    intros -> ->. ring.
  Qed.

  Lemma fraction_opposite_ok x r : represents x r -> represents (fraction_opposite x) (- r).
  Proof.
    intro H. exact (eq_trans (popp_ok _ _) (eq_trans (f_equal Ropp H) (Ropp_mult_distr_r _ _))).
  Qed.

  Lemma whole_ok p r : value point p = r -> represents (p, xH) r.
  Proof. intros <-. symmetry. apply Rmult_1_l. Qed.

  Lemma is_positive d : 0 < IZR (Zpos d).
  Proof. apply IZR_lt. reflexivity. Qed.

  Lemma fraction_inverse_ok x z r : represents x r -> fraction_inverse x = Some z -> represents z (/ r).
  Proof.
    assert (invert : forall c d, 0 < c -> c = d * r -> d = c * / r).
    { intros c d C ->. symmetry. apply Rinv_r_simpl_l. intros ->. rewrite Rmult_0_r in C. exact (Rlt_irrefl 0 C). }
    assert (negated : forall c d, 0 < c -> - c = d * r -> - d = c * / r).
    { intros c d C E. apply (invert _ _ C). rewrite <- Ropp_mult_distr_l, <- E. symmetry. apply Ropp_involutive. }
    destruct x as [[|[|c|c]|] d]; try discriminate; intros H [= <-].
    - exact (invert _ _ (is_positive c) H).
    - exact (negated _ _ (is_positive c) H).
  Qed.

  Lemma normalise_ok t : forall x, normalise t = Some x -> represents x (real t).
  Proof.
    induction t as [n|n d|n e| |f a IH|f a IHa b IHb]; cbn [normalise]; intros z.
    - intros [= <-]. apply whole_ok. reflexivity.
    - intros [= <-]. symmetry. refine (eq_trans (eq_sym (Rmult_assoc _ _ _)) (Rinv_r_simpl_m _ _ _)).
      apply Rgt_not_eq, is_positive.
    - intros [= <-]. apply whole_ok, mult_IZR.
    - discriminate.
    - destruct f as [| | | |n|v]; try discriminate.
      + destruct (normalise a); intros [= <-]. apply fraction_opposite_ok, IH, eq_refl.
      + destruct (normalise a); intros [= <-].
        induction n as [|n IHn];
          [apply whole_ok, eq_refl | exact (fraction_product_ok _ _ _ _ (IH _ eq_refl) IHn)].
      + destruct (same_term _ _) eqn:E; intros [= <-]. rewrite <- (same_term_ok _ _ E). apply whole_ok.
        exact (eq_trans (Rplus_0_l _) (Rmult_1_r _)).
    - destruct (normalise a) as [x|]; [|discriminate]. destruct (normalise b) as [y|]; [|discriminate].
      specialize (IHa _ eq_refl). specialize (IHb _ eq_refl). destruct f; cbn [bind]; try discriminate.
      + intros [= <-]. exact (fraction_sum_ok _ _ _ _ IHa IHb).
      + intros [= <-]. exact (fraction_sum_ok _ _ _ _ IHa (fraction_opposite_ok _ _ IHb)).
      + intros [= <-]. exact (fraction_product_ok _ _ _ _ IHa IHb).
      + destruct (fraction_inverse y) eqn:E; intros [= <-].
        exact (fraction_product_ok _ _ _ _ IHa (fraction_inverse_ok _ _ _ IHb E)).
  Qed.

  Lemma primitive_ok p : exists k, value point p = IZR (Zpos k) * value point (primitive p).
  Proof.
    assert (same : exists k, value point p = IZR (Zpos k) * value point p) by (exists xH; exact (enlarge_ok 1 p)).
    assert (divided : forall g q, exists k, value point p
              = IZR (Zpos k) * value point (if vanishes (padd (popp p) (enlarge g q)) then q else p)).
    { intros g q. destruct (vanishes _) eqn:E; [exists g | exact same].
      apply (vanishes_ok point) in E. rewrite padd_ok, popp_ok, enlarge_ok, Rplus_comm in E.
      symmetry. exact (Rminus_diag_uniq _ _ E). }
    unfold primitive. destruct (content p 0) as [|[g|g|]|]; try exact same; apply divided.
  Qed.

  Lemma sign_of_multiple s k x : has_sign s (IZR (Zpos k) * x) <-> has_sign s x.
  Proof.
    assert (scaled : forall c y, 0 < c -> has_sign s y -> has_sign s (c * y)).
    { intros c y C Y. generalize (sign_of_product_ok Positive s c y C Y). destruct s; trivial. }
    split; [intro H | apply scaled, is_positive].
    apply (scaled _ _ (Rinv_0_lt_compat _ (is_positive k))) in H.
    rewrite <- Rmult_assoc, Rinv_l, Rmult_1_l in H; [exact H | apply Rgt_not_eq, is_positive].
  Qed.

  Lemma difference_ok r a b :
    relate Rlt Rle Rgt Rge r (real a) (real b) <-> has_sign (sign_of r) (real (difference r a b)).
  Proof.
    destruct r; split; intro H.
    - exact (Rminus_diag_eq _ _ H).
    - exact (Rminus_diag_uniq _ _ H).
    - exact (Rminus_eq_contra _ _ H).
    - exact (Rminus_not_eq _ _ H).
    - exact (Rgt_minus _ _ H).
    - exact (Rminus_gt _ _ H).
    - exact (Rge_le _ _ (Rge_minus _ _ (Rle_ge _ _ H))).
    - exact (Rge_le _ _ (Rminus_ge _ _ (Rle_ge _ _ H))).
    - exact (Rgt_minus _ _ H).
    - exact (Rminus_gt _ _ H).
    - exact (Rge_le _ _ (Rge_minus _ _ H)).
    - exact (Rminus_ge _ _ (Rle_ge _ _ H)).
  Qed.

  Lemma relate_decidable {B} (lt le gt ge : B -> B -> Prop) x y :
    (x = y \/ x <> y) -> {lt x y} + {~ lt x y} -> {le x y} + {~ le x y} ->
    {gt x y} + {~ gt x y} -> {ge x y} + {~ ge x y} ->
    forall r, relate lt le gt ge r x y \/ ~ relate lt le gt ge r x y.
  Proof.
    intros Eq Lt Le Gt Ge []; [exact Eq | destruct Eq; [right | left]; cbn; auto | ..];
      [destruct Lt | destruct Le | destruct Gt | destruct Ge]; auto.
  Qed.

  Lemma comparison_decidable r s a b : true_of (Compare r s a b) \/ ~ true_of (Compare r s a b).
  Proof.
    destruct s.
    - exact (relate_decidable _ _ _ _ _ _ (Req_dec _ _)
               (Rlt_dec _ _) (Rle_dec _ _) (Rgt_dec _ _) (Rge_dec _ _) r).
    - exact (relate_decidable _ _ _ _ _ _ (Z.eq_decidable _ _)
               (ZArith_dec.Z_lt_dec _ _) (ZArith_dec.Z_le_dec _ _)
               (ZArith_dec.Z_gt_dec _ _) (ZArith_dec.Z_ge_dec _ _) r).
    - exact (relate_decidable _ _ _ _ _ _ (Nat.eq_decidable _ _) (Compare_dec.lt_dec _ _)
               (Compare_dec.le_dec _ _) (Compare_dec.gt_dec _ _) (Compare_dec.ge_dec _ _) r).
  Qed.

  Lemma entries_ok f :
    true_of f /\ satisfied point (entries true f) \/ ~ true_of f /\ satisfied point (entries false f).
  Proof.
    induction f as [[]|r s a b|f IH|f IHf g IHg|f IHf g IHg|f IHf g IHg]; cbn [entries negb satisfied].
    - left. exact (conj I I).
    - right. exact (conj (fun F => F) I).
    - destruct (has_sort s a && has_sort s b) eqn:S; [destruct (normalise _) as [x|] eqn:N |];
        [| destruct (comparison_decidable r s a b) as [H|H]; [left | right]; exact (conj H I) ..].
      apply andb_prop in S. apply normalise_ok in N. destruct (primitive_ok (fst x)) as [k K].
      set (p := map_coefficients _ _).
      assert (E : true_of (Compare r s a b) <-> satisfied point (Fact (sign_of r) p)).
      { refine (iff_trans (compare_over_R _ _ _ r s a b (proj1 S) (proj2 S)) (iff_trans (difference_ok r a b) _)).
        refine (iff_trans (iff_sym (sign_of_multiple _ (snd x) _)) _). rewrite <- N, K.
        cbn [satisfied]. unfold p. rewrite convert_ok. apply sign_of_multiple. }
      destruct (comparison_decidable r s a b) as [H|H]; [left; exact (conj H (proj1 E H)) | right].
      destruct (negation_ok point (sign_of r) p) as [F|F]; [destruct (H (proj2 E F)) | exact (conj H F)].
    - destruct IH as [[F P]|[F P]]; [right; exact (conj (fun N => N F) P) | left; exact (conj F P)].
    - destruct IHf as [[F P]|[F P]]; [destruct IHg as [[G Q]|[G Q]] |].
      + left. exact (conj (conj F G) (conj P Q)).
      + right. exact (conj (fun H => G (proj2 H)) (or_intror Q)).
      + right. exact (conj (fun H => F (proj1 H)) (or_introl P)).
    - destruct IHf as [[F P]|[F P]]; [| destruct IHg as [[G Q]|[G Q]]].
      + left. exact (conj (or_introl F) (or_introl P)).
      + left. exact (conj (or_intror G) (or_intror Q)).
      + right. exact (conj (or_ind F G) (conj P Q)).
    - destruct IHf as [[F P]|[F P]]; [destruct IHg as [[G Q]|[G Q]] |].
      + left. exact (conj (fun _ => G) (or_intror Q)).
      + right. exact (conj (fun H => G (H F)) (conj P Q)).
      + left. exact (conj (fun H => False_ind _ (F H)) (or_introl P)).
  Qed.

  Lemma definition_ok u : true_of (definition u).
  Proof.
    destruct u as [| | | |[] t|]; try exact I. destruct t as [| | |[] i|[] a|[] a b]; try exact I.
    - exact (Rle_ge _ _ (pos_INR _)).
    - destruct (Req_dec (real a) 0) as [H|H].
      + right. exact (conj H (eq_trans (f_equal Rinv H) Rinv_0)).
      + left. exact (conj H (Rinv_r _ H)).
    - destruct (Rge_gt_dec (real a) 0) as [H|H].
      + left. exact (conj H (Rabs_right _ H)).
      + right. exact (conj H (Rabs_left _ H)).
    - split; [exact (Rle_ge _ _ (sqrt_pos _)) |]. destruct (Rge_gt_dec (real a) 0) as [H|H].
      + left. exact (conj H (pow2_sqrt _ (Rge_le _ _ H))).
      + right. exact (conj H (sqrt_neg_0 _ (Rlt_le _ _ H))).
    - destruct (Rle_or_lt (real a) (real b)) as [H|H].
      + left. exact (conj H (Rmin_left _ _ H)).
      + right. exact (conj H (Rmin_right _ _ (Rlt_le _ _ H))).
    - destruct (Rle_or_lt (real a) (real b)) as [H|H].
      + left. exact (conj H (Rmax_right _ _ H)).
      + right. exact (conj H (Rmax_left _ _ (Rlt_le _ _ H))).
  Qed.

  Lemma integrality_ok t : true_of (integrality t).
  Proof.
    unfold integrality. destruct (is_over_Z t); [|exact I].
    change (let n := over_Z ints nats t in n * (n - 1) >= 0)%Z.
    destruct (over_Z ints nats t) as [|[]|]; discriminate.
  Qed.

  Lemma conjunction_ok facts terms : (forall t, true_of (facts t)) -> true_of (conjunction facts terms).
  Proof. intro H. induction terms as [|t terms IH]; [exact I | exact (conj (H t) IH)]. Qed.

  Theorem sound integers statement certificate :
    check integers statement certificate = true -> holds reals ints nats statement.
  Proof.
    intro accepted. destruct (entries_ok statement) as [[H _]|[_ negated]]; [exact H | exfalso].
    apply (refutes_ok point _ _ accepted), assume_ok; [| exact (assume_ok _ _ _ negated (Forall_nil _))].
    destruct (entries_ok (And (conjunction definition unknowns) (conjunction integrality integers)))
      as [[_ H]|[[] _]]; [exact H |].
    exact (conj (conjunction_ok _ _ definition_ok) (conjunction_ok _ _ integrality_ok)).
  Qed.
End Reduction.
