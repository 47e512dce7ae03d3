//! Writing to some objects while the share group's key still reads all others. What is taken out of an object goes
//! back when the loan is dropped, so a panic neither loses an image nor frees a buffer that the program has mapped.

use super::plane::Held;
use super::{Image, Key, Plane, Region, Storage, SurfaceBuffer};
use std::mem;

/// A plane that is open for writing.
pub struct Lent<'a> {
    plane: Plane<'a>,
    image: Held<'a, Image>,
    pub region: Region,
    /// Where the texels go back to when they are a copy.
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

/// Moves images out of their objects, from where they look empty until the loan is dropped.
pub struct Loan<'a, const N: usize> {
    key: &'a mut Key,
    planes: [Option<Lent<'a>>; N],
    is_short_of_memory: bool,
}

impl<'a, const N: usize> Loan<'a, N> {
    pub fn new(key: &'a mut Key, planes: [Option<Plane<'a>>; N]) -> Self {
        Self::sparing(key, planes, |_, _| false)
    }

    /// Lends a copy of each plane whose image `is_read` meanwhile, and leaves that image in its object.
    pub fn sparing(key: &'a mut Key, planes: [Option<Plane<'a>>; N], is_read: impl Fn(Plane, &Key) -> bool) -> Self {
        let repeats: [bool; N] = std::array::from_fn(|index| {
            planes[index].is_some_and(|plane| planes[..index].iter().flatten().any(|&p| p.shares_image(plane, key)))
        });
        let mut loan = Self { key, planes: [const { None }; N], is_short_of_memory: false };
        // Backwards, so that the copies are made while their image is still at home, and surfaces lock in one order.
        let objects = (0..N).rev().filter(|&index| !matches!(planes[index], Some(Plane::Surface(..))));
        for index in objects {
            loan.planes[index] =
                planes[index].and_then(|plane| loan.take(plane, repeats[index] || is_read(plane, loan.key)));
        }
        for wanted in SurfaceBuffer::ALL {
            for (index, plane) in planes.into_iter().enumerate() {
                if let Some(plane @ Plane::Surface(surface, buffer)) = plane
                    && buffer == wanted
                    && !repeats[index]
                    && let Some(image) = surface.lock(buffer)
                {
                    surface.touch(buffer);
                    let region = Region::whole(image.size);
                    loan.planes[index] = Some(Lent { plane, image: Held::Surface(image), region, copy_of: None });
                }
            }
        }
        loan
    }

    fn take(&mut self, plane: Plane<'a>, copy: bool) -> Option<Lent<'a>> {
        let view = plane.view(self.key)?;
        let (region, format) = (view.region, view.format);
        if copy {
            let image = Held::Object(view.copy_of(region).inspect_err(|_| self.is_short_of_memory = true).ok()?);
            return Some(Lent { plane, image, region: Region::whole(region.size), copy_of: Some(region.origin) });
        }
        drop(view);
        let mut image = plane.with_image(self.key, |image| mem::replace(image, Image::empty(image.format)))?;
        image.recast(format);
        Some(Lent { plane, image: Held::Object(image), region, copy_of: None })
    }

    pub fn parts(&mut self) -> (&mut [Option<Lent<'a>>; N], &Key) {
        (&mut self.planes, self.key)
    }

    /// Whether a plane is missing because its copy could not be made.
    pub fn is_short_of_memory(&self) -> bool {
        self.is_short_of_memory
    }
}

impl<const N: usize> Drop for Loan<'_, N> {
    fn drop(&mut self) {
        for lent in self.planes.iter_mut().filter_map(Option::take) {
            let Held::Object(mut image) = lent.image else { continue };
            lent.plane.with_image(self.key, |home| match lent.copy_of {
                Some(origin) => home.insert(origin, &image),
                None => {
                    image.recast(home.format);
                    *home = image;
                }
            });
        }
    }
}

/// The bytes of one buffer or image, out of their object.
pub struct BytesLoan<'a, Exchange: FnMut(&mut Key, &mut Storage)> {
    key: &'a mut Key,
    bytes: Storage,
    exchange: Exchange,
}

impl<'a, Exchange: FnMut(&mut Key, &mut Storage)> BytesLoan<'a, Exchange> {
    /// `exchange` swaps the object's bytes with the ones that it is given. Meanwhile the object has `stand_in`.
    #[inline(always)]
    pub fn new(key: &'a mut Key, stand_in: Storage, mut exchange: Exchange) -> Self {
        let mut bytes = stand_in;
        exchange(key, &mut bytes);
        Self { key, bytes, exchange }
    }

    #[inline(always)]
    pub fn parts(&mut self) -> (&mut Storage, &Key) {
        (&mut self.bytes, self.key)
    }
}

impl<Exchange: FnMut(&mut Key, &mut Storage)> Drop for BytesLoan<'_, Exchange> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.exchange)(self.key, &mut self.bytes);
    }
}
