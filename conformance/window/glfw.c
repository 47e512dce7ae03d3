// With an argument, it asks for the core profile of OpenGL 4.5.
#define GLFW_INCLUDE_GLEXT
#include <GLFW/glfw3.h>

#include "three_calls.h"

int main(int count, char **arguments __attribute__((unused))) {
    if (!glfwInit()) errx(1, "GLFW did not start");
    if (count > 1) {
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 5);
        glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    }
    GLFWwindow *window = glfwCreateWindow(64, 64, "GLFW", NULL, NULL);
    if (!window) errx(1, "no window");
    glfwMakeContextCurrent(window);
    glfwSwapInterval(1);
    use_three_calls((PFNGLTEXTURESUBIMAGE1DPROC)glfwGetProcAddress("glTextureSubImage1D"));
    glfwSwapBuffers(window);
    glfwTerminate();
}
