target_sources(n4mcl_objects PRIVATE run.cpp validation.cpp)
