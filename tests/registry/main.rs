//! Holds what strict contexts accept against the Khronos registry: all that a version or extension names must be
//! accepted somewhere, and a version must accept no more than that.

mod probes;
mod programs;
mod registry;

use probes::{BIT_PROBES, PROBES, Probe};
use registry::{Enum, Provider, Registry};
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::c_void;
use strandgl::api::{
    exports::{glGetError, glLineWidth},
    proc_address,
};
use strandgl::context::{self, Config, SharedContext};
use strandgl::gl::{self, Features, Version};
use strandgl::objects::{Surface, SurfaceFormat};

fn start(config: Config) {
    let format =
        SurfaceFormat { double_buffered: true, depth_bits: 24, stencil: true, accum: true, ..Default::default() };
    let surface = Some(Surface::new(format, [1, 1], None).unwrap().into());
    SharedContext::new(config, None).make_current(surface.clone(), surface).unwrap();
}

/// Those of `values` that some probe accepts. Each is tried on state that no other has changed.
fn accepted(config: Config, probes: &[Probe], values: &BTreeSet<u32>) -> BTreeSet<u32> {
    let mut found = BTreeSet::new();
    for probe in probes {
        start(config);
        for &value in values {
            // SAFETY: the probes pass memory that is large enough for any name.
            if !found.contains(&value) && unsafe { (probe(value), glGetError()).1 } == gl::NO_ERROR {
                found.insert(value);
                start(config);
            }
        }
    }
    found
}

/// Whether a call of the command gets as far as looking at its arguments, which are all zero.
fn is_provided(config: Config, command: &str) -> bool {
    type AnyCommand = unsafe extern "C" fn(u64, u64, u64, u64, u64, u64, [u64; 12]);
    start(config);
    let address = proc_address(command.as_bytes()).unwrap();
    // SAFETY: no command has more parameters, and each refuses or ignores a null pointer.
    unsafe { std::mem::transmute::<*const c_void, AnyCommand>(address)(0, 0, 0, 0, 0, 0, [0; 12]) };
    let message = context::with_current(|gl| gl.last_error_message().to_owned()).unwrap();
    !message.contains("does not provide") && !message.contains(": it needs")
}

fn strict(version: Version, extensions: Features) -> Config {
    Config { version, extensions, ..Config::default() }
}

/// The names in a section of `exceptions.txt`.
fn exceptions(section: &str) -> BTreeSet<String> {
    let (_, rest) = include_str!("exceptions.txt").split_once(&format!("[{section}]\n")).unwrap();
    let lines = rest.lines().take_while(|line| !line.starts_with('[')).filter(|line| !line.starts_with('#'));
    let counted = |word: &str| match word.split_once("..") {
        Some((first, last)) => {
            let stem = first.trim_end_matches(char::is_numeric);
            (first[stem.len()..].parse().unwrap()..=last.parse().unwrap()).map(|n: u32| format!("{stem}{n}")).collect()
        }
        None => vec![word.to_owned()],
    };
    lines.flat_map(str::split_whitespace).flat_map(counted).collect()
}

/// What a check found, by name, with the first version or extension in which it did.
#[derive(Default)]
struct Findings(BTreeMap<String, String>);

impl Findings {
    fn add(&mut self, name: &str, place: &str) {
        let name = name.trim_start_matches("GL_").trim_end_matches("_ARB").trim_end_matches("_EXT");
        self.0.entry(name.to_owned()).or_insert(place.to_owned());
    }

    /// An exception that is no longer needed is a failure too.
    fn expect_only(mut self, section: &str) {
        let stale: Vec<_> = exceptions(section).into_iter().filter(|name| self.0.remove(name).is_none()).collect();
        // The library's hook would call a failure its own internal error.
        drop(std::panic::take_hook());
        assert!(self.0.is_empty() && stale.is_empty(), "[{section}] lacks {:?}, and does not need {stale:?}", self.0);
    }
}

/// Each complete version, and each extension alone in the oldest version that it can extend.
fn advertised(registry: &Registry) -> Vec<(&Provider, Config)> {
    let complete = registry.versions.iter().filter(|(version, _)| *version <= Version::COMPLETE);
    let versions = complete.map(|(version, provider)| (provider, strict(*version, Features::NONE)));
    let later = exceptions("on 3.2");
    let extensions = Features::all_extensions().extension_names().filter_map(|name| {
        let features = Features::of_extension(name)?;
        let is_part_of_1_1 = Features::of_version(Version(1, 1)).has_any(features);
        let version = if later.contains(&name["GL_".len()..]) {
            Version(3, 2)
        } else {
            Version(1, if is_part_of_1_1 { 0 } else { 1 })
        };
        Some((registry.extension(name)?, strict(version, features)))
    });
    versions.chain(extensions).collect()
}

