target_sources(n4mcl_objects PRIVATE blas.cpp deadline.cpp eigensystem.cpp lapack.cpp long_vectors.cpp products.cpp symmetric.cpp)

# Eigen is headers alone, so users link nothing more.
find_package(Eigen3 3.4 QUIET NO_MODULE)
set(N4MCL_HAS_EIGEN ${Eigen3_FOUND} CACHE INTERNAL "Whether the library has sparse algebra")
if(N4MCL_HAS_EIGEN)
  target_sources(n4mcl_objects PRIVATE sparse_ldl.cpp)
  target_link_libraries(n4mcl_objects PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)
else()
  target_sources(n4mcl_objects PRIVATE sparse_ldl_absent.cpp)
  message(NOTICE "Eigen 3.4 (libeigen3-dev) was not found, so n4mcl is built without sparse algebra: "
                 "beyond a few hundred variables it will be slow.")
endif()
