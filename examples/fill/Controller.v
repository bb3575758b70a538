(* Bounds for a damped oscillator under a saturated controller.
   Complete this file with:  sos2proof fill Controller.v --in-place --check *)

Require Import Reals ZArith.
Open Scope R_scope.

Definition energy (x v : R) : R := 2 * x² + x * v + v².
Definition safe (x v : R) : Prop := energy x v <= 1.

Lemma energy_nonneg : forall x v, 0 <= energy x v.
Proof.
Admitted.

(* One step of length 0.1 keeps the state safe. *)
Theorem step_safe (x v : R) (Hsafe : safe x v) :
  safe (x + 0.1 * v) (v - 0.1 * (2 * x + v)).
Proof. Admitted.

Corollary position_bounded x v : safe x v -> Rabs x <= 0.76.
Admitted.

Section Saturation.
  Variable limit : R.
  Hypothesis limit_pos : 0 < limit.

  Lemma clamp_bounded (u : R) : - limit <= Rmax (- limit) (Rmin u limit) <= limit.
  Proof.
    unfold Rmax, Rmin.
  Admitted.

  Lemma gain_at_least_two : limit + / limit >= 2.
  Proof. Admitted.
End Saturation.

Lemma distance_bounded : forall x y : R, x ^ 2 + y ^ 2 <= 4 -> sqrt (x ^ 2 + y ^ 2) <= 2.
Proof. Admitted.

(* Nothing need be known of the disturbance but its range. *)
Lemma disturbance_bounded (t a : R) : -1 <= sin t <= 1 -> 0 <= a -> a * sin t <= a.
Proof. Admitted.

Lemma tick_count : forall n : Z, (n <= n * n)%Z.
Proof. Admitted.
