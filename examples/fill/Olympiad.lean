import Mathlib

/-! Inequalities over Mathlib's reals. Complete this file with:
sos2proof fill Olympiad.lean --in-place --check --project YOUR_MATHLIB_PROJECT -/

theorem am_gm (a b : ℝ) (ha : 0 ≤ a) (hb : 0 ≤ b) : √(a * b) ≤ (a + b) / 2 := by
  sorry

theorem cauchy_schwarz (a b c d : ℝ) : (a * c + b * d) ^ 2 ≤ (a ^ 2 + b ^ 2) * (c ^ 2 + d ^ 2) := by
  sorry

theorem triangle (x y : ℝ) : |x + y| ≤ |x| + |y| := by
  sorry

theorem add_inverse : ∀ x : ℝ, 0 < x → 2 ≤ x + x⁻¹ := by
  sorry

example {x y : ℝ} (h : x ^ 2 + y ^ 2 = 1) : x + y < 1.5 := by
  sorry
