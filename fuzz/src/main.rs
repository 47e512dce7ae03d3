//! Compiles, links and runs whatever text libFuzzer makes up. `fuzz/run` starts it.
//!
//! An input is shaders, each after `//@` and a letter of `STAGE_LETTERS`. These lines say what to do with them:
//!
//! - `//>name` names a varying for transform feedback;
//! - `//|` makes the program separable;
//! - `//!place word` damages the program's binary, which is then loaded.
//!
//! The compiler's files are built in directly, since building all of the library with coverage would take minutes.
#![no_main]

mod binary;
mod execute;
mod memory;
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
    pub mod build;
    pub mod code;
}

mod gl {
    /// Stands for those of a context that has everything.
    #[derive(Clone, Copy, Debug)]
    pub struct Features;

    macro_rules! features {
        ($($name:ident)+) => { $(pub const $name: Self = Self;)+ };
    }

    impl Features {
        features!(NONE LEGACY V2_1 V3_0 V3_1 V3_2 V3_3 V4_0 V4_1 V4_2 V4_3 V4_4 V4_5 V4_6);
        features!(ARB_ES2_COMPATIBILITY ARB_ES3_COMPATIBILITY ARB_ES3_1_COMPATIBILITY ARB_TRANSFORM_FEEDBACK3);

        pub fn has(self, _: Self) -> bool {
            true
        }

        pub fn of_extension(_: &str) -> Option<Self> {
            Some(Self)
        }
    }
}

use binary::Damage;
use glsl::{ActiveBlock, ActiveUniform, End, Home, LinkOptions, Linked, Log, OutputBinding, Recipe, Shader};
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};
use shader::{Executable, Slot, Stage, attribute, limits};
use std::sync::Arc;

const MARK: &[u8] = b"//@";
/// In the order of `Stage::ALL`. That of compute is `k`, for kernel.
const STAGE_LETTERS: &[u8] = b"vcegfk";
const FEEDBACK_MARK: &str = "//>";
const SEPARABLE_MARK: &str = "//|";
const DAMAGE_MARK: &str = "//!";
const STACK_BYTES: usize = 256 << 10;
/// Longer ones would crowd out the inputs that reach the linker.
const LONGEST_KEPT_MISTAKE: usize = 120;

fuzz_target!(|input: &[u8]| -> Corpus {
    let has_compiled = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        thread.spawn_scoped(scope, || try_input(input)).unwrap().join().unwrap()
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
fn try_input(input: &[u8]) -> bool {
    let text = String::from_utf8_lossy(input);
    let recipe = Recipe { shaders: shaders(input), options: options(&text) };
    // An endless loop takes as long as thousands of other inputs.
    let has_loop = input.windows(3).any(|word| word == b"for" || word == b"whi");
    let should_run = !has_loop || input.len().is_multiple_of(32);
    let damages: Vec<_> = marked(&text, DAMAGE_MARK).filter_map(Damage::parse).collect();
    if let Some(loaded) = binary::damaged(&recipe, &damages).filter(|_| !damages.is_empty()) {
        follow(&loaded, should_run);
    }
    follow(&recipe, should_run)
}

fn marked<'a>(text: &'a str, mark: &str) -> impl Iterator<Item = &'a str> {
    text.lines().filter_map(move |line| line.strip_prefix(mark))
}

fn shaders(input: &[u8]) -> Vec<(Stage, glsl::Strings)> {
    let mut starts: Vec<usize> = (0..input.len()).filter(|&at| at == 0 || input[at..].starts_with(MARK)).collect();
    starts.push(input.len());
    let shader = |text: &[u8]| {
        let index = STAGE_LETTERS.iter().position(|letter| text.get(MARK.len()) == Some(letter));
        let (first, second) = text.split_at(text.len() / 2);
        (index.map_or(Stage::Fragment, |index| Stage::ALL[index]), Arc::new(vec![first.to_vec(), second.to_vec()]))
    };
    starts.windows(2).map(|ends| shader(&input[ends[0]..ends[1]])).collect()
}

