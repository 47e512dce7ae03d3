//! Evaluators: defining maps, and making vertices from them.

use super::immediate;
use crate::{
    client::Address,
    commands::{
        c_types::{CType, Values},
        list, numbered, unaccepted,
    },
    context::{
        Context, Result, error,
        evaluators::{Grid, MAPS, MAX_ORDER, Map},
        require,
    },
    draw::attribute,
    gl,
};
use bytemuck::Pod;
use glam::Vec4;

/// The most points in one `glEvalMesh`.
const MAX_MESH_POINTS: i64 = 1 << 22;

/// Whether `target` is a curve (0) or a surface (1), and its place in `MAPS`.
pub fn locate(target: u32) -> Option<(usize, usize)> {
    let firsts = [gl::MAP1_COLOR_4, gl::MAP2_COLOR_4].into_iter().enumerate();
    firsts.filter_map(|(kind, first)| Some((kind, numbered(target, first, MAPS.len())?))).next()
}

/// `glMap1` and `glMap2`. Each axis is its domain, stride and order.
pub fn define<T: CType + Pod>(gl: &mut Context, target: u32, axes: &[([T; 2], i32, i32)], points: Address) -> Result {
    let defined = read_map(target, axes, points);
    list::perform(gl, move |gl| {
        let ((kind, index), map) = defined.clone()?;
        require!(
            gl.textures.active == 0,
            INVALID_OPERATION,
            "the active texture unit is {}, not 0",
            gl.textures.active
        );
        gl.evaluators.maps[kind][index] = map;
        Ok(())
    })
}

fn read_map<T: CType + Pod>(target: u32, axes: &[([T; 2], i32, i32)], from: Address) -> Result<((usize, usize), Map)> {
    let place = locate(target).filter(|place| place.0 + 1 == axes.len()).ok_or_else(|| unaccepted(target, "target"))?;
    let components = MAPS[place.1].1;
    let (mut map, mut strides) = (Map { order: [1; 2], domain: [[0.0, 1.0]; 2], points: Vec::new() }, [0; 2]);
    for (axis, &(domain, stride, order)) in axes.iter().enumerate() {
        let [start, end] = domain.map(T::float);
        require!(start != end, INVALID_VALUE, "the domain [{start}, {end}] is empty");
        require!(
            stride >= components as i32,
            INVALID_VALUE,
            "stride {stride} is less than the {components} values of a point"
        );
        require!((1..=MAX_ORDER as i32).contains(&order), INVALID_VALUE, "order {order} is outside [1, {MAX_ORDER}]");
        (map.domain[axis], map.order[axis], strides[axis]) = ([start, end], order as usize, stride as usize);
    }
    for number in 0..map.order[0] * map.order[1] {
        let start = (number / map.order[1] * strides[0] + number % map.order[1] * strides[1]) * size_of::<T>();
        let bytes = from.bytes(start..start + components * size_of::<T>());
        let mut point = Vec4::W;
        for (component, bytes) in
            bytes.ok_or_else(|| error!(INVALID_VALUE, "points is NULL"))?.chunks(size_of::<T>()).enumerate()
        {
            point[component] = bytemuck::pod_read_unaligned::<T>(bytes).float();
        }
        map.points.push(point);
    }
    Ok((place, map))
}

pub fn query(gl: &mut Context, target: u32, name: u32) -> Result<Values> {
    let (kind, index) = locate(target).ok_or_else(|| unaccepted(target, "target"))?;
    let map = &gl.evaluators.maps[kind][index];
    Ok(match name {
        gl::COEFF => Values::of(map.points.iter().flat_map(|point| point.to_array().into_iter().take(MAPS[index].1))),
        gl::ORDER => Values::of(map.order.into_iter().take(kind + 1)),
        gl::DOMAIN => Values::of(map.domain.into_iter().take(kind + 1).flatten()),
        _ => return Err(unaccepted(name, "query")),
    })
}

pub fn grid<const AXES: usize>(gl: &mut Context, axes: [(i32, Vec4); AXES]) -> Result {
    let fewest = axes.iter().map(|axis| axis.0).min().unwrap_or(1);
    require!(fewest > 0, INVALID_VALUE, "a grid of {fewest} segments is empty");
    for (grid, (segments, domain)) in gl.evaluators.settings.grids[AXES - 1].iter_mut().zip(axes) {
        *grid = Grid { segments, domain: [domain.x, domain.y] };
    }
    Ok(())
}

