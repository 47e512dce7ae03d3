//! Matrices and their stacks, and clip planes.

use super::active_unit;
use crate::{
    commands::{c_types::Values, numbered, typed, unaccepted},
    context::{
        Context, Result, error,
        fixed::{MAX_MATRIX_STACK_DEPTH, MatrixMode},
        require,
    },
    draw::state::MAX_CLIP_PLANES,
    gl::{self, Features},
};
use glam::{DMat4, DVec3, Mat4, Vec4};

pub fn set_mode(gl: &mut Context, mode: u32) -> Result {
    let typed = typed(mode, "mode")?;
    if typed == MatrixMode::Colour {
        gl.need(Features::ARB_IMAGING, gl::INVALID_ENUM, "the colour matrix")?;
    }
    gl.fixed.matrix_mode = typed;
    Ok(())
}

/// Runs `with` on the top of a stack and the matrices below it.
pub fn stack<R>(gl: &mut Context, mode: MatrixMode, with: impl FnOnce(&mut Mat4, &mut Vec<Mat4>) -> R) -> Result<R> {
    let unit = if mode == MatrixMode::Texture { active_unit(gl)? } else { 0 };
    let (state, stacks) = (&mut gl.state, &mut gl.fixed.matrix_stacks);
    let mut colour = Mat4::from_cols_array_2d(&gl.transfer.imaging.colour_matrix);
    let (top, below) = match mode {
        MatrixMode::Modelview => (&mut state.transform.modelview, &mut stacks.modelview),
        MatrixMode::Projection => (&mut state.transform.projection, &mut stacks.projection),
        MatrixMode::Texture => (&mut state.units[unit].matrix, &mut stacks.texture[unit]),
        MatrixMode::Colour => (&mut colour, &mut stacks.colour),
    };
    let result = with(top, below);
    if mode == MatrixMode::Colour {
        gl.transfer.imaging.colour_matrix = colour.to_cols_array_2d();
        gl.transfer.refresh();
    }
    Ok(result)
}

pub fn push(gl: &mut Context) -> Result {
    stack(gl, gl.fixed.matrix_mode, |top, below| {
        require!(
            below.len() + 1 < MAX_MATRIX_STACK_DEPTH,
            STACK_OVERFLOW,
            "the stack holds {MAX_MATRIX_STACK_DEPTH} matrices already"
        );
        below.push(*top);
        Ok(())
    })?
}

pub fn pop(gl: &mut Context) -> Result {
    let popped = stack(gl, gl.fixed.matrix_mode, |top, below| below.pop().map(|matrix| *top = matrix))?;
    popped.ok_or_else(|| error!(STACK_UNDERFLOW, "the stack holds only one matrix"))
}

pub fn load(gl: &mut Context, matrix: Mat4) -> Result {
    stack(gl, gl.fixed.matrix_mode, |top, _| *top = matrix)
}

pub fn multiply(gl: &mut Context, matrix: Mat4) -> Result {
    stack(gl, gl.fixed.matrix_mode, |top, _| *top *= matrix)
}

pub fn translate(gl: &mut Context, by: Vec4) -> Result {
    multiply(gl, Mat4::from_translation(by.truncate()))
}

pub fn scale(gl: &mut Context, by: Vec4) -> Result {
    multiply(gl, Mat4::from_diagonal(by))
}

/// About an axis of no length, nothing turns.
pub fn rotate(gl: &mut Context, [degrees, x, y, z]: [f64; 4]) -> Result {
    let rotation = DVec3::new(x, y, z).try_normalize().map(|axis| DMat4::from_axis_angle(axis, degrees.to_radians()));
    multiply(gl, rotation.unwrap_or_default().as_mat4())
}

/// The sums and differences of left and right, bottom and top, and near and far.
fn volume(planes: [f64; 6]) -> Result<(DVec3, DVec3)> {
    let [left, right, bottom, top, near, far] = planes;
    require!(left != right && bottom != top && near != far, INVALID_VALUE, "the volume {planes:?} is flat");
    let (low, high) = (DVec3::new(left, bottom, near), DVec3::new(right, top, far));
    Ok((high + low, high - low))
}

pub fn ortho(gl: &mut Context, planes: [f64; 6]) -> Result {
    let (sum, size) = volume(planes)?;
    let scale = DMat4::from_diagonal((DVec3::new(2.0, 2.0, -2.0) / size).extend(1.0));
    multiply(gl, DMat4 { w_axis: (-sum / size).extend(1.0), ..scale }.as_mat4())
}

pub fn frustum(gl: &mut Context, planes: [f64; 6]) -> Result {
    let ((sum, size), [.., near, far]) = (volume(planes)?, planes);
    require!(near > 0.0 && far > 0.0, INVALID_VALUE, "near {near} and far {far} are not both positive");
    let columns = [
        [2.0 * near / size.x, 0.0, 0.0, 0.0],
        [0.0, 2.0 * near / size.y, 0.0, 0.0],
        [sum.x / size.x, sum.y / size.y, -sum.z / size.z, -1.0],
        [0.0, 0.0, -2.0 * far * near / size.z, 0.0],
    ];
    multiply(gl, DMat4::from_cols_array_2d(&columns).as_mat4())
}

/// A plane in the eye coordinates of the present modelview matrix.
pub fn eye_plane(gl: &Context, plane: Vec4) -> Vec4 {
    let inverse = gl.state.transform.modelview.as_dmat4().inverse();
    if inverse.is_finite() { (inverse.transpose() * plane.as_dvec4()).as_vec4() } else { plane }
}

fn plane_number(name: u32) -> Result<usize> {
    numbered(name, gl::CLIP_PLANE0, MAX_CLIP_PLANES).ok_or_else(|| unaccepted(name, "plane"))
}

pub fn set_clip_plane(gl: &mut Context, name: u32, plane: Vec4) -> Result {
    gl.state.transform.clip_planes[plane_number(name)?] = eye_plane(gl, plane);
    Ok(())
}

pub fn clip_plane(gl: &mut Context, name: u32) -> Result<Values> {
    Ok(gl.state.transform.clip_planes[plane_number(name)?].into())
}
