target_sources(n4mcl_objects PRIVATE blas.cpp least_distance.cpp lapack.cpp)
