//! Reads the items of `layout(...)`. Whoever has a use for one takes it, and what is left is refused.

use super::checker::Checker;
use crate::{
    glsl::{
        dialect::{ALWAYS, Availability, rule},
        interface::DepthPromise,
        messages::{Result, Short, ensure, mistake},
        placement::ImageFormat,
        qualifiers::Packing,
        source::Position,
        syntax::{Expression, Form, Layout},
    },
    shader::{Domain, Primitive, Spacing},
};
use std::{mem::discriminant, sync::Arc};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Location(usize),
    Component(usize),
    Index(usize),
    Binding(usize),
    Offset(usize),
    Align(usize),
    FeedbackBuffer(usize),
    FeedbackOffset(usize),
    FeedbackStride(usize),
    Stream(usize),
    MaxVertices(usize),
    Invocations(usize),
    Vertices(usize),
    SizeX(usize),
    SizeY(usize),
    SizeZ(usize),
    Packing(Packing),
    RowMajor(bool),
    Figure(Figure),
    Spacing(Spacing),
    Clockwise(bool),
    Depth(DepthPromise),
    Format(ImageFormat),
    PointMode,
    OriginUpperLeft,
    PixelCentreInteger,
    EarlyTests,
}

/// What a word stands for as the input of a geometry shader, as its output, and in an evaluation shader.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Figure {
    pub input: Option<Primitive>,
    pub output: Option<Primitive>,
    pub domain: Option<Domain>,
}

type WithValue = fn(usize) -> Setting;

/// Those that take a value.
fn numbered(name: &str) -> Option<(WithValue, Availability)> {
    const ENHANCED: Availability = rule::ENHANCED_LAYOUTS;
    Some(match name {
        "location" => (Setting::Location, ALWAYS),
        "component" => (Setting::Component, ENHANCED),
        "index" => (Setting::Index, ALWAYS.not_in_es()),
        "binding" => (Setting::Binding, ALWAYS),
        "offset" => (Setting::Offset, ALWAYS),
        "align" => (Setting::Align, ENHANCED),
        "xfb_buffer" => (Setting::FeedbackBuffer, ENHANCED),
        "xfb_offset" => (Setting::FeedbackOffset, ENHANCED),
        "xfb_stride" => (Setting::FeedbackStride, ENHANCED),
        "stream" => (Setting::Stream, rule::SHADER_5),
        "max_vertices" => (Setting::MaxVertices, ALWAYS),
        "invocations" => (Setting::Invocations, rule::SHADER_5),
        "vertices" => (Setting::Vertices, rule::PATCHES),
        "local_size_x" => (Setting::SizeX, rule::COMPUTING),
        "local_size_y" => (Setting::SizeY, rule::COMPUTING),
        "local_size_z" => (Setting::SizeZ, rule::COMPUTING),
        _ => return None,
    })
}

fn plain(name: &str) -> Option<(Setting, Availability)> {
    use Primitive::*;
    let figure = |input, output, domain| (Setting::Figure(Figure { input, output, domain }), ALWAYS);
    Some(match name {
        "shared" => (Setting::Packing(Packing::Shared), ALWAYS),
        "packed" => (Setting::Packing(Packing::Packed), ALWAYS),
        "std140" => (Setting::Packing(Packing::Std140), ALWAYS),
        "std430" => (Setting::Packing(Packing::Std430), rule::STORAGE_BLOCKS),
        "row_major" | "column_major" => (Setting::RowMajor(name == "row_major"), ALWAYS),
        "points" => figure(Some(Points), Some(Points), None),
        "lines" => figure(Some(Lines), None, None),
        "lines_adjacency" => figure(Some(LinesAdjacency), None, None),
        "triangles" => figure(Some(Triangles), None, Some(Domain::Triangles)),
        "triangles_adjacency" => figure(Some(TrianglesAdjacency), None, None),
        "line_strip" => figure(None, Some(Lines), None),
        "triangle_strip" => figure(None, Some(Triangles), None),
        "quads" => figure(None, None, Some(Domain::Quads)),
        "isolines" => figure(None, None, Some(Domain::Isolines)),
        "equal_spacing" => (Setting::Spacing(Spacing::Equal), rule::PATCHES),
        "fractional_even_spacing" => (Setting::Spacing(Spacing::FractionalEven), rule::PATCHES),
        "fractional_odd_spacing" => (Setting::Spacing(Spacing::FractionalOdd), rule::PATCHES),
        "cw" | "ccw" => (Setting::Clockwise(name == "cw"), rule::PATCHES),
        "point_mode" => (Setting::PointMode, rule::PATCHES),
        "origin_upper_left" => (Setting::OriginUpperLeft, ALWAYS),
        "pixel_center_integer" => (Setting::PixelCentreInteger, ALWAYS),
        "early_fragment_tests" => (Setting::EarlyTests, rule::IMAGES),
        "depth_any" => (Setting::Depth(DepthPromise::Any), rule::DEPTH_LAYOUTS),
        "depth_greater" => (Setting::Depth(DepthPromise::Greater), rule::DEPTH_LAYOUTS),
        "depth_less" => (Setting::Depth(DepthPromise::Less), rule::DEPTH_LAYOUTS),
        "depth_unchanged" => (Setting::Depth(DepthPromise::Unchanged), rule::DEPTH_LAYOUTS),
        _ => {
            let format = ImageFormat::named(name)?;
            (Setting::Format(format), if format.is_in_es() { rule::IMAGES } else { rule::IMAGES.not_in_es() })
        }
    })
}

