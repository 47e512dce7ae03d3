//! `glPixelStore`, `glPixelTransfer` and `glPixelMap`.

use super::{Extent, Pixels};
use crate::{
    commands::{
        Setting,
        c_types::{CType, Scale, Values},
        list, typed,
    },
    context::{Context, Result, error, require},
    gl::{self, Features},
    pixel::{Layout, PixelMap, PixelMaps, PixelStore},
};
use bytemuck::Pod;

/// A variable that one name both sets and queries.
pub enum Variable<'a> {
    Flag(&'a mut bool),
    Count(&'a mut u32),
    Integer(&'a mut i32),
    Float(&'a mut f32),
}

impl Variable<'_> {
    fn set(self, setting: &Setting) -> Result {
        match self {
            Self::Flag(flag) => *flag = setting.flag(),
            Self::Count(count) => *count = setting.count()? as u32,
            Self::Integer(integer) => *integer = setting.int(),
            Self::Float(float) => *float = setting.float(),
        }
        Ok(())
    }

    pub fn get(self) -> Values {
        match self {
            Self::Flag(flag) => (*flag).into(),
            Self::Count(count) => (*count).into(),
            Self::Integer(integer) => (*integer).into(),
            Self::Float(float) => (*float).into(),
        }
    }
}

pub fn store_variable(gl: &mut Context, name: u32) -> Option<Variable<'_>> {
    let (volumes, blocks) = (gl.has(Features::EXT_TEXTURE3D), gl.has(Features::ARB_COMPRESSED_TEXTURE_PIXEL_STORAGE));
    let packs = matches!(
        name,
        gl::PACK_SWAP_BYTES..=gl::PACK_ALIGNMENT
            | gl::PACK_SKIP_IMAGES
            | gl::PACK_IMAGE_HEIGHT
            | gl::PACK_COMPRESSED_BLOCK_WIDTH..=gl::PACK_COMPRESSED_BLOCK_SIZE
    );
    let store = if packs { &mut gl.pack } else { &mut gl.unpack };
    Some(match name {
        gl::PACK_SWAP_BYTES | gl::UNPACK_SWAP_BYTES => Variable::Flag(&mut store.swap_bytes),
        gl::PACK_LSB_FIRST | gl::UNPACK_LSB_FIRST => Variable::Flag(&mut store.lsb_first),
        gl::PACK_ROW_LENGTH | gl::UNPACK_ROW_LENGTH => Variable::Count(&mut store.row_length),
        gl::PACK_SKIP_ROWS | gl::UNPACK_SKIP_ROWS => Variable::Count(&mut store.skip_rows),
        gl::PACK_SKIP_PIXELS | gl::UNPACK_SKIP_PIXELS => Variable::Count(&mut store.skip_pixels),
        gl::PACK_ALIGNMENT | gl::UNPACK_ALIGNMENT => Variable::Count(&mut store.alignment),
        gl::PACK_IMAGE_HEIGHT | gl::UNPACK_IMAGE_HEIGHT if volumes => Variable::Count(&mut store.image_height),
        gl::PACK_SKIP_IMAGES | gl::UNPACK_SKIP_IMAGES if volumes => Variable::Count(&mut store.skip_images),
        _ if !blocks => return None,
        gl::PACK_COMPRESSED_BLOCK_WIDTH | gl::UNPACK_COMPRESSED_BLOCK_WIDTH => {
            Variable::Count(&mut store.block_size[0])
        }
        gl::PACK_COMPRESSED_BLOCK_HEIGHT | gl::UNPACK_COMPRESSED_BLOCK_HEIGHT => {
            Variable::Count(&mut store.block_size[1])
        }
        gl::PACK_COMPRESSED_BLOCK_DEPTH | gl::UNPACK_COMPRESSED_BLOCK_DEPTH => {
            Variable::Count(&mut store.block_size[2])
        }
        gl::PACK_COMPRESSED_BLOCK_SIZE | gl::UNPACK_COMPRESSED_BLOCK_SIZE => Variable::Count(&mut store.block_bytes),
        _ => return None,
    })
}

pub fn store(gl: &mut Context, setting: Setting) -> Result {
    if let (gl::PACK_ALIGNMENT | gl::UNPACK_ALIGNMENT, alignment) = (setting.name, setting.int()) {
        require!(matches!(alignment, 1 | 2 | 4 | 8), INVALID_VALUE, "alignment {alignment} is not 1, 2, 4 or 8");
    }
    store_variable(gl, setting.name).ok_or_else(|| setting.unknown())?.set(&setting)
}

pub fn transfer_variable(gl: &mut Context, name: u32) -> Option<Variable<'_>> {
    let (imaging, transfer) = (gl.has(Features::ARB_IMAGING), &mut gl.transfer);
    let (colour, after) = (&mut transfer.colour, &mut transfer.imaging);
    let from = |first: u32| (name - first) as usize;
    Some(Variable::Float(match name {
        gl::MAP_COLOR => return Some(Variable::Flag(&mut transfer.map_colour)),
        gl::MAP_STENCIL => return Some(Variable::Flag(&mut transfer.map_stencil)),
        gl::INDEX_SHIFT => return Some(Variable::Integer(&mut transfer.index_shift)),
        gl::INDEX_OFFSET => return Some(Variable::Integer(&mut transfer.index_offset)),
        gl::RED_SCALE => &mut colour.scale[0],
        gl::GREEN_SCALE => &mut colour.scale[1],
        gl::BLUE_SCALE => &mut colour.scale[2],
        gl::ALPHA_SCALE => &mut colour.scale[3],
        gl::RED_BIAS => &mut colour.bias[0],
        gl::GREEN_BIAS => &mut colour.bias[1],
        gl::BLUE_BIAS => &mut colour.bias[2],
        gl::ALPHA_BIAS => &mut colour.bias[3],
        gl::DEPTH_SCALE => &mut transfer.depth_scale,
        gl::DEPTH_BIAS => &mut transfer.depth_bias,
        _ if !imaging => return None,
        gl::POST_CONVOLUTION_RED_SCALE..=gl::POST_CONVOLUTION_ALPHA_SCALE => {
            &mut after.post_convolution.scale[from(gl::POST_CONVOLUTION_RED_SCALE)]
        }
        gl::POST_CONVOLUTION_RED_BIAS..=gl::POST_CONVOLUTION_ALPHA_BIAS => {
            &mut after.post_convolution.bias[from(gl::POST_CONVOLUTION_RED_BIAS)]
        }
        gl::POST_COLOR_MATRIX_RED_SCALE..=gl::POST_COLOR_MATRIX_ALPHA_SCALE => {
            &mut after.post_matrix.scale[from(gl::POST_COLOR_MATRIX_RED_SCALE)]
        }
        gl::POST_COLOR_MATRIX_RED_BIAS..=gl::POST_COLOR_MATRIX_ALPHA_BIAS => {
            &mut after.post_matrix.bias[from(gl::POST_COLOR_MATRIX_RED_BIAS)]
        }
        _ => return None,
    }))
}

