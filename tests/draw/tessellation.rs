//! The tessellator: its counts, that it covers its domain once, and the rules of OpenGL 4.5, appendix A.4.

use crate::studio::Random;
use glam::DVec2;
use std::collections::BTreeSet;
use strandgl::draw::Tessellation;
use strandgl::draw::state::TessellationLevels;
use strandgl::shader::{Domain, Spacing, TessellationLayout};

const SPACINGS: [Spacing; 3] = [Spacing::Equal, Spacing::FractionalEven, Spacing::FractionalOdd];

fn layout(domain: Domain, spacing: Spacing) -> TessellationLayout {
    TessellationLayout { domain, spacing, is_clockwise: false, makes_points: false }
}

fn cut(layout: TessellationLayout, outer: [f32; 4], inner: [f32; 2]) -> Tessellation {
    let mut tessellation = Tessellation::default();
    tessellation.cut(layout, TessellationLevels { outer, inner });
    tessellation
}

fn level(random: &mut Random) -> f32 {
    match random.below(8) {
        0 => random.pick(&[1e-20, 1.0, 1f32.next_up(), 2f32.next_up(), 3f32.next_up(), 63.5, f32::INFINITY]),
        1 | 2 => 1.0 + random.below(6) as f32,
        _ => 0.5 + 12.0 * random.unit(),
    }
}

fn for_random_patches(check: impl Fn(TessellationLayout, [f32; 4], [f32; 2])) {
    for seed in 0..600 {
        let random = &mut Random(seed);
        let layout = layout(random.pick(&[Domain::Triangles, Domain::Quads]), random.pick(&SPACINGS));
        check(layout, [(); 4].map(|()| level(random)), [(); 2].map(|()| level(random)));
    }
}

/// Each with its corners sorted, as the bits of their coordinates.
fn triangles(tessellation: &Tessellation) -> BTreeSet<BTreeSet<[u32; 3]>> {
    let corner = |&place: &u16| tessellation.coordinates[usize::from(place)].map(f32::to_bits);
    tessellation.indices.chunks(3).map(|corners| corners.iter().map(corner).collect()).collect()
}

/// The sorted positions along `axis` of the vertices that have `value` on axis `fixed`.
fn along(tessellation: &Tessellation, fixed: usize, value: f32, axis: usize) -> Vec<f32> {
    let mut positions: Vec<_> =
        tessellation.coordinates.iter().filter(|at| at[fixed] == value).map(|at| at[axis]).collect();
    positions.sort_by(f32::total_cmp);
    positions
}

fn positions_of(level: f32, spacing: Spacing) -> Vec<f32> {
    along(&cut(layout(Domain::Isolines, spacing), [1.0, level, 0.0, 0.0], [0.0; 2]), 1, 0.0, 0)
}

#[test]
fn levels_are_clamped_and_rounded_by_their_spacing() {
    for (level, counts) in [(0.1, [1, 2, 1]), (1.5, [2, 2, 3]), (3.0, [3, 4, 3]), (4.0, [4, 4, 5]), (1e9, [64, 64, 63])]
    {
        assert_eq!(SPACINGS.map(|spacing| positions_of(level, spacing).len() - 1), counts, "{level}");
    }
    assert_eq!(positions_of(3.2, Spacing::Equal), [0.0, 0.25, 0.5, 0.75, 1.0]);
    assert_eq!(positions_of(2.0, Spacing::FractionalOdd), [0.0, 0.25, 0.75, 1.0]);
    assert_eq!(positions_of(3.2, Spacing::FractionalEven), [0.0, 0.1875, 0.5, 0.8125, 1.0]);
}

#[test]
fn known_patches_have_their_counts() {
    for (domain, outer, inner, vertices, indices) in [
        (Domain::Triangles, 1.0, [1.0, 9.0], 3, 3),
        (Domain::Triangles, 2.0, [1.0; 2], 7, 3 * 6),
        (Domain::Triangles, 5.0, [5.0; 2], 27, 3 * 37),
        (Domain::Quads, 1.0, [f32::NAN, -3.0], 4, 3 * 2),
        (Domain::Quads, 1.0, [4.0, 2.0], 7, 3 * 8),
        (Domain::Quads, 64.0, [64.0; 2], 65 * 65, 3 * 2 * 64 * 64),
        (Domain::Isolines, 3.0, [9.0; 2], 12, 2 * 9),
    ] {
        let layout = layout(domain, Spacing::Equal);
        let made = cut(layout, [outer; 4], inner);
        assert_eq!([made.coordinates.len(), made.indices.len()], [vertices, indices], "{domain:?} {outer} {inner:?}");
        let points = cut(TessellationLayout { makes_points: true, ..layout }, [outer; 4], inner);
        assert!(points.indices.into_iter().eq(0..vertices as u16));
    }
}

