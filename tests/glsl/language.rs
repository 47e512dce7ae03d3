//! What operators, constructors, statements and calls compute.

use crate::harness::{build, colour, evaluate};

const V: [f32; 4] = [1.0, 2.0, 3.0, 4.0];

#[track_caller]
fn check(globals: &str, body: &str, expected: [i16; 4]) {
    assert_eq!(evaluate(globals, body, V), expected.map(f32::from), "{body}");
}

#[test]
fn operators_and_constructors() {
    for (expression, expected) in [
        ("v.wzyx - v * 2 + 1", [3, 0, -3, -6]),
        ("ivec4(v * 3.5) / -2", [-1, -3, -5, -7]),
        ("ivec4(v) / ivec4(v - 2.0)", [-1, 0, 3, 2]),
        ("mat2(v) * v.xy, v.xy * mat2(v)", [7, 10, 5, 11]),
        ("mat2(v) * mat2(v.wzyx)", [13, 20, 5, 8]),
        ("mat2x3(v, 5, 6) * v.xy, 0", [9, 12, 15, 0]),
        ("mat3(mat2(v))[1], mat3(mat2(v))[2].z", [3, 4, 0, 1]),
        ("mat2(v.z)", [3, 0, 0, 3]),
        ("bvec4(v - 2.0)", [1, 0, 1, 1]),
        ("v.x < 2, int(v.y) <= 2, int(v.z) >= 4, v.w > v.w", [1, 1, 0, 0]),
        ("v == v, v != v.xyzz, v.x > 0 ^^ v.y > 0, !(v.x == 1)", [1, 1, 0, 0]),
        ("float[](v.x, 2) == float[2](1, v.y), v.x > 1 ? 5 : v.y > 1 ? 6.0 : 7, (v.x, v.y), +v.x", [1, 6, 2, 1]),
        ("010, 0x1F, 1e1, 2.f", [8, 31, 10, 2]),
    ] {
        check("", &format!("gl_FragColor = vec4({expression});"), expected);
    }
}

#[test]
fn effects_happen_once_and_from_left_to_right() {
    check("", "float x = v.x; gl_FragColor = vec4(x, x++, ++x, x -= 5.0);", [1, 1, 3, -2]);
    check("", "vec4 r = v; int i = int(v.x); r[i++] += 10.0; r[i] = i; gl_FragColor = r;", [1, 12, 2, 4]);
    let counter = "float n = 0.0; bool count() { n++; return true; } float[2] pair() { n++; return float[](n, n); }";
    check(counter, "v.x > 1 && count(); v.x > 0 || count(); v.x > 0 && count(); gl_FragColor = vec4(n);", [1; 4]);
    check(counter, "float x = v.x > 1 ? n++ : n--; gl_FragColor = vec4(x, n, pair().length() + 1, n);", [0, -1, 3, 0]);
}

#[test]
fn swizzles_and_indices_combine() {
    check("", "vec4 r = v; r.wx = r.xy; r.zyx.yx = vec2(7, 8); gl_FragColor = r;", [2, 7, 8, 1]);
    check("", "vec4 r = v; r.wzx[int(v.x)] = r.yw[int(v.x)] * 2; gl_FragColor = r;", [1, 2, 8, 4]);
    let body = "S s[3]; int i = int(v.x);
        s[i + 1].m[i][i] = mat2(v)[i][0]; s[i].f = 5.0; s[0] = s[i];
        gl_FragColor = vec4(s[2].m[1].y, s[0].f, s[i + 1].m[i][i], TABLE[i + 1].y);";
    check(
        "struct S { float f; mat2 m; }; const ivec2 TABLE[] = ivec2[](ivec2(1), ivec2(2), ivec2(8, 9));",
        body,
        [3, 5, 3, 9],
    );
}