pub fn transfer(gl: &mut Context, setting: Setting) -> Result {
    transfer_variable(gl, setting.name).ok_or_else(|| setting.unknown())?.set(&setting)?;
    gl.transfer.refresh();
    Ok(())
}

/// The entries of a map are plain numbers: they may lie in a pixel buffer, but `glPixelStore` does not apply.
fn entry_layout<T>() -> &'static Layout {
    if size_of::<T>() == 2 { const { Layout::of(gl::RED, gl::UNSIGNED_SHORT) } } else { Layout::DEPTH_U32 }
}

fn read_map<T: CType + Pod>(gl: &Context, map: u32, entries: &Pixels) -> Result<(PixelMap, Vec<f32>)> {
    let (map, size): (PixelMap, _) = (typed(map, "map")?, entries.size[0]);
    let limit = PixelMaps::MAX_SIZE;
    require!((1..=limit as i32).contains(&size), INVALID_VALUE, "mapsize {size} is outside [1, {limit}]");
    require!(!map.takes_indices() || size.count_ones() == 1, INVALID_VALUE, "mapsize {size} is no power of two");
    let buffer = gl.buffers.for_unpacking(&gl.objects.key);
    let located = entries.locate(&PixelStore::TIGHT, buffer, entry_layout::<T>(), entries.extent()?)?;
    let bytes = located.slab(buffer).ok_or_else(|| error!(INVALID_VALUE, "values is NULL"))?.bytes;
    let numbers = bytes.chunks(size_of::<T>()).map(bytemuck::pod_read_unaligned::<T>);
    Ok((map, numbers.map(if map.gives_indices() { T::float } else { T::unit }).collect()))
}

pub fn set_map<T: CType + Pod>(gl: &mut Context, map: u32, entries: &Pixels) -> Result {
    let read = read_map::<T>(gl, map, entries);
    list::perform(gl, move |gl| {
        let (map, entries) = read.clone()?;
        gl.transfer.maps.set(map, entries);
        gl.transfer.refresh();
        Ok(())
    })
}

pub fn get_map<T: CType + Pod>(gl: &mut Context, map: u32, to: &Pixels) -> Result {
    let map: PixelMap = typed(map, "map")?;
    let scale = if map.gives_indices() { Scale::Plain } else { Scale::Unit };
    let numbers: Vec<T> = gl.transfer.maps.get(map).iter().map(|&entry| T::from_query(entry.into(), scale)).collect();
    super::finish_sampling_pack_buffer(gl);
    let buffer = gl.buffers.for_packing(&gl.objects.key);
    let extent = Extent { size: [numbers.len(), 1, 1], axes: 1 };
    to.locate(&PixelStore::TIGHT, buffer, entry_layout::<T>(), extent)?.write(
        &gl.buffers.pack,
        &mut gl.objects.key,
        |to, _| {
            to.bytes.copy_from_slice(bytemuck::cast_slice(&numbers));
            Ok(())
        },
    )
}
