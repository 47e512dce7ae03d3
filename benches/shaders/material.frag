#version 330 core
// What a game or a model viewer draws with: a bumpy microfacet surface under several lights, fog and tone mapping.
#define LIGHTS 3
#define saturate(x) clamp(x, 0.0, 1.0)

const float PI = 3.14159265;

struct Light {
    vec3 place;
    vec3 colour;
    float reach;
};

struct Material {
    vec3 albedo;
    float roughness;
    float metalness;
};

uniform sampler2D image;
uniform sampler1D colour_map;
uniform Light lights[LIGHTS] = Light[](
    Light(vec3(2.0, 2.0, 0.0), vec3(30.0, 26.0, 20.0), 12.0),
    Light(vec3(-3.0, 0.0, -1.0), vec3(6.0, 9.0, 18.0), 9.0),
    Light(vec3(0.0, -2.0, -2.0), vec3(5.0, 2.0, 1.0), 5.0));
uniform vec4 fog = vec4(0.05, 0.05, 0.1, 0.1);
uniform float exposure = 1.2;
uniform bool is_bumpy = true;

in Surface {
    vec3 place;
    vec3 normal;
    vec3 tangent;
    vec2 coordinates;
} surface;
out vec4 result;

Material material_here() {
    vec4 texel = texture(image, surface.coordinates);
    return Material(pow(texel.rgb, vec3(2.2)), mix(0.35, 0.9, texel.a), smoothstep(0.4, 0.8, texel.b));
}

vec3 normal_here() {
    vec3 normal = normalize(surface.normal);
    if (!is_bumpy) return normal;
    vec3 tangent = normalize(surface.tangent - normal * dot(normal, surface.tangent));
    vec2 slope = texture(image, 2.0 * surface.coordinates.yx).xy - 0.5;
    return normalize(mat3(tangent, cross(normal, tangent), normal) * vec3(0.4 * slope, 1.0));
}

float facet_share(float alignment, float roughness) {
    float width = roughness * roughness;
    float spread = alignment * alignment * (width * width - 1.0) + 1.0;
    return width * width / (PI * spread * spread);
}

float unshadowed_share(float cosine, float roughness) {
    float k = (roughness + 1.0) * (roughness + 1.0) / 8.0;
    return cosine / mix(cosine, 1.0, k);
}

vec3 fresnel(float cosine, vec3 head_on) {
    return mix(head_on, vec3(1.0), pow(saturate(1.0 - cosine), 5.0));
}

vec3 reflected(Light light, Material material, vec3 normal, vec3 to_eye) {
    vec3 to_light = light.place - surface.place;
    float range = length(to_light);
    to_light /= range;
    float lit = dot(normal, to_light), seen = max(dot(normal, to_eye), 0.001);
    if (lit <= 0.0 || range > light.reach) return vec3(0.0);

    vec3 halfway = normalize(to_light + to_eye);
    vec3 mirrored = fresnel(dot(halfway, to_eye), mix(vec3(0.04), material.albedo, material.metalness));
    float facets = facet_share(saturate(dot(normal, halfway)), material.roughness);
    float unshadowed = unshadowed_share(lit, material.roughness) * unshadowed_share(seen, material.roughness);
    vec3 specular = mirrored * facets * unshadowed / (4.0 * lit * seen + 0.001);
    vec3 diffuse = (1.0 - mirrored) * (1.0 - material.metalness) * material.albedo / PI;
    float fade = saturate(1.0 - pow(range / light.reach, 4.0));
    return (diffuse + specular) * light.colour * lit * fade * fade / (range * range);
}

vec3 displayed(vec3 radiance) {
    return pow(1.0 - exp(-exposure * radiance), vec3(1.0 / 2.2));
}

void main() {
    Material material = material_here();
    vec3 normal = normal_here(), to_eye = normalize(-surface.place);
    vec3 sky = texture(colour_map, 0.5 + 0.5 * reflect(-to_eye, normal).y).rgb;
    vec3 radiance = 0.1 * sky * material.albedo;
    for (int i = 0; i < LIGHTS; i++) radiance += reflected(lights[i], material, normal, to_eye);
    float clarity = exp2(-fog.a * fog.a * dot(surface.place, surface.place));
    result = vec4(displayed(mix(fog.rgb, radiance, clarity)), 1.0);
}
