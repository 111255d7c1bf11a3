# OpenModelica writes all start values into one function that runs once. On a model with
# thousands of variables, optimising it takes longer than the rest of the build.
file(GLOB start_values "${CMAKE_SOURCE_DIR}/*_init_fmu.c")
if(start_values AND NOT MSVC)
  set_source_files_properties(${start_values} PROPERTIES COMPILE_OPTIONS -O0)
endif()
