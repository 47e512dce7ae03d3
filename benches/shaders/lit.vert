#version 330 core
// Two point lights, worked out at each vertex.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
uniform mat4 projection = mat4(2.1, 0, 0, 0, 0, 2.8, 0, 0, 0, 0, -1.5, -1, 0, 0, -2.5, 0);
uniform vec3 light_places[2] = vec3[](vec3(2.0, 2.0, 0.0), vec3(-3.0, -1.0, -1.0));
uniform vec3 light_colours[2] = vec3[](vec3(0.9, 0.7, 0.4), vec3(0.2, 0.3, 0.7));
uniform mat3 turn = mat3(1.0, 0.0, 0.0, 0.0, 0.8, -0.6, 0.0, 0.6, 0.8);
uniform float time;
out vec4 colour;

void main() {
    vec3 place = turn * position + vec3(0.1 * time, 0.0, -3.0), facing = normalize(turn * normal);
    vec3 to_eye = normalize(-place), sum = vec3(0.1);
    for (int i = 0; i < 2; i++) {
        vec3 to_light = normalize(light_places[i] - place);
        float gloss = pow(max(dot(facing, normalize(to_light + to_eye)), 0.0), 32.0);
        sum += light_colours[i] * (max(dot(facing, to_light), 0.0) + gloss);
    }
    colour = vec4(sum, 1.0);
    gl_Position = projection * vec4(place, 1.0);
}