#[test]
fn an_index_cannot_leave_its_array() {
    for length in [2, 40] {
        let globals = format!("struct S {{ float before, a[{length}], after; }}; uniform float u[2] = float[](8, 9);");
        let body = "S s; s.before = 5.0; s.after = 6.0; s.a[0] = 7.0; int far = int(v.w * 1e9);
            s.a[far] = 1.0; s.a[-far] = 2.0; s.a[-int(v.x)] = 3.0; s.a[s.a.length() * int(v.x)] = 4.0;
            gl_FragColor = vec4(s.before, s.after, s.a[0] + s.a[far] + s.a[-int(v.x)], u[int(v.y)] + u[-far]);";
        check(&globals, body, [5, 6, 7, 0]);
    }
    let body = "int two = int(v.y), known = 2; mat2 m[2] = mat2[](mat2(v), mat2(v));
        gl_FragColor = vec4(m[0][two].x, m[known][two - 1].y, v.wz[two], at(all[known]) + at(all[two]) + of(all, -1));";
    let globals = "uniform sampler2D all[2];
        float at(sampler2D image) { return texture2D(image, v.xy).r; }
        float of(sampler2D two[2], int index) { return at(two[index]); }";
    check(globals, body, [0; 4]);
}

#[test]
fn loops() {
    for (statement, expected) in [
        ("for (int i = 0; i < 4; i++) x = x * 2 + v[i];", 26),
        ("for (int i = 0; i < 100; i++) x += v.x;", 100),
        ("for (int i = 0; i < 3; i++) for (int j = i; j < 3; j++) x += v[j];", 14),
        ("for (int i = 0; i < 8; i++) { x += v.x; i++; }", 4),
        ("for (int i = 0; i < 8; i++) { if (i == int(v.y)) continue; if (i > 4) break; x += i; }", 8),
        ("for (float f = v.w; f > 0; f--) x += f;", 10),
        ("int i = 0; if (v.x > 0) for (; i < 3; i++) x += 10; x += i;", 33),
        ("int i = 0; for (int j = 0; j < v.y; j++) for (i = 0; i < 3; i++) x++; x += i;", 9),
        ("for (int i = 0; x < 3; x++) { float x = 9.0; }", 3),
        ("while (bool more = x < v.z) x += more ? 2 : 100;", 4),
        ("do { x++; if (x < v.z) continue; x += 10; } while (x < 5);", 13),
        ("do x++; while (false);", 1),
    ] {
        check("", &format!("float x = 0.0; {statement} gl_FragColor = vec4(x);"), [expected; 4]);
    }
}

#[test]
fn an_endless_loop_ends() {
    let linked = build(&[], &["void main() { float x = 0.0; for (;;) x += gl_Color.x; gl_FragColor = vec4(x); }"]);
    assert_eq!(colour(&linked.unwrap(), V)[0], strandgl::shader::limits::MAX_ITERATIONS as f32);
}

#[test]
fn arguments_are_copied_in_and_out() {
    let globals = "
        float first_above(vec4 x, float bound, out int place) {
            for (int i = 0; i < 4; i++) { place = i; if (x[i] > bound) return x[i]; }
            place = -1;
            return 0.0;
        }
        void swap(inout float a, inout float b) { float t = a; a = b; b = t; }
        float twice(float x) { x *= 2; return x; }
        float twice(vec2 x) { return twice(x.x) + twice(x.y); }
        float pick(float all[12], int i) { all[i] += 1; return all[i]; }";
    check(
        globals,
        "vec4 r; r.x = first_above(v, v.y, r.y); r.z = first_above(v, 9, r.w); gl_FragColor = r;",
        [3, 2, 0, -1],
    );
    check(globals, "vec4 r = v; swap(r.x, r[int(v.z)]); r.y += twice(r.yz); gl_FragColor = r;", [4, 12, 3, 1]);
    let body = "float a[12]; a[1] = v.w; int i = int(v.x); gl_FragColor = vec4(pick(a, i), pick(a, i), a[i], 0);";
    check(globals, body, [5, 5, 4, 0]);
}

#[test]
fn scopes_hide_names() {
    let globals = "float x = 5.0; struct S { float f; }; float sin(float a) { return 7.0; }";
    check(
        globals,
        "float y = x; { float x = x + v.x; S S = S(x); gl_FragColor = vec4(y, x, S.f, sin(x)); }",
        [5, 6, 6, 7],
    );
}

#[test]
fn a_sampler_can_be_chosen_at_run_time() {
    let globals = "struct S { float f; sampler2D image; }; uniform S s[3]; uniform sampler2D all[2];
        float word(sampler2D image) { return texture2D(image, v.xy).a; }
        float word(S one) { return word(one.image); }
        float word(sampler2D two[2]) { return word(two[int(v.x)]); }";
    let body = "gl_FragColor = vec4(word(s[int(v.y)]) - word(s[0]), word(all) - word(all[0]), 0, 0);";
    check(globals, body, [4, 1, 0, 0]);
}
