//! No text exhausts a small stack or the memory, and the limits leave room for large shaders.

use crate::harness::{build, colour};
use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};
use strandgl::{
    glsl::{Linked, limits::*},
    shader::limits::MAX_OPERATIONS,
};

const STACK_BYTES: usize = 256 << 10;
const HEAP_BYTES: isize = 256 << 20;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

/// Counts what each thread holds.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get() + layout.size() as isize);
        PEAK.set(PEAK.get().max(HELD.get()));
        // SAFETY: the caller's promise is passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        // SAFETY: the caller's promise is passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn build_confined(source: &str) -> Result<Linked, String> {
    std::thread::scope(|scope| {
        let confined = || {
            let result = build(&[], &[source]);
            assert!(PEAK.get() < HEAP_BYTES, "{} bytes for {source:.200}", PEAK.get());
            result
        };
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, confined).unwrap().join().unwrap()
    })
}

/// `body` changes `x`, which starts as 1 and becomes the colour. It is GLSL 1.20 unless `globals` say otherwise.
fn shader(globals: &str, body: &str) -> String {
    let version = if globals.starts_with("#version") { "" } else { "#version 120\n" };
    format!("{version}{globals}\nvoid main() {{ float x = gl_Color.x;\n{body}\ngl_FragColor = vec4(x); }}")
}

#[track_caller]
fn refused(globals: &str, body: &str, reason: &str) {
    let log =
        build_confined(&shader(globals, body)).err().unwrap_or_else(|| panic!("{globals:.100} {body:.100} links"));
    assert!(log.contains(reason) && log.lines().count() == 1, "{globals:.100} {body:.100}: {log:.500}");
}

