//! The values of uniforms. Setting one does no arithmetic on floats, and so may run in the host's floating-point mode.

use super::{find_program, linked_code, type_names::type_name};
use crate::{
    client::Address,
    commands::{Keep, c_types::Values, non_negative},
    context::{Context, Error, Result, error, require},
    gl::Name,
    glsl::{BasicType, Component, WORD_BYTES},
    objects::{Location, ProgramCode, Storage},
    shader::limits::{MAX_IMAGE_UNITS, MAX_UNIFORM_COMPONENTS},
};
use bytemuck::Pod;

/// The C types that uniforms are given in.
pub trait Word: Pod {
    const COMPONENT: Component;
}

impl Word for f32 {
    const COMPONENT: Component = Component::Float;
}

impl Word for f64 {
    const COMPONENT: Component = Component::Double;
}

impl Word for i32 {
    const COMPONENT: Component = Component::Int;
}

impl Word for u32 {
    const COMPONENT: Component = Component::Uint;
}

/// What the name and the arguments of a command say of its values.
#[derive(Clone, Copy)]
struct Form {
    kind: BasicType,
    count: i32,
    /// Whether matrices come row by row.
    transposed: bool,
}

/// The values of a `glUniform*v`. Only as many are read as the uniform has room for.
pub struct Elements {
    form: Form,
    address: Address,
    /// A display list's copy.
    kept: Option<Storage>,
}

impl Elements {
    /// `count` times `columns` vectors of `rows` values of type `T` each.
    #[inline]
    pub fn new<T: Word>([columns, rows]: [u8; 2], count: i32, transposed: bool, address: Address) -> Self {
        let kind = BasicType { component: T::COMPONENT, columns, rows };
        Self { form: Form { kind, count, transposed }, address, kept: None }
    }
}

impl Keep for Elements {
    fn keep(self, _: &mut Context) -> Result<Self> {
        let Form { kind, count, .. } = self.form;
        let words = (count.max(0) as usize * kind.size()).min(MAX_UNIFORM_COMPONENTS);
        let kept = self.address.bytes(0..words * WORD_BYTES).map(Storage::copy_of).transpose()?;
        Ok(Self { kept, address: Address::NULL, ..self })
    }
}

/// The commands that pass one vector by value. With no `program`, they mean the one in use.
#[inline]
pub fn set<T: Word, const ROWS: usize>(
    gl: &mut Context,
    program: Option<u32>,
    location: i32,
    values: [T; ROWS],
) -> Result {
    let kind = BasicType { component: T::COMPONENT, columns: 1, rows: ROWS as u8 };
    store(gl, program, location, Form { kind, count: 1, transposed: false }, |_| Some(bytemuck::cast_slice(&values)))
}

pub fn set_elements(gl: &mut Context, program: Option<u32>, location: i32, elements: &Elements) -> Result {
    store(gl, program, location, elements.form, |length| match &elements.kept {
        Some(kept) => kept.get(..length),
        None => elements.address.bytes(0..length),
    })
}

