(* A controller holds a cart near the origin for ever, whatever the disturbances.
   The induction is written by hand; every inequality comes from Bounds.sos. In this folder:

     sos2proof prove Bounds.sos --to coq
     sos2proof check . *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Reals.
From ControlLoop Require Import Bounds.
Local Open Scope R_scope.

Record state := { position : R; velocity : R }.

Definition force (s : state) : R := -2 * position s - 3 * velocity s.

Definition step (s : state) (disturbance : R) : state :=
  {| position := position s + 0.1 * velocity s;
     velocity := velocity s + 0.1 * (force s + disturbance) |}.

Fixpoint run (start : state) (disturbances : nat -> R) (time : nat) : state :=
  match time with
  | O => start
  | S earlier => step (run start disturbances earlier) (disturbances earlier)
  end.

Definition invariant (s : state) : Prop :=
  3 * position s ^ 2 + 2 * position s * velocity s + velocity s ^ 2 <= 1.

Section Safety.
  Variables (start : state) (disturbances : nat -> R).
  Hypothesis starts_near : Rabs (position start) <= 0.4.
  Hypothesis starts_slow : Rabs (velocity start) <= 0.4.
  Hypothesis disturbances_small : forall time, Rabs (disturbances time) <= 0.2.

  Lemma invariant_holds time : invariant (run start disturbances time).
  Proof.
    induction time as [|time IH].
    - exact (start_inside _ _ starts_near starts_slow).
    - exact (step_inside _ _ _ IH (disturbances_small time)).
  Qed.

  Theorem safe time :
    let s := run start disturbances time in Rabs (position s) < 0.71 /\ Rabs (force s) < 3.1.
  Proof.
    split.
    - exact (position_bounded _ _ (invariant_holds time)).
    - exact (force_bounded _ _ (invariant_holds time)).
  Qed.
End Safety.
