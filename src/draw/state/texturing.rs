//! Texture units: coordinate generation, environments and combiners.

use crate::{gl_enum, objects::texture::Target};
use glam::{Mat4, Vec4};

gl_enum! {
    pub enum TexGenMode {
        ObjectLinear = OBJECT_LINEAR,
        EyeLinear = EYE_LINEAR,
        SphereMap = SPHERE_MAP,
        NormalMap = NORMAL_MAP,
        ReflectionMap = REFLECTION_MAP,
    }
}

/// How one of s, t, r and q is generated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TexGen {
    pub enabled: bool,
    pub mode: TexGenMode,
    pub object_plane: Vec4,
    /// In eye coordinates.
    pub eye_plane: Vec4,
}

gl_enum! {
    pub enum EnvironmentMode {
        Replace = REPLACE,
        /// The same under the value that `EXT_texture` gave it.
        ReplaceExt = REPLACE_EXT,
        Modulate = MODULATE,
        Decal = DECAL,
        Blend = BLEND,
        Add = ADD,
        Combine = COMBINE,
    }
}

gl_enum! {
    pub enum CombineFunction {
        Replace = REPLACE,
        Modulate = MODULATE,
        Add = ADD,
        AddSigned = ADD_SIGNED,
        Interpolate = INTERPOLATE,
        Subtract = SUBTRACT,
        Dot3Rgb = DOT3_RGB,
        Dot3Rgba = DOT3_RGBA,
        /// The forms of `EXT_texture_env_dot3` ignore the scale.
        Dot3RgbExt = DOT3_RGB_EXT,
        Dot3RgbaExt = DOT3_RGBA_EXT,
    }
}

gl_enum! {
    pub enum CombineSource {
        Texture = TEXTURE,
        Constant = CONSTANT,
        Primary = PRIMARY_COLOR,
        Previous = PREVIOUS,
        Texture0 = TEXTURE0,
        Texture1 = TEXTURE1,
        Texture2 = TEXTURE2,
        Texture3 = TEXTURE3,
        Texture4 = TEXTURE4,
        Texture5 = TEXTURE5,
        Texture6 = TEXTURE6,
        Texture7 = TEXTURE7,
    }
}

gl_enum! {
    pub enum CombineOperand {
        Colour = SRC_COLOR,
        OneMinusColour = ONE_MINUS_SRC_COLOR,
        Alpha = SRC_ALPHA,
        OneMinusAlpha = ONE_MINUS_SRC_ALPHA,
    }
}

/// One half of `GL_COMBINE`: that for red, green and blue, or that for alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Combiner {
    pub function: CombineFunction,
    pub sources: [CombineSource; 3],
    pub operands: [CombineOperand; 3],
    pub scale: f32,
}

/// What `glTexEnv` sets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Environment {
    pub mode: EnvironmentMode,
    pub colour: Vec4,
    pub rgb: Combiner,
    pub alpha: Combiner,
    pub lod_bias: f32,
}

impl Default for Environment {
    fn default() -> Self {
        let combiner = |operand| Combiner {
            function: CombineFunction::Modulate,
            sources: [CombineSource::Texture, CombineSource::Previous, CombineSource::Constant],
            operands: [operand, operand, CombineOperand::Alpha],
            scale: 1.0,
        };
        Self {
            mode: EnvironmentMode::Modulate,
            colour: Vec4::ZERO,
            rgb: combiner(CombineOperand::Colour),
            alpha: combiner(CombineOperand::Alpha),
            lod_bias: 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextureUnit {
    /// By `Target`. Array textures cannot be enabled.
    pub enabled: [bool; Target::ALL.len()],
    pub environment: Environment,
    /// For s, t, r and q.
    pub generation: [TexGen; 4],
    pub matrix: Mat4,
}

impl TextureUnit {
    /// The target that fixed function samples: the highest that is enabled (OpenGL 2.1, section 3.8.16).
    #[inline]
    pub fn enabled_target(&self) -> Option<Target> {
        // Most units are off, which one comparison tells.
        if self.enabled == [false; _] {
            return None;
        }
        self.enabled.iter().rposition(|&is_enabled| is_enabled).map(|target| Target::ALL[target])
    }
}

impl Default for TextureUnit {
    fn default() -> Self {
        let generation = [Vec4::X, Vec4::Y, Vec4::ZERO, Vec4::ZERO].map(|plane| TexGen {
            enabled: false,
            mode: TexGenMode::EyeLinear,
            object_plane: plane,
            eye_plane: plane,
        });
        Self { enabled: Default::default(), environment: Environment::default(), generation, matrix: Mat4::IDENTITY }
    }
}
