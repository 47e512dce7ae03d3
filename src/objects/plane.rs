//! One two-dimensional buffer of a framebuffer, wherever its texels live.

use super::{Handle, Image, Key, Region, Renderbuffer, Surface, SurfaceBuffer, Texture, texture::Target};
use parking_lot::MutexGuard;
use std::{mem, ops::Deref, sync::Arc};

#[derive(Clone, Copy)]
pub enum Plane<'a> {
    Texture { texture: &'a Handle<Texture>, face: usize, level: usize, layer: usize },
    Renderbuffer(&'a Handle<Renderbuffer>),
    Surface(&'a Surface, SurfaceBuffer),
}

/// A plane's image, open for reading.
pub struct View<'a> {
    image: Held<'a, &'a Image>,
    /// The plane's part of the image: one layer, without borders.
    pub region: Region,
}

enum Held<'a, T> {
    Object(T),
    Surface(MutexGuard<'a, Image>),
}

impl Deref for View<'_> {
    type Target = Image;

    #[inline]
    fn deref(&self) -> &Image {
        match &self.image {
            Held::Object(image) => image,
            Held::Surface(image) => image,
        }
    }
}

impl<'a> Plane<'a> {
    /// `None` when the image or the layer does not exist.
    #[inline]
    pub fn view(self, key: &'a Key) -> Option<View<'a>> {
        match self {
            Self::Texture { texture, face, level, layer } => {
                let texture = key.ro(texture);
                let image = texture.image(face, level)?;
                let axis = if texture.target == Target::Array1D { 1 } else { 2 };
                let mut region = Region { origin: image.border, size: image.inner_size() };
                let layers = mem::replace(&mut region.size[axis], 1);
                region.origin[axis] += layer;
                (layer < layers).then_some(View { image: Held::Object(image), region })
            }
            Self::Renderbuffer(renderbuffer) => {
                let image = key.ro(renderbuffer).image.as_ref()?;
                Some(View { region: Region::whole(image.size), image: Held::Object(image) })
            }
            Self::Surface(surface, buffer) => {
                let image = surface.lock(buffer)?;
                Some(View { region: Region::whole(image.size), image: Held::Surface(image) })
            }
        }
    }

    /// Whether both planes lie in one image, if perhaps in different layers.
    pub fn shares_image(self, other: Self) -> bool {
        match (self, other) {
            (Self::Texture { texture: a, face, level, .. }, Self::Texture { texture: b, face: f, level: l, .. }) => {
                Arc::ptr_eq(a, b) && (face, level) == (f, l)
            }
            (Self::Renderbuffer(a), Self::Renderbuffer(b)) => Arc::ptr_eq(a, b),
            (Self::Surface(a, buffer), Self::Surface(b, other)) => std::ptr::eq(a, b) && buffer == other,
            _ => false,
        }
    }

    /// Whether both are the same texels.
    pub fn is(self, other: Self) -> bool {
        let layer = |plane| if let Self::Texture { layer, .. } = plane { layer } else { 0 };
        self.shares_image(other) && layer(self) == layer(other)
    }

    fn object_image<'k>(self, key: &'k mut Key) -> Option<&'k mut Image>
    where
        'a: 'k,
    {
        match self {
            Self::Texture { texture, face, level, .. } => key.rw(texture).image_mut(face, level),
            Self::Renderbuffer(renderbuffer) => key.rw(renderbuffer).image.as_mut(),
            Self::Surface(..) => None,
        }
    }
}

/// A plane that is open for writing.
pub struct Lent<'a> {
    plane: Plane<'a>,
    image: Held<'a, Image>,
    pub region: Region,
    /// Where the texels go back to when they are a copy, because the image was lent already.
    copy_of: Option<[usize; 3]>,
}

impl Lent<'_> {
    pub fn image(&mut self) -> &mut Image {
        match &mut self.image {
            Held::Object(image) => image,
            Held::Surface(image) => image,
        }
    }
}

/// Moves images out of their objects, so that they can be written while the key still reads all others. They look
/// empty from their objects until the loan is dropped.
pub struct Loan<'a, const N: usize> {
    key: &'a mut Key,
    planes: [Option<Lent<'a>>; N],
}

impl<'a, const N: usize> Loan<'a, N> {
    pub fn new(key: &'a mut Key, planes: [Option<Plane<'a>>; N]) -> Self {
        let repeats = |index: usize, plane: Plane| planes[..index].iter().flatten().any(|&p| p.shares_image(plane));
        let mut loan = Self { key, planes: [const { None }; N] };
        // Backwards, so that the copies are made while their image is still at home, and surfaces lock in one order.
        let objects = (0..N).rev().filter(|&index| !matches!(planes[index], Some(Plane::Surface(..))));
        for index in objects {
            loan.planes[index] = planes[index].and_then(|plane| loan.take(plane, repeats(index, plane)));
        }
        for wanted in SurfaceBuffer::ALL {
            for (index, plane) in planes.into_iter().enumerate() {
                if let Some(plane @ Plane::Surface(surface, buffer)) = plane
                    && buffer == wanted
                    && !repeats(index, plane)
                    && let Some(image) = surface.lock(buffer)
                {
                    if buffer == SurfaceBuffer::Front {
                        surface.touch_front();
                    }
                    let region = Region::whole(image.size);
                    loan.planes[index] = Some(Lent { plane, image: Held::Surface(image), region, copy_of: None });
                }
            }
        }
        loan
    }

    fn take(&mut self, plane: Plane<'a>, copy: bool) -> Option<Lent<'a>> {
        let region = plane.view(self.key)?.region;
        let image = plane.object_image(self.key)?;
        Some(if copy {
            let image = Held::Object(image.extract(region).ok()?);
            Lent { plane, image, region: Region::whole(region.size), copy_of: Some(region.origin) }
        } else {
            Lent { plane, image: Held::Object(mem::replace(image, Image::empty(image.format))), region, copy_of: None }
        })
    }

    pub fn parts(&mut self) -> (&mut [Option<Lent<'a>>; N], &Key) {
        (&mut self.planes, self.key)
    }
}

impl<const N: usize> Drop for Loan<'_, N> {
    fn drop(&mut self) {
        for lent in self.planes.iter_mut().filter_map(Option::take) {
            if let (Held::Object(image), Some(home)) = (lent.image, lent.plane.object_image(self.key)) {
                match lent.copy_of {
                    Some(origin) => home.insert(origin, &image),
                    None => *home = image,
                }
            }
        }
    }
}
