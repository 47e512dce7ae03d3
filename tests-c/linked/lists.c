// Sub-image calls in display lists (OpenGL 1.5, section 5.4).
#include "../support/strips.h"

TEST(an_upload_keeps_its_pixels_as_they_were_unpacked_at_compile_time) {
    GLubyte pixels[] = {9, 9, 9, 9, 1, 2, 3, 4};
    new_strip(2);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glNewList(1, GL_COMPILE);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 1, RGBA_BYTES, pixels);
    glEndList();
    EXPECT_TEXELS(OLD, OLD);
    pixels[4] = 0;
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 5);
    new_unpack_buffer(1, NULL);
    glCallList(1);
    EXPECT_TEXELS(OLD, 0x01020304);
}

TEST(a_buffer_is_read_at_compile_time) {
    new_strip(1);
    GLuint buffer = new_unpack_buffer(8, to_bytes(COLORS(RED, GREEN)));
    glNewList(1, GL_COMPILE);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, RGBA_BYTES, OFFSET(4));
    glEndList();
    glDeleteBuffers(1, &buffer);
    glCallList(1);
    EXPECT_TEXELS(GREEN);
}

TEST(the_binding_and_pixel_transfer_are_those_at_call_time) {
    GLuint first = new_strip(1);
    glPixelTransferf(GL_GREEN_SCALE, 0);
    glNewList(1, GL_COMPILE);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, PIXELS(0x404040ff));
    glEndList();
    glPixelTransferf(GL_GREEN_SCALE, 2);
    new_strip(1);
    glCallList(1);
    EXPECT_TEXELS(0x408040ff);
    glBindTexture(GL_TEXTURE_1D, first);
    EXPECT_TEXELS(OLD);
}

TEST(an_upload_by_name_is_recorded) {
    GLuint texture = new_strip(1);
    glNewList(1, GL_COMPILE);
    glTextureSubImage1D(texture, 0, 0, 1, PIXELS(RED));
    glEndList();
    EXPECT_TEXELS(OLD);
    glCallList(1);
    EXPECT_TEXELS(RED);
}

TEST(a_copy_reads_the_framebuffer_at_call_time) {
    new_strip(1);
    PAINT(0, 0, RED);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 1);
    glEndList();
    EXPECT_TEXELS(RED);
    PAINT(0, 0, BLUE);
    glCallList(1);
    EXPECT_TEXELS(BLUE);
}

TEST(errors_come_at_call_time) {
    new_strip(1);
    glNewList(1, GL_COMPILE);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 1, PIXELS(RED));
    glEndList();
    EXPECT_REFUSED(GL_INVALID_VALUE, glCallList(1));
    new_strip(2);
    glCallList(1);
    EXPECT_TEXELS(OLD, RED);
}

TEST(a_listed_upload_is_still_an_error_between_begin_and_end) {
    new_strip(1);
    glNewList(1, GL_COMPILE);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, PIXELS(RED));
    glEndList();
    EXPECT_REFUSED(GL_INVALID_OPERATION, (glBegin(GL_POINTS), glCallList(1), glEnd()));
}

TEST(a_listed_array_draw_leaves_the_current_values_alone) {
    static const GLfloat positions[] = {0, 0};
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, positions);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, "\1\2\3\4");
    glPointSize(4);
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_POINTS, 0, 1);
    glEndList();
    glColor3f(0, 1, 0);
    glCallList(1);
    glRectf(-1, -1, -0.5f, -0.5f);
    EXPECT_EQUAL(pixel_at(320, 240), 0x01020304);
    EXPECT_EQUAL(pixel_at(0, 0), GREEN);
}

TEST(a_list_that_calls_itself_stops_at_the_nesting_limit) {
    glNewList(1, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glCallList(1);
    glEndList();
    glCallList(1);
    GLfloat matrix[16];
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    EXPECT_EQUAL(matrix[12], integer(GL_MAX_LIST_NESTING));
    EXPECT_NO_ERROR();
}

TEST(a_clear_of_a_texture_is_recorded_with_its_value_and_a_blit_runs_at_once) {
    use_context(4, 6, 0, NULL);
    GLuint texture = new_strip(2);
    GLubyte value[] = {1, 2, 3, 4};
    PAINT(0, 0, RED);
    glNewList(1, GL_COMPILE);
    glClearTexSubImage(texture, 0, 1, 0, 0, 1, 1, 1, RGBA_BYTES, value);
    glBlitFramebuffer(0, 0, 1, 1, 5, 5, 6, 6, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glEndList();
    EXPECT_TEXELS(OLD, OLD);
    EXPECT_EQUAL(pixel_at(5, 5), RED);
    value[0] = 9;
    PAINT(0, 0, BLUE);
    glCallList(1);
    EXPECT_TEXELS(OLD, 0x01020304);
    EXPECT_EQUAL(pixel_at(5, 5), RED);
}

TEST(only_a_list_takes_the_scalar_form_of_a_texture_parameter_with_several_values) {
    EXPECT_ERROR(GL_INVALID_ENUM, glTexParameterf(GL_TEXTURE_1D, GL_TEXTURE_BORDER_COLOR, 1));
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glTexParameterf(GL_TEXTURE_1D, GL_TEXTURE_BORDER_COLOR, 0.5f);
    glEndList();
    GLfloat colour[4];
    glGetTexParameterfv(GL_TEXTURE_1D, GL_TEXTURE_BORDER_COLOR, colour);
    EXPECT_VALUES(colour, GLfloat, 0.5f, 0, 0, 0);
}
