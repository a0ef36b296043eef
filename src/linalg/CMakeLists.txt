target_sources(n4mcl_objects PRIVATE
  blas.cpp lapack.cpp least_distance.cpp ordering.cpp products.cpp symmetric.cpp)
