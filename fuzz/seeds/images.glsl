//@f
#version 450
layout(early_fragment_tests) in;
layout(rgba8, binding = 2) uniform image1D strips[2];
layout(r32i) volatile uniform iimage2DMS marks;
writeonly uniform uimageCubeArray cubes;
layout(location = 3) uniform sampler2D pictures[2][2];
sample in vec4 value;
out vec4 first;
void main() {
ivec2 at = ivec2(gl_FragCoord);
first = imageLoad(strips[at.y], at.x) + textureGatherOffset(pictures[1][at.x], value.xy, at, 1);
if (gl_HelperInvocation) discard;
imageStore(strips[0], imageAtomicCompSwap(marks, at, gl_SampleID, 1, 2), interpolateAtOffset(value, first.xy));
imageStore(cubes, imageSize(cubes), uvec4(imageSamples(marks)));
gl_SampleMask[0] = bitfieldExtract(gl_SampleMaskIn[0], at.x, 2);
}
