cmake_minimum_required(VERSION 3.19)
project(draws C)

foreach(version 99 0.0.1...<0.1)
  find_package(strandgl ${version} QUIET)
  if(strandgl_FOUND)
    message(FATAL_ERROR "strandgl ${strandgl_VERSION} passed for ${version}")
  endif()
endforeach()
find_package(strandgl 0.1 REQUIRED)

add_executable(draws draws.c)
target_link_libraries(draws PRIVATE strandgl::strandgl)
install(TARGETS draws)
