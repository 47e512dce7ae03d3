//! The attribute stacks (OpenGL 1.5, section 6.1.14), and `glXCopyContext`, which uses the same groups.

use super::enable::CAPABILITIES;
use crate::{
    context::{
        Context, Result,
        arrays::ArraySet,
        attributes::{MAX_STACK_DEPTH, Saved, SavedClient},
        buffers::BufferBinding,
        error, require,
    },
    draw::state::{Multisample, TextureUnit, Transform},
    gl,
    objects::texture::Target,
    pixel::Transfer,
};
use std::{mem::swap, sync::Arc};

pub fn push(gl: &mut Context, mask: u32) -> Result {
    require!(
        gl.stacks.server.len() < MAX_STACK_DEPTH,
        STACK_OVERFLOW,
        "the stack holds {MAX_STACK_DEPTH} entries already"
    );
    let saved = save(gl, mask);
    gl.stacks.server.push(saved);
    Ok(())
}

pub fn pop(gl: &mut Context) -> Result {
    let saved = gl.stacks.server.pop().ok_or_else(|| error!(STACK_UNDERFLOW, "the attribute stack is empty"))?;
    restore(gl, saved);
    Ok(())
}

pub fn save(gl: &mut Context, mask: u32) -> Saved {
    let switches = CAPABILITIES.iter().map(|row| *(row.switch)(gl)).collect();
    let (fixed, draw, read) = (&gl.fixed, gl.framebuffers.draw(), gl.framebuffers.read());
    // One unit more holds the default textures, whose parameters are saved too.
    let units =
        gl.textures.units.iter().take(if mask & gl::TEXTURE_BIT != 0 { gl.textures.units_in_use() + 1 } else { 0 });
    let textures = units.flatten().map(|handle| (handle, gl.objects.key.ro(handle)));
    Saved {
        mask,
        state: gl.state.clone(),
        further_units: fixed.further_units.clone(),
        switches,
        current: gl.immediate.batch.current,
        raster: fixed.raster,
        index: fixed.index,
        matrix_mode: fixed.matrix_mode,
        zoom: fixed.zoom,
        clear_accum: fixed.clear_accum,
        clear_integer: fixed.clear_integer,
        clamp_read: fixed.clamp_read,
        hints: fixed.hints,
        evaluators: gl.evaluators.settings,
        list_base: gl.lists.base,
        draw_buffers: (draw.name, draw.draw_buffers),
        read_buffer: (read.name, read.read_buffer),
        chosen_buffers: gl.framebuffers.chosen,
        active_unit: gl.textures.active,
        transfer: (mask & gl::PIXEL_MODE_BIT != 0).then(|| Box::new(gl.transfer.clone())),
        textures: textures.map(|(handle, texture)| (handle.clone(), texture.name, texture.parameters)).collect(),
    }
}

/// `saved` may come from another context.
pub fn restore(gl: &mut Context, mut saved: Saved) {
    for group in (0..u32::BITS).map(|bit| 1 << bit).filter(|group| saved.mask & group != 0).collect::<Vec<_>>() {
        restore_group(gl, &mut saved, group);
    }
    for (row, enabled) in CAPABILITIES.iter().zip(saved.switches) {
        if row.group != 0 && saved.mask & (row.group | gl::ENABLE_BIT) != 0 {
            *(row.switch)(gl) = enabled;
        }
    }
    gl.select_default_buffers();
    gl.transfer.refresh();
    gl.track_colour_material();
}

