// What single extensions do. tests/registry checks that all their enums and commands are accepted.
#include "../support/strips.h"

static void draw_point(float size) {
    glPointSize(size);
    glBegin(GL_POINTS);
    glTexCoord2f(0.1f, 0.1f);
    glVertex2f(0, 0);
    glEnd();
}

static void enable_four_colours(void) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 0, PIXELS(RED, GREEN, BLUE, WHITE));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
}

TEST(a_sprite_spreads_its_texture_from_the_upper_left) {
    use_context(1, 5, 0, "GL_ARB_point_sprite");
    enable_four_colours();
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
    draw_point(4);
    EXPECT_EQUAL(pixel_at(9, 6), RED);
    glEnable(GL_POINT_SPRITE);
    glEnable(GL_POINT_SMOOTH); // which sprites ignore
    draw_point(4);
    EXPECT(pixel_at(6, 9) == RED && pixel_at(9, 9) == GREEN && pixel_at(6, 6) == BLUE && pixel_at(9, 6) == WHITE);
    EXPECT(pixel_at(5, 8) == 0 && pixel_at(10, 8) == 0);
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_FALSE);
    draw_point(4);
    EXPECT_EQUAL(pixel_at(9, 6), RED);
    EXPECT_ERROR(GL_INVALID_VALUE, glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, 2));
    EXPECT_ERROR(GL_INVALID_ENUM, glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT));
}

TEST(from_2_0_a_sprite_can_start_at_the_lower_left) {
    use_context(2, 0, 0, NULL);
    enable_four_colours();
    glEnable(GL_POINT_SPRITE);
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
    glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT);
    glPushAttrib(GL_POINT_BIT);
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_FALSE);
    glPopAttrib();
    draw_point(4);
    EXPECT(pixel_at(6, 6) == RED && pixel_at(9, 9) == WHITE);
}

TEST(locked_arrays_draw_and_report_their_range) {
    use_context(1, 1, 0, "GL_EXT_compiled_vertex_array");
    glVertexPointer(2, GL_SHORT, 0, LIST(GLshort, 9, 9, -1, -1, 3, -1, -1, 3));
    glEnableClientState(GL_VERTEX_ARRAY);
    EXPECT_ERROR(GL_INVALID_VALUE, glLockArraysEXT(-1, 3));
    EXPECT_ERROR(GL_INVALID_VALUE, glLockArraysEXT(1, 0));
    EXPECT_ERROR(GL_NO_ERROR, glLockArraysEXT(1, 3));
    EXPECT_ERROR(GL_INVALID_OPERATION, glLockArraysEXT(0, 4));
    EXPECT(integer(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT) == 1 && integer(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT) == 3);
    glDrawArrays(GL_TRIANGLES, 1, 3);
    EXPECT_EQUAL(pixel_at(8, 8), WHITE);
    EXPECT_ERROR(GL_NO_ERROR, glUnlockArraysEXT());
    EXPECT_ERROR(GL_INVALID_OPERATION, glUnlockArraysEXT());
    EXPECT_EQUAL(integer(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT), 0);
}

TEST(colour_and_alpha_blend_by_their_own_equations) {
    use_context(1, 5, 0, "GL_EXT_blend_equation_separate");
    PAINT(0, 0, 0x10203080);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glBlendEquationSeparateEXT(GL_FUNC_ADD, GL_FUNC_REVERSE_SUBTRACT);
    glColor4ub(1, 2, 3, 0x30);
    glRectf(-1, -1, 1, 1);
    EXPECT_EQUAL(pixel_at(0, 0), 0x11223350);
    EXPECT_EQUAL(integer(GL_BLEND_EQUATION_ALPHA), GL_FUNC_REVERSE_SUBTRACT);
}