#[test]
fn every_advertised_extension_is_in_the_registry() {
    let (registry, mut unknown) = (Registry::load(), Findings::default());
    for name in Features::all_extensions().extension_names().filter(|name| registry.extension(name).is_none()) {
        unknown.add(name, "extensions.txt");
    }
    unknown.expect_only("unregistered");
}

#[test]
fn every_advertised_command_is_provided() {
    let (registry, mut absent) = (Registry::load(), Findings::default());
    for (provider, config) in advertised(&registry) {
        for command in provider.commands.iter().filter(|command| !is_provided(config, command)) {
            absent.add(command, &provider.name);
        }
    }
    absent.expect_only("absent");
}

#[test]
fn every_advertised_enum_is_accepted_somewhere() {
    let (registry, mut refused, mut only_with_others) = (Registry::load(), Findings::default(), Findings::default());
    for (provider, config) in advertised(&registry) {
        let (bits, others): (Vec<_>, _) = provider.enums.iter().partition(|item| item.is_bit());
        for (mut items, probes) in [(bits, BIT_PROBES), (others, PROBES)] {
            let values = |items: &[&Enum]| items.iter().map(|item| item.value).collect();
            let alone = accepted(config, probes, &values(&items));
            items.retain(|item| !alone.contains(&item.value));
            let with_others =
                accepted(Config { extensions: Features::all_extensions(), ..config }, probes, &values(&items));
            for item in items {
                // Bits of different masks share their values, so another extension's says nothing.
                let needs_others = with_others.contains(&item.value) && !item.is_bit();
                if needs_others { &mut only_with_others } else { &mut refused }.add(&item.name, &provider.name);
            }
        }
    }
    refused.expect_only("refused");
    only_with_others.expect_only("only with others");
}

#[test]
fn a_version_alone_accepts_nothing_beyond_itself() {
    let (registry, mut leaked) = (Registry::load(), Findings::default());
    // Small numbers are also counts and levels.
    let all = registry.enums.iter().map(|item| item.value).filter(|&value| value >= 0x100).collect();
    let mut foreign = accepted(strict(Version::LATEST, Features::all_extensions()), PROBES, &all);
    assert!(foreign.contains(&gl::LUMINANCE32F_ARB), "the probes accept too little to tell");
    for (version, provider) in &registry.versions {
        foreign.retain(|&value| provider.enums.iter().all(|item| item.value != value));
        for value in accepted(strict(*version, Features::NONE), PROBES, &foreign) {
            leaked.add(registry.name_of(value), &provider.name);
        }
    }
    leaked.expect_only("leaked");
}

#[test]
fn the_core_profile_refuses_what_was_removed() {
    let (registry, mut kept) = (Registry::load(), Findings::default());
    let (removed, core) = (&registry.removed, Config { core: true, ..strict(Version::COMPLETE, Features::NONE) });
    removed.commands.iter().filter(|command| is_provided(core, command)).for_each(|command| kept.add(command, "core"));
    // Some values live on under another name, as `GL_CLIP_PLANE0` does.
    let is_removed = |item: &Enum| removed.enums.iter().any(|removed| removed.name == item.name);
    let complete = registry.versions.iter().filter(|(version, _)| *version <= Version::COMPLETE);
    let living: BTreeSet<_> = complete
        .flat_map(|(_, version)| &version.enums)
        .filter(|item| !is_removed(item))
        .map(|item| item.value)
        .collect();
    let values = removed.enums.iter().filter(|item| !item.is_bit()).map(|item| item.value);
    for value in accepted(core, PROBES, &values.filter(|value| *value >= 0x100 && !living.contains(value)).collect()) {
        kept.add(registry.name_of(value), "core");
    }
    kept.expect_only("kept in core");
}

#[test]
fn only_a_forward_compatible_context_refuses_wide_lines() {
    for (forward_compatible, error) in [(false, gl::NO_ERROR), (true, gl::INVALID_VALUE)] {
        start(Config { core: true, forward_compatible, ..Config::default() });
        // SAFETY: neither takes a pointer.
        assert_eq!(unsafe { (glLineWidth(2.0), glGetError()).1 }, error);
    }
}
