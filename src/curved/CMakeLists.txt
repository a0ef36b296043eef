target_sources(n4mcl_objects PRIVATE curved_method.cpp)
