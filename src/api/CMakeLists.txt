target_sources(n4mcl_objects PRIVATE boundary.cpp c_arguments.cpp c_interface.cpp pattern_arrays.cpp)
set_source_files_properties(c_interface.cpp TARGET_DIRECTORY n4mcl_objects
                            PROPERTIES COMPILE_DEFINITIONS N4MCL_VERSION="${PROJECT_VERSION}")
