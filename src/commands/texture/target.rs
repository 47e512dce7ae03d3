//! From a target or a name to a texture.

use crate::{
    commands::{Which, numbered, unaccepted},
    context::{Context, Error, Result, bindings::Textures, buffers::BufferBinding, error, require},
    gl::{self, Features},
    objects::{
        Buffer, Handle, Key, Names, Texture,
        texture::{Store, Target},
    },
};

pub struct TargetNames {
    pub name: u32,
    pub proxy: Option<u32>,
    pub binding: u32,
    pub needs: Features,
}

const fn row(name: u32, proxy: u32, binding: u32, needs: Features) -> TargetNames {
    TargetNames { name, proxy: Some(proxy), binding, needs }
}

/// By `Target`.
#[rustfmt::skip]
pub const TARGETS: [TargetNames; Target::ALL.len()] = {
    use gl::*;
    const BUFFERS: Features = Features::ARB_TEXTURE_BUFFER_OBJECT;
    const CUBE_ARRAYS: Features = Features::ARB_TEXTURE_CUBE_MAP_ARRAY;
    const SAMPLES: Features = Features::ARB_TEXTURE_MULTISAMPLE;
    [
        row(TEXTURE_1D, PROXY_TEXTURE_1D, TEXTURE_BINDING_1D, Features::NONE),
        row(TEXTURE_2D, PROXY_TEXTURE_2D, TEXTURE_BINDING_2D, Features::NONE),
        row(TEXTURE_RECTANGLE, PROXY_TEXTURE_RECTANGLE, TEXTURE_BINDING_RECTANGLE, Features::ARB_TEXTURE_RECTANGLE),
        row(TEXTURE_3D, PROXY_TEXTURE_3D, TEXTURE_BINDING_3D, Features::EXT_TEXTURE3D),
        row(TEXTURE_CUBE_MAP, PROXY_TEXTURE_CUBE_MAP, TEXTURE_BINDING_CUBE_MAP, Features::ARB_TEXTURE_CUBE_MAP),
        row(TEXTURE_1D_ARRAY, PROXY_TEXTURE_1D_ARRAY, TEXTURE_BINDING_1D_ARRAY, Features::EXT_TEXTURE_ARRAY),
        row(TEXTURE_2D_ARRAY, PROXY_TEXTURE_2D_ARRAY, TEXTURE_BINDING_2D_ARRAY, Features::EXT_TEXTURE_ARRAY),
        row(TEXTURE_CUBE_MAP_ARRAY, PROXY_TEXTURE_CUBE_MAP_ARRAY, TEXTURE_BINDING_CUBE_MAP_ARRAY, CUBE_ARRAYS),
        TargetNames { name: TEXTURE_BUFFER, proxy: None, binding: TEXTURE_BINDING_BUFFER, needs: BUFFERS },
        row(TEXTURE_2D_MULTISAMPLE, PROXY_TEXTURE_2D_MULTISAMPLE, TEXTURE_BINDING_2D_MULTISAMPLE, SAMPLES),
        row(TEXTURE_2D_MULTISAMPLE_ARRAY, PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY, TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY,
            SAMPLES),
    ]
};

/// What a target enum refers to, beside its kind of texture.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Object,
    /// One face of a cube map.
    Face(usize),
    Proxy,
}

/// Reads any target enum that the context knows.
#[inline]
pub fn parse(gl: &Context, name: u32) -> Option<(Target, Role)> {
    if name == gl::TEXTURE_1D {
        return Some((Target::D1, Role::Object));
    }
    let (target, role) = match numbered(name, gl::TEXTURE_CUBE_MAP_POSITIVE_X, 6) {
        Some(face) => (Target::Cube, Role::Face(face)),
        None => Target::ALL.into_iter().zip(&TARGETS).find_map(|(target, row)| {
            (name == row.name || Some(name) == row.proxy)
                .then_some((target, if name == row.name { Role::Object } else { Role::Proxy }))
        })?,
    };
    let needs =
        TARGETS[target as usize].needs | if role == Role::Proxy { Features::EXT_TEXTURE } else { Features::NONE };
    gl.has(needs).then_some((target, role))
}

/// A target that a texture can be bound to.
pub fn bindable(gl: &Context, name: u32) -> Result<Target> {
    parse(gl, name)
        .filter(|&(_, role)| role == Role::Object)
        .map(|found| found.0)
        .ok_or_else(|| unaccepted(name, "target"))
}

/// Whether a command on this target only asks, and so runs at once even while a list is being made.
pub fn is_proxy(name: u32) -> bool {
    TARGETS.iter().any(|row| row.proxy == Some(name))
        || matches!(name, gl::PROXY_HISTOGRAM | gl::PROXY_COLOR_TABLE..=gl::PROXY_POST_COLOR_MATRIX_COLOR_TABLE)
}

