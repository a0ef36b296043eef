n4mcl_add_test(journal_test batch_test.cpp caller.cpp file_test.cpp resume_test.cpp)
target_link_libraries(journal_test PRIVATE n4mcl_test_support)
target_compile_definitions(journal_test PRIVATE STORED_JOURNALS="${CMAKE_CURRENT_SOURCE_DIR}")
