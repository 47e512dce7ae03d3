//! The forms that source text comes in, and the preprocessor.

use crate::harness::{colour, compile, evaluate, texts};
use strandgl::{glsl, shader::Stage};

const PLAIN: &str = "// first\n#version 120\n#define HALF(x) \\\n(x / 2.0)\n/* a\nb */ void main() {
gl_FragColor = vec4(HALF(3), __LINE__, __VERSION__, 0); // last\n}\n";

#[track_caller]
fn colour_of(strings: &[&[u8]]) -> [f32; 4] {
    let (shader, log) = compile(Stage::Fragment, strings);
    assert_eq!(texts(&log), [""; 0]);
    colour(&glsl::link(&[&shader.unwrap()], &Default::default()).0.unwrap(), [0.0; 4])
}

#[test]
fn editors_and_systems_make_no_difference() {
    let latin1: Vec<u8> =
        PLAIN.replace("last", "@").bytes().map(|byte| if byte == b'@' { 0xe9 } else { byte }).collect();
    let forms = [
        PLAIN.to_owned(),
        format!("\u{feff}{PLAIN}"),
        PLAIN.replace('\n', "\r\n"),
        PLAIN.replace('\n', "\r"),
        PLAIN.replace(' ', "\t"),
        PLAIN.trim_end().to_owned(),
        format!("{PLAIN}// no line break"),
        format!("{PLAIN}\0"),
        PLAIN.replace("first", "© 5500 Å, 光 \"'$").replace("a\n", "—\n"),
    ];
    for form in forms.iter().map(String::as_bytes).chain([&latin1[..]]) {
        assert_eq!(colour_of(&[form]), [1.5, 7.0, 120.0, 0.0], "{}", String::from_utf8_lossy(form));
    }
}

#[test]
fn strings_may_end_anywhere() {
    let text = format!("\u{feff}{}", PLAIN.replace("__LINE__", "7").replace('\n', "\r\n"));
    let bytes = text.as_bytes();
    for cut in 0..=bytes.len() {
        assert_eq!(colour_of(&[&bytes[..cut], &[], &bytes[cut..]]), [1.5, 7.0, 120.0, 0.0]);
    }
    assert_eq!(colour_of(&bytes.chunks(1).collect::<Vec<_>>()), [1.5, 7.0, 120.0, 0.0]);
}

#[test]
fn messages_count_strings_and_follow_line_directives() {
    let place =
        |strings: &[&[u8]]| compile(Stage::Vertex, strings).1.messages[0].text.split(": ").next().unwrap().to_owned();
    assert_eq!(place(&[b"int a;\n", b"\nint b = c;"]), "1:2(9)");
    assert_eq!(place(&[b"#line 40\nint b = c;"]), "0:41(9)");
    assert_eq!(place(&[b"#version 330\n#line 40\nint b = c;"]), "0:40(9)");
    assert_eq!(place(&[b"#line 9 5\n\n  int b = c;"]), "5:11(11)");
    assert_eq!(place(&["\u{feff}int b = c;".as_bytes()]), "0:1(9)");
}

#[test]
fn text_that_is_not_glsl_is_named() {
    let cases: [(&[u8], &str); _] = [
        ("int\u{a0}i;".as_bytes(), "0:1(4): error: the character U+00A0 is only allowed in comments"),
        (b"#error \x1b[2J\0.", "0:1(2): error: #error ?[2J?."),
        (b"int \xe9;", "0:1(5): error: bytes outside ASCII are only allowed in comments"),
        (b"\xff\xfei\0n\0t\0", "0:1(1): error: the source is UTF-16; save it as UTF-8 or ASCII"),
    ];
    for (source, expected) in cases {
        assert_eq!(texts(&compile(Stage::Vertex, &[source]).1), [expected]);
    }
}

#[test]
fn macros_expand_as_in_c() {
    let macros = "
        const int self = 1, twice = 9;
        #define self (self + 1)
        #define twice(x) (2 * (x))
        #define APPLY(f, x) f(x)
        #define JOIN(a, b) a ## b
        #if defined twice && !defined(GL_ES) && (1 << 3) % 5 == 3 && GL_ARB_texture_rectangle || 1 / 0
        #define CHOSEN 1
        #elif 1 / 0
        #else
        $ is not GLSL
        #endif";
    let body = "gl_FragColor = JOIN(vec, 4)(self, APPLY(twice, twice(\n3)), twice, JOIN(CHO, SEN));";
    assert_eq!(evaluate(macros, body, [0.0; 4]), [2.0, 12.0, 9.0, 1.0]);
}
