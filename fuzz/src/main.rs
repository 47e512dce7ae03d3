//! Compiles, links and runs whatever text libFuzzer makes up. `fuzz/run` starts it.
//!
//! An input is shaders, each after `//@v`, `//@g` or `//@f` for its stage. A line such as `//>name` names a varying for
//! transform feedback. The compiler's files are built in directly, since building all of the library with coverage
//! would take minutes.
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

#[path = "../../src/host"]
mod host {
    pub mod code;
}

mod gl {
    /// Stands for those of a context that has everything.
    #[derive(Clone, Copy, Debug)]
    pub struct Features;

    impl Features {
        pub const NONE: Self = Self;
        pub const LEGACY: Self = Self;
        pub const V2_1: Self = Self;
        pub const V3_0: Self = Self;
        pub const V3_1: Self = Self;
        pub const V3_2: Self = Self;
        pub const V3_3: Self = Self;

        pub fn has(self, _: Self) -> bool {
            true
        }

        pub fn of_extension(_: &str) -> Option<Self> {
            Some(Self)
        }
    }
}

use glsl::{LinkOptions, Linked, Log, OutputBinding, Shader};
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};
use shader::{Slot, Stage, attribute, limits};

const MARK: &[u8] = b"//@";
const FEEDBACK_MARK: &str = "//>";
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
        if !message.text.starts_with("error: transform feedback") {
            let severity = if message.is_error { "): error: " } else { "): warning: " };
            let (place, _) = message.text.split_once(severity).unwrap();
            assert!(place.split([':', '(']).map(|part| part.parse::<u32>().is_ok()).eq([true; 3]), "{message:?}");
        }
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
        let stage = match text.get(MARK.len()) {
            Some(b'v') => Stage::Vertex,
            Some(b'g') => Stage::Geometry,
            _ => Stage::Fragment,
        };
        let (first, second) = text.split_at(text.len() / 2);
        let (shader, log) = glsl::compile(stage, &[first, second], gl::Features);
        check(&log, shader.is_some());
        shaders.extend(shader);
    }
    // An endless loop takes as long as thousands of other inputs.
    let has_loop = input.windows(3).any(|word| word == b"for" || word == b"whi");
    link(&shaders, &options(input), !has_loop || input.len().is_multiple_of(32));
    shaders.len() == starts.len() - 1
}

fn options(input: &[u8]) -> LinkOptions {
    let text = String::from_utf8_lossy(input);
    let outputs = [("first", 0, 0), ("second", 0, 1), ("last", 7, 0)];
    LinkOptions {
        attribute_bindings: [("a", 0), ("b", 14), ("c", 14)].map(|(name, location)| (name.to_owned(), location)).into(),
        output_bindings: outputs
            .map(|(name, location, index)| OutputBinding { name: name.to_owned(), location, index })
            .into(),
        feedback_varyings: text
            .lines()
            .filter_map(|line| line.strip_prefix(FEEDBACK_MARK))
            .map(str::to_owned)
            .collect(),
        separate_feedback: input.len().is_multiple_of(3),
    }
}

fn link(shaders: &[Shader], options: &LinkOptions, should_run: bool) {
    let (linked, log) = glsl::link(&shaders.iter().collect::<Vec<_>>(), options);
    check(&log, linked.is_some());
    let Some(linked) = linked else { return };
    check_uniforms(&linked);
    for (_, executable) in linked.stages.present() {
        let slots =
            executable.inputs.iter().map(|port| port.slot).chain(executable.outputs.iter().map(|port| port.slot));
        slots.for_each(|slot| assert!(is_real(slot), "{slot:?}"));
        if should_run {
            execute::run(executable);
        }
    }
}

/// Each lies within the words or the buffer that it is in.
fn check_uniforms(linked: &Linked) {
    for uniform in &linked.uniforms {
        let length = uniform.array_length.unwrap_or(1);
        let size = usize::from(uniform.kind.columns * uniform.kind.rows) * length;
        assert!(uniform.first_word.is_none_or(|first| first + size <= linked.uniform_words.len()), "{uniform:?}");
        if let Some(member) = uniform.in_block {
            let size = (size * size_of::<u32>()).max(member.array_stride * length);
            assert!(member.offset + size <= linked.blocks[member.block].bytes, "{uniform:?}");
        }
    }
}

/// Whether the pipeline has a place for it.
fn is_real(slot: Slot) -> bool {
    match slot {
        Slot::Attribute(index) => usize::from(index) < attribute::COUNT,
        Slot::Varying(index) => usize::from(index) < limits::MAX_VARYING_SLOTS,
        Slot::TextureCoordinate(index) => usize::from(index) < limits::MAX_TEXTURE_UNITS,
        Slot::ClipDistance(index) | Slot::CullDistance(index) => usize::from(index) * 4 < limits::MAX_CLIP_PLANES,
        Slot::FragmentData(index) => usize::from(index) < limits::MAX_DRAW_BUFFERS,
        _ => true,
    }
}