/// Links the shaders that compile, and returns whether all do.
fn follow(recipe: &Recipe, should_run: bool) -> bool {
    let mut shaders = Vec::new();
    for (stage, strings) in &recipe.shaders {
        let (shader, log) = glsl::compile(*stage, &strings.iter().map(Vec::as_slice).collect::<Vec<_>>(), gl::Features);
        check(&log, shader.is_some());
        shaders.extend(shader);
    }
    link(&shaders, &recipe.options, should_run);
    shaders.len() == recipe.shaders.len()
}

fn options(text: &str) -> LinkOptions {
    let outputs = [("first", 0, 0), ("second", 0, 1), ("last", 7, 0)];
    LinkOptions {
        attribute_bindings: [("a", 0), ("b", 14), ("c", 14)].map(|(name, location)| (name.to_owned(), location)).into(),
        output_bindings: outputs
            .map(|(name, location, index)| OutputBinding { name: name.to_owned(), location, index })
            .into(),
        feedback_varyings: marked(text, FEEDBACK_MARK).map(str::to_owned).collect(),
        separate_feedback: text.len().is_multiple_of(3),
        is_separable: marked(text, SEPARABLE_MARK).next().is_some(),
    }
}

fn link(shaders: &[Shader], options: &LinkOptions, should_run: bool) {
    let (linked, log) = glsl::link(&shaders.iter().collect::<Vec<_>>(), options);
    check(&log, linked.is_some());
    let Some(linked) = linked else { return };
    linked.uniforms.iter().for_each(|uniform| check_uniform(uniform, &linked.blocks, &linked));
    linked.buffer_variables.iter().for_each(|variable| check_uniform(variable, &linked.storage_blocks, &linked));
    let stages = linked.stages.present();
    stages.clone().for_each(|(_, executable)| try_executable(executable, should_run));
    if let Some(connections) = &linked.connections {
        // As if each were a program of its own in a pipeline.
        for ((earlier, executable), (later, _)) in stages.clone().zip(stages.skip(1)) {
            let [earlier, later] = [earlier, later].map(|stage| End { connections, stage });
            try_executable(&glsl::connect(executable, earlier, later), should_run);
        }
    }
}

fn try_executable(executable: &Executable, should_run: bool) {
    let slots = executable.inputs.iter().map(|port| port.slot).chain(executable.outputs.iter().map(|port| port.slot));
    slots.for_each(|slot| assert!(is_real(slot), "{slot:?}"));
    if should_run {
        execute::run(executable);
    }
}

/// It lies within the words or the buffer that it is in.
fn check_uniform(uniform: &ActiveUniform, blocks: &[ActiveBlock], linked: &Linked) {
    const WORD: usize = size_of::<u32>();
    let length = uniform.leaf.array_length.unwrap_or(1);
    let words = uniform.leaf.kind.size() * length;
    let is_within = match uniform.home {
        Home::State => true,
        Home::Words { first, .. } => first + words <= linked.uniform_words.len(),
        Home::Block(member) => {
            member.offset + (WORD * words).max(member.array_stride * length) <= blocks[member.block].bytes
        }
        Home::Counter { buffer, offset } => offset + WORD * length <= linked.counter_buffers[buffer].bytes,
    };
    assert!(is_within, "{uniform:?}");
}

/// Whether the pipeline has a place for it.
fn is_real(slot: Slot) -> bool {
    match slot {
        Slot::Attribute(index) | Slot::AttributeRest(index) => usize::from(index) < attribute::COUNT,
        Slot::Varying(index) => usize::from(index) < limits::MAX_VARYING_SLOTS,
        Slot::TextureCoordinate(index) => usize::from(index) < limits::MAX_TEXTURE_UNITS,
        Slot::ClipDistance(index) | Slot::CullDistance(index) => usize::from(index) * 4 < limits::MAX_CLIP_PLANES,
        Slot::FragmentData(index) => usize::from(index) < limits::MAX_DRAW_BUFFERS,
        _ => true,
    }
}
