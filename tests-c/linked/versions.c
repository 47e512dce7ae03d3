// A context from strandglCreateContext has its version's rules and nothing more.
#include "../support/strips.h"

#include <stdio.h>
#include <string.h>

static const GLubyte ANY[16] = {1, 2, 3, 4};

TEST(every_version_is_granted_and_reported) {
    static const int last_minor[] = {[1] = 5, 1, 3, 6};
    for (int major = 1; major <= 4; major++)
        for (int minor = 0; minor <= last_minor[major]; minor++) {
            StrandglContext *context = use_context(major, minor, 0, NULL);
            char expected[32];
            snprintf(expected, sizeof expected, "%d.%d", major, minor);
            EXPECT(!strncmp((const char *)glGetString(GL_VERSION), expected, 3));
            strandglDestroyContext(context);
        }
}

TEST(what_never_existed_is_refused_with_a_reason) {
    EXPECT(!strandglCreateContext(1, 6, 0, 16, 16, NULL, NULL));
    EXPECT_MESSAGE("1.6");
    EXPECT(!strandglCreateContext(2, 1, STRANDGL_CORE_PROFILE, 16, 16, NULL, NULL));
    EXPECT_MESSAGE("core");
    EXPECT(!strandglCreateContext(1, 1, 0, 16, 16, "GL_EXT_nonsense", NULL));
    EXPECT_MESSAGE("GL_EXT_nonsense");
    EXPECT(!strandglCreateContext(1, 1, 0, -1, 16, NULL, NULL));
    EXPECT_MESSAGE("-1");
}

TEST(version_1_0_has_no_sub_image_calls) {
    use_context(1, 0, 0, NULL);
    glTexImage1D(GL_TEXTURE_1D, 0, 4, 1, 0, PIXELS(OLD));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, RGBA_BYTES, ANY));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 1));
    EXPECT_TEXELS(OLD);
}

TEST(each_format_and_type_arrives_with_its_version) {
    static const struct {
        GLenum format, type;
        int before[2], since[2];
    } rows[] = {
        {GL_BGR, GL_UNSIGNED_BYTE, {1, 1}, {1, 2}},
        {GL_BGRA, GL_UNSIGNED_BYTE, {1, 1}, {1, 2}},
        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, {1, 1}, {1, 2}},
        {GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, {1, 1}, {1, 2}},
        {GL_RG, GL_UNSIGNED_BYTE, {2, 1}, {3, 0}},
        {GL_RGBA, GL_HALF_FLOAT, {2, 1}, {3, 0}},
        {GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV, {2, 1}, {3, 0}},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        StrandglContext *older = use_context(rows[i].before[0], rows[i].before[1], 0, NULL);
        new_strip(1);
        EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, rows[i].format, rows[i].type, ANY));
        StrandglContext *newer = use_context(rows[i].since[0], rows[i].since[1], 0, NULL);
        new_strip(1);
        EXPECT_ERROR(GL_NO_ERROR, upload(0, 0, 1, rows[i].format, rows[i].type, ANY));
        strandglDestroyContext(older);
        strandglDestroyContext(newer);
    }
}

TEST(version_1_1_takes_no_depth_or_stencil) {
    use_context(1, 1, 0, NULL);
    new_strip(1);
    EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_BYTE, ANY));
    EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, ANY));
}

TEST(stencil_index_needs_4_4) {
    StrandglContext *older = use_context(4, 3, 0, NULL);
    new_strip(1);
    EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, ANY));
    use_context(4, 4, 0, NULL);
    strandglDestroyContext(older);
    new_texture(GL_STENCIL_INDEX8, 1);
    upload(0, 0, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, ANY);
    EXPECT_READ(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, GLubyte, 1);
}

TEST(calls_by_name_need_4_5) {
    StrandglContext *older = use_context(4, 4, 0, NULL);
    GLuint texture = new_strip(1);
    EXPECT_REFUSED(GL_INVALID_OPERATION, glTextureSubImage1D(texture, 0, 0, 1, RGBA_BYTES, ANY));
    use_context(4, 5, 0, NULL);
    strandglDestroyContext(older);
    texture = new_strip(1);
    glTextureSubImage1D(texture, 0, 0, 1, PIXELS(RED));
    EXPECT_TEXELS(RED);
}

TEST(before_2_0_widths_are_powers_of_two) {
    use_context(1, 5, 0, NULL);
    new_strip(4);
    EXPECT_REFUSED(GL_INVALID_VALUE, glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 3, 0, RGBA_BYTES, ANY));
}

TEST(unpack_buffers_need_2_1) {
    use_context(2, 0, 0, NULL);
    EXPECT_ERROR(GL_INVALID_ENUM, glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0));
}

