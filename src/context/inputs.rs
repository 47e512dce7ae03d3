//! What drawing reads of a context.

/// The `draw::Inputs` of a context. As a macro it borrows only those fields, and leaves the renderer free to change.
macro_rules! inputs {
    ($gl:ident, $target:expr) => {
        $crate::draw::Inputs {
            state: &$gl.state,
            further_units: &$gl.fixed.further_units,
            shaders: $gl.program.shaders(&$gl.objects.key),
            textures: &$gl.textures.units,
            samplers: &$gl.textures.samplers,
            uniform_buffers: &$gl.uniform_buffers,
            storage_buffers: &$gl.buffers.storage,
            counter_buffers: &$gl.buffers.counters,
            image_units: &$gl.textures.images,
            recorded: match $gl.transform_feedback.running {
                Some(_) => $gl.program.feedback_buffers(&$gl.objects.key),
                None => &[],
            },
            condition_fails: $gl.condition_fails,
            key: &$gl.objects.key,
            target: $target,
        }
    };
}

pub(crate) use inputs;
