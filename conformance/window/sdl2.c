#include <SDL2/SDL.h>
#include <SDL2/SDL_opengl.h>

#include "three_calls.h"

int main(void) {
    if (SDL_Init(SDL_INIT_VIDEO)) errx(1, "%s", SDL_GetError());
    SDL_Window *window = SDL_CreateWindow("SDL", 0, 0, 64, 64, SDL_WINDOW_OPENGL);
    SDL_GLContext context = window ? SDL_GL_CreateContext(window) : NULL;
    if (!context) errx(1, "%s", SDL_GetError());
    use_three_calls(SDL_GL_GetProcAddress("glTextureSubImage1D"));
    SDL_GL_SwapWindow(window);
    SDL_GL_DeleteContext(context);
    SDL_Quit();
}
