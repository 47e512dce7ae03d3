//! Builds programs from text, and runs one invocation of them.

use std::collections::BTreeMap;
use strandgl::{
    gl::{Features, Version},
    glsl::{self, LinkOptions, Linked, Log, Shader},
    pixel::simd::{FloatEnv, Level, level},
    shader::*,
};

pub fn compile(stage: Stage, strings: &[&[u8]]) -> (Option<Shader>, Log) {
    glsl::compile(stage, strings, Features::of_version(Version::LATEST) | Features::all_extensions() | Features::LEGACY)
}

pub fn texts(log: &Log) -> Vec<&str> {
    log.messages.iter().map(|message| message.text.as_str()).collect()
}

/// The program, or the messages of the step that failed, one on each line.
pub fn build_with(sources: &[(Stage, &str)], options: &LinkOptions) -> Result<Linked, String> {
    let mut shaders = Vec::new();
    for &(stage, source) in sources {
        let (shader, log) = compile(stage, &[source.as_bytes()]);
        shaders.push(shader.ok_or_else(|| texts(&log).join("\n"))?);
    }
    let (linked, log) = glsl::link(&shaders.iter().collect::<Vec<_>>(), options);
    linked.ok_or_else(|| texts(&log).join("\n"))
}

pub fn build_bound(vertex: &[&str], fragment: &[&str], bindings: &[(&str, usize)]) -> Result<Linked, String> {
    let vertex = vertex.iter().map(|&source| (Stage::Vertex, source));
    let sources: Vec<_> = vertex.chain(fragment.iter().map(|&source| (Stage::Fragment, source))).collect();
    let attribute_bindings = bindings.iter().map(|&(name, location)| (name.to_owned(), location)).collect();
    build_with(&sources, &LinkOptions { attribute_bindings, ..LinkOptions::default() })
}

pub fn build(vertex: &[&str], fragment: &[&str]) -> Result<Linked, String> {
    build_bound(vertex, fragment, &[])
}

/// Of shaders in GLSL 3.30, which lack their `#version`. The message of a failure comes without its place.
pub fn build_330(sources: &[(Stage, &str)], options: &LinkOptions) -> Result<Linked, String> {
    let texts: Vec<_> = sources.iter().map(|(_, text)| format!("#version 330 compatibility\n{text}")).collect();
    let sources: Vec<_> = sources.iter().zip(&texts).map(|(&(stage, _), text)| (stage, text.as_str())).collect();
    build_with(&sources, options).map_err(|log| log.split_once("error: ").unwrap().1.to_owned())
}

/// Gives the first two coordinates back, then the reference, and then the index of the sampler's uniform word. A fetch
/// gives its coordinates and its level, a size the level plus 10, 20 and 30, and a lookup with an offset that offset.
struct Echo<'a> {
    samplers: &'a [SamplerUniform],
}

impl Textures for Echo<'_> {
    fn sample(
        &mut self,
        sample: &Sample<Operand>,
        operands: &Operands,
        blocks: Blocks,
        _: u8,
        results: &mut [Register; 4],
    ) {
        let sample = operands.read_all(sample);
        let word = Values::All(self.samplers[sample.sampler].unit_word as f32);
        let [s, t, r] = sample.coordinates;
        let channels = match sample.detail {
            Detail::Fetch(level) => [s, t, r, level],
            Detail::Size(level) => {
                [10, 20, 30, 0].map(|size| Values::All(f32::from_bits(first(level).to_bits() + size)))
            }
            _ if sample.offset != [0; 3] => [0, 1, 2, 0].map(|axis| Values::All(sample.offset[axis].into())),
            _ => [s, t, sample.reference, word],
        };
        results.iter_mut().zip(channels).for_each(|(result, values)| result.assign(blocks, values));
    }
}

pub type Ports = BTreeMap<Slot, [f32; 4]>;

fn first(values: Values) -> f32 {
    match values {
        Values::Each(register) => register.0[0][0],
        Values::All(value) => value,
    }
}

