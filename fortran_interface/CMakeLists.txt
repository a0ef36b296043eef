target_sources(n4mcl_objects PRIVATE call.cpp direct_entries.cpp n4mclw.f90 reverse_entry.cpp seal.cpp)
