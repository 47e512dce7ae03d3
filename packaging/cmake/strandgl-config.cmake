# Defines the target strandgl::strandgl. Its paths follow from this file's, so an installation can be moved.
if(NOT TARGET strandgl::strandgl)
  get_filename_component(_strandgl_prefix "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
  get_filename_component(_strandgl_prefix "${_strandgl_prefix}/../../.." ABSOLUTE)
  add_library(strandgl::strandgl SHARED IMPORTED)
  # CMake drops its own run path when it installs a program, which would then start on the system's libGL.so.1.
  set_target_properties(strandgl::strandgl PROPERTIES
    IMPORTED_LOCATION "${_strandgl_prefix}/lib/strandgl/libstrandgl.so"
    IMPORTED_SONAME libGL.so.1
    INTERFACE_INCLUDE_DIRECTORIES "${_strandgl_prefix}/include"
    INTERFACE_LINK_OPTIONS "LINKER:-rpath,${_strandgl_prefix}/lib/strandgl")
  unset(_strandgl_prefix)
endif()