pub fn coordinate<const AXES: usize>(gl: &mut Context, at: [f64; AXES]) -> Result {
    emit(gl, AXES - 1, [at[0] as f32, at.get(1).map_or(0.0, |&v| v as f32)])
}

pub fn point<const AXES: usize>(gl: &mut Context, at: [i32; AXES]) -> Result {
    grid_point(gl, AXES - 1, [at[0], at.get(1).copied().unwrap_or(0)])
}

fn grid_point(gl: &mut Context, kind: usize, at: [i32; 2]) -> Result {
    let grids = gl.evaluators.settings.grids[kind];
    emit(gl, kind, [0, 1].map(|axis| grids[axis].point(at[axis])))
}

/// Makes one vertex from the enabled maps. The current values stay as they are.
fn emit(gl: &mut Context, kind: usize, at: [f32; 2]) -> Result {
    let settings = &gl.evaluators.settings;
    let mut values = [None; attribute::TEXTURE + 1];
    // Where several maps give one attribute, the last has the most components and wins.
    for (index, map) in gl.evaluators.maps[kind].iter().enumerate().filter(|&(index, _)| settings.enabled[kind][index])
    {
        let (Some(slot), components) = MAPS[index] else { continue };
        let [mut value, along_u, along_v] = map.evaluate(at);
        if components < 4 {
            value.w = 1.0;
        }
        if slot == attribute::POSITION && kind == 1 && settings.auto_normal {
            let tangent =
                |slope: Vec4| (slope * value.w - value * if components < 4 { 0.0 } else { slope.w }).truncate();
            values[attribute::NORMAL] = Some(tangent(along_u).cross(tangent(along_v)).normalize_or_zero().extend(1.0));
        }
        values[slot] = Some(value);
    }
    let (Some(position), Some(_)) = (values[attribute::POSITION].take(), gl.immediate.open) else { return Ok(()) };
    let (batch, evaluated) =
        (&mut gl.immediate.batch, values.into_iter().enumerate().filter_map(|(slot, v)| Some((slot, v?))));
    let before = batch.current;
    evaluated.clone().try_for_each(|(slot, value)| batch.set(slot, value))?;
    batch.push(position)?;
    Ok(evaluated.into_iter().try_for_each(|(slot, _)| batch.set(slot, before[slot]))?)
}

fn check_mesh_size(ranges: &[[i32; 2]]) -> Result {
    let length = |&[first, last]: &[i32; 2]| (i64::from(last) - i64::from(first) + 1).max(1);
    let points = ranges.iter().map(length).fold(1, i64::saturating_mul);
    require!(
        points <= MAX_MESH_POINTS,
        OUT_OF_MEMORY,
        "a mesh of {points} points is past the limit of {MAX_MESH_POINTS}"
    );
    Ok(())
}

fn strip(gl: &mut Context, mode: u32, kind: usize, mut points: impl Iterator<Item = [i32; 2]>) -> Result {
    immediate::primitive(gl, mode, |gl| points.try_for_each(|at| grid_point(gl, kind, at)))
}

pub fn curve(gl: &mut Context, mode: u32, [first, last]: [i32; 2]) -> Result {
    let mode = match mode {
        gl::POINT => gl::POINTS,
        gl::LINE => gl::LINE_STRIP,
        _ => return Err(unaccepted(mode, "mode")),
    };
    check_mesh_size(&[[first, last]])?;
    strip(gl, mode, 0, (first..=last).map(|i| [i, 0]))
}

pub fn surface(gl: &mut Context, mode: u32, [i1, i2]: [i32; 2], [j1, j2]: [i32; 2]) -> Result {
    if !matches!(mode, gl::POINT | gl::LINE | gl::FILL) {
        return Err(unaccepted(mode, "mode"));
    }
    check_mesh_size(&[[i1, i2], [j1, j2]])?;
    let row = |j| (i1..=i2).map(move |i| [i, j]);
    match mode {
        gl::POINT => strip(gl, gl::POINTS, 1, (j1..=j2).flat_map(row)),
        gl::FILL => {
            (j1..j2).try_for_each(|j| strip(gl, gl::QUAD_STRIP, 1, row(j).flat_map(|[i, j]| [[i, j], [i, j + 1]])))
        }
        _ => {
            (j1..=j2).try_for_each(|j| strip(gl, gl::LINE_STRIP, 1, row(j)))?;
            (i1..=i2).try_for_each(|i| strip(gl, gl::LINE_STRIP, 1, (j1..=j2).map(|j| [i, j])))
        }
    }
}
