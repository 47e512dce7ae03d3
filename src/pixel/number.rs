/// Clamps to [0, 1]. NaN becomes 0.
#[inline(always)]
pub fn saturate(value: f32) -> f32 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < 1.0 { value } else { 1.0 }
}
