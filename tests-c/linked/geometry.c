// Immediate mode in lists, evaluators, selection and feedback, with values worked out from OpenGL 1.5, chapter 5.
#include "../support/strips.h"

enum { X, Y, Z, R, G, B, A, VERTEX_VALUES };
static GLfloat fed_back[256];

// With a 16 by 16 viewport and this projection, window x and y equal object x and y.
static void start_feedback(void) {
    use_context(1, 5, STRANDGL_ALL_EXTENSIONS, NULL);
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, 16, 0, 16, -1, 1);
    glMatrixMode(GL_MODELVIEW);
    glFeedbackBuffer(COUNT(fed_back), GL_3D_COLOR, fed_back);
    glRenderMode(GL_FEEDBACK);
}

static const GLfloat *point(int index) {
    const GLfloat *record = fed_back + index * (1 + VERTEX_VALUES);
    EXPECT_EQUAL(record[0], GL_POINT_TOKEN);
    return record + 1;
}

static void expect_points(int count) {
    EXPECT_EQUAL(glRenderMode(GL_RENDER), count * (1 + VERTEX_VALUES));
    EXPECT_NO_ERROR();
}

// A list draws few vertices in another way than many.
TEST(a_listed_vertex_takes_the_callers_color_until_the_list_sets_one) {
    for (int count = 2; count <= 12; count += 10) {
        start_feedback();
        glNewList(1, GL_COMPILE);
        glBegin(GL_POINTS);
        glVertex2f(1, 1);
        glColor3f(0, 0, 1);
        for (int i = 1; i < count; i++) glVertex2f(2, 2);
        glEnd();
        glEndList();
        glColor3f(1, 0, 0);
        glCallList(1);
        glCallList(1);
        expect_points(2 * count);
        EXPECT_VALUES(point(0) + R, GLfloat, 1, 0, 0, 1);
        for (int i = 1; i < 2 * count; i++) EXPECT_VALUES(point(i) + R, GLfloat, 0, 0, 1, 1);
    }
}

// Draws a column for each colour, after `set` has been given it: at once, and then from a list.
static void expect_columns(void (*set)(uint32_t color)) {
    static const uint32_t colors[] = {RED, RED, GREEN, GREEN, RED, BLUE, BLUE, RED};
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    for (size_t i = 0; i < COUNT(colors); i++) {
        set(colors[i]);
        glRectf(i / 4.0f - 1, -1, i / 4.0f - 0.75f, 1);
    }
    glEndList();
    for (size_t i = 0; i < COUNT(colors); i++) EXPECT_EQUAL(pixel_at(2 * i, 8), colors[i]);
    glClear(GL_COLOR_BUFFER_BIT);
    glCallList(1);
    for (size_t i = 0; i < COUNT(colors); i++) EXPECT_EQUAL(pixel_at(2 * i, 8), colors[i]);
}

static void emit(uint32_t color) {
    glMaterialfv(GL_FRONT, GL_EMISSION, LIST(GLfloat, color == RED, color == GREEN, color == BLUE, 1));
}

TEST(each_primitive_has_its_material_whether_that_is_new_or_repeated) {
    use_context(1, 5, 0, NULL);
    glEnable(GL_LIGHTING);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, LIST(GLfloat, 0, 0, 0, 1));
    expect_columns(emit);
}

// Each texture is named for its colour.
static void bind_strip(uint32_t color) {
    glBindTexture(GL_TEXTURE_1D, color);
}

TEST(each_primitive_has_its_texture_whether_that_is_new_or_repeated) {
    use_context(1, 5, 0, NULL);
    for (int i = 0; i < 3; i++) {
        uint32_t color = LIST(uint32_t, RED, GREEN, BLUE)[i];
        bind_strip(color);
        glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 1, 0, PIXELS(color));
    }
    glEnable(GL_TEXTURE_1D);
    expect_columns(bind_strip);
    EXPECT_ERROR(GL_INVALID_OPERATION, (glBegin(GL_POINTS), bind_strip(RED), glEnd()));
    EXPECT_ERROR(GL_INVALID_OPERATION, (glBegin(GL_POINTS), glBindTexture(GL_RED, 0), glEnd()));
}

TEST(a_primitive_may_begin_in_one_list_and_end_in_another) {
    start_feedback();
    glNewList(1, GL_COMPILE), glBegin(GL_POINTS), glVertex2f(1, 2), glEndList();
    glNewList(2, GL_COMPILE), glVertex2f(5, 6), glEnd(), glEndList();
    glCallList(1), glVertex2f(3, 4), glCallList(2);
    expect_points(3);
    for (int i = 0; i < 3; i++) EXPECT_VALUES(point(i), GLfloat, 1 + 2 * i, 2 + 2 * i);
}