#[derive(Clone)]
struct Item {
    setting: Setting,
    name: Arc<str>,
    position: Position,
}

/// There is at most one of each kind.
#[derive(Clone, Default)]
pub struct Settings(Vec<Item>);

/// Takes the value of one variant of [`Setting`] out of [`Settings`].
macro_rules! take {
    ($settings:expr, $variant:ident) => {
        $settings.take(|setting| match setting {
            $crate::glsl::check::settings::Setting::$variant(value) => Some(value),
            _ => None,
        })
    };
}

pub(super) use take;

impl Settings {
    pub fn take<T>(&mut self, choose: impl Fn(Setting) -> Option<T>) -> Option<T> {
        let index = self.0.iter().position(|item| choose(item.setting).is_some())?;
        choose(self.0.remove(index).setting)
    }

    pub fn take_flag(&mut self, flag: Setting) -> bool {
        self.take(|setting| (setting == flag).then_some(())).is_some()
    }

    pub fn refuse_rest(&self) -> Result {
        let Some(Item { name, position, .. }) = self.0.first() else { return Ok(()) };
        Err(mistake!(*position, "the layout qualifier `{name}` is not allowed here"))
    }
}

impl Checker<'_> {
    pub fn settings(&mut self, layouts: &[Layout]) -> Result<Settings> {
        let mut items: Vec<Item> = Vec::new();
        for layout in layouts {
            let item = self.item(layout)?;
            let Item { setting, ref name, position } = item;
            if let Some(index) =
                items.iter().position(|earlier| discriminant(&earlier.setting) == discriminant(&setting))
            {
                let earlier = items.remove(index);
                match setting {
                    Setting::Figure(_) | Setting::Spacing(_) | Setting::Clockwise(_) => {
                        ensure!(earlier.setting == setting, position, "`{name}` contradicts `{}`", earlier.name);
                    }
                    Setting::Location(_) | Setting::Index(_) | Setting::Stream(_) => {
                        self.compilation.require(
                            rule::REPEATED_SETTINGS,
                            position,
                            format_args!("a second `{name}`"),
                        )?;
                    }
                    _ => {}
                }
            }
            items.push(item);
        }
        Ok(Settings(items))
    }

    fn item(&mut self, Layout { identifier, value }: &Layout) -> Result<Item> {
        let (name, position) = (self.compilation.names.shared(identifier.name), identifier.position);
        let word = if self.compilation.dialect.language.is_es() { name.to_string() } else { name.to_ascii_lowercase() };
        let (setting, availability) = match (numbered(&word), plain(&word), value) {
            (Some((setting, availability)), _, Some(value)) => {
                (setting(self.layout_value(value, position)?), availability)
            }
            (_, Some(plain), None) => plain,
            (Some(_), _, None) => return Err(mistake!(position, "`{name}` needs a value")),
            (_, Some(_), Some(_)) => return Err(mistake!(position, "`{name}` takes no value")),
            (None, None, _) => return Err(mistake!(position, "`{}` is not a layout qualifier", Short(&name))),
        };
        self.compilation.require(availability, position, format_args!("`{name}`"))?;
        Ok(Item { setting, name, position })
    }

    fn layout_value(&mut self, expression: &Expression, position: Position) -> Result<usize> {
        let value = self.operand_without_steps(expression);
        let integer =
            value.integer().filter(|_| value.kind.is_one_integer()).and_then(|integer| usize::try_from(integer).ok());
        let integer =
            integer.ok_or_else(|| mistake!(position, "this needs a constant integer that is not negative"))?;
        if !matches!(self.syntax.nodes[expression.clone()], [node] if matches!(node.form, Form::Int(_) | Form::Uint(_)))
        {
            self.compilation.require(rule::ENHANCED_LAYOUTS, value.position, "an expression in a layout")?;
        }
        Ok(integer)
    }
}
