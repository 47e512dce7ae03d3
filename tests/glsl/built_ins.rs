//! The built-in functions and variables.

use crate::harness::{Ports, build, colour, evaluate, evaluate_330, run};
use strandgl::shader::{Slot, attribute};

const V: [f32; 4] = [0.25, -1.5, 3.0, 4.0];

#[track_caller]
fn check(globals: &str, expression: &str, expected: [f32; 4]) {
    let result = evaluate(globals, &format!("gl_FragColor = vec4({expression});"), V);
    let is_near = |(result, expected): (&f32, f32)| (result - expected).abs() <= 2e-6 * expected.abs().max(1.0);
    assert!(result.iter().zip(expected).all(is_near), "{expression} is {result:?}, not {expected:?}");
}

#[test]
fn functions_of_each_component() {
    type Model = fn(f32) -> f32;
    let models: [(&str, Model); _] = [
        ("radians(v)", f32::to_radians),
        ("degrees(v)", f32::to_degrees),
        ("sin(v)", f32::sin),
        ("cos(v)", f32::cos),
        ("tan(v)", f32::tan),
        ("asin(v / 4)", |x| (x / 4.0).asin()),
        ("acos(v / 4)", |x| (x / 4.0).acos()),
        ("atan(v)", f32::atan),
        ("atan(v, vec4(-2))", |x| x.atan2(-2.0)),
        ("pow(vec4(1.5), v)", |x| 1.5f32.powf(x)),
        ("exp(v)", f32::exp),
        ("exp2(v)", f32::exp2),
        ("log(v + 2)", |x| (x + 2.0).ln()),
        ("log2(v + 2)", |x| (x + 2.0).log2()),
        ("sqrt(v + 2)", |x| (x + 2.0).sqrt()),
        ("inversesqrt(v + 2)", |x| (x + 2.0).sqrt().recip()),
        ("abs(v)", f32::abs),
        ("floor(v)", f32::floor),
        ("ceil(v)", f32::ceil),
        ("fract(v)", |x| x.rem_euclid(1.0)),
        ("mod(v, 1.25)", |x| x.rem_euclid(1.25)),
        ("min(v, 1)", |x| x.min(1.0)),
        ("max(v, vec4(1))", |x| x.max(1.0)),
        ("clamp(v, 0, 3.5)", |x| x.clamp(0.0, 3.5)),
        ("mix(v, vec4(8), 0.25)", |x| 0.75 * x + 2.0),
    ];
    for (expression, model) in models {
        check("", expression, V.map(model));
    }
}

#[test]
fn other_functions() {
    for (expression, expected) in [
        ("sign(v - 3)", [-1.0, -1.0, 0.0, 1.0]),
        ("step(3, v)", [0.0, 0.0, 1.0, 1.0]),
        ("smoothstep(0, 1, v)", [0.15625, 0.0, 1.0, 1.0]),
        ("abs(ivec2(v)), sign(ivec2(v.yz))", [0.0, 1.0, -1.0, 1.0]),
        ("clamp(ivec4(v), 0, 3) / 2", [0.0, 0.0, 1.0, 1.0]),
        ("length(v.zw), length(v.y), distance(v.zw, -v.zw), dot(v, v)", [5.0, 1.5, 10.0, 27.3125]),
        ("normalize(v.zw), faceforward(v.zw, v.xy, v.yx)", [0.6, 0.8, 3.0, 4.0]),
        ("cross(v.xyz, v.wzy), normalize(v.y)", [-6.75, 12.375, 6.75, -1.0]),
        ("reflect(v.zw, vec2(0, 1)), refract(vec2(0.6, -0.8), vec2(0, 1), v.w / v.z)", [3.0, -4.0, 0.8, -0.6]),
        ("refract(vec2(0.8, -0.6), vec2(0, 1), v.z), dFdx(v.x), fwidth(v.y)", [0.0; 4]),
        ("matrixCompMult(mat2(v), mat2(2))", [0.5, 0.0, 0.0, 8.0]),
        ("outerProduct(v.xyz, v.zw)[1], transpose(mat2x3(v, 5, 6))[2].y", [1.0, -6.0, 12.0, 6.0]),
        ("lessThan(v.zw, v.ww), greaterThanEqual(ivec2(v.zw), ivec2(4))", [1.0, 0.0, 0.0, 1.0]),
        ("lessThanEqual(ivec2(v.zw), ivec2(3)), greaterThan(v.zw, v.zz)", [1.0, 0.0, 0.0, 1.0]),
        ("any(equal(v, v.zzzz)), all(notEqual(v, v.zzzz)), not(equal(bvec2(v), bvec2(0, 1)))", [1.0, 0.0, 1.0, 0.0]),
    ] {
        check("", expression, expected);
    }
}

