// Image units, and binding several textures or samplers at once.
#include "../support/strips.h"

static GLint of_unit(GLenum name, GLuint unit) {
    GLint value = -1;
    EXPECT_ERROR(GL_NO_ERROR, glGetIntegeri_v(name, unit, &value));
    return value;
}

TEST(an_image_unit_keeps_its_binding_until_the_texture_is_deleted) {
    use_context(4, 2, 0, NULL);
    GLuint texture = new_strip(2);
    glBindImageTexture(3, texture, 1, GL_TRUE, 2, GL_WRITE_ONLY, GL_R32UI);
    EXPECT_ERROR(GL_INVALID_VALUE, glBindImageTexture(3, texture, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGB8));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindImageTexture(3, texture, -1, GL_FALSE, 0, GL_READ_ONLY, GL_R8));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindImageTexture(3, texture + 1, 0, GL_FALSE, 0, GL_READ_ONLY, GL_R8));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindImageTexture(-1, texture, 0, GL_FALSE, 0, GL_READ_ONLY, GL_R8));
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_NAME, 3), texture);
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_LEVEL, 3), 1);
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_LAYERED, 3), GL_TRUE);
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_LAYER, 3), 2);
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_ACCESS, 3), GL_WRITE_ONLY);
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_FORMAT, 3), GL_R32UI);
    glDeleteTextures(1, &texture);
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_NAME, 3), 0);
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_FORMAT, 3), GL_R8);
}

TEST(a_bad_name_among_several_leaves_only_its_own_unit_alone) {
    use_context(4, 5, 0, NULL);
    GLuint texture = new_texture(GL_RG16F, 2), sampler;
    glCreateSamplers(1, &sampler);
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindTextures(1, 2, LIST(GLuint, 99, texture)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindSamplers(1, 2, LIST(GLuint, 99, sampler)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindImageTextures(1, 2, LIST(GLuint, 99, texture)));
    EXPECT_EQUAL(of_unit(GL_TEXTURE_BINDING_1D, 1), 0);
    EXPECT_EQUAL(of_unit(GL_TEXTURE_BINDING_1D, 2), texture);
    EXPECT_EQUAL(of_unit(GL_SAMPLER_BINDING, 2), sampler);
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_FORMAT, 2), GL_RG16F);
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_ACCESS, 2), GL_READ_WRITE);
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindTextures(-1, 4, NULL));
    glBindTextures(2, 1, NULL);
    glBindSamplers(2, 1, NULL);
    glBindImageTextures(2, 1, NULL);
    EXPECT_EQUAL(of_unit(GL_TEXTURE_BINDING_1D, 2) | of_unit(GL_SAMPLER_BINDING, 2), 0);
    EXPECT_EQUAL(of_unit(GL_IMAGE_BINDING_NAME, 2), 0);
    EXPECT_EQUAL(integer(GL_TEXTURE_BINDING_1D), texture);
}
