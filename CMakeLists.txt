cmake_minimum_required(VERSION 3.22)
project(n4mcl VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "Smooth nonlinear programming with feasible iterates, under the Modulopt conventions")

# SKBUILD is set when pip builds the Python package, which has no Fortran in it.
if(NOT SKBUILD)
  enable_language(Fortran)
endif()

include(GNUInstallDirs)
option(N4MCL_INSTALL "Add n4mcl's install rules" ${PROJECT_IS_TOP_LEVEL})

# Inside another project, n4mcl builds its libraries only, and changes none of that project's settings.
if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

function(n4mcl_warnings target)
  if(NOT n4mcl_IS_TOP_LEVEL)
    return()
  endif()
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-Wall>
                                           $<$<COMPILE_LANGUAGE:C,CXX>:-Wall -Wextra -Wshadow -Wpedantic>)
endfunction()

find_package(LAPACK REQUIRED)
find_package(Threads REQUIRED)

# Every source is compiled once, for both libraries and for the tests, which see the internals.
set(n4mcl_fortran_folder ${PROJECT_BINARY_DIR}/include/n4mcl)
add_library(n4mcl_objects OBJECT)
set_target_properties(n4mcl_objects PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                               VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(n4mcl_objects PUBLIC src src/include ${n4mcl_fortran_folder})
target_link_libraries(n4mcl_objects PUBLIC LAPACK::LAPACK Threads::Threads)
n4mcl_warnings(n4mcl_objects)
# The library never reads errno, and without it a square root is one instruction. No result changes.
target_compile_options(n4mcl_objects PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU,Clang>:-fno-math-errno>)
add_subdirectory(src)
if(SKBUILD)
  add_subdirectory(src/python)
  return()
endif()
add_subdirectory(fortran_interface)

include(src/packaging/libraries.cmake)
if(N4MCL_INSTALL)
  include(src/packaging/install.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(simulators)
  include(src/packaging/debian.cmake)
  if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
