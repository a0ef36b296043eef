foreach(name exports examples manual mpi own_routines release_1_0 pkg_config fetch_content debian)
  add_script_test(packaging_${name} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh)
endforeach()
# It builds the library again, so it starts first.
set_tests_properties(packaging_fetch_content PROPERTIES COST 100)
