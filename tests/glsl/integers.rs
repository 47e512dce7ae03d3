//! Unsigned and bitwise operations, and `switch`.

use crate::harness::evaluate_330;

const V: [f32; 4] = [1.0, 2.0, 3.0, 4.0];
/// `one` is not known until the program runs.
const GLOBALS: &str = "#define one int(v.x)\n#define top (uint(v.x) << 31)";

#[test]
fn operators_use_all_32_bits() {
    for (expression, expected) in [
        ("top + top - 1u", u32::MAX),
        ("-uint(one)", u32::MAX),
        ("(top + 5u) * 3u", (1 << 31) + 15),
        ("(top + 7u) / 2u", (1 << 30) + 3),
        ("~uint(one) % 1000u", (u32::MAX - 1) % 1000),
        ("top / uint(one - 1)", 0),
        ("(one + 16) % 5", 2),
        ("top >> 4", 1 << 27),
        ("int(top) >> 4u", 0xf800_0000),
        ("(uvec2(top) >> ivec2(1, 2)).y | 0xfu & ~3u ^ 1u", (1 << 29) | 13),
        ("(ivec3(3, 5, 7) << one).z", 14),
        ("uvec4(top > 1u, top <= 1u, int(top) > 1, top >= top) == uvec4(1, 0, 0, 1)", 1),
        ("all(lessThan(uvec2(1), uvec2(top))) && !any(greaterThanEqual(uvec2(1), uvec2(top)))", 1),
        ("min(top, 3u) + max(top, 3u) + clamp(top, 1u, 4u)", (1 << 31) + 7),
        ("v.z * 1073741824.0", 3 << 30),
        ("(top + 256u) * 0.5", (1 << 30) + 128),
        ("floatBitsToUint(-v.y)", (-2f32).to_bits()),
        ("intBitsToFloat(floatBitsToInt(v.y) + (1 << 23))", 4),
        ("int[2u](5, 6)[uint(one)] + 0xffffffff", 5),
    ] {
        let body = format!("uint u = uint({expression}); gl_FragColor = vec4(uvec4(u) >> uvec4(0, 8, 16, 24) & 255u);");
        assert_eq!(evaluate_330(GLOBALS, &body, V), expected.to_le_bytes().map(f32::from), "{expression}");
    }
}

#[test]
fn assignments_combine_with_each_operator() {
    let body = "uvec4 u = uvec4(v) * 7u; u %= 9u; u <<= 2; u >>= 1u; u |= 1u; u &= ~4u; u ^= uvec4(16); u--;
        gl_FragColor = u;";
    assert_eq!(evaluate_330("", body, V), [26.0, 26.0, 18.0, 18.0]);
}

/// `statement` changes `x`, which starts as 0. The results are for `n` from 0 to 3.
#[track_caller]
fn check_switch(statement: &str, expected: [i16; 4]) {
    let function = format!("int f(int n) {{ int x = 0; {statement} return x; }}");
    let body = "ivec4 n = ivec4(v) - 1; gl_FragColor = vec4(f(n.x), f(n.y), f(n.z), f(n.w));";
    assert_eq!(evaluate_330(&function, body, V), expected.map(f32::from), "{statement}");
}

#[test]
fn cases_fall_through_until_a_break() {
    check_switch("switch (n) { case 0: x += 1; case 1: x += 10; break; case 2: x += 100; }", [11, 10, 100, 0]);
    check_switch("switch (n) { case 0: x += 1; default: x += 10; case 2: case 7: x += 100; }", [111, 110, 100, 110]);
    check_switch("switch (n) { default: if (n > 1) { if (n > 2) break; x = 5; } x++; }", [1, 1, 6, 0]);
    check_switch("switch (x++ + n) { case 0: n = 1; break; case 1: x += 10; } switch (x++) {}", [2, 12, 2, 2]);
}

#[test]
fn a_variable_lasts_into_the_later_cases() {
    check_switch("switch (n) { case 0: int y = n + 5; case 1: if (n == 1) y = 7; x = y; }", [5, 7, 0, 0]);
}

#[test]
fn jumps_find_their_statement_through_switches() {
    let counting = |body: &str| format!("for (int i = 0; i < 4; i++) {{ {body} x += 10; }}");
    check_switch(&counting("switch (i - n) { case 0: continue; case 1: break; default: x++; }"), [32, 32, 32, 33]);
    check_switch(&counting("switch (i) { default: switch (i - n) { case 0: continue; } x++; }"), [33; 4]);
    check_switch(&counting("switch (i) { default: switch (i - n) { case 0: return -x; } x++; }"), [0, -11, -22, -33]);
    check_switch("switch (n) { default: while (x < 9) { if (++x > n) break; continue; } x *= 2; }", [2, 4, 6, 8]);
    check_switch("switch (n) { default: while (x < 2) { if (x++ == n) return -x; } x = 9; } x++;", [-1, -2, 10, 10]);
}