/// `read` gives that many of the bytes of the values.
#[inline(always)]
fn store<'a>(
    gl: &mut Context,
    program: Option<u32>,
    location: i32,
    form: Form,
    read: impl FnOnce(usize) -> Option<&'a [u8]>,
) -> Result {
    let count = non_negative(form.count, "count")?;
    let named = program.map(|name| find_program(gl, name)).transpose()?;
    named.iter().try_for_each(|program| linked_code(gl.objects.key.ro(program)).map(drop))?;
    let code =
        named.as_ref().or(gl.program.for_uniforms()).and_then(|program| gl.objects.key.rw(program).code.as_mut());
    let code = code.ok_or_else(|| error!(INVALID_OPERATION, "no program is in use"))?;
    let Some(place) = code.location(location) else {
        return if code.ignores(location) { Ok(()) } else { Err(no_uniform(location)) };
    };
    if !accepts(place.kind, form.kind) || count > 1 && place.elements_left.is_none() {
        return Err(mismatch(code, &place, form));
    }
    let length = count.min(place.elements_left.unwrap_or(1)) * place.kind.size();
    if length == 0 {
        return Ok(());
    }
    let given = read(length * WORD_BYTES).ok_or_else(|| error!(INVALID_VALUE, "the pointer to its values is NULL"))?;
    let words = &mut code.uniforms.words[place.first_word..][..length];
    match place.kind.component {
        Component::Sampler(_) => check_units(given, "texture", gl.textures.units.len())?,
        Component::Image(_) => check_units(given, "image", MAX_IMAGE_UNITS)?,
        _ => {}
    }
    bytemuck::cast_slice_mut(words).copy_from_slice(given);
    if place.kind.component == Component::Bool {
        // Both zeros of a float are false.
        let significant = if form.kind.component == Component::Float { u32::MAX >> 1 } else { u32::MAX };
        words.iter_mut().for_each(|word| *word = u32::from(*word & significant != 0));
    } else if form.transposed {
        transpose(words, place.kind);
    }
    Ok(())
}

#[cold]
fn no_uniform(location: i32) -> Error {
    error!(INVALID_OPERATION, "the program has no uniform at location {location}")
}

#[inline]
fn accepts(declared: BasicType, given: BasicType) -> bool {
    let component = match declared.component {
        Component::Bool if given.component != Component::Double => given.component,
        Component::Sampler(_) | Component::Image(_) => Component::Int,
        component => component,
    };
    BasicType { component, ..declared } == given
}

#[cold]
fn mismatch(code: &ProgramCode, place: &Location, Form { kind, count, .. }: Form) -> Error {
    let (name, declared) = (&code.linked.uniforms[place.uniform].leaf.name, Name(type_name(place.kind)));
    match accepts(place.kind, kind) {
        true => error!(INVALID_OPERATION, "count is {count}, but uniform `{name}` is not an array"),
        false => error!(INVALID_OPERATION, "uniform `{name}` has type {declared}, not {}", Name(type_name(kind))),
    }
}

fn check_units(given: &[u8], kind: &str, count: usize) -> Result {
    for unit in given.as_chunks().0.iter().map(|&bytes| i32::from_ne_bytes(bytes)) {
        require!((0..count as i32).contains(&unit), INVALID_VALUE, "{kind} unit {unit} is outside 0 to {}", count - 1);
    }
    Ok(())
}

/// Turns matrices that lie row by row into ones that lie column by column.
fn transpose(words: &mut [u32], kind: BasicType) {
    let (columns, rows, width) = (usize::from(kind.columns), usize::from(kind.rows), kind.component.width());
    for matrix in words.chunks_mut(kind.size()) {
        let mut by_rows = [0; 32];
        by_rows[..matrix.len()].copy_from_slice(matrix);
        for (index, component) in matrix.chunks_mut(width).enumerate() {
            component.copy_from_slice(&by_rows[(index % rows * columns + index / rows) * width..][..width]);
        }
    }
}

pub fn get(gl: &mut Context, program: u32, location: i32) -> Result<Values> {
    let program = find_program(gl, program)?;
    let code = linked_code(gl.objects.key.ro(&program))?;
    let place = code.location(location).ok_or_else(|| no_uniform(location))?;
    let words = code.uniforms.words[place.first_word..][..place.kind.size()].iter();
    Ok(match place.kind.component {
        Component::Float => Values::of(words.map(|&word| f32::from_bits(word))),
        Component::Double => Values::of(
            words.as_slice().chunks(2).map(|pair| bytemuck::pod_read_unaligned::<f64>(bytemuck::cast_slice(pair))),
        ),
        Component::Uint => Values::of(words.map(|&word| u64::from(word))),
        _ => Values::of(words.map(|&word| word as i32)),
    })
}
