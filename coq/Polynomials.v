(* Polynomials with integer coefficients, and their values in the reals. *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Rbase PrimInt63.

(* An implementation of the integers. Nothing is claimed of [of_words], which only reads data. *)
Record arithmetic := {
  number :> Type;
  to_Z : number -> Z;
  of_Z : Z -> number;
  of_words : list int -> number;
  plus : number -> number -> number;
  times : number -> number -> number;
  opposite : number -> number;
  is_zero : number -> bool;
  is_nonnegative : number -> bool;
  of_Z_ok : forall z, to_Z (of_Z z) = z;
  plus_ok : forall a b, to_Z (plus a b) = (to_Z a + to_Z b)%Z;
  times_ok : forall a b, to_Z (times a b) = (to_Z a * to_Z b)%Z;
  is_zero_ok : forall a, is_zero a = true -> to_Z a = 0%Z;
  is_nonnegative_ok : forall a, is_nonnegative a = true -> (0 <= to_Z a)%Z }.

Fixpoint Z_of_word (bits : nat) (w : int) : Z :=
  match bits with
  | O => 0%Z
  | S rest =>
      if PrimInt63.eqb w 0 then 0%Z
      else (if PrimInt63.eqb (PrimInt63.land w 1) 0 then Z.double else Z.succ_double)
             (Z_of_word rest (PrimInt63.lsr w 1))
  end.

Fixpoint Z_of_words (words : list int) : Z :=
  match words with
  | nil => 0%Z
  | cons w rest => (Z_of_word 63 w + Z.shiftl (Z_of_words rest) 63)%Z
  end.

(* Coq's own integers, which compute bit by bit. *)
Definition binary : arithmetic :=
  Build_arithmetic Z (fun z => z) (fun z => z) Z_of_words Z.add Z.mul Z.opp
    (fun z => Z.eqb z 0) (Z.leb 0)
    (fun _ => eq_refl) (fun _ _ => eq_refl) (fun _ _ => eq_refl)
    (fun z => proj1 (Z.eqb_eq z 0)) (fun z => proj1 (Z.leb_le 0 z)).

(* [Node v low high] is low + x_v * high. The operations keep the unknowns in increasing order,
   so that a zero polynomial has only zero coefficients; soundness does not depend on that. *)
Inductive poly (A : Type) := Zero | Const (c : A) | Node (v : positive) (low high : poly A).
Arguments Zero {A}.
Arguments Const {A}.
Arguments Node {A}.

Fixpoint map_coefficients {A B} (f : A -> B) (p : poly A) : poly B :=
  match p with
  | Zero => Zero
  | Const c => Const (f c)
  | Node v l h => Node v (map_coefficients f l) (map_coefficients f h)
  end.

Section Operations.
  Context {A : arithmetic}.

  Fixpoint padd (p : poly A) : poly A -> poly A :=
    match p with
    | Zero => fun q => q
    | Const a => fix add_to q :=
        match q with
        | Zero => p
        | Const b => Const (plus A a b)
        | Node w l h => Node w (add_to l) h
        end
    | Node v l h => fix add_to q :=
        match q with
        | Zero => p
        | Const _ => Node v (padd l q) h
        | Node w l' h' =>
            match Pos.compare v w with
            | Eq => Node v (padd l l') (padd h h')
            | Lt => Node v (padd l q) h
            | Gt => Node w (add_to l') h'
            end
        end
    end.

  Definition pscale (a : A) : poly A -> poly A :=
    fix scale p :=
      match p with
      | Zero => Zero
      | Const b => Const (times A a b)
      | Node v l h => Node v (scale l) (scale h)
      end.

  Fixpoint pmul (p : poly A) : poly A -> poly A :=
    match p with
    | Zero => fun _ => Zero
    | Const a => pscale a
    | Node v l h => fix multiply q :=
        match q with
        | Zero => Zero
        | Const b => pscale b p
        | Node w l' h' =>
            match Pos.compare v w with
            | Eq => Node v (pmul l l') (padd (pmul l h') (pmul h q))
            | Lt => Node v (pmul l q) (pmul h q)
            | Gt => Node w (multiply l') (multiply h')
            end
        end
    end.

  (* Half the products of [pmul p p]. *)
  Fixpoint psquare (p : poly A) : poly A :=
    match p with
    | Node v l h => Node v (psquare l) (padd (pmul (padd l l) h) (Node v Zero (psquare h)))
    | _ => pmul p p
    end.

  Definition popp : poly A -> poly A := pscale (of_Z A (-1)).

  Fixpoint vanishes (p : poly A) : bool :=
    match p with
    | Zero => true
    | Const c => is_zero A c
    | Node _ l h => if vanishes l then vanishes h else false
    end.

  Variable point : positive -> R.
  Local Open Scope R_scope.

  Fixpoint value (p : poly A) : R :=
    match p with
    | Zero => 0
    | Const c => IZR (to_Z A c)
    | Node v l h => value l + point v * value h
    end.

  (* The proofs below only combine equations. Simplifying the nested fixpoints would cost each file that
     carries the checker a noticeable time. *)
  Lemma node_value v l h a b : value l = a -> value h = b -> value (Node v l h) = a + point v * b.
  Proof. intros <- <-. reflexivity. Qed.

  Lemma by_order (v w : positive) (same less greater : poly A) r :
    (v = w -> value same = r) -> value less = r -> value greater = r ->
    value (match Pos.compare v w with Eq => same | Lt => less | Gt => greater end) = r.
  Proof. destruct (Pos.compare_spec v w); auto. Qed.

  Lemma padd_ok p : forall q, value (padd p q) = value p + value q.
  Proof.
    assert (swap : forall a b c, a + c + b = a + b + c) by (intros; ring).
    induction p as [|a|v l IHl h IHh]; [intro; symmetry; apply Rplus_0_l | |];
      induction q as [|b|w l' IHl' h' _].
    - exact (eq_sym (Rplus_0_r _)).
    - exact (eq_trans (f_equal IZR (plus_ok A a b)) (plus_IZR _ _)).
    - exact (eq_trans (node_value w _ h' _ _ IHl' eq_refl) (Rplus_assoc _ _ _)).
    - exact (eq_sym (Rplus_0_r _)).
    - exact (eq_trans (node_value v _ h _ _ (IHl _) eq_refl) (swap _ _ _)).
    - refine (by_order v w _ _ _ _ _ _ _).
      + intros <-. rewrite (node_value _ _ _ _ _ (IHl l') (IHh h')). cbn [value]. ring.
      + exact (eq_trans (node_value v _ h _ _ (IHl _) eq_refl) (swap _ _ _)).
      + exact (eq_trans (node_value w _ h' _ _ IHl' eq_refl) (Rplus_assoc _ _ _)).
  Qed.

  Lemma distribute c a x b : c * a + x * (c * b) = c * (a + x * b).
  Proof. ring. Qed.

  Lemma pscale_ok a p : value (pscale a p) = IZR (to_Z A a) * value p.
  Proof.
    induction p as [|b|v l IHl h IHh].
    - exact (eq_sym (Rmult_0_r _)).
    - exact (eq_trans (f_equal IZR (times_ok A a b)) (mult_IZR _ _)).
    - exact (eq_trans (node_value v _ _ _ _ IHl IHh) (distribute _ _ _ _)).
  Qed.

  Lemma pmul_ok p : forall q, value (pmul p q) = value p * value q.
  Proof.
    induction p as [|a|v l IHl h IHh]; [intro; symmetry; apply Rmult_0_l | apply pscale_ok |].
    induction q as [|b|w l' IHl' h' IHh'].
    - exact (eq_sym (Rmult_0_r _)).
    - exact (eq_trans (pscale_ok b (Node v l h)) (Rmult_comm _ _)).
    - refine (by_order v w _ _ _ _ _ _ _).
      + intros <-.
        refine (eq_trans (node_value v _ _ _ _ (IHl l') (padd_ok (pmul l h') (pmul h (Node v l' h')))) _).
        rewrite IHl, IHh. cbn [value]. ring.
      + refine (eq_trans (node_value v _ _ _ _ (IHl (Node w l' h')) (IHh (Node w l' h'))) _). cbn [value]. ring.
      + exact (eq_trans (node_value w _ _ _ _ IHl' IHh') (distribute _ _ _ _)).
  Qed.

  Lemma psquare_ok p : value (psquare p) = value p * value p.
  Proof.
    induction p as [|a|v l IHl h IHh]; [exact (pmul_ok Zero Zero) | exact (pmul_ok (Const a) (Const a)) |].
    cbn [psquare value]. rewrite padd_ok, pmul_ok, padd_ok. cbn [value]. rewrite IHl, IHh. ring.
  Qed.

  Lemma popp_ok p : value (popp p) = - value p.
  Proof. unfold popp. rewrite pscale_ok, of_Z_ok. ring. Qed.

  Lemma vanishes_ok p : vanishes p = true -> value p = 0.
  Proof.
    induction p as [|c|v l IHl h IHh]; cbn [vanishes value]; intro H.
    - reflexivity.
    - f_equal. apply is_zero_ok, H.
    - destruct (vanishes l); [|discriminate]. rewrite (IHl eq_refl), (IHh H). ring.
  Qed.
End Operations.

Lemma convert_ok (A : arithmetic) point (p : poly binary) :
  value point (map_coefficients (of_Z A) p) = value point p.
Proof.
  induction p as [|c|v l IHl h IHh]; cbn [map_coefficients value];
    [| rewrite of_Z_ok | rewrite <- IHl, <- IHh]; reflexivity.
Qed.
