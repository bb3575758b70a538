/-! Bounds for a market maker that keeps the product of its two reserves constant.
Complete this file with:  sos2proof fill Pricing.lean --in-place --check -/

namespace Pricing

/-- What a trader gets for `amount` from a pool with the reserves `x` and `y`. -/
def payout (x y amount : Rat) : Rat := y * amount / (x + amount)

section Pool
variable (x y : Rat) (hx : 0 < x) (hy : 0 < y)
include hx hy

theorem payout_lt_reserve (amount : Rat) (h : 0 ≤ amount) : payout x y amount < y := by
  sorry

/-- A fee of 0.3 % never lowers the product of the reserves. -/
theorem product_grows (a b : Rat) (ha : 0 ≤ a) (hb : 0 ≤ b) (hlt : b ≤ y)
    (h : (x + 0.997 * a) * (y - b) = x * y) : x * y ≤ (x + a) * (y - b) := by
  sorry

end Pool

theorem loss_nonneg : ∀ r : Rat, 2 * r / (1 + r ^ 2) ≤ 1 := sorry

theorem spread_nonneg (bid ask : Rat) : min bid ask ≤ (bid + ask) / 2 := by sorry

theorem ticks (n : Int) : n ≤ n ^ 2 := by
  rw [Int.pow_succ]
  sorry

end Pricing
