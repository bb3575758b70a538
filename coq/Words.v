(* Integers as lists of machine words, for certificates on which binary arithmetic is too slow.
   This rests on the standard library's axioms for its primitive integers. *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Rbase List Uint63.
Require Import Sos2proof.Polynomials.
Local Open Scope Z_scope.

(* A natural number in base 2^63, the lowest word first. *)
Fixpoint magnitude (x : list int) : Z :=
  match x with nil => 0 | a :: x => Uint63.to_Z a + wB * magnitude x end.

Fixpoint add_word (x : list int) (w : int) : list int :=
  match x with
  | nil => if PrimInt63.eqb w 0 then nil else w :: nil
  | a :: x => match addc a w with C0 s => s :: x | C1 s => s :: add_word x 1 end
  end.

Fixpoint add_words (x y : list int) : list int :=
  match x, y with
  | nil, _ => y
  | _, nil => x
  | a :: x, b :: y =>
      match addc a b with C0 s => s :: add_words x y | C1 s => s :: add_word (add_words x y) 1 end
  end.

Fixpoint scale_words (w : int) (x : list int) : list int :=
  match x with
  | nil => nil
  | a :: x => let (high, low) := mulc w a in low :: add_word (scale_words w x) high
  end.

(* No operation leaves a zero as the highest word, so equal numbers are equal lists. *)
Fixpoint multiply_words (x y : list int) : list int :=
  match x with
  | nil => nil
  | a :: x =>
      match multiply_words x y with
      | nil => scale_words a y
      | z => add_words (scale_words a y) (0%uint63 :: z)
      end
  end.

Fixpoint same_words (x y : list int) : bool :=
  match x, y with
  | nil, nil => true
  | a :: x, b :: y => if PrimInt63.eqb a b then same_words x y else false
  | _, _ => false
  end.

Fixpoint words_of_positive (p : positive) : list int :=
  match p with
  | xH => 1%uint63 :: nil
  | xO p => let x := words_of_positive p in add_words x x
  | xI p => let x := words_of_positive p in add_word (add_words x x) 1
  end.

(* Left to itself, ring would spend its time trying to tell words apart by computing them. *)
Local Ltac algebra :=
  repeat match goal with |- context [Uint63.to_Z ?a] => generalize (Uint63.to_Z a); intro end;
  generalize wB; intro; ring.

Lemma addc_ok a b :
  Uint63.to_Z a = match addc a b with C0 s => Uint63.to_Z s | C1 s => 1 * wB + Uint63.to_Z s end - Uint63.to_Z b.
Proof. apply Z.add_move_r. symmetry. exact (addc_spec a b). Qed.

Lemma add_word_ok x : forall w, magnitude (add_word x w) = magnitude x + Uint63.to_Z w.
Proof.
  induction x as [|a x IH]; intro w; cbn [add_word magnitude].
  - destruct (PrimInt63.eqb w 0) eqn:E; [rewrite (eqb_correct _ _ E); reflexivity | cbn [magnitude]; algebra].
  - rewrite (addc_ok a w). destruct (addc a w); cbn [magnitude]; [| rewrite IH, to_Z_1]; algebra.
Qed.

Lemma add_words_ok x : forall y, magnitude (add_words x y) = magnitude x + magnitude y.
Proof.
  induction x as [|a x IH]; [reflexivity |]. intros [|b y]; [symmetry; apply Z.add_0_r |].
  cbn [add_words magnitude]. rewrite (addc_ok a b).
  destruct (addc a b); cbn [magnitude]; [| rewrite add_word_ok, to_Z_1]; rewrite IH; algebra.
Qed.

Lemma scale_words_ok w x : magnitude (scale_words w x) = Uint63.to_Z w * magnitude x.
Proof.
  induction x as [|a x IH]; [symmetry; apply Z.mul_0_r |]. cbn [scale_words magnitude].
  rewrite Z.mul_add_distr_l, mulc_spec. destruct (mulc w a). cbn [magnitude fst snd].
  rewrite add_word_ok, IH. algebra.
Qed.

Lemma multiply_words_ok x y : magnitude (multiply_words x y) = magnitude x * magnitude y.
Proof.
  induction x as [|a x IH]; [reflexivity |]. cbn [multiply_words magnitude].
  rewrite Z.mul_add_distr_r, <- Z.mul_assoc, <- IH, <- scale_words_ok.
  destruct (multiply_words x y); [cbn [magnitude]; algebra | exact (add_words_ok _ _)].
Qed.

Lemma same_words_ok x : forall y, same_words x y = true -> x = y.
Proof.
  induction x as [|a x IH]; intros [|b y]; cbn [same_words]; try discriminate; [reflexivity |].
  destruct (PrimInt63.eqb a b) eqn:E; [| discriminate].
  intro H. exact (f_equal2 cons (eqb_correct _ _ E) (IH _ H)).
Qed.

Lemma words_of_positive_ok p : magnitude (words_of_positive p) = Zpos p.
Proof.
  induction p as [p IH|p IH|]; cbn [words_of_positive]; [rewrite add_word_ok | | reflexivity];
    rewrite add_words_ok, IH, Z.add_diag; reflexivity.
Qed.

Lemma magnitude_nonnegative x : 0 <= magnitude x.
Proof.
  induction x as [|a x IH]; [discriminate |].
  apply Z.add_nonneg_nonneg; [apply to_Z_bounded | apply Z.mul_nonneg_nonneg; [discriminate | exact IH]].
Qed.

(* An integer is a difference that is never carried out, which spares subtraction and comparison. *)
Variant integer := Difference (gain loss : list int).

Definition integer_to_Z (n : integer) : Z := let (a, b) := n in magnitude a - magnitude b.

Definition integer_of_Z (z : Z) : integer :=
  match z with
  | Z0 => Difference nil nil
  | Zpos p => Difference (words_of_positive p) nil
  | Zneg p => Difference nil (words_of_positive p)
  end.

Definition integer_plus (m n : integer) : integer :=
  let (a, b) := m in let (c, d) := n in Difference (add_words a c) (add_words b d).

Definition product (x y : list int) : list int :=
  match y with nil => nil | _ => multiply_words x y end.

Lemma product_ok x y : magnitude (product x y) = magnitude x * magnitude y.
Proof. destruct y; [symmetry; apply Z.mul_0_r | apply multiply_words_ok]. Qed.

Definition integer_times (m n : integer) : integer :=
  let (a, b) := m in
  let (c, d) := n in
  Difference (add_words (product a c) (product b d)) (add_words (product a d) (product b c)).

Definition machine : arithmetic.
Proof.
  refine (Build_arithmetic integer integer_to_Z integer_of_Z (fun words => Difference words nil)
            integer_plus integer_times
            (fun n => let (a, b) := n in Difference b a)
            (fun n => let (a, b) := n in same_words a b)
            (fun n => let (_, b) := n in same_words b nil) _ _ _ _ _).
  - abstract (intros [|p|p]; cbn [integer_of_Z integer_to_Z]; rewrite ?words_of_positive_ok; reflexivity).
  - abstract (intros [a b] [c d]; cbn [integer_plus integer_to_Z]; rewrite !add_words_ok; algebra).
  - abstract (intros [a b] [c d]; cbn [integer_times integer_to_Z]; rewrite !add_words_ok, !product_ok; algebra).
  - abstract (intros [a b] ->%same_words_ok; apply Z.sub_diag).
  - abstract (intros [a b] ->%same_words_ok; apply Z.le_0_sub, (magnitude_nonnegative a)).
Defined.
