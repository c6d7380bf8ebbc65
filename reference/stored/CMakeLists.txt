# `cmake --build build --target stored-values` remakes the stored reference values in this folder.
add_executable(remake_stored EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/tests/tools/remake_stored.c)
set_target_properties(remake_stored PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(remake_stored PRIVATE lgf_harness)

add_custom_target(stored-values
  COMMAND remake_stored 2d < ${CMAKE_CURRENT_SOURCE_DIR}/stored_2d.csv > stored_2d.csv
  COMMAND remake_stored 3d > stored_3d.csv
  COMMAND ${CMAKE_COMMAND} -E copy stored_2d.csv stored_3d.csv ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Recomputing the stored reference values")