/// Each word of a built-in uniform holds its own index, and each of a uniform block that plus 1000 for each block
/// before it. All are floats.
fn execute(executable: &Executable, uniforms: &[u32], vertices: &[&Ports]) -> (Machine, Vec<u32>) {
    let _env = FloatEnv::enter();
    let (mut machine, mut scalars) = (Machine::default(), Vec::new());
    machine.prepare(executable);
    let count_up = |words: &mut [u32], first| {
        words.iter_mut().zip(first..).for_each(|(word, index)| *word = (index as f32).to_bits())
    };
    executable.append_scalars(&mut scalars, |bank, first, words| match bank {
        Bank::Program => words.copy_from_slice(&uniforms[first..][..words.len()]),
        Bank::Block(index) => count_up(words, 1000 * usize::from(index) + first),
        Bank::State(_) => count_up(words, first),
    });
    for port in &executable.inputs {
        port.fill(&mut machine.registers, 1, vertices[usize::from(port.vertex)][&port.slot]);
    }
    if let Some(register) = executable.invoked {
        machine.registers[register].fill(1, f32::from_bits(u32::MAX));
    }
    let textures = &mut Echo { samplers: &executable.samplers };
    match level() {
        Level::Baseline(simd) => machine.run(simd, executable, &scalars, 1, textures, &NoMemory),
        #[cfg(target_arch = "x86_64")]
        Level::Avx2(simd) => machine.run(simd, executable, &scalars, 1, textures, &NoMemory),
        #[cfg(target_arch = "x86_64")]
        Level::Avx512(simd) => machine.run(simd, executable, &scalars, 1, textures, &NoMemory),
    }
    (machine, scalars)
}

pub fn run(executable: &Executable, uniforms: &[u32], inputs: &Ports) -> Ports {
    let (machine, scalars) = execute(executable, uniforms, &[inputs]);
    executable.outputs.iter().map(|port| (port.slot, machine.read_port(&scalars, port).map(first))).collect()
}

/// The strips that a geometry program makes of one primitive. A component that it does not put out is zero.
pub fn run_geometry(executable: &Executable, vertices: &[&Ports]) -> Vec<Vec<Ports>> {
    let ((machine, scalars), emitted) = (execute(executable, &[], vertices), executable.emitted.as_ref().unwrap());
    let mut strips: Vec<Vec<Ports>> = Vec::new();
    for vertex in 0..first(machine.read(&scalars, emitted.count)).to_bits() as usize {
        let word =
            |word: usize| machine.registers[emitted.first_register + vertex * emitted.words_per_vertex + word].0[0][0];
        if !VertexTag::from_word(word(VertexTag::WORD).to_bits()).continues_strip {
            strips.push(Vec::new());
        }
        let component = |operand| if let Some(Operand::Register(index)) = operand { word(index as usize) } else { 0.0 };
        let outputs = executable.outputs.iter().map(|port| (port.slot, port.components.map(component)));
        strips.last_mut().unwrap().push(outputs.collect());
    }
    strips
}

/// The colour that a fragment program gives when `gl_Color` is `input`.
pub fn colour(linked: &Linked, input: [f32; 4]) -> [f32; 4] {
    let inputs = Ports::from([(Slot::Colour, input)]);
    run(linked.stages.fragment.as_ref().unwrap(), &linked.uniform_words, &inputs)[&Slot::FragmentColour]
}

/// Runs `body`, which sets `gl_FragColor` from the vector `v`. The result must be the same whether `v` is an input, a
/// uniform or a constant, and whether or not the program is optimised.
#[track_caller]
pub fn evaluate_in(version: &str, globals: &str, body: &str, v: [f32; 4]) -> [f32; 4] {
    let value = format!("vec4({:?}, {:?}, {:?}, {:?})", v[0], v[1], v[2], v[3]);
    let results = [
        "#define v gl_Color".to_owned(),
        "#pragma optimize(off)\n#define v gl_Color".to_owned(),
        format!("uniform vec4 v = {value};"),
        format!("vec4 v = {value};"),
    ]
    .map(|head| {
        let source = format!("#version {version}\n{head}\n{globals}\nvoid main() {{ {body} }}");
        colour(&build(&[], &[&source]).unwrap_or_else(|log| panic!("{log}\n{source}")), v)
    });
    assert_eq!(results, [results[0]; 4], "{body}");
    results[0]
}

#[track_caller]
pub fn evaluate(globals: &str, body: &str, v: [f32; 4]) -> [f32; 4] {
    evaluate_in("120", globals, body, v)
}

#[track_caller]
pub fn evaluate_330(globals: &str, body: &str, v: [f32; 4]) -> [f32; 4] {
    evaluate_in("330 compatibility", globals, body, v)
}
