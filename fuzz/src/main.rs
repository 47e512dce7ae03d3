//! Compiles, links and runs whatever text libFuzzer makes up. `fuzz/run` starts it.
//!
//! An input is shaders, each after `//@v` or `//@f` for its stage. The compiler's files are built in directly, since
//! building all of the library with coverage would take minutes.
#![no_main]

mod execute;
mod mutate;

#[allow(dead_code, unused_imports)]
#[path = "../../src/glsl/mod.rs"]
mod glsl;
#[allow(dead_code, unused_imports, unused_macros)]
#[path = "../../src/shader/mod.rs"]
mod shader;
#[allow(dead_code, unused_imports)]
#[path = "../../src/pixel"]
mod pixel {
    pub mod simd;
}

mod gl {
    /// Stands for those of a context that has everything.
    #[derive(Clone, Copy, Debug)]
    pub struct Features;

    impl Features {
        pub const NONE: Self = Self;
        pub const V2_1: Self = Self;

        pub fn has(self, _: Self) -> bool {
            true
        }

        pub fn of_extension(_: &str) -> Option<Self> {
            Some(Self)
        }
    }
}

use glsl::{Log, Shader};
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};
use shader::Stage;

const MARK: &[u8] = b"//@";
const STACK_BYTES: usize = 256 << 10;
/// Longer ones would crowd out the inputs that reach the linker.
const LONGEST_KEPT_MISTAKE: usize = 120;

fuzz_target!(|input: &[u8]| -> Corpus {
    let has_compiled = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        thread.spawn_scoped(scope, || compile(input)).unwrap().join().unwrap()
    });
    if has_compiled || input.len() <= LONGEST_KEPT_MISTAKE { Corpus::Keep } else { Corpus::Reject }
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutate::mutate(data, size, max_size, seed)
});

fn check(log: &Log, has_succeeded: bool) {
    assert_eq!(log.messages.iter().any(|message| message.is_error), !has_succeeded, "{log:?}");
    for message in &log.messages {
        let (place, _) = message.text.split_once(if message.is_error { "): error: " } else { "): warning: " }).unwrap();
        assert!(place.split([':', '(']).map(|part| part.parse::<u32>().is_ok()).eq([true; 3]), "{message:?}");
        let mut lines = message.excerpt.iter().chain([&message.text]);
        assert!(lines.all(|line| line.len() < 8192 && !line.contains(['\0', '\n', '\r', '\x1b'])), "{message:?}");
    }
}

/// Returns whether all the shaders compile.
fn compile(input: &[u8]) -> bool {
    let mut starts: Vec<usize> = (0..input.len()).filter(|&at| at == 0 || input[at..].starts_with(MARK)).collect();
    starts.push(input.len());
    let mut shaders = Vec::new();
    for text in starts.windows(2).map(|ends| &input[ends[0]..ends[1]]) {
        let stage = if text.get(MARK.len()) == Some(&b'v') { Stage::Vertex } else { Stage::Fragment };
        let (first, second) = text.split_at(text.len() / 2);
        let (shader, log) = glsl::compile(stage, &[first, second], gl::Features);
        check(&log, shader.is_some());
        shaders.extend(shader);
    }
    // An endless loop takes as long as thousands of other inputs.
    let has_loop = input.windows(3).any(|word| word == b"for" || word == b"whi");
    link(&shaders, !has_loop || input.len().is_multiple_of(32));
    shaders.len() == starts.len() - 1
}

fn link(shaders: &[Shader], should_run: bool) {
    let bindings = [("a".to_owned(), 0), ("b".to_owned(), 14), ("c".to_owned(), 14)];
    let (linked, log) = glsl::link(&shaders.iter().collect::<Vec<_>>(), &bindings);
    check(&log, linked.is_some());
    let Some(linked) = linked else { return };
    for uniform in &linked.uniforms {
        let size = usize::from(uniform.kind.columns * uniform.kind.rows) * uniform.array_length.unwrap_or(1);
        assert!(uniform.first_word.is_none_or(|first| first + size <= linked.uniform_words.len()), "{uniform:?}");
    }
    if should_run {
        linked.vertex.iter().chain(&linked.fragment).for_each(|executable| execute::run(executable));
    }
}
