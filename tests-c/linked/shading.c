// Shaders together with the rest of OpenGL: textures, fixed function, feedback and pixel rectangles.
#include "../support/shaders.h"

static const char RAMP[] =
    "uniform sampler1D ramp; void main() { gl_FragColor = texture1D(ramp, gl_FragCoord.x / 16.0); }";

static void set_nearest(void) {
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

TEST(a_shader_sees_each_of_the_three_updates_from_the_next_draw_on) {
    use_context(4, 5, 0, NULL);
    PAINT(0, 15, BLUE);
    glActiveTexture(GL_TEXTURE0 + 70);
    GLuint texture = new_strip(4);
    set_nearest();
    use_program(NULL, RAMP);
    glUniform1i(uniform("ramp"), 70);
    glRectf(-1, -1, 1, -0.5f);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, PIXELS(RED));
    glRectf(-1, -0.5f, 1, 0);
    glTextureSubImage1D(texture, 0, 1, 1, PIXELS(GREEN));
    glRectf(-1, 0, 1, 0.5f);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 2, 0, 15, 1);
    glRectf(-1, 0.5f, 1, 1);
    for (int updates = 0; updates < 4; updates++)
        for (int texel = 0; texel < 4; texel++)
            EXPECT_EQUAL(pixel_at(4 * texel, 4 * updates),
                         texel < updates ? LIST(uint32_t, RED, GREEN, BLUE)[texel] : OLD);
}

TEST(a_shader_sees_what_was_drawn_into_its_texture) {
    GLuint texture = new_strip(1), framebuffer;
    set_nearest();
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, 1, 1);
    use_program(NULL, "uniform sampler1D ramp; void main() { gl_FragColor = texture1D(ramp, 0.5).yzwx; }");
    glRectf(-1, -1, 1, 1);
    glUniform1i(uniform("ramp"), 0);
    glRectf(-1, -1, 1, 1);
    EXPECT_TEXELS(0x33441122);
}

TEST(a_vertex_shader_alone_feeds_texturing_and_fog) {
    new_strip(2);
    upload(0, 1, 1, PIXELS(WHITE));
    set_nearest();
    glEnable(GL_TEXTURE_1D);
    use_program("uniform float far; void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(1, 0, 0, 1);"
                "gl_TexCoord[0] = vec4(0.75, 0, 0, 1); gl_FogFragCoord = far; }",
                NULL);
    glEnable(GL_FOG);
    glFogfv(GL_FOG_COLOR, LIST(GLfloat, 0, 0, 1, 1));
    EXPECT_EQUAL(fill(), RED);
    glUniform1f(uniform("far"), 100);
    EXPECT_EQUAL(fill(), BLUE);
}

TEST(a_fragment_shader_alone_gets_lit_colours_and_generated_coordinates) {
    glEnable(GL_LIGHTING);
    glMaterialfv(GL_FRONT, GL_EMISSION, LIST(GLfloat, 1, 0, 0, 1));
    glEnable(GL_TEXTURE_GEN_S);
    glTexGenfv(GL_S, GL_EYE_PLANE, LIST(GLfloat, 0, 0, 0, 1));
    use_program(NULL, "void main() { gl_FragColor = vec4(0.0, gl_Color.r, gl_TexCoord[0].s, 1.0); }");
    EXPECT_EQUAL(fill(), 0x00ffffff);
}

// Two rectangles side by side, which are red and green if the diffuse colour follows `set_colour`.
// Each is drawn `times` over, since a list draws few vertices in another way than many.
static void expect_two_materials(void (*set_colour)(const GLfloat *), int times) {
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    set_colour(LIST(GLfloat, 1, 0, 0, 1));
    for (int i = 0; i < times; i++) glRectf(-1, -1, 0, 1);
    set_colour(LIST(GLfloat, 0, 1, 0, 1));
    for (int i = 0; i < times; i++) glRectf(0, -1, 1, 1);
    glEndList();
    EXPECT(pixel_at(2, 2) == RED && pixel_at(12, 2) == GREEN);
    glClear(GL_COLOR_BUFFER_BIT);
    glCallList(1);
    EXPECT(pixel_at(2, 2) == RED && pixel_at(12, 2) == GREEN);
}

static void set_diffuse(const GLfloat *colour) {
    glMaterialfv(GL_FRONT, GL_DIFFUSE, colour);
}

static const char DIFFUSE_VERTEX[] =
    "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_FrontMaterial.diffuse; }";

