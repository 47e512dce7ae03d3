//! Why a texture cannot be sampled, in words.

use super::{Image, Parameters, Target, Texture};
use crate::gl::{self, Enum, Name};

impl Texture {
    /// The first rule of completeness that the texture breaks, if it breaks any.
    pub fn why_incomplete(&self, parameters: &Parameters) -> Option<String> {
        if self.target == Target::Buffer {
            let has_buffer = self.buffer.as_ref().is_some_and(|texels| texels.range.buffer.is_some());
            return (!has_buffer).then(|| "no buffer is attached to it".into());
        }
        if self.sampled_levels(parameters).is_some() {
            return None;
        }
        if self.target == Target::Rectangle && !parameters.suit_rectangle() {
            return Some("the unit's sampler object repeats or needs mipmaps, which a rectangle cannot".into());
        }
        let (base, max) = self.level_limits();
        let (Some(first), Some(mipmap)) = (self.image(0, base), self.mipmap_levels()) else {
            return Some(format!("{}, its base, has no image", self.image_name(0, base)));
        };
        if mipmap.is_empty() {
            return Some(format!("GL_TEXTURE_BASE_LEVEL {base} is above GL_TEXTURE_MAX_LEVEL {max}"));
        }
        let misfit = |level| (0..self.target.faces()).find_map(|face| self.misfit(face, level, first, level - base));
        if let Some(reason) = misfit(base) {
            return Some(reason);
        }
        let filter = parameters.min_filter;
        Some(match mipmap.filter(|_| filter.uses_mipmaps()).find_map(misfit) {
            Some(reason) => format!("GL_TEXTURE_MIN_FILTER {} needs mipmaps, but {reason}", Name(filter.to_gl())),
            None => format!("{} can only be sampled with GL_NEAREST filters", Name(first.format.name)),
        })
    }

    /// How an image fails to fit `first`, which is `steps` levels above it.
    fn misfit(&self, face: usize, level: usize, first: &Image, steps: usize) -> Option<String> {
        let size = self.target.reduced(first.inner_size(), steps);
        let sides =
            |size: [usize; 3]| size[..self.target.axes()].iter().map(usize::to_string).collect::<Vec<_>>().join(" x ");
        let fault = match self.image(face, level) {
            None => "has no image".to_owned(),
            Some(image) if image.inner_size() != size => {
                format!("has size {}, not {}", sides(image.inner_size()), sides(size))
            }
            Some(image) if image.format.name != first.format.name => {
                format!("has format {}, not {}", Name(image.format.name), Name(first.format.name))
            }
            Some(image) if image.border != first.border => {
                format!("has border {}, not {}", image.border[0], first.border[0])
            }
            Some(_) => return None,
        };
        Some(format!("{} {fault}", self.image_name(face, level)))
    }

    fn image_name(&self, face: usize, level: usize) -> String {
        match self.target {
            Target::Cube => format!("level {level} of {}", Name(gl::TEXTURE_CUBE_MAP_POSITIVE_X + face as u32)),
            _ => format!("level {level}"),
        }
    }
}
