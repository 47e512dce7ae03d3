//! One mistake gives one message, which says where it is and names what is wrong.

use crate::harness::{compile, texts};
use strandgl::{
    gl::{Features, Version},
    glsl,
    shader::Stage,
};

/// `@` marks where the message points.
#[track_caller]
pub fn check_in(stage: Stage, marked: &str, expected: &str) {
    let before = marked.split_once('@').unwrap().0;
    let (line, column) = (before.split('\n').count(), before.rsplit('\n').next().unwrap().len() + 1);
    let (shader, log) = compile(stage, &[marked.replace('@', "").as_bytes()]);
    assert_eq!(texts(&log), [format!("0:{line}({column}): {expected}")], "{marked}");
    assert_eq!(shader.is_some(), expected.starts_with("warning"), "{marked}");
}

#[track_caller]
fn check(marked: &str, expected: &str) {
    check_in(Stage::Fragment, marked, expected);
}

#[test]
fn in_directives() {
    for (source, expected) in [
        (
            "#version @470",
            "`#version 470` is not supported: this context has GLSL 1.10 to 4.60 and GLSL ES 1.00 to 3.10",
        ),
        ("#version 140 @core", "a profile needs `#version 150`"),
        ("#version 150 @full", "`full` is not core or compatibility"),
        ("int i;\n#@version 120", "`#version` must come before everything but comments"),
        ("#@include <x>", "`#include` is not a directive"),
        ("#@error too old", "#error too old"),
        ("#@if 1\nint i;", "this conditional has no `#endif`"),
        ("#if 1 @/ 0\n#endif", "`/` divides by zero"),
        ("#define F(a) a\nint i = @F(1, 2);", "the macro `F` takes 1 argument, not 2"),
        ("#define A 1\n#define @A 2", "the macro `A` already has another definition"),
        ("#define A missing\nint i = @A;", "the variable `missing` is not declared"),
        ("#extension @GL_X : require", "the extension `GL_X` is not supported"),
        ("void f() {\n#@pragma debug(on)\n}", "`#pragma debug` is not allowed inside a function"),
        ("int i; @/* open", "this comment has no `*/`"),
    ] {
        check(source, &format!("error: {expected}"));
    }
}

#[test]
fn in_declarations() {
    for (source, expected) in [
        ("int i @int j;", "syntax error: expected `;`, not `int`"),
        ("int @class;", "`class` is a reserved word in GLSL 1.10"),
        ("@precision highp float;", "`precision` is not allowed here in GLSL 1.10"),
        ("@in vec4 v;", "a global `in` needs `#version 130` or `#extension GL_ARB_explicit_attrib_location : enable`"),
        ("@attribute vec4 a; vec4 b = a;", "`attribute` is only available in vertex shaders"),
        ("varying int @i; int j = i;", "the varying `i` cannot be int"),
        ("@Light a; Light b; float f = a.x + b.y;", "the type `Light` is not declared"),
        ("@mat2x3 m; vec3 v = m[0];", "`mat2x3` needs `#version 120`"),
        (
            "uniform @sampler2DArray s;",
            "`sampler2DArray` needs `#version 130` or `#extension GL_EXT_texture_array : enable`",
        ),
        ("float f = @1; float g = f;", "cannot initialise `f`, which is float, with int"),
        ("uniform int n; const int N = @n; int a[N];", "the value of `N` must be a constant expression"),
        ("int a[@0]; int b = a[1];", "the length of an array must be positive, not 0"),
        ("int i; float @i;", "`i` is already declared in this scope"),
        ("struct S { int a, @a; }; S s = S(1, 2);", "there is already a field `a`"),
        ("int @gl_x; int y = gl_x;", "`gl_x` cannot be declared: names that start with `gl_` are reserved"),
        ("void f(@Thing t) {} void g() { f(1); }", "the type `Thing` is not declared"),
        ("void f() {} void @f() {}", "`f()` is already defined"),
        ("int @f() {}", "`f()` must return int, but has no `return`"),
        ("void @f() { f(); }", "`f()` is recursive"),
        ("int @main() { return 0; }", "`main` must be `void main()`, not `int main()`"),
    ] {
        check(source, &format!("error: {expected}"));
    }
}

