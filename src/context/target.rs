//! The draw framebuffer as the renderer sees it: its shape, and when the pending scene becomes its pixels.

use super::{Context, Result, Work, error, inputs, pending::Writes, require};
use crate::{
    draw::{Attachment, Attachments, Clear, Inputs, Renderer, TargetFormat},
    gl::{Features, Name},
    objects::{Buffer, Framebuffer, Handle, Key, Lent, Loan, Plane, Texture, framebuffer},
    pixel::simd::FloatEnv,
};

impl Context {
    /// The size of a framebuffer, which must be complete.
    #[inline]
    pub fn complete_size(&self, framebuffer: &Framebuffer) -> Result<[usize; 2]> {
        framebuffer.check(&self.objects.key).map_err(|status| {
            error!(INVALID_FRAMEBUFFER_OPERATION, "framebuffer {} is not complete: {}", framebuffer.name, Name(status))
        })
    }

    /// The shape of the draw framebuffer, which must be complete.
    pub fn draw_target(&mut self) -> Result<&TargetFormat> {
        let revision = self.framebuffers.draw().revision(&self.objects.key);
        if revision != self.pending.revision {
            self.finish_drawing();
            self.pending.revision = revision;
        }
        let format = match self.pending.format {
            Some(ref mut format) => return Ok(format),
            None => self.find_target()?,
        };
        Ok(self.pending.format.insert(format))
    }

    fn find_target(&self) -> Result<TargetFormat> {
        let framebuffer = self.framebuffers.draw();
        let format = |plane: Option<Plane>| Some(plane?.view(&self.objects.key)?.format);
        Ok(TargetFormat {
            size: self.complete_size(framebuffer)?,
            last_layer: framebuffer.layer_count(&self.objects.key) - 1,
            is_multisampled: framebuffer.samples(&self.objects.key) > 0,
            colour: framebuffer.draw_planes().map(format),
            depth: format(framebuffer.depth_plane()),
            stencil: format(framebuffer.stencil_plane()),
        })
    }

    /// The checks of every command that makes fragments.
    pub fn check_drawable(&mut self) -> Result {
        let strict = self.has(Features::V3_0 | Features::LEGACY)
            && self.fragment_shader().is_none()
            && !self.state.rasteriser_discard;
        let integer = self.draw_target()?.colour.iter().flatten().any(|format| format.layout.is_integer());
        require!(!(strict && integer), INVALID_OPERATION, "only a shader can draw to an integer colour buffer");
        self.prepare_shaders(Work::Draw)?;
        if self.debug.is_heard() {
            self.explain_incomplete_textures();
        }
        Ok(())
    }

    /// Adds something other than geometry to the scene.
    pub fn paint<R>(&mut self, add: impl FnOnce(&mut Renderer, &Inputs) -> R) -> Result<R> {
        let target = &self.draw_target()?.clone();
        let inputs = inputs!(self, target);
        let added = add(&mut self.renderer, &inputs);
        self.pending.writes = Writes { colour: true, depth: true };
        if self.renderer.wants_flush() || self.program.keeps_order {
            self.render_scene();
        }
        Ok(added)
    }

    /// Clears every layer of the draw framebuffer.
    pub fn clear(&mut self, values: &Clear) -> Result {
        for layer in 0..=self.draw_target()?.last_layer {
            let (framebuffer, key) = (self.framebuffers.draw(), &self.objects.key);
            let reaches = |plane: Option<Plane>| plane.is_some_and(|plane| layer < plane.layer_count(key));
            let values = Clear {
                depth: values.depth.filter(|_| reaches(framebuffer.depth_plane())),
                stencil: values.stencil.filter(|_| reaches(framebuffer.stencil_plane())),
                ..*values
            };
            self.paint(|renderer, inputs| renderer.clear(inputs, &values, layer))?;
        }
        Ok(())
    }

    /// Call before a command that textures fragments. A scene samples an attached texture as it was before the scene,
    /// so the scene ends here if it has written one that the command may sample.
    #[inline]
    pub fn finish_sampled_attachments(&mut self) {
        if self.framebuffers.draw_name != 0 && self.renderer.is_pending() && self.samples_what_is_pending() {
            self.render_scene();
        }
    }