TEST(shaders_see_the_materials_of_each_primitive) {
    for (int stage = 0; stage < 2; stage++) {
        use_context(2, 1, 0, NULL);
        if (stage == 0) use_program(DIFFUSE_VERTEX, NULL);
        if (stage == 1) use_program(NULL, "void main() { gl_FragColor = gl_FrontMaterial.diffuse; }");
        for (int times = 1; times <= 3; times += 2) expect_two_materials(set_diffuse, times);
        glEnable(GL_COLOR_MATERIAL);
        for (int times = 1; times <= 3; times += 2) expect_two_materials(glColor4fv, times);
    }
}

TEST(a_vertex_shader_sees_a_material_from_within_a_primitive_only_after_it) {
    use_context(2, 1, 0, NULL);
    use_program(DIFFUSE_VERTEX, NULL);
    set_diffuse(LIST(GLfloat, 1, 0, 0, 1));
    glPointSize(4);
    glBegin(GL_POINTS);
    set_diffuse(LIST(GLfloat, 0, 1, 0, 1));
    glVertex2f(-0.5f, 0);
    glEnd();
    glRectf(0, -1, 1, 1);
    EXPECT(pixel_at(4, 8) == RED && pixel_at(12, 8) == GREEN);
}

TEST(point_size_and_back_colours_come_from_the_shader_when_enabled) {
    use_context(2, 1, 0, NULL);
    use_program("void main() { gl_Position = gl_Vertex; gl_PointSize = 8.0;"
                "gl_FrontColor = vec4(1, 0, 0, 1); gl_BackColor = vec4(0, 1, 0, 1); }",
                NULL);
    glFrontFace(GL_CW);
    glPushAttrib(GL_ENABLE_BIT);
    glEnable(GL_VERTEX_PROGRAM_TWO_SIDE);
    glEnable(GL_VERTEX_PROGRAM_POINT_SIZE);
    EXPECT_EQUAL(fill(), GREEN);
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glEnd();
    EXPECT(pixel_at(4, 4) == RED && pixel_at(3, 4) == GREEN);
    glPopAttrib();
    EXPECT(!glIsEnabled(GL_VERTEX_PROGRAM_POINT_SIZE));
    EXPECT_EQUAL(fill(), RED);
}

static const char MOVED_RIGHT[] = "void main() { gl_Position = gl_Vertex + vec4(0.5, 0, 0, 0);"
                                  "gl_FrontColor = gl_Color.bgra; gl_TexCoord[0] = vec4(1, 2, 3, 4); }";

static void draw_point(float x) {
    glBegin(GL_POINTS);
    glVertex2f(x, 0);
    glEnd();
}

TEST(feedback_and_selection_run_the_vertex_shader) {
    use_context(2, 1, 0, NULL);
    use_program(MOVED_RIGHT, "void main() { discard; }");
    GLfloat values[20];
    glFeedbackBuffer(COUNT(values), GL_3D_COLOR_TEXTURE, values);
    glRenderMode(GL_FEEDBACK);
    glColor3f(1, 0, 0);
    draw_point(0);
    GLuint hits[8];
    glSelectBuffer(COUNT(hits), hits);
    EXPECT_EQUAL(glRenderMode(GL_SELECT), 12);
    EXPECT_VALUES(values, GLfloat, GL_POINT_TOKEN, 12, 8, 0.5f, 0, 0, 1, 1, 1, 2, 3, 4);
    draw_point(0.75f);
    EXPECT_EQUAL(glRenderMode(GL_SELECT), 0);
    draw_point(-1.25f);
    EXPECT_EQUAL(glRenderMode(GL_RENDER), 1);
}

TEST(the_raster_position_runs_the_vertex_shader_and_the_window_position_does_not) {
    use_context(2, 1, 0, NULL);
    use_program(MOVED_RIGHT, NULL);
    glColor3f(1, 0, 0);
    glRasterPos2f(0, 0);
    glBitmap(1, 1, 0, 0, 0, 0, LIST(GLubyte, 0x80));
    glWindowPos2i(1, 1);
    glBitmap(1, 1, 0, 0, 0, 0, LIST(GLubyte, 0x80));
    EXPECT(pixel_at(12, 8) == BLUE && pixel_at(1, 1) == RED);
}

