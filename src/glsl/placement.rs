//! What its layout qualifiers say of one variable.

use crate::shader::TexelType;

/// What an image is declared to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ImageFormat {
    pub name: &'static str,
}

impl ImageFormat {
    const IN_ES: &str =
        "rgba32f rgba16f r32f rgba8 rgba8_snorm rgba32i rgba16i rgba8i r32i rgba32ui rgba16ui rgba8ui r32ui";
    const OTHERS: &str = "rg32f rg16f r11f_g11f_b10f r16f rgba16 rgb10_a2 rg16 rg8 r16 r8 rgba16_snorm rg16_snorm \
        rg8_snorm r16_snorm r8_snorm rg32i rg16i rg8i r16i r8i rgb10_a2ui rg32ui rg16ui rg8ui r16ui r8ui";

    pub fn named(name: &str) -> Option<Self> {
        Self::IN_ES.split(' ').chain(Self::OTHERS.split(' ')).find(|&known| known == name).map(|name| Self { name })
    }

    pub fn is_in_es(self) -> bool {
        Self::IN_ES.split(' ').any(|known| known == self.name)
    }

    pub fn texel(self) -> TexelType {
        match self.name.strip_suffix('i') {
            Some(rest) if rest.ends_with('u') => TexelType::Uint,
            Some(_) => TexelType::Int,
            None => TexelType::Float,
        }
    }

    /// Atomic operations need that.
    pub fn is_one_word(self) -> bool {
        self.name.starts_with("r32")
    }
}

/// Where transform feedback puts a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Capture {
    /// The further elements of an array of blocks have the buffers that follow.
    pub buffer: usize,
    /// In bytes.
    pub offset: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Placement {
    /// That in the first instance, for a member of an interface block.
    pub location: Option<usize>,
    pub component: Option<usize>,
    /// Which of blending's two sources the output of a fragment is.
    pub index: Option<usize>,
    pub binding: Option<usize>,
    /// In bytes: of an atomic counter, or of a member of a uniform or storage block.
    pub offset: Option<usize>,
    pub alignment: Option<usize>,
    pub is_row_major: bool,
    pub stream: usize,
    pub capture: Option<Capture>,
    pub format: Option<ImageFormat>,
}