/// A texture that exists, and the way that the command came to it. It borrows nothing, so that the command can check
/// with the whole context and then change just the texture.
#[derive(Clone, Copy)]
pub struct Chosen {
    pub target: Target,
    pub role: Role,
    /// 0 for the bound texture.
    name: u32,
}

impl Chosen {
    /// Accepts the targets that `fits`. A named texture of another target is refused with the code `misfit`.
    #[inline]
    pub fn new(gl: &Context, which: Which, misfit: u32, fits: impl Fn(&Self) -> bool) -> Result<Self> {
        match which {
            Which::Bound(name) => parse(gl, name)
                .map(|(target, role)| Self { target, role, name: 0 })
                .filter(fits)
                .ok_or_else(|| unaccepted(name, "target")),
            Which::Named(name) => {
                let chosen = Self { target: gl.objects.key.ro(named(gl, name)?).target, role: Role::Object, name };
                if fits(&chosen) { Ok(chosen) } else { Err(chosen.misfit(misfit)) }
            }
        }
    }

    #[cold]
    fn misfit(self, code: u32) -> Error {
        let (name, target) = (self.name, self.target.name());
        Error::new(code, format_args!("texture {name} is a {target}, which this command does not take"))
    }

    /// A whole texture object.
    pub fn object(gl: &Context, which: Which) -> Result<Self> {
        Self::new(gl, which, gl::INVALID_OPERATION, |chosen| chosen.role == Role::Object)
    }

    /// The target of a command that defines an image with this many axes. It may be a proxy.
    pub fn to_define(gl: &Context, target: u32, axes: usize) -> Result<Self> {
        let fits = |t: &Self| t.has_image_axes(axes) || t.role == Role::Proxy && t.target.takes_pixels_with(axes);
        Self::new(gl, Which::Bound(target), gl::INVALID_ENUM, fits)
    }

    /// Whether it takes pixels with this many axes. By name, the faces of a cube map are a third axis.
    #[inline]
    pub fn has_image_axes(&self, axes: usize) -> bool {
        match self.role {
            Role::Object if self.target == Target::Cube => self.name != 0 && axes == 3,
            Role::Proxy => false,
            _ => self.target.takes_pixels_with(axes),
        }
    }

    /// Whether the third axis counts the faces of a cube map.
    #[inline]
    pub fn spans_faces(&self) -> bool {
        self.target == Target::Cube && self.role == Role::Object
    }

    /// How many axes its texels have, counting that of the faces.
    pub fn axes(&self) -> usize {
        self.target.axes() + usize::from(self.spans_faces())
    }

    #[inline]
    pub fn face(&self) -> usize {
        if let Role::Face(face) = self.role { face } else { 0 }
    }

    #[inline]
    pub fn handle<'a>(&self, bound: &'a Textures, named: &'a Names<Handle<Texture>>) -> &'a Handle<Texture> {
        named.get(self.name).unwrap_or_else(|| bound.bound(self.target))
    }

    #[inline]
    pub fn get<'a>(&self, gl: &'a Context) -> &'a Texture {
        match self.role {
            Role::Proxy => &gl.textures.proxies[self.target as usize],
            _ => gl.objects.key.ro(self.handle(&gl.textures, &gl.objects.textures)),
        }
    }

    #[inline]
    pub fn get_mut<'a>(&self, gl: &'a mut Context) -> &'a mut Texture {
        match self.role {
            Role::Proxy => &mut gl.textures.proxies[self.target as usize],
            _ => gl.objects.key.rw(self.handle(&gl.textures, &gl.objects.textures)),
        }
    }

    #[inline]
    pub fn store(&self, gl: &Context) -> Store {
        Store::of(self.handle(&gl.textures, &gl.objects.textures), &gl.objects.key)
    }
}

/// The owner of a store to write, and the buffer to read meanwhile if there is one.
#[inline(always)]
pub fn with_unpack_buffer<'a>(
    store: &'a Store,
    buffer: &'a BufferBinding,
    key: &'a mut Key,
) -> (&'a mut Texture, Option<&'a Buffer>) {
    match buffer {
        Some(buffer) => {
            let (texture, buffer) = key.rw2(&store.owner, buffer);
            (texture, Some(buffer))
        }
        None => (key.rw(&store.owner), None),
    }
}

#[inline]
pub fn named(gl: &Context, name: u32) -> Result<&Handle<Texture>> {
    gl.objects
        .textures
        .get(name)
        .ok_or_else(|| error!(INVALID_OPERATION, "{name} is not the name of an existing texture"))
}

#[inline]
pub fn checked_level(target: Target, level: i32) -> Result<usize> {
    let last = target.max_levels() - 1;
    require!(level as usize <= last, INVALID_VALUE, "level {level} is outside [0, {last}]");
    Ok(level as usize)
}
