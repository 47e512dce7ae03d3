//! Builds programs from text, and runs one invocation of them.

use std::{collections::BTreeMap, ops::Range};
use strandgl::{
    gl::{Features, Version},
    glsl::{self, Linked, Log, Shader},
    pixel::simd::{FloatEnv, Level, level},
    shader::{lanes::Simd, *},
};

pub fn compile(stage: Stage, strings: &[&[u8]]) -> (Option<Shader>, Log) {
    glsl::compile(stage, strings, Features::of_version(Version(2, 1)) | Features::all_extensions())
}

pub fn texts(log: &Log) -> Vec<&str> {
    log.messages.iter().map(|message| message.text.as_str()).collect()
}

/// The program, or the messages of the step that failed, one on each line.
pub fn build_bound(vertex: &[&str], fragment: &[&str], bindings: &[(&str, usize)]) -> Result<Linked, String> {
    let mut shaders = Vec::new();
    for (stage, sources) in [(Stage::Vertex, vertex), (Stage::Fragment, fragment)] {
        for source in sources {
            let (shader, log) = compile(stage, &[source.as_bytes()]);
            shaders.push(shader.ok_or_else(|| texts(&log).join("\n"))?);
        }
    }
    let bindings: Vec<_> = bindings.iter().map(|&(name, location)| (name.to_owned(), location)).collect();
    let (linked, log) = glsl::link(&shaders.iter().collect::<Vec<_>>(), &bindings);
    linked.ok_or_else(|| texts(&log).join("\n"))
}

pub fn build(vertex: &[&str], fragment: &[&str]) -> Result<Linked, String> {
    build_bound(vertex, fragment, &[])
}

/// Gives the first two coordinates back, then the reference, and then the index of the sampler's uniform word.
struct Echo<'a> {
    samplers: &'a [SamplerUniform],
    colour: [Register; 4],
}

impl Textures for Echo<'_> {
    fn sample<S: Simd>(&mut self, simd: S, sample: &Sample<Values>, _: Range<usize>) -> [Values<'_>; 4] {
        let word = Values::All(self.samplers[sample.sampler].unit_word as f32);
        let channels = [sample.coordinates[0], sample.coordinates[1], sample.reference, word];
        set_four(&mut self.colour, 0, channels.map(|values| values.get(simd, 0)));
        self.colour.each_ref().map(Values::Each)
    }
}

pub type Ports = BTreeMap<Slot, [f32; 4]>;

/// Each word of a built-in uniform holds its own index.
pub fn run(executable: &Executable, uniforms: &[u32], inputs: &Ports) -> Ports {
    let _env = FloatEnv::enter();
    let (mut machine, mut scalars) = (Machine::default(), Vec::new());
    machine.prepare(executable);
    executable.append_scalars(&mut scalars, |bank, first, words| match bank {
        Bank::Program => words.copy_from_slice(&uniforms[first..][..words.len()]),
        Bank::State(_) => words.iter_mut().zip(first..).for_each(|(word, index)| *word = (index as f32).to_bits()),
    });
    for port in &executable.inputs {
        for (register, value) in port.components.into_iter().zip(inputs[&port.slot]) {
            register.into_iter().for_each(|register| machine.registers[register].fill(1, value));
        }
    }
    if let Some(register) = executable.invoked {
        machine.registers[register].fill(1, f32::from_bits(u32::MAX));
    }
    let textures = &mut Echo { samplers: &executable.samplers, colour: Default::default() };
    match level() {
        Level::Baseline(simd) => machine.run(simd, executable, &scalars, 1, textures),
        #[cfg(target_arch = "x86_64")]
        Level::Avx2(simd) => machine.run(simd, executable, &scalars, 1, textures),
        #[cfg(target_arch = "x86_64")]
        Level::Avx512(simd) => machine.run(simd, executable, &scalars, 1, textures),
    }
    let first = |values| match values {
        Values::Each(register) => register.0[0][0],
        Values::All(value) => value,
    };
    executable.outputs.iter().map(|port| (port.slot, machine.read_port(&scalars, port).map(first))).collect()
}

/// The colour that a fragment program gives when `gl_Color` is `input`.
pub fn colour(linked: &Linked, input: [f32; 4]) -> [f32; 4] {
    let inputs = Ports::from([(Slot::Colour, input)]);
    run(linked.fragment.as_ref().unwrap(), &linked.uniform_words, &inputs)[&Slot::FragmentColour]
}

/// Runs `body`, which sets `gl_FragColor` from the vector `v`. The result must be the same whether `v` is an input, a
/// uniform or a constant, and whether or not the program is optimised.
#[track_caller]
pub fn evaluate(globals: &str, body: &str, v: [f32; 4]) -> [f32; 4] {
    let value = format!("vec4({:?}, {:?}, {:?}, {:?})", v[0], v[1], v[2], v[3]);
    let results = [
        "#define v gl_Color".to_owned(),
        "#pragma optimize(off)\n#define v gl_Color".to_owned(),
        format!("uniform vec4 v = {value};"),
        format!("vec4 v = {value};"),
    ]
    .map(|head| {
        let source = format!("#version 120\n{head}\n{globals}\nvoid main() {{ {body} }}");
        colour(&build(&[], &[&source]).unwrap_or_else(|log| panic!("{log}\n{source}")), v)
    });
    assert_eq!(results, [results[0]; 4], "{body}");
    results[0]
}
