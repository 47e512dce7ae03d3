// The texture functions of GLSL 4: gathers, cube map arrays, and the queries for levels and samples.
#include "../support/shaders.h"

#include <stdio.h>

// The four bytes that an expression gives, in which `s` is the sampler and `at` is (1, 1) but not constant.
static uint32_t evaluate(const char *sampler, const char *expression) {
    char source[512];
    snprintf(source, sizeof source,
             "#version 450\nuniform %s s; uniform ivec2 at = ivec2(1); out vec4 colour;\n"
             "void main() { colour = %s; }",
             sampler, expression);
    use_program("#version 450 compatibility\nvoid main() { gl_Position = gl_Vertex; }", source);
    return fill();
}

// Makes and binds a texture whose texels count from 1 in their one channel.
static void new_counting_texture(GLenum target, GLenum format, int levels, int side, int layers) {
    GLubyte values[256];
    for (int index = 0; index < 256; index++)
        values[index] = index + 1;
    GLuint texture;
    GLenum channel = format == GL_R8 ? GL_RED : GL_DEPTH_COMPONENT;
    glCreateTextures(target, 1, &texture);
    glBindTextureUnit(0, texture);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    if (target == GL_TEXTURE_2D) {
        glTextureStorage2D(texture, levels, format, side, side);
        glTextureSubImage2D(texture, 0, 0, 0, side, side, channel, GL_UNSIGNED_BYTE, values);
    } else {
        glTextureStorage3D(texture, levels, format, side, side, layers);
        glTextureSubImage3D(texture, 0, 0, 0, 0, side, side, layers, channel, GL_UNSIGNED_BYTE, values);
    }
    EXPECT_NO_ERROR();
}

TEST(a_gather_gives_four_texels_with_their_offsets_and_wrapping) {
    use_context(4, 5, 0, NULL);
    new_counting_texture(GL_TEXTURE_2D, GL_R8, 1, 4, 1);
    EXPECT_EQUAL(evaluate("sampler2D", "textureGather(s, vec2(0.25))"), 0x05060201);
    EXPECT_EQUAL(evaluate("sampler2D", "textureGather(s, vec2(0.25), 3)"), WHITE);
    EXPECT_EQUAL(evaluate("sampler2D", "textureGather(s, vec2(0))"), 0x04010d10);
    EXPECT_EQUAL(evaluate("sampler2D", "textureGatherOffset(s, vec2(0.25), at)"), 0x0a0b0706);
    EXPECT_EQUAL(evaluate("sampler2D", "textureGatherOffsets(s, vec2(0.25), "
                                       "ivec2[](ivec2(0), ivec2(3, 0), ivec2(0, 2), ivec2(-1)))"),
                 0x01040910);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_G, GL_RED);
    EXPECT_EQUAL(evaluate("sampler2D", "textureGather(s, vec2(-3), 1)"), 0x01010000);
}

TEST(a_shadow_gather_compares_each_texel) {
    use_context(4, 5, 0, NULL);
    new_counting_texture(GL_TEXTURE_2D, GL_DEPTH_COMPONENT16, 1, 2, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    EXPECT_EQUAL(evaluate("sampler2DShadow", "textureGather(s, vec2(0.5), 1.5 / 255)"), 0xffffff00);
}

TEST(a_cube_map_array_picks_a_cube_and_crosses_its_seams) {
    use_context(4, 5, 0, NULL);
    new_counting_texture(GL_TEXTURE_CUBE_MAP_ARRAY, GL_R8, 1, 2, 12);
    EXPECT_EQUAL(evaluate("samplerCubeArray", "vec4(textureSize(s, 0), 0) / 255"), 0x02020200);
    EXPECT_EQUAL(evaluate("samplerCubeArray", "texture(s, vec4(-0.5, 0.5, 1, 7))"), 0x290000ff);
    EXPECT_EQUAL(evaluate("samplerCubeArray", "textureGather(s, vec4(1, 0, 0, 1))"), 0x1b1c1a19);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    EXPECT_EQUAL(evaluate("samplerCubeArray", "textureGather(s, vec4(0.9, 0, 1, 1))"), 0x2c1b192a);
    EXPECT_EQUAL(evaluate("samplerCubeArray", "texture(s, vec4(0.75, 0.5, 1, 1))"), 0x260000ff);
}

TEST(a_shader_can_ask_for_levels_and_samples) {
    use_context(4, 5, 0, NULL);
    EXPECT_EQUAL(evaluate("sampler2D", "vec4(textureQueryLevels(s))"), 0);
    new_counting_texture(GL_TEXTURE_2D, GL_R8, 3, 16, 1);
    EXPECT_EQUAL(evaluate("sampler2D", "vec4(textureQueryLevels(s), textureQueryLod(s, gl_FragCoord.xy), 0) / 255"),
                 0x03020400);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 2, GL_R8, 1, 1, GL_TRUE);
    EXPECT_EQUAL(evaluate("sampler2DMS", "vec4(textureSamples(s)) / 255"), 0x04040404);
}

TEST(the_component_of_a_gather_must_be_a_constant_channel) {
    use_context(4, 0, 0, NULL);
    GLuint shader = new_shader(GL_FRAGMENT_SHADER, "#version 400\nuniform sampler2D s; out vec4 colour;\n"
                                                   "void main() { colour = textureGather(s, vec2(0), 4); }");
    EXPECT_CONTAINS(info_log(shader), "constant from 0 to 3");
}