TEST(an_extension_comes_only_when_asked_for) {
    use_context(1, 1, 0, "GL_EXT_bgra GL_EXT_abgr");
    const char *extensions = (const char *)glGetString(GL_EXTENSIONS);
    EXPECT(strstr(extensions, "GL_EXT_bgra") && strstr(extensions, "GL_EXT_abgr") && !strstr(extensions, "packed"));
    new_strip(2);
    upload(0, 0, 1, GL_BGRA, GL_UNSIGNED_BYTE, ANY);
    upload(0, 1, 1, GL_ABGR_EXT, GL_UNSIGNED_BYTE, ANY);
    EXPECT_TEXELS(0x03020104, 0x04030201);
    EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, ANY));
}

TEST(all_extensions_can_be_asked_for) {
    use_context(1, 5, STRANDGL_ALL_EXTENSIONS, NULL);
    EXPECT_CONTAINS(glGetString(GL_EXTENSIONS), "GL_ARB_direct_state_access");
    GLuint texture = new_strip(3);
    glTextureSubImage1D(texture, 0, 2, 1, PIXELS(RED));
    EXPECT_TEXELS(OLD, OLD, RED);
}

TEST(core_has_the_three_calls) {
    use_context(4, 6, STRANDGL_CORE_PROFILE, NULL);
    EXPECT_EQUAL(integer(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_CORE_PROFILE_BIT);
    GLuint texture = new_strip(3);
    PAINT(0, 0, BLUE);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, PIXELS(RED));
    glTextureSubImage1D(texture, 0, 1, 1, PIXELS(GREEN));
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 2, 0, 0, 1);
    EXPECT_TEXELS(RED, GREEN, BLUE);
}

TEST(core_refuses_what_was_removed) {
    use_context(4, 6, STRANDGL_CORE_PROFILE, NULL);
    new_strip(2);
    EXPECT_REFUSED(GL_INVALID_VALUE, glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 4, 1, RGBA_BYTES, ANY));
    EXPECT_REFUSED(GL_INVALID_VALUE, glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE8, 1, 0, RGBA_BYTES, ANY));
    EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, ANY));
    EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, ANY));
    EXPECT_REFUSED(GL_INVALID_OPERATION, glPixelTransferf(GL_RED_SCALE, 2));
    EXPECT_REFUSED(GL_INVALID_OPERATION, glBindTexture(GL_TEXTURE_1D, 999));
    EXPECT_REFUSED(GL_INVALID_OPERATION, glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 999));
    EXPECT_REFUSED(GL_INVALID_OPERATION, glBegin(GL_POINTS));
    EXPECT_REFUSED(GL_INVALID_ENUM, glEnable(GL_TEXTURE_1D));
    EXPECT_REFUSED(GL_INVALID_ENUM, glGetString(GL_EXTENSIONS));
}

static bool advertises(const char *extension) {
    for (int i = 0; i < integer(GL_NUM_EXTENSIONS); i++)
        if (!strcmp((const char *)glGetStringi(GL_EXTENSIONS, i), extension)) return true;
    return false;
}

TEST(version_3_1_says_whether_it_kept_what_was_removed) {
    use_context(3, 1, 0, NULL);
    EXPECT(advertises("GL_ARB_compatibility"));
    EXPECT_ERROR(GL_NO_ERROR, glDrawArrays(GL_QUADS, 0, 0));
    use_context(3, 0, STRANDGL_ALL_EXTENSIONS, NULL);
    EXPECT(!advertises("GL_ARB_compatibility") && advertises("GL_ARB_window_pos"));
    use_context(3, 1, STRANDGL_CORE_PROFILE | STRANDGL_ALL_EXTENSIONS, NULL);
    EXPECT(!advertises("GL_ARB_compatibility") && !advertises("GL_ARB_window_pos") && advertises("GL_KHR_robustness"));
    EXPECT_ERROR(GL_INVALID_ENUM, glDrawArrays(GL_QUADS, 0, 0));
    EXPECT_ERROR(GL_INVALID_ENUM, glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE));
    EXPECT_ERROR(GL_INVALID_OPERATION, glColorP4ui(GL_INT_2_10_10_10_REV, 0));
}

TEST(core_can_ask_for_the_debug_callback) {
    use_context(3, 3, STRANDGL_CORE_PROFILE | STRANDGL_DEBUG_CONTEXT, NULL);
    void *parameter;
    glDebugMessageCallback(NULL, ANY);
    EXPECT_ERROR(GL_NO_ERROR, glGetPointerv(GL_DEBUG_CALLBACK_USER_PARAM, &parameter));
    EXPECT(parameter == ANY);
    EXPECT_ERROR(GL_INVALID_ENUM, glGetPointerv(GL_VERTEX_ARRAY_POINTER, &parameter));
}