fn restore_group(gl: &mut Context, saved: &mut Saved, group: u32) {
    let (state, old, fixed) = (&mut gl.state, &saved.state, &mut gl.fixed);
    match group {
        gl::CURRENT_BIT => {
            (gl.immediate.batch.current, fixed.raster, fixed.index.current) =
                (saved.current, saved.raster, saved.index.current);
            state.patch.vertices = old.patch.vertices;
        }
        gl::POINT_BIT => state.point = old.point,
        gl::LINE_BIT => state.line = old.line,
        gl::POLYGON_BIT => state.polygon = old.polygon,
        gl::POLYGON_STIPPLE_BIT => state.polygon_stipple = old.polygon_stipple,
        gl::LIGHTING_BIT => state.lighting = old.lighting,
        gl::FOG_BIT => state.fog = old.fog,
        gl::DEPTH_BUFFER_BIT => state.depth = old.depth,
        gl::ACCUM_BUFFER_BIT => fixed.clear_accum = saved.clear_accum,
        gl::STENCIL_BUFFER_BIT => state.stencil = old.stencil,
        gl::VIEWPORT_BIT => state.viewports = old.viewports,
        gl::SCISSOR_BIT => state.scissors = old.scissors,
        gl::MULTISAMPLE_BIT => {
            // No group holds the sample mask.
            let Multisample { mask, mask_enabled, .. } = state.multisample;
            state.multisample = Multisample { mask, mask_enabled, ..old.multisample };
        }
        gl::HINT_BIT => fixed.hints = saved.hints,
        gl::EVAL_BIT => gl.evaluators.settings = saved.evaluators,
        gl::LIST_BIT => gl.lists.base = saved.list_base,
        gl::TRANSFORM_BIT => {
            let Transform { modelview, projection, .. } = state.transform;
            (state.transform, fixed.matrix_mode) =
                (Transform { modelview, projection, ..old.transform }, saved.matrix_mode);
        }
        gl::COLOR_BUFFER_BIT => {
            (state.colour, fixed.clear_integer, fixed.clamp_read) = (old.colour, saved.clear_integer, saved.clamp_read);
            (fixed.index.clear, fixed.index.write_mask) = (saved.index.clear, saved.index.write_mask);
            let (name, buffers) = saved.draw_buffers;
            if (name, gl.framebuffers.draw_name) == (0, 0) {
                gl.framebuffers.chosen.draw = saved.chosen_buffers.draw;
            }
            if gl.framebuffers.draw_name == name && gl.framebuffers.draw().draw_buffers != buffers {
                gl.finish_drawing();
                gl.framebuffers.draw_mut().draw_buffers = buffers;
            }
        }
        gl::PIXEL_MODE_BIT => {
            fixed.zoom = saved.zoom;
            saved.transfer.iter_mut().for_each(|transfer| restore_transfer(&mut gl.transfer, transfer));
            if (saved.read_buffer.0, gl.framebuffers.read_name) == (0, 0) {
                gl.framebuffers.chosen.read = saved.chosen_buffers.read;
            }
            if gl.framebuffers.read_name == saved.read_buffer.0 {
                gl.framebuffers.read_mut().read_buffer = saved.read_buffer.1;
            }
        }
        gl::ENABLE_BIT => restore_other_switches(gl, saved),
        gl::TEXTURE_BIT => restore_textures(gl, saved),
        _ => {}
    }
}

/// The switches that have no row in the table of capabilities.
fn restore_other_switches(gl: &mut Context, Saved { state: old, evaluators, further_units, clamp_read, .. }: &Saved) {
    gl.state.colour.blend.enabled = old.colour.blend.enabled;
    gl.state.scissors.iter_mut().zip(&old.scissors).for_each(|(scissor, old)| scissor.enabled = old.enabled);
    (gl.state.lighting.clamp, gl.state.colour.clamp) = (old.lighting.clamp, old.colour.clamp);
    gl.fixed.clamp_read = *clamp_read;
    gl.state.transform.clip_plane_enabled = old.transform.clip_plane_enabled;
    gl.evaluators.settings.enabled = evaluators.enabled;
    gl.state.lighting.lights.iter_mut().zip(&old.lighting.lights).for_each(|(light, old)| light.enabled = old.enabled);
    for (unit, old) in gl.state.units.iter_mut().zip(&old.units) {
        unit.enabled = old.enabled;
        unit.generation.iter_mut().zip(&old.generation).for_each(|(generation, old)| generation.enabled = old.enabled);
    }
    for (index, unit) in gl.fixed.further_units.iter_mut().enumerate() {
        unit.enabled = further_units.get(index).map_or_else(Default::default, |old| old.enabled);
    }
}