#[test]
fn hyperbolic_functions_keep_their_digits_near_zero_and_far_from_it() {
    type Model = fn(f64) -> f64;
    let small = [1e-20, -1e-5, 0.3, -0.999];
    let cases: [(&str, Model, [[f32; 4]; 2]); _] = [
        ("sinh", f64::sinh, [small, [0.0, 1.0, -7.5, 89.0]]),
        ("cosh", f64::cosh, [small, [0.0, 1.0, -7.5, 89.0]]),
        ("tanh", f64::tanh, [small, [0.0, 1.0, -7.5, 1e30]]),
        ("asinh", f64::asinh, [small, [0.0, 1.0, -9999.0, 1e30]]),
        ("acosh", f64::acosh, [[1.0, 1.000_001, 1.3, 2.0], [7.5, 9999.0, 1e5, 1e30]]),
        ("atanh", f64::atanh, [small, [0.0, 0.5, -0.75, 0.999_999]]),
    ];
    for (name, model, arguments) in cases {
        for v in arguments {
            for (result, x) in evaluate_330("", &format!("gl_FragColor = {name}(v);"), v).into_iter().zip(v) {
                let expected = model(x.into());
                assert!((f64::from(result) - expected).abs() <= 8e-6 * expected.abs(), "{name}({x}) is {result}");
            }
        }
    }
}

#[test]
fn functions_of_later_versions() {
    let globals = "#extension GL_EXT_shader_integer_mix : require
        #extension GL_EXT_texture_shadow_lod : require
        vec2, whole; uniform sampler2DArrayShadow depths;
        uniform isampler2DArray layers; uniform usamplerBuffer row; uniform isampler2DMS samples;
        uniform sampler3D volume; uniform samplerCubeShadow cube; uniform sampler1DArrayShadow lines;";
    for (expression, expected) in [
        ("trunc(v.xy), roundEven(v.yz - vec2(0, 0.5))", [0.0, -1.0, -2.0, 2.0]),
        ("modf(v.xy, whole), whole", [0.25, -0.5, 0.0, -1.0]),
        ("isnan(vec2(0, 1) / (v.x - v.x)), isinf(vec2(0, -1) / (v.x - v.x))", [1.0, 0.0, 0.0, 1.0]),
        ("mix(v / vec4(1, 0, 1, 1), -v, bvec4(0, 1, 1, 0))", [0.25, 1.5, -3.0, 4.0]),
        ("determinant(mat2(v)), determinant(mat3(v, v, 1)), determinant(mat4(v.z)), 0", [5.5, 60.0625, 81.0, 0.0]),
        (
            "mix(ivec2(v.zw), ivec2(7), bvec2(0, 1)), mix(uint(v.z), 9u, true), mix(true, false, v.x > 0)",
            [3.0, 7.0, 9.0, 0.0],
        ),
        ("textureLodOffset(depths, v, 1.0, ivec2(5, 0)), texture(depths, v.yxzw, 1.0), 0, 0", [5.0, -1.5, 0.0, 0.0]),
        ("inverse(mat2(v.z, 1, 5, 2))", [2.0, -1.0, -5.0, 3.0]),
        ("inverse(mat4(1, 0, 0, 0, 0, 0, 2, 0, 0, 4, 0, 0, v)) * v", [0.0, 0.0, 0.0, 1.0]),
        ("texelFetchOffset(layers, ivec3(v.zwy), 5, ivec2(1, -8))", [4.0, -4.0, -1.0, 5.0]),
        ("texelFetch(row, int(v.z)).xw, texelFetch(samples, ivec2(7), int(v.z)).yw", [3.0, 0.0, 7.0, 3.0]),
        ("textureSize(layers, int(v.z)), textureSize(row)", [13.0, 23.0, 33.0, 10.0]),
        ("textureProjOffset(volume, v, ivec3(1, -2, 7), 0.5).xyz, 0", [1.0, -2.0, 7.0, 0.0]),
        (
            "textureProjLod(volume, v, 1.0).xy, texture(cube, v), textureGrad(lines, v.yzw, 1.0, 1.0)",
            [0.0625, -0.375, 0.25, -1.5],
        ),
    ] {
        assert_eq!(evaluate_330(globals, &format!("gl_FragColor = vec4({expression});"), V), expected, "{expression}");
    }
}

#[test]
fn the_fragment_coordinate_follows_its_conventions() {
    for (layout, expected) in [
        ("origin_upper_left", [2.5, -6.5, 0.25, 1.0]),
        ("pixel_center_integer", [2.0, 7.0, 0.25, 1.0]),
        ("origin_upper_left, pixel_center_integer", [2.0, -7.0, 0.25, 1.0]),
    ] {
        let source = format!(
            "#extension GL_ARB_fragment_coord_conventions : require
            layout({layout}) varying vec4 gl_FragCoord;
            void main() {{
                if (gl_Color.x > 0.0) gl_FragDepth = sin(gl_FragCoord.x) * cos(gl_FragCoord.y);
                gl_FragColor = gl_FragCoord;
            }}"
        );
        // The harness makes the framebuffer 1 high. The first mention is in a branch that is not taken.
        let inputs = Ports::from([(Slot::FragmentCoordinate, [2.5, 7.5, 0.25, 1.0]), (Slot::Colour, [0.0; 4])]);
        assert_eq!(
            run(&build(&[], &[&source]).unwrap().stages.fragment.unwrap(), &[], &inputs)[&Slot::FragmentColour],
            expected
        );
    }
}

