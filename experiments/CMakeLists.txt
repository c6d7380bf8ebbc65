# lgf-paper. Each file here and in figures/ is an experiment. All are written over support/, and
# parts/ has what only a few of them share. driver/ runs, judges and checks them.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(lgf_experiments OBJECT ${sources})
target_link_libraries(lgf_experiments PUBLIC lgf_harness)

add_executable(lgf-paper)
target_link_libraries(lgf-paper PRIVATE lgf_experiments)
set_property(GLOBAL APPEND PROPERTY LGF_PROGRAM_TARGETS lgf-paper)

# For the tests of the drift check: the same program, with one output changed at will.
if(LGF_TESTS AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_executable(lgf-paper-perturbed ${PROJECT_SOURCE_DIR}/tests/experiments/perturb.c
                 ${PROJECT_SOURCE_DIR}/tests/experiments/demand_coverage.c)
  target_link_libraries(lgf-paper-perturbed PRIVATE lgf_experiments)
  set_target_properties(lgf-paper-perturbed PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  foreach(function lgf_plan_table lgf_table_3d lgf_walk_table lgf_solver_create lgf_solver_solve
          lgf_plan_make lgf_plan_fill lgf_plan_evaluate lgf_solver_create_on lgf_solver_apply
          lgf_admit method_plan_on decimal_fill lgf_solver_apply_walls lgf_solver_diffuse)
    target_link_options(lgf-paper-perturbed PRIVATE LINKER:--wrap=${function})
  endforeach()
endif()

# The item `numpy` runs these, from ../share/lgf/examples, here as when installed.
foreach(script paper_methods.py external_method.py)
  configure_file(${PROJECT_SOURCE_DIR}/examples/${script}
                 ${PROJECT_BINARY_DIR}/share/lgf/examples/${script} COPYONLY)
endforeach()
