// Sampler objects, and the parameters that choose what a texel gives: sRGB decoding, and depth or stencil.
#include "../support/shaders.h"

static GLuint new_sampler(GLenum filter) {
    GLuint sampler;
    glGenSamplers(1, &sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, filter);
    glSamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, filter);
    glBindSampler(0, sampler);
    EXPECT_NO_ERROR();
    return sampler;
}

static GLint sampler_integer(GLuint sampler, GLenum name) {
    GLint value = -1;
    glGetSamplerParameteriv(sampler, name, &value);
    return value;
}

static void use_red_and_green(void) {
    use_context(3, 3, 0, NULL);
    new_strip(2);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 2, PIXELS(RED, GREEN));
}

TEST(a_sampler_takes_the_place_of_the_textures_parameters_until_it_is_deleted) {
    use_red_and_green();
    GLuint sampler = new_sampler(GL_NEAREST);
    EXPECT_EQUAL(sample(1.25f), RED);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    EXPECT_EQUAL(sample(1.25f), GREEN);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glSamplerParameterfv(sampler, GL_TEXTURE_BORDER_COLOR, LIST(float, 0, 0, 1, 1));
    EXPECT_EQUAL(sample(1.25f), BLUE);
    EXPECT_EQUAL(integer(GL_SAMPLER_BINDING), sampler);
    glDeleteSamplers(1, &sampler);
    EXPECT_EQUAL(integer(GL_SAMPLER_BINDING), 0);
    EXPECT(!glIsSampler(sampler));
    EXPECT_EQUAL(sample(1.25f), RED);
}

TEST(a_sampler_leaves_the_swizzle_to_the_texture_and_other_units_alone) {
    use_red_and_green();
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_SWIZZLE_G, GL_RED);
    GLuint sampler = new_sampler(GL_NEAREST);
    EXPECT_EQUAL(sample(0.25f), 0xffff00ff);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glBindSampler(0, 0);
    glBindSampler(1, sampler);
    EXPECT_EQUAL(sample(1.25f), 0xffff00ff);
}

TEST(the_sampler_decides_whether_a_texture_is_complete) {
    use_red_and_green();
    GLuint sampler = new_sampler(GL_NEAREST);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    EXPECT_EQUAL(sample(0.25f), RED);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    EXPECT_EQUAL(sample(0.25f), WHITE);
}

TEST(a_rectangle_is_incomplete_with_a_sampler_that_repeats) {
    use_context(3, 3, 0, NULL);
    glTexImage2D(GL_TEXTURE_RECTANGLE, 0, GL_RGBA8, 1, 1, 0, PIXELS(BLUE));
    glEnable(GL_TEXTURE_RECTANGLE);
    GLuint sampler = new_sampler(GL_NEAREST);
    glRectf(-1, -1, 1, 1);
    EXPECT_EQUAL(pixel_at(0, 0), WHITE);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glRectf(-1, -1, 1, 1);
    EXPECT_EQUAL(pixel_at(0, 0), BLUE);
}

TEST(sampler_parameters_start_as_a_textures_and_read_back) {
    use_context(3, 3, STRANDGL_CORE_PROFILE, NULL);
    GLuint sampler;
    glGenSamplers(1, &sampler);
    EXPECT(glIsSampler(sampler));
    EXPECT_EQUAL(sampler_integer(sampler, GL_TEXTURE_MIN_FILTER), GL_NEAREST_MIPMAP_LINEAR);
    EXPECT_EQUAL(sampler_integer(sampler, GL_TEXTURE_WRAP_R), GL_REPEAT);
    EXPECT_EQUAL(sampler_integer(sampler, GL_TEXTURE_MIN_LOD), -1000);
    EXPECT_EQUAL(sampler_integer(sampler, GL_TEXTURE_COMPARE_FUNC), GL_LEQUAL);
    GLint border[4];
    glSamplerParameterIiv(sampler, GL_TEXTURE_BORDER_COLOR, LIST(GLint, -1, 2, INT32_MIN, INT32_MAX));
    glGetSamplerParameterIiv(sampler, GL_TEXTURE_BORDER_COLOR, border);
    EXPECT_VALUES(border, GLint, -1, 2, INT32_MIN, INT32_MAX);
}

