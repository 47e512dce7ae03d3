//@v
#version 120
uniform vec3 p, q;
uniform ivec2 k;
void main() {
vec3 n = normalize(gl_NormalMatrix * gl_Normal);
vec3 r = refract(p, n, 0.5) + reflect(q, faceforward(n, p, q)) + cross(p, q);
float x = pow(max(dot(n, gl_LightSource[k.x].halfVector.xyz), 0), gl_FrontMaterial.shininess);
x += atan(x, p.x) + asin(x) + exp(x) + log2(x) + mod(x, 2.0) + sign(x) + noise2(p.xy).y;
r = mix(smoothstep(p, q, r), clamp(fract(r), 0.0, 1.0), step(0.5, distance(p, q)));
bvec2 t = not(equal(lessThan(k, abs(k)), bvec2(p)));
gl_FrontColor = vec4(matrixCompMult(outerProduct(p, q), mat3(x))[1], any(t));
gl_TexCoord[1].st = vec2(r);
gl_PointSize = gl_Point.size;
gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
}
