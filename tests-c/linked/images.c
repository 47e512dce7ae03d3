// Image loads and stores, and their order against the three calls that update a 1D texture.
#include "../support/shaders.h"

#define STRIP "layout(rgba8) uniform image1D strip;\n"

// Makes a program that runs `body` with `x` from 0 to 3.
static void use_stage(GLenum stage, const char *body) {
    GLuint program = glCreateProgram();
    attach_450(program, stage,
               stage == GL_COMPUTE_SHADER
                   ? "layout(local_size_x = 4) in; void body(int x); void main() { body(int(gl_LocalInvocationID.x)); }"
                   : "void body(int x); void main() { body(int(gl_FragCoord.x)); gl_FragColor = vec4(0); }");
    attach_450(program, stage, body);
    link_and_use(program);
}

static void run_stage(GLenum stage) {
    glViewport(0, 0, 4, 1);
    stage == GL_COMPUTE_SHADER ? glDispatchCompute(1, 1, 1) : glRectf(-1, -1, 1, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

static GLuint new_image(GLenum format, int width) {
    GLuint texture = format == GL_RGBA8 ? new_strip(width) : new_texture(format, width);
    EXPECT_ERROR(GL_NO_ERROR, glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, format));
    return texture;
}

static void upload_red(int x) {
    upload(0, x, 1, PIXELS(RED));
}

// The pixel was painted before any draw, so that only the image can order the copy.
static void copy_red(int x) {
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, x, 9, 9, 1);
}

static void expect_order(GLenum stage, void (*make_red)(int x)) {
    use_context(4, 5, 0, NULL);
    PAINT(9, 9, RED);
    new_image(GL_RGBA8, 4);
    use_stage(stage, STRIP "void body(int x) { if (x < 3) imageStore(strip, x, vec4(0, 1, 0, 1)); }");
    make_red(0);
    run_stage(stage);
    make_red(1);
    EXPECT_TEXELS(GREEN, RED, GREEN, OLD);

    use_stage(stage, STRIP "void body(int x) { imageStore(strip, x, imageLoad(strip, x).gbra); }");
    make_red(0);
    run_stage(stage);
    make_red(2);
    run_stage(stage);
    make_red(3);
    EXPECT_TEXELS(GREEN, GREEN, BLUE, RED);

    // A shader that only loads must not see a later update either.
    use_stage(stage, STRIP "layout(std430) buffer B { uint seen[]; };\n"
                           "void body(int x) { seen[x] = packUnorm4x8(imageLoad(strip, x).abgr); }");
    new_zeros(GL_SHADER_STORAGE_BUFFER, 0, 16);
    run_stage(stage);
    make_red(0);
    EXPECT_STORED(GLuint, GREEN, GREEN, BLUE, RED);
}

UPLOAD_TEST(uploads_and_compute_shaders_keep_their_order) {
    expect_order(GL_COMPUTE_SHADER, upload_red);
}

UPLOAD_TEST(uploads_and_fragment_shaders_keep_their_order) {
    expect_order(GL_FRAGMENT_SHADER, upload_red);
}

TEST(copies_and_compute_shaders_keep_their_order) {
    expect_order(GL_COMPUTE_SHADER, copy_red);
}

TEST(copies_and_fragment_shaders_keep_their_order) {
    expect_order(GL_FRAGMENT_SHADER, copy_red);
}

TEST(a_draw_samples_the_texels_of_its_own_time) {
    use_context(4, 5, 0, NULL);
    new_image(GL_RGBA8, 4);
    glEnable(GL_TEXTURE_1D);
    glRectf(-1, -1, 1, 1);
    use_stage(GL_COMPUTE_SHADER, STRIP "void body(int x) { imageStore(strip, x, vec4(0, 1, 0, 1)); }");
    run_stage(GL_COMPUTE_SHADER);
    EXPECT_EQUAL(pixel_at(8, 8), OLD);
    glUseProgram(0);
    glViewport(0, 0, 16, 16);
    EXPECT_EQUAL(fill(), GREEN);
}

