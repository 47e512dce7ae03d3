//@f
#version 120
#extension GL_ARB_shader_texture_lod : enable
#extension GL_EXT_texture_array : require
struct Layer { sampler2D image; vec4 tint; };
uniform Layer layers[2];
uniform sampler1D ramps[3];
uniform sampler2DRectShadow depths;
uniform sampler2DArray stack;
uniform samplerCube sky;
uniform int i;
varying vec4 p;
vec4 paint(Layer layer) { return texture2DProj(layer.image, p, 1.0) * layer.tint; }
vec4 ramp(sampler1D all[3]) { return texture1DLod(all[i], p.x, 2.0); }
void main() {
vec4 c = paint(layers[i]) + ramp(ramps) + shadow2DRectProj(depths, p);
c += texture2DArray(stack, fwidth(c.rgb));
gl_FragColor = c + textureCubeGradARB(sky, p.xyz, dFdx(p.xyz), dFdy(p.xyz));
}
