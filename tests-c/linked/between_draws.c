// Updates between draws that have not been flushed: each draw gets the texels that it was made with.
#include "../support/shaders.h"

static GLuint new_map(int width) {
    GLuint texture = new_texture(GL_RGBA8, width);
    glEnable(GL_TEXTURE_1D);
    glTexCoord1f(0.5f / width);
    return texture;
}

// Draws the first texel into a column of the framebuffer, which is 16 wide.
static void draw_column(int x) {
    glRectf(x / 8.0f - 1, -1, (x + 1) / 8.0f - 1, 1);
}

static void expect_columns(const uint32_t *colors, size_t count) {
    for (size_t x = 0; x < count; x++) EXPECT_EQUAL(pixel_at(x, 3), colors[x]);
    EXPECT_NO_ERROR();
}

UPLOAD_TEST(each_draw_keeps_its_colour_map) {
    use_context(4, 6, 0, NULL);
    // The second is too large to copy.
    for (int width = 256; width <= 16384; width *= 64) {
        new_map(width);
        upload(0, 0, 1, PIXELS(RED));
        draw_column(0);
        upload(0, 0, 1, PIXELS(WHITE));
        upload(0, 0, 1, PIXELS(GREEN));
        draw_column(1);
        upload(0, 1, 1, PIXELS(WHITE));
        draw_column(2);
        upload(0, 0, 1, GL_RGBA, GL_FLOAT, LIST(float, 0, 0, 1, 1));
        draw_column(3);
        glPixelTransferf(GL_RED_BIAS, 1);
        upload(0, 0, 1, PIXELS(BLUE | GREEN));
        glPixelTransferf(GL_RED_BIAS, 0);
        draw_column(4);
        upload(0, 0, 1, PIXELS(BLACK));
        expect_columns(COLORS(RED, GREEN, GREEN, BLUE, WHITE));
    }
}

UPLOAD_TEST(draws_keep_their_texels_whatever_the_parameters_were) {
    use_context(4, 6, 0, NULL);
    new_map(2);
    glTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA8, 1, 0, PIXELS(BLUE));
    upload(0, 0, 2, PIXELS(RED, RED));
    draw_column(0);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    draw_column(1);
    upload(0, 0, 2, PIXELS(GREEN, GREEN));
    upload(1, 0, 1, PIXELS(WHITE));
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    draw_column(2);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glTexParameterf(GL_TEXTURE_1D, GL_TEXTURE_MIN_LOD, 1);
    draw_column(3);
    upload(1, 0, 1, PIXELS(BLUE));
    draw_column(4);
    expect_columns(COLORS(RED, RED, GREEN, WHITE, BLUE));
}

UPLOAD_TEST(draws_keep_the_levels_that_an_update_generates) {
    use_context(4, 6, 0, NULL);
    new_map(2);
    glTexParameteri(GL_TEXTURE_1D, GL_GENERATE_MIPMAP, GL_TRUE);
    upload(0, 0, 2, PIXELS(RED, RED));
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_BASE_LEVEL, 1);
    draw_column(0);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_BASE_LEVEL, 0);
    upload(0, 0, 2, PIXELS(GREEN, GREEN));
    expect_columns(COLORS(RED));
}

UPLOAD_TEST(an_update_follows_what_was_drawn_into_its_texture) {
    use_context(4, 6, 0, NULL);
    GLuint texture = new_strip(2), framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture1D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_1D, texture, 0);
    glRectf(-1, -1, 1, 1);
    upload(0, 1, 1, PIXELS(GREEN));
    EXPECT_TEXELS(WHITE, GREEN);
}

// More than one scene holds.
UPLOAD_TEST(thousands_of_colour_maps_reach_their_draws) {
    use_context(4, 6, 0, NULL);
    new_map(1024);
    uint32_t last[16];
    for (uint32_t draw = 0; draw < 3000; draw++) {
        upload(0, 0, 1, PIXELS(last[draw * 16 / 3000] = draw << 8 | 0xff));
        draw_column(draw * 16 / 3000);
    }
    expect_columns(last, COUNT(last));
}
