//! What a draw asks of the texture units: samplers that must agree, and textures that should be complete.

use super::Context;
use crate::{
    draw::state::TextureUnit,
    objects::{ProgramCode, texture::Target},
    shader::{PerStage, limits::MAX_COMBINED_TEXTURE_IMAGE_UNITS},
};

impl Context {
    /// Why these stages cannot run in the present state, if they cannot (OpenGL 2.1, section 2.15.4).
    pub fn sampler_conflict(&self, codes: &PerStage<Option<&ProgramCode>>) -> Option<String> {
        let mut kinds = [None; MAX_COMBINED_TEXTURE_IMAGE_UNITS];
        let fixed_units = if codes.fragment.is_none() && codes.compute.is_none() { &self.state.units[..] } else { &[] };
        let samplers = || codes.present().flat_map(|(stage, code)| code.samplers(stage));
        for sampler in samplers() {
            let unit = sampler.unit;
            if *kinds[unit].get_or_insert(sampler.kind) != sampler.kind {
                let (one, other) = (samplers().find(|earlier| earlier.unit == unit)?.name(), sampler.name());
                return Some(format!(
                    "samplers `{one}` and `{other}` differ in type, but both use texture unit {unit}"
                ));
            }
            if let Some(fixed) = fixed_units.get(unit).and_then(TextureUnit::enabled_target)
                && fixed != sampler.target()
            {
                let (name, own, fixed) = (sampler.name(), sampler.target().name(), fixed.name());
                return Some(format!(
                    "sampler `{name}` uses the {own} of texture unit {unit}, where {fixed} is enabled"
                ));
            }
        }
        None
    }

    /// Sampling an incomplete texture is no error, but it is the commonest cause of a black picture.
    #[cold]
    pub(super) fn explain_incomplete_textures(&mut self) {
        let mut sentences = Vec::new();
        for sampler in self.program.codes(&self.objects.key).present().flat_map(|(stage, code)| code.samplers(stage)) {
            if let Some(fault) = self.texture_fault(sampler.unit, sampler.target()) {
                sentences.push(format!("sampler `{}` gives (0, 0, 0, 1): {fault}", sampler.name()));
            }
        }
        let fixed_units = if self.fragment_shader().is_none() { &self.state.units[..] } else { &[] };
        for (unit, target) in fixed_units.iter().map(TextureUnit::enabled_target).enumerate() {
            // Binding an empty texture 0 is a usual way to turn texturing off.
            let is_meant = |&target: &Target| {
                let texture = self.objects.key.ro(&self.textures.units[unit][target as usize]);
                texture.name != 0 || texture.image(0, 0).is_some()
            };
            let fault = target.filter(is_meant).and_then(|target| self.texture_fault(unit, target));
            sentences.extend(fault.map(|fault| format!("texturing has no effect: {fault}")));
        }
        sentences.sort();
        sentences.dedup();
        sentences.iter().for_each(|sentence| self.advise(sentence));
    }

    fn texture_fault(&self, unit: usize, target: Target) -> Option<String> {
        let texture = self.objects.key.ro(&self.textures.units.get(unit)?[target as usize]);
        let sampler =
            self.textures.samplers.get(unit).and_then(Option::as_ref).map(|sampler| self.objects.key.ro(sampler));
        let parameters = texture.parameters.through(sampler);
        let (reason, name, target) = (texture.why_incomplete(&parameters)?, texture.name, target.name());
        Some(format!("texture {name}, the {target} of texture unit {unit}, is incomplete: {reason}"))
    }
}
