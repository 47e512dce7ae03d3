//! Moves the vertices that a draw has recorded into the buffers of transform feedback.

use crate::{
    context::Context,
    draw::Recorded,
    objects::BufferRange,
    shader::{FeedbackBuffer, limits::MAX_VERTEX_STREAMS},
};

/// A buffer that takes the vertices of a stream.
struct Destination {
    range: BufferRange,
    /// For each word of a vertex there: false for a gap.
    is_written: Vec<bool>,
}

impl Destination {
    fn vertex_bytes(&self) -> usize {
        4 * self.is_written.len()
    }
}

impl Context {
    pub(super) fn write_recorded(&mut self) {
        for stream in 0..MAX_VERTEX_STREAMS {
            let mut recorded = std::mem::take(self.renderer.recorded(stream));
            if recorded.vertices > 0 {
                self.write_stream(stream, &recorded);
            }
            recorded.clear();
            *self.renderer.recorded(stream) = recorded;
        }
    }

    fn destinations(&self, stream: usize) -> Vec<Destination> {
        let layouts = self.program.feedback_buffers(&self.objects.key).iter();
        let destination = |(layout, range): (&FeedbackBuffer, &BufferRange)| Destination {
            range: range.clone(),
            is_written: layout.words.iter().map(Option::is_some).collect(),
        };
        (layouts.zip(&self.transform_feedback.bound().buffers))
            .filter(|(layout, _)| usize::from(layout.stream) == stream && !layout.words.is_empty())
            .map(destination)
            .collect()
    }

    /// A primitive is written only if every buffer of its stream has room for all of it.
    fn write_stream(&mut self, stream: usize, recorded: &Recorded) {
        let (destinations, key) = (self.destinations(stream), &self.objects.key);
        let Some(recording) = &mut self.transform_feedback.running else { return };
        let (first, corners) = (recording.vertices[stream], recording.primitive.vertices());
        let capacities = destinations.iter().map(|each| each.range.extent(key).len() / each.vertex_bytes());
        let primitives = capacities.min().unwrap_or(0).saturating_sub(first).min(recorded.vertices) / corners;
        recording.vertices[stream] += primitives * corners;
        self.transform_feedback.primitives_written[stream] += primitives as u64;

        let (stride, mut offset) = (recorded.words.len() / recorded.vertices, 0);
        for destination @ Destination { range, is_written } in &destinations {
            let Some(buffer) = range.buffer.as_ref().filter(|_| primitives > 0) else { continue };
            self.finish_sampling(buffer);
            let (extent, width) = (range.extent(&self.objects.key), is_written.iter().filter(|&&is| is).count());
            let places = self.objects.key.rw(buffer).bytes[extent].chunks_exact_mut(destination.vertex_bytes());
            for (vertex, place) in places.skip(first).take(primitives * corners).enumerate() {
                let words = &recorded.words[vertex * stride + offset..][..width];
                if width == is_written.len() {
                    place.copy_from_slice(bytemuck::cast_slice(words));
                } else {
                    let written = place.as_chunks_mut().0.iter_mut().zip(is_written).filter(|&(_, &is)| is);
                    written.zip(words).for_each(|((place, _), word)| *place = word.to_ne_bytes());
                }
            }
            offset += width;
        }
    }
}
