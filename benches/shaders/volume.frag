#version 330 core
// Marches each ray through a cube of densities, front to back, until it leaves or nothing more shows.
uniform sampler3D volume;
uniform sampler1D colour_map;
uniform float time;
in vec2 place;
out vec4 result;

const float STEP = 1.0 / 48.0;

void main() {
    float angle = 0.5 + time;
    mat3 turn = mat3(cos(angle), 0.0, -sin(angle), 0.0, 1.0, 0.0, sin(angle), 0.0, cos(angle));
    vec3 eye = turn * vec3(0.0, 0.0, -2.0) + 0.5;
    vec3 ray = turn * normalize(vec3((place - 0.5) * vec2(1.0, 0.75), 1.0));
    vec3 to_low = -eye / ray, to_high = (1.0 - eye) / ray;
    vec3 entries = min(to_low, to_high), exits = max(to_low, to_high);
    float near = max(entries.x, max(entries.y, entries.z)), far = min(exits.x, min(exits.y, exits.z));

    vec4 sum = vec4(0.0);
    for (float depth = near; depth < far; depth += STEP) {
        vec4 matter = texture(colour_map, texture(volume, eye + depth * ray).r);
        sum += (1.0 - sum.a) * 0.3 * matter.a * vec4(matter.rgb, 1.0);
        if (sum.a > 0.95) break;
    }
    result = vec4(sum.rgb, 1.0);
}
