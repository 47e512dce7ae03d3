// Tessellation: what its two stages read and write, and where the primitives go.
#include "../support/shaders.h"

static const char NUMBERED[] = "out int number; void main() { number = gl_VertexID; }";

static GLuint new_patch_program(const char *control, const char *evaluation) {
    GLuint program = glCreateProgram();
    attach_450(program, GL_VERTEX_SHADER, NUMBERED);
    if (control) attach_450(program, GL_TESS_CONTROL_SHADER, control);
    attach_450(program, GL_TESS_EVALUATION_SHADER, evaluation);
    return program;
}

static GLuint record_result(GLuint program) {
    glTransformFeedbackVaryings(program, 1, LIST(char *, "result"), GL_INTERLEAVED_ATTRIBS);
    return link_and_use(program);
}

static void set_levels(float outer, float inner) {
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, LIST(GLfloat, outer, outer, outer, outer));
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, LIST(GLfloat, inner, inner));
}

static GLuint64 primitives_of(int vertices) {
    glBeginQuery(GL_PRIMITIVES_GENERATED, 1);
    glDrawArrays(GL_PATCHES, 0, vertices);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    return query_result(1);
}

TEST(with_no_control_shader_patches_pass_through_at_the_default_levels) {
    record_result(new_patch_program(NULL, "layout(isolines) in; in int number[]; out float result;\n"
                                          "void main() { result = number[gl_PatchVerticesIn - 1] + gl_TessCoord.x; }"));
    glPatchParameteri(GL_PATCH_VERTICES, 4);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, LIST(GLfloat, 1, 2, 0, 0));
    EXPECT_RECORDED(GL_LINES, glDrawArrays(GL_PATCHES, 0, 11), GLfloat, 3, 3.5, 3.5, 4, 7, 7.5, 7.5, 8);
}

TEST(each_domain_and_spacing_gives_its_count_of_primitives) {
    static const struct {
        const char *source;
        float level;
        int count;
    } CASES[] = {
        {"layout(triangles) in; void main() {}", 1, 1},
        {"layout(triangles) in; void main() {}", 3, 13},
        {"layout(triangles, point_mode) in; void main() {}", 2, 7},
        {"layout(quads) in; void main() {}", 2.1, 18},
        {"layout(quads, fractional_even_spacing) in; void main() {}", 2.1, 32},
        {"layout(quads, fractional_odd_spacing) in; void main() {}", 3.1, 50},
        {"layout(quads) in; void main() {}", 1e9, 2 * 64 * 64},
        {"layout(quads) in; void main() {}", 0, 0},
        {"layout(isolines) in; void main() {}", 5, 25},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        link_and_use(new_patch_program(NULL, CASES[i].source));
        set_levels(CASES[i].level, CASES[i].level);
        EXPECT_EQUAL(primitives_of(3), CASES[i].count);
    }
}

TEST(control_invocations_share_their_outputs_and_can_drop_a_patch) {
    GLuint program = record_result(
        new_patch_program("layout(vertices = 2) out; in int number[]; out int own[]; patch out int both;\n"
                          "void main() {\n"
                          "    own[gl_InvocationID] = number[gl_InvocationID + 1];\n"
                          "    barrier();\n"
                          "    if (gl_InvocationID == 0) both = own[0] + own[1];\n"
                          "    gl_TessLevelOuter[gl_InvocationID] = gl_PrimitiveID == 1 ? 0 : 1;\n"
                          "}",
                          "layout(isolines) in; in int own[]; patch in int both; flat out int result;\n"
                          "void main() { result = 1000 * gl_PrimitiveID + 10 * both + own[int(gl_TessCoord.x)]; }"));
    EXPECT_RECORDED(GL_LINES, glDrawArrays(GL_PATCHES, 0, 9), GLint, 31, 32, 2157, 2158);
    EXPECT_EQUAL(program_integer(program, GL_TESS_CONTROL_OUTPUT_VERTICES), 2);
    EXPECT_EQUAL(program_integer(program, GL_TESS_GEN_MODE), GL_ISOLINES);
}

TEST(a_geometry_shader_takes_the_primitives_of_patches) {
    GLuint program = new_patch_program(NULL, "layout(isolines) in; out float x; void main() { x = gl_TessCoord.x; }");
    attach_450(program, GL_GEOMETRY_SHADER,
               "layout(lines) in; layout(points, max_vertices = 1) out; in float x[]; out float result;\n"
               "void main() { result = x[0] + x[1]; EmitVertex(); }");
    record_result(program);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, LIST(GLfloat, 1, 4, 0, 0));
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_PATCHES, 0, 3), GLfloat, 0.25, 0.75, 1.25, 1.75);
}

// A patch covers half of the picture, and adds one to its red.
TEST(half_a_million_triangles_cover_each_pixel_once_for_each_patch) {
    enum { SIDE = 256, PATCHES = 64 };
    EXPECT(strandglMakeCurrent(strandglCreateContext(4, 5, 0, SIDE, SIDE, NULL, NULL)));
    GLuint program =
        new_patch_program(NULL, "layout(quads) in;\n"
                                "void main() {\n"
                                "    vec2 at = vec2(gl_TessCoord.x, (gl_TessCoord.y + gl_PrimitiveID % 2) / 2);\n"
                                "    gl_Position = vec4(2 * at - 1, 0, 1);\n"
                                "}");
    attach_450(program, GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(1, 0, 0, 0) / 255; }");
    link_and_use(program);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    set_levels(64, 64);
    EXPECT_EQUAL(primitives_of(3 * PATCHES), PATCHES * 2 * 64 * 64);
    static GLubyte reds[SIDE * SIDE];
    glReadPixels(0, 0, SIDE, SIDE, GL_RED, GL_UNSIGNED_BYTE, reds);
    for (size_t i = 0; i < COUNT(reds); i++) EXPECT_EQUAL(reds[i], PATCHES / 2);
}

TEST(patches_and_an_evaluation_shader_need_each_other) {
    use_program(PLAIN_VERTEX, PLAIN_FRAGMENT);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_PATCHES, 0, 3));
    record_result(new_patch_program(NULL, "layout(quads) in; out float result; void main() { result = 1; }"));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_TRIANGLES, 0, 3));
    EXPECT_ERROR(GL_INVALID_VALUE, glPatchParameteri(GL_PATCH_VERTICES, 33));
    start_recording(GL_LINES);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_PATCHES, 0, 3));
}
