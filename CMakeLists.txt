cmake_minimum_required(VERSION 3.22)
project(n4mcl VERSION 1.0.0 LANGUAGES C CXX Fortran)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
option(BUILD_TESTING "Build the tests" ON)

function(n4mcl_warnings target)
  target_compile_options(${target} PRIVATE -Wall $<$<COMPILE_LANGUAGE:C,CXX>:-Wextra -Wshadow -Wpedantic>)
endfunction()

find_package(LAPACK REQUIRED)

add_library(n4mcl_objects OBJECT)
set_target_properties(n4mcl_objects PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                               VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(n4mcl_objects PUBLIC src src/include)
target_link_libraries(n4mcl_objects PUBLIC LAPACK::LAPACK)
n4mcl_warnings(n4mcl_objects)
add_subdirectory(src)
add_subdirectory(fortran_interface)

add_library(n4mcl SHARED)
target_link_libraries(n4mcl PRIVATE n4mcl_objects)
add_library(n4mcl::n4mcl ALIAS n4mcl)

add_subdirectory(simulators)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