TEST(a_listed_primitive_refused_inside_begin_changes_nothing) {
    for (int count = 1; count <= 3; count += 2) {
        start_feedback();
        glNewList(1, GL_COMPILE);
        glColor3f(1, 0, 0);
        for (int i = 0; i < count; i++) glRecti(1, 1, 2, 2);
        glEndList();
        EXPECT_ERROR(GL_INVALID_OPERATION, (glBegin(GL_POINTS), glCallList(1), glVertex2f(3, 4), glEnd()));
        expect_points(1);
        EXPECT_VALUES(point(0), GLfloat, 3, 4, 0.5f, 1, 1, 1, 1);
    }
}

TEST(a_command_refused_inside_begin_is_still_recorded) {
    use_context(1, 5, 0, NULL);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glBegin(GL_POINTS), glLineWidth(2), glEnd();
    glEndList();
    EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
    glNewList(2, GL_COMPILE);
    glBegin(GL_POINTS), glRecti(0, 0, 1, 1), glEnd();
    glEndList();
    EXPECT_ERROR(GL_INVALID_OPERATION, glCallList(1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCallList(2));
    EXPECT_EQUAL(integer(GL_LINE_WIDTH), 1);
}

TEST(a_list_keeps_the_values_of_arrays_and_not_the_arrays) {
    start_feedback();
    GLshort positions[] = {1, 2, 3, 4, 5, 6};
    glVertexPointer(2, GL_SHORT, 0, positions);
    glEnableClientState(GL_VERTEX_ARRAY);
    glNewList(1, GL_COMPILE);
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_BYTE, LIST(GLubyte, 2, 0));
    glEndList();
    positions[4] = 9;
    glDisableClientState(GL_VERTEX_ARRAY);
    glListBase(3);
    glCallLists(1, GL_BYTE, LIST(GLbyte, -2));
    expect_points(2);
    EXPECT_VALUES(point(0), GLfloat, 5, 6);
    EXPECT_VALUES(point(1), GLfloat, 1, 2);
}

TEST(a_curve_is_the_bernstein_sum_of_its_points) {
    start_feedback();
    glMap1f(GL_MAP1_VERTEX_3, 2, 4, 3, 3, LIST(GLfloat, 2, 2, 0, 6, 10, 0, 14, 2, 0));
    glMap1f(GL_MAP1_COLOR_4, 2, 4, 4, 2, LIST(GLfloat, 0, 0, 0, 1, 1, 0.5f, 0, 1));
    glEnable(GL_MAP1_VERTEX_3), glEnable(GL_MAP1_COLOR_4);
    glMapGrid1f(2, 2, 4);
    glEvalMesh1(GL_POINT, 0, 2);
    expect_points(3);
    EXPECT_VALUES(point(1), GLfloat, 7, 6, 0.5f, 0.5f, 0.25f, 0, 1);
    EXPECT_VALUES(point(2), GLfloat, 14, 2);
    GLfloat current[4];
    glGetFloatv(GL_CURRENT_COLOR, current);
    EXPECT_VALUES(current, GLfloat, 1, 1, 1, 1);
}

TEST(an_automatic_normal_is_the_cross_product_of_the_slopes) {
    start_feedback();
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_AUTO_NORMAL), glEnable(GL_MAP2_VERTEX_3);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, LIST(GLfloat, 0, 0, 0, 1));
    glMaterialfv(GL_FRONT, GL_DIFFUSE, LIST(GLfloat, 1, 1, 1, 1));
    const GLfloat corners[] = {0, 0, 0, 0, 8, 0, 8, 0, 0, 8, 8, 0};
    // With u along x and v along y the normal faces the light. With the strides swapped it faces away.
    for (int swapped = 0; swapped < 2; swapped++) {
        glMap2f(GL_MAP2_VERTEX_3, 0, 1, swapped ? 3 : 6, 2, 0, 1, swapped ? 6 : 3, 2, corners);
        glBegin(GL_POINTS), glEvalCoord2f(0.25f, 0.5f), glEnd();
    }
    expect_points(2);
    EXPECT_VALUES(point(0), GLfloat, 2, 4, 0.5f, 1, 1, 1, 1);
    EXPECT_VALUES(point(1), GLfloat, 4, 2, 0.5f, 0, 0, 0, 1);
}

TEST(selection_records_the_names_and_depths_of_hits) {
    use_context(1, 5, 0, NULL);
    GLuint hits[5];
    for (int room = 5; room >= 4; room--) {
        glSelectBuffer(room, hits);
        glRenderMode(GL_SELECT);
        glPushName(7), glPushName(8);
        glBegin(GL_LINES), glVertex3f(0, 0, -1), glVertex3f(0.5f, 0, 1), glEnd();
        glLoadName(9);
        glBegin(GL_POINTS), glVertex2f(2, 0), glEnd();
        EXPECT_EQUAL(glRenderMode(GL_RENDER), room == 5 ? 1 : -1);
        EXPECT_VALUES(hits, GLuint, 2, 0, 0xffffffff, 7, 8);
    }
}