    fn samples_what_is_pending(&self) -> bool {
        let Some(target) = &self.pending.format else { return false };
        let (framebuffer, writes, key) = (self.framebuffers.draw(), self.pending.writes, &self.objects.key);
        let is_sampled = |plane| {
            let Some(Plane::Texture { texture, .. }) = plane else { return false };
            let inputs = inputs!(self, target);
            if !key.ro(texture).is_shared() {
                return inputs.may_sample(texture);
            }
            let is_alias = |bound: &_| Handle::ptr_eq(Texture::owner(bound, key), Texture::owner(texture, key));
            self.textures.units.iter().flatten().any(|bound| is_alias(bound) && inputs.may_sample(bound))
        };
        // Few draws sample any attachment, and finding those that are drawn to takes longer.
        framebuffer.attachments.iter().flatten().any(|attachment| is_sampled(Some(attachment.plane())))
            && (writes.colour && framebuffer.draw_planes().into_iter().any(is_sampled)
                || writes.depth && is_sampled(framebuffer.depth_plane()))
    }

    /// Must precede whatever changes, maps or replaces the bytes of a buffer: the scene may read it.
    #[inline]
    pub fn finish_sampling(&mut self, buffer: &Handle<Buffer>) {
        if self.renderer.samples_buffer(buffer) {
            self.render_scene();
        }
    }

    /// Makes all images hold the result of all drawing. It must precede whatever reads or changes an image, or changes
    /// which ones are drawn to.
    #[inline]
    pub fn finish_drawing(&mut self) {
        if self.renderer.is_pending() {
            self.render_scene();
        }
        self.pending.format = None;
    }

    pub(super) fn render_scene(&mut self) {
        while let Some(layer) = self.renderer.next_layer() {
            self.render_layer(layer);
        }
    }

    #[inline(never)]
    fn render_layer(&mut self, layer: usize) {
        let _mode = FloatEnv::enter();
        self.pending.writes = Writes::default();
        let (framebuffer, key) = (self.framebuffers.draw(), &mut self.objects.key);
        let (colour, depth) = (framebuffer.draw_planes(), framebuffer.depth_plane());
        let is_beside_depth = |stencil: Plane| depth.is_some_and(|depth| depth.in_owner(key).is(stencil.in_owner(key)));
        let stencil = framebuffer.stencil_plane().filter(|&stencil| !is_beside_depth(stencil));
        let planes = std::array::from_fn(|point| {
            let plane = colour.get(point).map_or_else(|| [depth, stencil][point - colour.len()], |&plane| plane);
            plane?.further(layer, key)
        });
        let is_sampled = |plane: Plane, key: &Key| match plane.in_owner(key) {
            Plane::Texture { texture, level, .. } => self.renderer.samples(texture, level),
            _ => false,
        };
        let mut loan = Loan::<{ framebuffer::STENCIL + 1 }>::sparing(key, planes, is_sampled);
        let ([colour @ .., depth, stencil], key) = loan.parts();
        let attachments = Attachments {
            colour: colour.each_mut().map(attachment),
            depth: attachment(depth),
            stencil: attachment(stencil),
        };
        self.renderer.flush(attachments, key);
        let is_short = loan.is_short_of_memory();
        drop(loan);
        if is_short {
            self.raise(error!(OUT_OF_MEMORY, "drawing is lost: there is no memory to copy a texture that is attached"));
        }
    }
}

fn attachment<'a>(lent: &'a mut Option<Lent>) -> Option<Attachment<'a>> {
    lent.as_mut().map(|lent| Attachment { origin: lent.region.origin, image: lent.image() })
}

/// Whether the texels of a level may change before the pending scene is drawn, which takes a copy of them if it needs
/// one. That lets updates and draws alternate.
#[inline(never)]
pub fn spare_scene(
    renderer: &mut Renderer,
    drawn_to: &Framebuffer,
    texture: &Handle<Texture>,
    level: usize,
    key: &Key,
) -> bool {
    let (owner, level) = (Texture::owner(texture, key), key.ro(texture).owner_level(level));
    let is_own =
        |plane: Plane| matches!(plane.in_owner(key), Plane::Texture { texture, .. } if Handle::ptr_eq(texture, owner));
    let is_attached = drawn_to.name != 0 && drawn_to.attachments.iter().flatten().any(|each| is_own(each.plane()));
    !is_attached && !key.ro(texture).parameters.generate_mipmap && renderer.keep_texels(owner, level, key)
}