/// Brings back the settings, but not the contents of maps, tables, filters and counters, which no group holds.
fn restore_transfer(transfer: &mut Transfer, old: &mut Transfer) {
    swap(&mut transfer.maps, &mut old.maps);
    swap(&mut transfer.imaging, &mut old.imaging);
    swap(transfer, old);
    let (now, old) = (&mut transfer.imaging, &old.imaging);
    (now.post_convolution, now.post_matrix) = (old.post_convolution, old.post_matrix);
    now.colour_table.scale_bias = old.colour_table.scale_bias;
    now.post_convolution_table.scale_bias = old.post_convolution_table.scale_bias;
    now.post_matrix_table.scale_bias = old.post_matrix_table.scale_bias;
    let filters = [&mut now.convolution_1d, &mut now.convolution_2d, &mut now.separable_2d];
    for (filter, old) in filters.into_iter().zip([&old.convolution_1d, &old.convolution_2d, &old.separable_2d]) {
        (filter.scale_bias, filter.border_mode, filter.border_colour) =
            (old.scale_bias, old.border_mode, old.border_colour);
    }
}

fn restore_textures(gl: &mut Context, saved: &Saved) {
    gl.textures.active = saved.active_unit.min(gl.textures.units.len() - 1);
    for (unit, old) in gl.state.units.iter_mut().zip(&saved.state.units) {
        *unit = TextureUnit { matrix: unit.matrix, ..*old };
    }
    gl.fixed.further_units.clone_from(&saved.further_units);
    let in_use = gl.textures.units_in_use();
    gl.textures.units[..in_use].fill(gl.textures.defaults.clone());
    let bindings = gl.textures.units.len() * Target::ALL.len();
    for (index, (handle, name, parameters)) in saved.textures.iter().enumerate().take(bindings) {
        let (unit, target) = (index / Target::ALL.len(), index % Target::ALL.len());
        // A texture that has been deleted, or belongs to another share group, gives way to the default.
        let live = gl.objects.textures.get(*name).filter(|live| Arc::ptr_eq(live, handle));
        let bound = live.unwrap_or(&gl.textures.defaults[target]);
        if live.is_some() || *name == 0 {
            gl.objects.key.rw(bound).set_parameters(*parameters);
        }
        gl.textures.units[unit][target] = bound.clone();
    }
}

pub fn push_client(gl: &mut Context, mask: u32) -> Result {
    require!(
        gl.stacks.client.len() < MAX_STACK_DEPTH,
        STACK_OVERFLOW,
        "the stack holds {MAX_STACK_DEPTH} entries already"
    );
    gl.stacks.client.push(SavedClient {
        mask,
        stores: [(gl.pack, gl.buffers.pack.clone()), (gl.unpack, gl.buffers.unpack.clone())],
        array_name: gl.arrays.bound_name,
        arrays: gl.arrays.bound().clone(),
        array_buffer: gl.buffers.array.clone(),
        locked: gl.arrays.locked.clone(),
        restart: gl.arrays.restart,
        active_unit: gl.arrays.active_unit,
    });
    Ok(())
}

pub fn pop_client(gl: &mut Context) -> Result {
    let saved = gl.stacks.client.pop().ok_or_else(|| error!(STACK_UNDERFLOW, "the client attribute stack is empty"))?;
    let objects = &gl.objects;
    let undeleted = |binding: BufferBinding| {
        binding.filter(|old| objects.buffers.get(objects.key.ro(old).name).is_some_and(|live| Arc::ptr_eq(live, old)))
    };
    if saved.mask & gl::CLIENT_PIXEL_STORE_BIT != 0 {
        [(gl.pack, gl.buffers.pack), (gl.unpack, gl.buffers.unpack)] =
            saved.stores.map(|(store, buffer)| (store, undeleted(buffer)));
    }
    if saved.mask & gl::CLIENT_VERTEX_ARRAY_BIT != 0 {
        (gl.buffers.array, gl.arrays.active_unit) = (undeleted(saved.array_buffer), saved.active_unit);
        (gl.arrays.locked, gl.arrays.restart) = (saved.locked, saved.restart);
        if saved.array_name == 0 || gl.arrays.named.get(saved.array_name).is_some() {
            gl.arrays.bound_name = saved.array_name;
            let set = gl.arrays.bound_mut();
            *set = ArraySet { label: std::mem::take(&mut set.label), ..saved.arrays };
        }
    }
    Ok(())
}