#[test]
fn lookups_project_their_coordinates_and_find_their_reference() {
    let samplers = "#extension GL_EXT_texture_array : enable
        uniform sampler1D line; uniform sampler2D image; uniform sampler1DShadow depths;
        uniform sampler2DRectShadow rectangle; uniform sampler2DArrayShadow layers;";
    for (lookup, [s, t, reference]) in [
        ("texture1D(line, v.y)", [-1.5, 0.0, 0.0]),
        ("texture1DProj(line, v.zw, 1.0)", [0.75, 0.0, 0.0]),
        ("texture1DProj(line, v)", [0.0625, 0.0, 0.0]),
        ("texture2DProj(image, v.yzw)", [-0.375, 0.75, 0.0]),
        ("shadow1D(depths, v.xyz)", [0.25, 0.0, 3.0]),
        ("shadow2DRectProj(rectangle, v)", [0.0625, -0.375, 0.75]),
        ("shadow2DArray(layers, v)", [0.25, -1.5, 4.0]),
    ] {
        check(samplers, &format!("{lookup}.rgb, 0"), [s, t, reference, 0.0]);
    }
}

#[test]
fn noise_is_smooth_and_spread_around_zero() {
    for point in ["x", "xy", "xyz", "xyzw"] {
        let linked = build(&[], &[&format!("void main() {{ gl_FragColor = noise4(gl_Color.{point}); }}")]).unwrap();
        let at = |t: f32| colour(&linked, [t, 7.0 - 0.83 * t, 0.61 * t, -0.29 * t]);
        let values: Vec<f32> = (0..500).flat_map(|step| at(step as f32)).collect();
        let (least, most) = values.iter().fold((0f32, 0f32), |(least, most), &x| (least.min(x), most.max(x)));
        assert!((-1.0..-0.6).contains(&least) && (0.6..=1.0).contains(&most), "{point}: {least} to {most}");
        assert!((values.iter().sum::<f32>() / values.len() as f32).abs() < 0.03, "{point}");
        let steps: Vec<f32> = (0..500).map(|step| at(step as f32 / 100.0)[0]).collect();
        assert!(steps.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.06), "{point}");
        assert_ne!(values[0], values[1]);
    }
}

#[test]
fn state_is_laid_out_as_it_is_declared() {
    check(
        "",
        "gl_LightSource[int(v.z)].spotCutoff, gl_Fog.scale, gl_NormalMatrix[1].z, gl_MaxLights",
        [111.0, 7.0, 5.0, 8.0],
    );
    let copy = "gl_MaterialParameters back = gl_BackMaterial;";
    check(
        copy,
        "back.shininess, gl_TextureMatrixInverse[1][2].y, gl_EyePlaneT[2].w, gl_DepthRange.diff",
        [16.0, 25.0, 11.0, 2.0],
    );
}

#[test]
fn a_fragment_keeps_its_depth_unless_the_shader_sets_it() {
    let depth = |condition: &str| {
        let linked = build(&[], &[&format!("void main() {{ if ({condition}) gl_FragDepth = 0.5; }}")]).unwrap();
        let inputs = Ports::from([(Slot::FragmentCoordinate, [1.0, 2.0, 0.25, 1.0])]);
        run(&linked.stages.fragment.unwrap(), &[], &inputs).get(&Slot::FragmentDepth).map(|port| port[0])
    };
    assert_eq!(["gl_FragCoord.x > 0.0", "gl_FragCoord.x < 0.0", "false"].map(depth), [Some(0.5), Some(0.25), None]);
}

#[test]
fn only_the_outputs_that_are_written_exist() {
    let source = "void main() { gl_Position = ftransform(); gl_TexCoord[2].st = gl_Vertex.zw; gl_FrontColor; }";
    let linked = build(&[source], &["void main() { gl_FragData[1] = vec4(0.0); }"]).unwrap();
    let inputs = Ports::from([(Slot::Attribute(attribute::POSITION as u8), [0.0, 0.0, 2.0, 1.0])]);
    let outputs = [(Slot::Position, [28.0, 31.0, 34.0, 37.0]), (Slot::TextureCoordinate(2), [2.0, 1.0, 0.0, 1.0])];
    assert_eq!(run(&linked.stages.vertex.unwrap(), &[], &inputs), Ports::from(outputs));
    assert_eq!(run(&linked.stages.fragment.unwrap(), &[], &inputs), Ports::from([(Slot::FragmentData(1), [0.0; 4])]));
}
