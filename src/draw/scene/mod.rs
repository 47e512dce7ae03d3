//! Drawing that waits for a flush.

mod bins;
mod command;
mod fills;
mod pipeline;
mod settings;

pub use bins::{BAND_ROWS, Layer, Scene};
pub use command::{Command, LineStipple, Shape, line_rectangle, major_axis};
pub use fills::{Clear, ClearColour, Fill, Fills};
pub use pipeline::Pipeline;
pub use settings::{AlphaTest, DepthTest, Origin, Settings};