TEST(pixel_rectangles_run_the_fragment_shader) {
    use_program(NULL, "void main() { gl_FragColor = gl_Color.brga; }");
    glColor3f(0, 0, 1);
    glWindowPos2i(0, 0);
    glDrawPixels(1, 1, PIXELS(RED));
    glWindowPos2i(1, 0);
    glCopyPixels(0, 0, 1, 1, GL_COLOR);
    glWindowPos2i(2, 0);
    glBitmap(1, 1, 0, 0, 0, 0, LIST(GLubyte, 0x80));
    EXPECT(pixel_at(0, 0) == GREEN && pixel_at(1, 0) == BLUE && pixel_at(2, 0) == RED);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_EQUAL(pixel_at(0, 0), RED);
}

TEST(samplers_of_two_types_cannot_share_a_unit) {
    GLuint program = use_program(NULL, "uniform sampler1D ramp; uniform sampler2D maps[2]; void main() {"
                                       "gl_FragColor = texture1D(ramp, 0.0) + texture2D(maps[1], vec2(0.0)); }");
    glValidateProgram(program);
    EXPECT(!program_integer(program, GL_VALIDATE_STATUS));
    EXPECT_CONTAINS(info_log(program), "`maps[1]`");
    EXPECT_ERROR(GL_INVALID_OPERATION, glBegin(GL_POINTS));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 0, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glRasterPos2f(0, 0));
    EXPECT_ERROR(GL_NO_ERROR, glClear(GL_COLOR_BUFFER_BIT));
    glUniform1i(uniform("ramp"), 1);
    glValidateProgram(program);
    EXPECT(program_integer(program, GL_VALIDATE_STATUS) && !*info_log(program));
    EXPECT_EQUAL(fill(), BLACK);
}

TEST(a_vertex_shader_cannot_sample_a_unit_that_texturing_uses_with_another_target) {
    use_program("uniform sampler1D ramp; void main() { gl_Position = texture1DLod(ramp, 0.0, 0.0); }", NULL);
    glEnable(GL_TEXTURE_1D);
    EXPECT_ERROR(GL_NO_ERROR, glRectf(0, 0, 1, 1));
    glEnable(GL_TEXTURE_2D);
    EXPECT_ERROR(GL_INVALID_OPERATION, glRectf(0, 0, 1, 1));
}

TEST(further_units_have_textures_and_environments_but_no_coordinates) {
    use_context(2, 0, 0, NULL);
    EXPECT_ERROR(GL_INVALID_ENUM, glActiveTexture(GL_TEXTURE0 + integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS)));
    glActiveTexture(GL_TEXTURE0 + integer(GL_MAX_TEXTURE_COORDS));
    GLuint texture = new_strip(1);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
    glPushAttrib(GL_TEXTURE_BIT);
    glBindTexture(GL_TEXTURE_1D, 0);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL);
    glEnable(GL_TEXTURE_1D);
    glActiveTexture(GL_TEXTURE30);
    glBindTexture(GL_TEXTURE_1D, texture);
    glPopAttrib();
    GLint mode;
    glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
    EXPECT(mode == GL_ADD && integer(GL_TEXTURE_BINDING_1D) == (GLint)texture && !glIsEnabled(GL_TEXTURE_1D));
    glActiveTexture(GL_TEXTURE30);
    EXPECT_EQUAL(integer(GL_TEXTURE_BINDING_1D), 0);
    GLfloat values[16];
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetFloatv(GL_CURRENT_TEXTURE_COORDS, values));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetFloatv(GL_TEXTURE_MATRIX, values));
    EXPECT_ERROR(GL_INVALID_OPERATION, glEnable(GL_TEXTURE_GEN_S));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE));
}

TEST(every_unit_has_a_bias_for_the_level_of_detail) {
    use_program(NULL, RAMP);
    for (int unit = 0; unit < 96; unit += 95) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glUniform1i(uniform("ramp"), unit);
        new_strip(2);
        glTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA8, 1, 0, PIXELS(GREEN));
        glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
        EXPECT_EQUAL(fill(), OLD);
        glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 8);
        EXPECT_EQUAL(fill(), GREEN);
    }
}

TEST(a_light_product_has_the_alpha_of_the_material) {
    use_recording_program("#version 150 compatibility\n"
                          "out vec4 result; void main() { result = gl_FrontLightProduct[0].diffuse; }",
                          NULL);
    glLightfv(GL_LIGHT0, GL_DIFFUSE, LIST(GLfloat, 2, 3, 4, 5));
    glMaterialfv(GL_FRONT, GL_DIFFUSE, LIST(GLfloat, 0.5, 0.5, 0.5, 0.5));
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), GLfloat, 1, 1.5, 2, 0.5);
}
