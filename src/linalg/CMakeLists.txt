target_sources(n4mcl_objects PRIVATE blas.cpp lapack.cpp)
