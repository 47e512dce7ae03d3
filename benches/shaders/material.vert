#version 330 core
// A mesh that two bones bend.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 coordinates;
uniform mat4 projection = mat4(2.7, 0, 0, 0, 0, 3.6, 0, 0, 0, 0, -1.5, -1, 0, 0, -2.5, 0);
uniform float time;

out Surface {
    vec3 place;
    vec3 normal;
    vec3 tangent;
    vec2 coordinates;
} surface;

mat4 bone(float angle) {
    float c = cos(angle), s = sin(angle);
    return mat4(1, 0, 0, 0, 0, c, -s, 0, 0, s, c, 0, 0, 0, -3, 1);
}

void main() {
    float weight = smoothstep(-1.0, 1.0, position.x);
    mat4 skin = weight * bone(0.5 + 0.3 * time) + (1.0 - weight) * bone(0.8);
    vec4 place = skin * vec4(position, 1.0);
    surface.place = place.xyz;
    surface.normal = mat3(skin) * normal;
    surface.tangent = mat3(skin) * vec3(-position.y, position.x, 0.0);
    surface.coordinates = coordinates * vec2(3.0, 1.0);
    gl_Position = projection * place;
}