#[test]
fn in_statements() {
    let head = "#version 120\nuniform vec3 u; uniform sampler2D s; void f(out int i, float x); void f(float i, int x);";
    for (statement, expected) in [
        ("float x = @y * 2.0 + y; x = y;", "the variable `y` is not declared"),
        ("@g(1); g(2);", "the function `g` is not declared"),
        ("vec3 v = (u @+ u.xy) * 2.0;", "`+` cannot take vec3 and vec2"),
        ("int i = 1 @% 2;", "the operator `%` is reserved in GLSL 1.20"),
        ("gl_FragColor @= u;", "cannot assign vec3 to vec4"),
        ("float x; x @*= u;", "`*=` cannot take float and vec3"),
        ("@u.x = 1.0;", "`u` is a uniform and cannot be written"),
        ("@gl_FragColor.xx = u.xy;", "a swizzle that repeats a component cannot be written"),
        ("u.@xw;", "`xw` is not a swizzle of vec3"),
        ("gl_Fog.@colour;", "gl_FogParameters has no field `colour`"),
        ("u[@3];", "the index of `u` must be from 0 to 2, not 3"),
        ("gl_TexCoord[@int(u.x)];", "`gl_TexCoord` needs a length before it has an index that is not constant"),
        ("@vec4(u);", "the constructor of vec4 needs 4 components, not 3"),
        ("vec3(u, @1.0);", "the constructor of vec3 has no use for this argument"),
        ("@texture2D(s, u);", "no function fits the call `texture2D(sampler2D, vec3)`"),
        ("int i; @f(i, 1);", "the call `f(int, int)` fits more than one function"),
        (
            "@texture2DLod(s, u.xy, 0.0);",
            "`texture2DLod(sampler2D, vec2, float)` needs `#version 130` or \
            `#extension GL_ARB_shader_texture_lod : enable`",
        ),
        (
            "@gl_Position.x = gl_Position.y;",
            "`gl_Position` is only available in vertex, tessellation control, tessellation evaluation and geometry shaders",
        ),
        ("if (@u.x) discard;", "the condition of `if` must be bool, not float"),
        ("while (int @i = 1) {}", "the condition of a loop must be bool, not int"),
        ("u.x > 0.0 @? u : 1.0;", "`?:` cannot choose between vec3 and float"),
        ("for (int i;;) { int @i; }", "`i` is already declared in this scope"),
        ("@break;", "`break` is not inside a loop"),
        ("@return 1;", "a void function cannot return a value"),
    ] {
        check(&format!("{head}\nvoid main() {{\n\t{statement}\n}}"), &format!("error: {expected}"));
    }
}

#[test]
fn warnings_let_a_shader_compile() {
    check("float f = @1.0f;", "warning: the suffix `f` needs `#version 120`");
    check("#extension @GL_X : enable", "warning: the extension `GL_X` is not supported");
    check(
        "#extension GL_ARB_shader_texture_lod : warn\nuniform sampler1D s; vec4 c = @texture1DLod(s, 0., 0.);",
        "warning: `texture1DLod(sampler1D, float, float)` uses GL_ARB_shader_texture_lod",
    );
}

#[test]
fn separate_mistakes_are_all_reported_up_to_a_limit() {
    let source = |count| (0..count).map(|index| format!("int i{index} = 0.5;\n")).collect::<String>();
    for (count, reported) in [(3, 3), (500, glsl::limits::MAX_MESSAGES)] {
        assert_eq!(compile(Stage::Vertex, &[source(count).as_bytes()]).1.messages.len(), reported);
    }
}

#[test]
fn the_excerpt_has_a_caret_and_no_control_characters() {
    let (_, log) = compile(Stage::Vertex, &["int i;\r\n\t/* é\x1b */ int j = k; // after\r\nint l;".as_bytes()]);
    assert_eq!(texts(&log), ["0:2(19): error: the variable `k` is not declared"]);
    assert_eq!(log.messages[0].excerpt, ["\t/* é? */ int j = k; // after", "\t                 ^"]);
}

#[test]
fn a_context_has_only_its_own_versions_and_extensions() {
    let log = |source: &str| glsl::compile(Stage::Vertex, &[source.as_bytes()], Features::of_version(Version(2, 0))).1;
    assert_eq!(
        texts(&log("#version 120")),
        ["0:1(10): error: `#version 120` is not supported: this context has GLSL 1.10"]
    );
    assert!(log("#ifdef GL_EXT_texture_array\n#error\n#endif").messages.is_empty());
}

#[test]
fn a_core_context_has_no_compatibility_profile() {
    let log = |source: &str| glsl::compile(Stage::Vertex, &[source.as_bytes()], Features::of_version(Version(3, 3))).1;
    assert_eq!(texts(&log("#version 330 compatibility")), ["0:1(14): error: this context has only the core profile"]);
    let legacy = "#version 140\nvec4 v = gl_Vertex;";
    assert_eq!(texts(&log(legacy)), ["0:2(10): error: `gl_Vertex` needs the compatibility profile in GLSL 1.40"]);
    assert!(compile(Stage::Vertex, &[legacy.as_bytes()]).0.is_some());
    let macros =
        "#version 150\n#if !GL_core_profile || GL_compatibility_profile || GL_ARB_compatibility\n#error\n#endif";
    assert!(log(macros).messages.is_empty());
}
