# Each test works in a temporary folder outside the checkout, on what this build installs.
foreach(name exports examples mpi pkg_config fetch_content debian)
  add_test(NAME packaging_${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh)
  set_tests_properties(packaging_${name} PROPERTIES LABELS packaging SKIP_RETURN_CODE 77 ENVIRONMENT
    "N4MCL_SOURCE=${PROJECT_SOURCE_DIR};N4MCL_BINARY=${PROJECT_BINARY_DIR};CC=${CMAKE_C_COMPILER};CXX=${CMAKE_CXX_COMPILER};FC=${CMAKE_Fortran_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
endforeach()
# It builds the library again, so it starts first.
set_tests_properties(packaging_fetch_content PROPERTIES COST 100)
