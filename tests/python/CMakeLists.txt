add_script_test(python ${CMAKE_CURRENT_SOURCE_DIR}/run.sh)
# It builds the library again, so it starts first.
set_tests_properties(python PROPERTIES COST 200)
