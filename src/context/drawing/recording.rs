//! Moves the vertices that a draw has recorded into the buffers of transform feedback.

use crate::context::Context;
use crate::shader::limits::MAX_FEEDBACK_BUFFERS;

impl Context {
    /// A primitive is written only if every buffer has room for all of it.
    pub(super) fn write_recorded(&mut self) {
        let mut words = std::mem::take(self.renderer.recorded_words());
        let layouts = self.program.feedback_buffers(&self.objects.key);
        let widths: [usize; MAX_FEEDBACK_BUFFERS] =
            std::array::from_fn(|index| layouts.get(index).map_or(0, |layout| layout.words.len()));
        let (stride, ranges) = (widths.iter().sum::<usize>(), self.transform_feedback.buffers.clone());
        let Some(recording) = &mut self.transform_feedback.active else { return };
        let (first, corners, key) = (recording.vertices, recording.primitive.vertices(), &self.objects.key);
        let capacities =
            ranges.iter().zip(widths).filter_map(|(range, width)| range.extent(key).len().checked_div(4 * width));
        let room = capacities.min().unwrap_or(0).saturating_sub(first);
        let primitives = room.min(words.len() / stride.max(1)) / corners;
        recording.vertices += primitives * corners;
        self.transform_feedback.primitives_written += primitives as u64;

        let mut offset = 0;
        for (range, width) in ranges.iter().zip(widths).filter(|&(_, width)| width > 0 && primitives > 0) {
            let Some(buffer) = &range.buffer else { continue };
            self.finish_sampling(buffer);
            let extent = range.extent(&self.objects.key);
            let places = self.objects.key.rw(buffer).bytes[extent].chunks_exact_mut(4 * width).skip(first);
            for (place, vertex) in places.zip(words.chunks_exact(stride)).take(primitives * corners) {
                place.copy_from_slice(bytemuck::cast_slice(&vertex[offset..offset + width]));
            }
            offset += width;
        }
        words.clear();
        *self.renderer.recorded_words() = words;
    }
}
