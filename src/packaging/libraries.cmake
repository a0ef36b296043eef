# The shared library n4mcl::n4mcl and the static one n4mcl::static.

# What a static link needs besides libn4mcl.a, whichever language's compiler drives it: LAPACK and BLAS, and
# the run-time libraries of C++ and Fortran.
set(n4mcl_runtime ${CMAKE_Fortran_IMPLICIT_LINK_LIBRARIES} ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM n4mcl_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES} m)
list(REMOVE_DUPLICATES n4mcl_runtime)
set(n4mcl_private_libraries ${LAPACK_LINKER_FLAGS} ${LAPACK_LIBRARIES} ${n4mcl_runtime}
                            ${CMAKE_THREAD_LIBS_INIT} m)

add_library(n4mcl SHARED)
target_link_libraries(n4mcl PRIVATE $<BUILD_INTERFACE:n4mcl_objects>)
set_target_properties(n4mcl PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  target_link_options(n4mcl PRIVATE LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
  set_target_properties(n4mcl PROPERTIES LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/exports.map)
endif()
add_library(n4mcl::n4mcl ALIAS n4mcl)

add_library(n4mcl_static STATIC $<TARGET_OBJECTS:n4mcl_objects>)
target_link_libraries(n4mcl_static PRIVATE ${n4mcl_private_libraries})
set_target_properties(n4mcl_static PROPERTIES OUTPUT_NAME n4mcl EXPORT_NAME static)
add_library(n4mcl::static ALIAS n4mcl_static)

foreach(library n4mcl n4mcl_static)
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/include;${n4mcl_fortran_folder}>"
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/n4mcl>)
  # n4mcl.hpp needs C++20. CMake refuses the bare feature in a project that has not enabled C++ itself.
  target_compile_features(${library} INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
endforeach()