UPLOAD_TEST(an_upload_takes_what_a_shader_left_in_the_unpack_buffer) {
    new_strip(4);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, new_zeros(GL_SHADER_STORAGE_BUFFER, 0, 16));
    use_stage(GL_FRAGMENT_SHADER, "layout(std430) buffer B { int words[]; }; void body(int x) { words[x] = x + 1; }");
    run_stage(GL_FRAGMENT_SHADER);
    upload(0, 1, 3, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, OFFSET(4));
    EXPECT_TEXELS(OLD, 2, 3, 4);
}

TEST(stores_convert_to_the_format_of_the_unit) {
    use_stage(GL_COMPUTE_SHADER, "writeonly uniform image1D strip;\n"
                                 "void body(int x) { imageStore(strip, x, vec4(2, -1, 0.25, 1)); }");
    new_image(GL_RG16F, 1);
    run_stage(GL_COMPUTE_SHADER);
    EXPECT_READ(GL_RG, GL_HALF_FLOAT, GLushort, 0x4000, 0xbc00);
    new_image(GL_RGBA8_SNORM, 1);
    run_stage(GL_COMPUTE_SHADER);
    EXPECT_READ(GL_RGBA, GL_BYTE, GLbyte, 127, -127, 32, 127);
    new_image(GL_R11F_G11F_B10F, 1);
    run_stage(GL_COMPUTE_SHADER);
    EXPECT_READ(GL_RGB, GL_FLOAT, GLfloat, 2, 0, 0.25);
    glBindImageTexture(0, new_strip(1), 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_R32F);
    run_stage(GL_COMPUTE_SHADER);
    EXPECT_READ(GL_RGBA, GL_UNSIGNED_BYTE, GLfloat, 2);
}

TEST(atomic_operations_reach_the_words_of_a_texture) {
    glBindImageTexture(0, new_strip(2), 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
    upload(0, 0, 2, RGBA_BYTES, LIST(GLuint, 5, 6));
    use_stage(GL_COMPUTE_SHADER, "layout(r32ui) uniform uimage1D strip;\n"
                                 "void body(int x) { imageAtomicAdd(strip, x % 2, uint(x + imageSize(strip))); }");
    glDispatchCompute(1000, 1, 1);
    glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
    EXPECT_READ(GL_RGBA, GL_UNSIGNED_BYTE, GLuint, 6005, 8006);
}

TEST(outside_an_image_loads_give_zero_and_stores_are_lost) {
    GLuint texture = new_image(GL_RGBA8, 2);
    use_stage(GL_COMPUTE_SHADER,
              STRIP "layout(std430) buffer B { float seen[]; }; uniform ivec4 at;\n"
                    "void body(int x) {\n"
                    "    seen[x] += 1 + imageLoad(strip, at[x]).r; imageStore(strip, at[x], vec4(1));\n"
                    "}");
    new_zeros(GL_SHADER_STORAGE_BUFFER, 0, 16);
    glUniform4i(uniform("at"), -1, 2, INT32_MAX, INT32_MIN);
    run_stage(GL_COMPUTE_SHADER);
    glUniform4i(uniform("at"), 0, 1, 0, 1);
    glBindImageTexture(0, texture, 1, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA8);
    run_stage(GL_COMPUTE_SHADER);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA32F);
    run_stage(GL_COMPUTE_SHADER);
    EXPECT_STORED(GLfloat, 3, 3, 3, 3);
    EXPECT_TEXELS(OLD, OLD);
}

TEST(an_array_of_cubes_counts_cubes_and_has_alpha_1_even_outside) {
    use_compute("layout(local_size_x = 1) in; layout(r32i) uniform iimageCubeArray cubes;\n"
                "buffer B { ivec4 size, outside; };\n"
                "void main() { size.xyz = imageSize(cubes); outside = imageLoad(cubes, ivec3(0, 0, 18)); }");
    GLuint texture;
    glCreateTextures(GL_TEXTURE_CUBE_MAP_ARRAY, 1, &texture);
    glTextureStorage3D(texture, 1, GL_R32I, 4, 4, 18);
    glBindImageTexture(0, texture, 0, GL_TRUE, 0, GL_READ_ONLY, GL_R32I);
    new_zeros(GL_SHADER_STORAGE_BUFFER, 0, 32);
    glDispatchCompute(1, 1, 1);
    EXPECT_STORED(GLint, 4, 4, 3, 0, 0, 0, 0, 1);
}
