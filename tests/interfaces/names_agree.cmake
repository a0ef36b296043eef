# The slots, modes and options must be the same in the include file (which the module includes), the library,
# the headers and the manual. Each source is read as a sorted list of NAME=VALUE.
cmake_minimum_required(VERSION 3.22)

# `entry` rewrites each match of `pattern`. With WITHIN, only the text that matches that is read.
function(read result file pattern entry)
  cmake_parse_arguments(PARSE_ARGV 4 only "" WITHIN "")
  file(READ ${ROOT}/${file} text)
  string(REGEX REPLACE "[][;]" "," text "${text}")
  if(only_WITHIN)
    string(REGEX MATCH "${only_WITHIN}" text "${text}")
  endif()
  string(REGEX MATCHALL "${pattern}" entries "${text}")
  if(NOT entries)
    message(FATAL_ERROR "Nothing in ${file} matches ${pattern}")
  endif()
  list(TRANSFORM entries REPLACE "${pattern}" "${entry}")
  list(TRANSFORM entries TOUPPER)
  list(SORT entries)
  set(${result} ${entries} PARENT_SCOPE)
endfunction()

# The arguments after the first are those of read().
function(expect expected file pattern entry)
  read(found ${file} "${pattern}" "${entry}" ${ARGN})
  if(NOT found STREQUAL "${${expected}}")
    message(SEND_ERROR "The ${expected} in ${file} are\n  ${found}\nand should be\n  ${${expected}}")
  endif()
endfunction()

set(include_file fortran_interface/n4mcl.inc)
set(module fortran_interface/module/n4mcl_modern.f90)
set(c_header src/include/n4mcl/n4mcl.h)
set(cpp_header src/include/n4mcl/n4mcl_types.hpp)
set(assigned "([A-Za-z_]+) = (-?[0-9]+)")
set(pair "\\1=\\2")

read(slots ${include_file} "N4_([ID]Z_[A-Z_]+) = ([0-9]+)" ${pair})
expect(slots fortran_interface/slots.hpp "([id]z_[a-z_]+) = ([0-9]+)" ${pair})
expect(slots docs/fortran.md "`([ID]Z)\\(([0-9]+)\\)` \\| `N4_[ID]Z_([A-Z_]+)`" "\\1_\\3=\\2")

foreach(family MODE QUERY ANSWER DIFFERENCES)
  read(${family} ${include_file} "N4_${family}_${assigned}" ${pair})
  expect(${family} ${c_header} "N4MCL_${family}_${assigned}" ${pair})
  expect(${family} docs/fortran.md "\\| (-?[0-9]+) \\| `N4_${family}_([A-Z_]+)`" "\\2=\\1")
endforeach()
expect(MODE src/core/result.hpp "${assigned}" ${pair} WITHIN "enum class Status {[^}]*}")
expect(QUERY src/core/exchange.hpp "${assigned}" ${pair} WITHIN "enum class Query {[^}]*}")
expect(DIFFERENCES src/core/problem.hpp "${assigned}" ${pair} WITHIN "enum class Differences {[^}]*}")
read(METHOD ${module} "N4_METHOD_${assigned}" ${pair})
expect(METHOD ${c_header} "N4MCL_METHOD_${assigned}" ${pair})

# In C++ each enumerator is defined as the C constant of its own name.
foreach(family MODE DIFFERENCES METHOD)
  list(TRANSFORM ${family} REPLACE "([A-Z_]+)=.*" "\\1=\\1" OUTPUT_VARIABLE enumerators)
  expect(enumerators ${cpp_header} "([a-z_]+) = N4MCL_${family}_([A-Z_]+)" ${pair})
endforeach()

# The options that are plain numbers or switches. The log and the observer take a form of their own in each language.
read(options ${c_header} "\n  (int|double) ([a-z_]+)," "\\2" WITHIN "struct n4mcl_options {[^}]*}")
expect(options docs/c-and-cpp.md "\n\\| `([a-z_]+)` \\|" "\\1" WITHIN "## Options.*## The result")
set(fortran_options ${options} UNIT)
list(SORT fortran_options)
expect(fortran_options ${module} "([a-z_]+) = " "\\1" WITHIN "type :: n4mcl_options.*end type n4mcl_options")
list(REMOVE_ITEM options ITERATE_PERIOD)
expect(options ${cpp_header} "\n  [A-Za-z]+ ([a-z_]+) = " "\\1" WITHIN "struct Options {.*\nenum class Status")
expect(options src/include/n4mcl/n4mcl.hpp "plain\\.([a-z_]+) = [a-z_<>(]*options\\.[a-z_]+\\)?,\n" "\\1")