#[test]
fn inner_vertices_lie_on_the_perpendiculars_of_their_level() {
    let square = cut(layout(Domain::Quads, Spacing::Equal), [1.0; 4], [4.0, 2.0]);
    assert_eq!(along(&square, 1, 0.5, 0), [0.25, 0.5, 0.75]);
    let triangle = cut(layout(Domain::Triangles, Spacing::Equal), [1.0; 4], [4.0; 2]);
    for twelfths in [[8.0, 2.0, 2.0], [5.0, 2.0, 5.0], [2.0, 5.0, 5.0], [4.0; 3]] {
        let expected = glam::Vec3::from(twelfths) / 12.0;
        assert!(triangle.coordinates.iter().any(|&at| expected.abs_diff_eq(at.into(), 1e-6)), "{twelfths:?}");
    }
}

#[test]
fn only_an_outer_level_that_is_used_discards_a_patch() {
    for (domain, used) in [(Domain::Isolines, 2), (Domain::Triangles, 3), (Domain::Quads, 4)] {
        for (index, level) in (0..4).flat_map(|index| [0.0, -1.0, f32::NAN].map(|level| (index, level))) {
            let outer = std::array::from_fn(|each| if each == index { level } else { 2.0 });
            assert_eq!(cut(layout(domain, Spacing::Equal), outer, [0.0; 2]).indices.is_empty(), index < used);
        }
    }
}

#[test]
fn triangles_wind_one_way_share_their_edges_and_cover_the_domain_once() {
    for_random_patches(|layout, outer, inner| {
        let Tessellation { coordinates, indices, .. } = cut(layout, outer, inner);
        let point = |place: u16| DVec2::from([0, 1].map(|axis| coordinates[usize::from(place)][axis].into()));
        let (mut doubled_area, mut edges) = (0.0, BTreeSet::new());
        for &[a, b, c] in indices.as_chunks().0 {
            let part = (point(b) - point(a)).perp_dot(point(c) - point(a));
            assert!(part > 0.0 && [(a, b), (b, c), (c, a)].into_iter().all(|edge| edges.insert(edge)));
            doubled_area += part;
        }
        assert_eq!(doubled_area, if layout.domain == Domain::Quads { 2.0 } else { 1.0 });
        for &(from, to) in edges.iter().filter(|&&(from, to)| !edges.contains(&(to, from))) {
            let middle = (point(from) + point(to)) / 2.0;
            let far = if layout.domain == Domain::Quads { middle.max_element() } else { middle.element_sum() };
            assert!(middle.min_element() == 0.0 || far == 1.0, "a crack at {middle}");
        }
    });
}

#[test]
fn coordinates_and_their_complements_are_exact() {
    for_random_patches(|layout, outer, inner| {
        for at in cut(layout, outer, inner).coordinates {
            assert!(at.iter().all(|&x| (0.0..=1.0).contains(&x) && f64::from(1.0 - x) == 1.0 - f64::from(x)));
            assert!(if layout.domain == Domain::Quads {
                at[2] == 0.0
            } else {
                at.map(f64::from).iter().sum::<f64>() == 1.0
            });
        }
    });
}

#[test]
fn an_outer_edge_is_symmetric_and_depends_on_its_own_level_alone() {
    for_random_patches(|layout, outer, inner| {
        let made = cut(layout, outer, inner);
        let edges = match layout.domain {
            Domain::Quads => vec![(0, 0.0, 1), (1, 0.0, 0), (0, 1.0, 1), (1, 1.0, 0)],
            _ => vec![(0, 0.0, 1), (1, 0.0, 2), (2, 0.0, 0)],
        };
        for ((fixed, value, axis), level) in edges.into_iter().zip(outer) {
            let positions = along(&made, fixed, value, axis);
            assert_eq!(positions, positions_of(level, layout.spacing));
            assert!(positions.iter().rev().map(|x| 1.0 - x).eq(positions.iter().copied()));
        }
    });
}

#[test]
fn the_winding_and_the_level_of_an_edge_change_no_other_triangle() {
    for_random_patches(|layout, outer, inner| {
        let outer = outer.map(|level| level + 1.5);
        let (made, turned) =
            (cut(layout, outer, inner), cut(TessellationLayout { is_clockwise: true, ..layout }, outer, inner));
        assert_eq!(triangles(&made), triangles(&turned));
        assert_eq!(made.indices[..3], [0, 2, 1].map(|corner| turned.indices[corner]));
        let other = cut(layout, [7.0, outer[1], outer[2], outer[3]], inner);
        let touches_left = |corners: &BTreeSet<[u32; 3]>| corners.iter().any(|at| at[0] == 0);
        assert!(triangles(&made).symmetric_difference(&triangles(&other)).all(touches_left));
    });
}
