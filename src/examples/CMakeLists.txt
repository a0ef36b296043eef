# A project of its own, built against the installed package:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=/where/n4mcl/is && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.22)
project(n4mcl_examples LANGUAGES C CXX)
find_package(n4mcl 1.0 REQUIRED)
enable_testing()

foreach(language c cpp)
  add_executable(hs71_${language} hs71.${language})
  target_link_libraries(hs71_${language} PRIVATE n4mcl::n4mcl)
  add_test(NAME hs71_${language} COMMAND hs71_${language})
  set_tests_properties(hs71_${language} PROPERTIES PASS_REGULAR_EXPRESSION "f = 17.014")
endforeach()
