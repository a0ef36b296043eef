# A user's project that knows only C. It takes n4mcl from N4MCL_URL if that is set, and else finds it.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C)
enable_testing()

if(N4MCL_URL)
  include(FetchContent)
  FetchContent_Declare(n4mcl GIT_REPOSITORY ${N4MCL_URL} GIT_TAG main)
  FetchContent_MakeAvailable(n4mcl)
else()
  find_package(n4mcl 1.0 REQUIRED)
endif()

add_executable(with_shared ${EXAMPLES}/hs71.c)
target_link_libraries(with_shared PRIVATE n4mcl::n4mcl)
add_executable(with_static ${EXAMPLES}/hs71.c)
target_link_libraries(with_static PRIVATE n4mcl::static)

if(N4MCL_URL)
  add_executable(without_eigen without_eigen.c)
  target_link_libraries(without_eigen PRIVATE n4mcl::n4mcl)
endif()