#[track_caller]
fn gives(globals: &str, body: &str, expected: usize) {
    assert_eq!(colour(&build_confined(&shader(globals, body)).unwrap(), [1.0; 4])[0], expected as f32, "{body:.100}");
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

/// `pattern` for each index from 1 to `count`, with `$` for the index and `^` for the one before.
fn numbered(pattern: &str, count: usize) -> String {
    (1..=count).map(|index| pattern.replace('$', &index.to_string()).replace('^', &(index - 1).to_string())).collect()
}

#[test]
fn nesting() {
    let globals = "int a[1]; float f(float x) { return x; }";
    let expressions =
        [("(", ")"), ("+ ", ""), ("f(", ")"), ("float[](", ")[0]"), ("a[int(", ")] + 1.0"), ("x > 0.0 ? ", " : x")];
    for (open, close) in expressions {
        gives(globals, &format!("x = {};", nested(open, "x", close, MAX_NESTING / 2 - 5)), 1);
        refused(globals, &format!("x = {};", nested(open, "x", close, 20_000)), "nest past the limit");
    }
    for (open, close) in
        [("{", "}"), ("if (x > 0.0) {", "}"), ("for (int i = 0; i < 1; i++) ", ""), ("do ", " while (false);")]
    {
        gives("", &nested(open, "x++;", close, MAX_NESTING - 5), 2);
        refused("", &nested(open, "x++;", close, 20_000), "nest past the limit");
    }
    refused(&format!("#if {}\n#endif", nested("(", "1", ")", 20_000)), "", "nests past the limit");
    refused("#define F(x) x", &nested("F(", "x", ")", 1000), "macros nest past the limit");
    refused(&format!("struct S0 {{ int i; }}; {}", numbered("struct S$ { S^ s; };", 1000)), "", "structures nest past");
    gives(&nested("#if 1\n", "", "#endif\n", 20_000), "", 1);
}

#[test]
fn chains_do_not_nest() {
    gives("", &format!("x = x{};", " + x".repeat(20_000)), 20_001);
    gives("", &format!("x = {}7.0;", "x = ".repeat(20_000)), 7);
    gives("", &format!("x = vec2(x){}.x;", ".yx".repeat(20_000)), 1);
    gives("", &format!("x = float(x > 0.0{});", " && x < 2.0".repeat(5000)), 1);
    gives("", &format!("x *= 4000.0; {} x = 0.0;", numbered("if (x == $.0) x = ^.0; else ", 5000)), 3999);
    gives("", &format!("x *= 4000.0; x = {} 0.0;", numbered("x == $.0 ? ^.0 : ", 5000)), 3999);
    gives(&format!("#define M0 5.0\n{}", numbered("#define M$ M^\n", 20_000)), "x = M20000;", 5);
}

#[test]
fn macro_bombs() {
    refused(&format!("#define M0 x;\n{}", numbered("#define M$ M^ M^\n", 60)), "M60", "too large");
    refused(&format!("#define M0\n{}", numbered("#define M$ M^ M^\n", 60)), "M60", "too large");
    refused("#define F(x) x x x x", &nested("F(", ";", ")", 40), "too large");
    refused("#define J(x) x ## x\n#define F(x) J(x)", &nested("F(", "x", ")", 50), "too large");
    refused(&" ".repeat(MAX_SOURCE_BYTES), "", "too large");
    refused("", &";".repeat(MAX_TOKENS), "too large");
}

#[test]
fn call_trees() {
    let tree = |leaf: &str, calls: &str, depth| {
        format!(
            "void f0(inout float x) {{ {leaf} }} {}",
            numbered(&format!("void f$(inout float x) {{ {calls} }}"), depth)
        )
    };
    gives(&tree("x++;", "f^(x); f^(x);", 12), "f12(x);", 4097);
    gives(
        &tree("x++;", "for (int i = 0; i < 1; i++) f^(x);", MAX_CALL_DEPTH - 2),
        &format!("f{}(x);", MAX_CALL_DEPTH - 2),
        2,
    );
    for leaf in ["", "x = sin(x);", "float a[60000];", "if (x > 2.0) return;", "while (x < 0.0) x++;"] {
        refused(&tree(leaf, "f^(x); f^(x);", 50), "f50(x);", "too large");
    }
    refused(&tree("", &nested("while (x < 0.0) ", "f^(x);", "", 150), 60), "f60(x);", "loops nest past the limit");
    refused(&tree("", "f^(x);", 10_000), "f10000(x);", "calls nest past the limit");
    refused(&numbered("struct S$ { int i; }; void f(S$ s) {}", MAX_OVERLOADS + 1), "", "overloads past the limit");
}

#[test]
fn giant_arrays() {
    gives("", "float a[16000]; a[int(x) * 15999] = 5.0; x = a[15999];", 5);
    gives(&format!("const float a[] = float[]({}0);", numbered("$, ", 20_000)), "x = a[int(x) * 19999];", 20_000);
    refused("mat4 a[2147483647];", "", "too large");
    const BUFFER: &str = "struct Vertex { vec4 at; }; struct Buffer { Vertex all[65535]; };";
    gives(BUFFER, "x = Vertex(vec4(3)).at.x;", 3);
    for (globals, body) in [("Buffer b;", ""), ("void f(Buffer);", ""), ("Buffer f();", ""), ("", "Buffer(x);")] {
        refused(&[BUFFER, globals].concat(), body, "too large");
    }
    refused("float a[];", "a[2000000000] = x;", "must be from 0 to");
    refused(&format!("struct S0 {{ int i; }}; {}", numbered("struct S$ { S^ a[16]; };", 30)), "", "too large");
    refused("", "float a[60000]; a[int(x)] = x; x = a[1];", "too large");
    refused("float a[60000], b[60000];", &"a = b;".repeat(1000), "too large");
    refused("float a[60000], b[60000];", &nested("while (x < 0.0) ", "a = b;", "", 190), "too large");
    refused(&numbered("float a$[60000];", 1000), &numbered("x += a$[0];", 1000), "too large");
    let constants = format!(
        "struct S0 {{ mat4 m; }}; const S0 c0 = S0(mat4(1)); {}",
        numbered("struct S$ { S^ a, b; }; const S$ c$ = S$(c^, c^);", 12)
    );
    refused(&constants, &"c12 == c12;".repeat(1000), "constant expressions pass the limit");
}

#[test]
fn the_most_of_each_kind_of_thing() {
    let most = |tokens_in_each: usize| MAX_TOKENS / tokens_in_each - 100;
    gives("", &"{}".repeat(most(2)), 1);
    gives(&format!("int i0{};", numbered(", i$", most(2))), "", 1);
    gives(&numbered("void f$() {}", most(6)), "", 1);
    gives(&numbered("struct S$ { int i; };", most(8)), "", 1);
    gives("", &"x++;".repeat(most(3)), most(3) + 1);
    gives(
        &numbered("struct S$ { int i; }; void f(S$ s) {}", MAX_OVERLOADS),
        &format!("S{MAX_OVERLOADS} s; {}", "f(s);".repeat(most(6))),
        1,
    );
    refused("", &"x = sin(x);".repeat(most(7)), "too large");
    refused("", &"sin(1.0);".repeat(most(5)), "too large");
    gives("", &"x = sin(x) * 0.0 + 1.0;".repeat(MAX_OPERATIONS / 40), 1);
    gives("", &"if (x > 0.0) x++;".repeat(30_000), 30_001);
}

#[test]
fn resources() {
    gives("uniform vec4 u[4096];", "x += u[int(x)].x;", 1);
    refused("uniform vec4 u[4097];", "x += u[int(x)].x;", "limit of 16384 components");
    refused(&numbered("uniform float u$[60000];", 100), &numbered("x += u$[0];", 100), "uniforms pass the limit");
    refused("uniform sampler2D s[33];", "x = texture2D(s[int(x)], vec2(0)).x;", "uses 33 samplers");
    refused("uniform sampler2D s[60000];", "x = texture2D(s[int(x)], vec2(0)).x;", "samplers pass the limit");
    refused("varying vec4 v[33];", "x = length(v[int(x)]);", "varyings pass the limit");
    let name = "n".repeat(10_000);
    refused(
        &format!("struct S {{ int {name}; }}; uniform S s[16000];"),
        &format!("x = s[int(x)].{name};"),
        "names of the uniforms",
    );
    let attributes = format!(
        "{} void main() {{ gl_Position = vec4({}1.0); }}",
        numbered("attribute float a$;", 17),
        numbered("a$ + ", 17)
    );
    assert!(build(&[&attributes], &[]).unwrap_err().contains("no room for the attribute `a17`"));
}

#[test]
fn switches_and_interface_blocks() {
    const LATER: &str = "#version 330 compatibility\n";
    let (open, close) = ("switch (int(x)) { case 1: ", "}");
    gives(LATER, &nested(open, "x++; if (x > 9.0) return;", close, MAX_NESTING - 10), 2);
    refused(LATER, &nested(open, "x++;", close, 20_000), "nest past the limit");
    gives(LATER, &format!("switch (int(x) * 4000) {{ {} }}", numbered("case $: x = ^.0; break;", 10_000)), 3999);
    let (name, many) = ("n".repeat(1 << 20), numbered("float m$;", 4000));
    refused(&format!("{LATER}uniform {name} {{ {many} }} b;"), &numbered("x += b.m$;", 4000), "names of the uniforms");
    gives(&format!("{LATER}in {name} {{ {} }} b;", numbered("float m$;", 60_000)), "", 1);
    refused(&format!("{LATER}in B {{ float a[60000]; }} b[60000];"), "x = b[int(x)].a[1];", "too large");
    refused(&format!("{LATER}{}", numbered("uniform B$ { float a$[60000]; };", 40_000)), "", "passes the limit");
    gives(&format!("{LATER}{}", numbered("layout(packed) uniform B$ { float a$[60000]; };", 30_000)), "", 1);
}
