target_sources(n4mcl_objects PRIVATE boundary.cpp)
