//! Keeps a texture's image for the drawing that still has to sample it.
//!
//! A context finishes its own drawing before it changes an image, but it cannot finish that of the contexts that it
//! shares with. So each draw holds a claim on the images that it found.

use super::Image;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Default)]
pub struct Claim(Arc<OnceLock<Image>>);

impl Claim {
    /// The image, once its texture has given it up.
    pub fn inherited(&self) -> Option<&Image> {
        self.0.get()
    }
}

/// An image in a texture. Dropping it hands the image to the claims, and frees it if there are none.
pub(super) struct Claimable {
    pub image: Image,
    pub claim: Claim,
}

impl Drop for Claimable {
    fn drop(&mut self) {
        let empty = Image::empty(self.image.format);
        self.claim.0.set(std::mem::replace(&mut self.image, empty)).ok();
    }
}