TEST(bad_sampler_calls_change_nothing) {
    use_context(3, 3, STRANDGL_CORE_PROFILE, NULL);
    GLuint sampler = new_sampler(GL_NEAREST);
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindSampler(0, sampler + 1));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindSampler(integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS), sampler));
    EXPECT_ERROR(GL_INVALID_OPERATION, glSamplerParameteri(0, GL_TEXTURE_MIN_FILTER, GL_LINEAR));
    EXPECT_ERROR(GL_INVALID_ENUM, glSamplerParameteri(sampler, GL_TEXTURE_BASE_LEVEL, 1));
    EXPECT_ERROR(GL_INVALID_ENUM, sampler_integer(sampler, GL_TEXTURE_SWIZZLE_R));
    EXPECT_ERROR(GL_INVALID_ENUM, glSamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, GL_LINEAR_MIPMAP_LINEAR));
    EXPECT_ERROR(GL_INVALID_ENUM, glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP));
    EXPECT_ERROR(GL_INVALID_ENUM, glSamplerParameterf(sampler, GL_TEXTURE_BORDER_COLOR, 1));
    EXPECT_ERROR(GL_INVALID_ENUM, glSamplerParameteri(sampler, GL_TEXTURE_SRGB_DECODE_EXT, GL_DECODE_EXT));
    EXPECT_EQUAL(integer(GL_SAMPLER_BINDING), sampler);
    EXPECT_EQUAL(sampler_integer(sampler, GL_TEXTURE_MAG_FILTER), GL_NEAREST);
}

TEST(a_negative_swizzle_is_not_taken_for_zero) {
    EXPECT_ERROR(GL_INVALID_ENUM, glTexParameteriv(GL_TEXTURE_1D, GL_TEXTURE_SWIZZLE_RGBA, LIST(GLint, 0, -1, 1, 1)));
}

TEST(srgb_decoding_can_be_skipped_by_the_texture_or_the_sampler) {
    use_context(3, 3, 0, "GL_EXT_texture_sRGB_decode");
    new_texture(GL_SRGB8_ALPHA8, 1);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, PIXELS(0xbcbcbcbc));
    EXPECT_EQUAL(sample(0.5f), 0x808080bc);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    EXPECT_EQUAL(sample(0.5f), 0xbcbcbcbc);
    GLuint sampler = new_sampler(GL_NEAREST);
    EXPECT_EQUAL(sample(0.5f), 0x808080bc);
    glSamplerParameteri(sampler, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    EXPECT_EQUAL(sample(0.5f), 0xbcbcbcbc);
}

TEST(mipmaps_of_undecoded_srgb_average_the_stored_values) {
    use_context(3, 3, 0, "GL_EXT_texture_sRGB_decode");
    new_texture(GL_SRGB8_ALPHA8, 2);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 2, PIXELS(0xfe0000ff, BLACK));
    glGenerateMipmap(GL_TEXTURE_1D);
    EXPECT_LEVEL(1, 0xbb0000ff);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    glGenerateMipmap(GL_TEXTURE_1D);
    EXPECT_LEVEL(1, 0x7f0000ff);
}

TEST(a_depth_stencil_texture_gives_its_stencil_only_unfiltered) {
    use_context(3, 3, 0, "GL_ARB_stencil_texturing");
    new_texture(GL_DEPTH24_STENCIL8, 1);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, LIST(GLuint, 0xffffff33));
    glTexParameteri(GL_TEXTURE_1D, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
    use_program(NULL, "#version 130\nuniform usampler1D image;\n"
                      "void main() { gl_FragColor = vec4(texture(image, 0.5).r) / 255.0; }");
    EXPECT_EQUAL(fill(), 0x33333333);
    new_sampler(GL_LINEAR);
    EXPECT_EQUAL(fill(), 0);
}