TEST(replace_ext_replaces_and_is_reported_as_given) {
    enum { REPLACE_EXT = 0x8062 };
    use_context(1, 1, 0, NULL);
    EXPECT_ERROR(GL_INVALID_ENUM, glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, REPLACE_EXT));
    use_context(1, 1, 0, "GL_EXT_texture");
    new_strip(1);
    glEnable(GL_TEXTURE_1D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, REPLACE_EXT);
    glColor4f(0, 0, 0, 0);
    glRectf(-1, -1, 1, 1);
    GLint mode;
    glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
    EXPECT(pixel_at(0, 0) == OLD && mode == REPLACE_EXT);
}

TEST(a_persistent_mapping_is_read_after_a_memory_barrier) {
    use_context(2, 1, 0, "GL_ARB_buffer_storage");
    new_strip(1);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glBufferStorage(GL_PIXEL_UNPACK_BUFFER, 4, NULL, GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT);
    *(GLuint *)glMapBufferRange(GL_PIXEL_UNPACK_BUFFER, 0, 4, GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT) = GREEN;
    glMemoryBarrier(GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    upload(0, 0, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, OFFSET(0));
    EXPECT_TEXELS(GREEN);
    EXPECT_ERROR(GL_INVALID_VALUE, glMemoryBarrier(1 << 20));
}

TEST(an_extension_brings_what_it_builds_on) {
    use_context(1, 1, 0, "GL_ARB_pixel_buffer_object");
    new_strip(1);
    new_unpack_buffer(4, to_bytes(COLORS(BLUE)));
    upload(0, 0, 1, RGBA_BYTES, OFFSET(0));
    EXPECT_TEXELS(BLUE);
}

TEST(a_version_leaves_out_what_only_the_extension_had) {
    static const struct {
        const char *extension;
        GLenum internal_format, format, type;
    } rows[] = {
        {"GL_ARB_texture_float", GL_LUMINANCE32F_ARB, GL_RED, GL_FLOAT},
        {"GL_EXT_texture_integer", GL_INTENSITY8I_EXT, GL_RED_INTEGER, GL_INT},
        {"GL_EXT_texture_snorm", GL_ALPHA8_SNORM, GL_RED, GL_FLOAT},
    };
    for (__auto_type row = rows; row < rows + COUNT(rows); row++) {
        use_context(4, 6, 0, NULL);
        EXPECT_ERROR(GL_INVALID_VALUE,
                     glTexImage1D(GL_TEXTURE_1D, 0, row->internal_format, 1, 0, row->format, row->type, NULL));
        use_context(4, 6, 0, row->extension);
        glTexImage1D(GL_TEXTURE_1D, 0, row->internal_format, 1, 0, row->format, row->type, NULL);
        EXPECT_EQUAL(level_parameter(GL_TEXTURE_INTERNAL_FORMAT), row->internal_format);
    }
}

UPLOAD_TEST(a_generic_compressed_format_is_its_base_format_in_every_way) {
    use_context(4, 6, 0, NULL);
    GLuint texture = new_strip(2), framebuffer;
    glTexImage1D(GL_TEXTURE_1D, 0, GL_COMPRESSED_RGBA, 2, 0, RGBA_BYTES, NULL);
    glTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA, 1, 0, RGBA_BYTES, NULL);
    EXPECT(level_parameter(GL_TEXTURE_INTERNAL_FORMAT) == GL_RGBA && !level_parameter(GL_TEXTURE_COMPRESSED));
    glClearTexImage(texture, 0, PIXELS(RED));
    upload(0, 1, 1, PIXELS(GREEN));
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    EXPECT_EQUAL(sample(0.75f), GREEN);
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0);
    EXPECT_EQUAL(glCheckNamedFramebufferStatus(framebuffer, GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    EXPECT_TEXELS(RED, GREEN);
}

TEST(a_generic_compressed_srgb_format_goes_by_its_base_format_and_is_decoded) {
    new_strip(1);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_COMPRESSED_SRGB_ALPHA, 1, 0, PIXELS(0xbcbcbcbc));
    EXPECT_EQUAL(level_parameter(GL_TEXTURE_INTERNAL_FORMAT), GL_RGBA);
    EXPECT_EQUAL(sample(0.5f), 0x808080bc);
}
