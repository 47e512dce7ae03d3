//! Drawing that waits for a flush.

mod bins;
mod command;
mod fills;
mod parts;
mod pipeline;
mod settings;

pub use bins::{BAND_ROWS, Part};
pub use command::{Command, LineStipple, Shape, is_small, line_rectangle, major_axis};
pub use fills::{Clear, ClearColour, Fill, Fills};
pub use parts::{MAX_BYTES, Scene};
pub use pipeline::{Pipeline, Pipelines};
pub use settings::{AlphaTest, DepthTest, Origin, Settings};
