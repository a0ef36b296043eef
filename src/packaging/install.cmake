# The install rules, the CMake package and the pkg-config file. The installed tree may be moved.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/n4mcl)
install(TARGETS n4mcl n4mcl_static EXPORT n4mcl)
install(EXPORT n4mcl NAMESPACE n4mcl:: FILE n4mclConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(n4mclConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/n4mclConfigVersion.cmake DESTINATION ${package_folder})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/src/include/ TYPE INCLUDE)
# The manual keeps its place beside the files to which it links.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/src/examples ${PROJECT_SOURCE_DIR}/src/include
        DESTINATION ${CMAKE_INSTALL_DOCDIR}/src)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC OPTIONAL)

# Installed commands find the library beside them.
if(NOT DEFINED CMAKE_INSTALL_RPATH)
  file(RELATIVE_PATH commands_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set(CMAKE_INSTALL_RPATH $ORIGIN/${commands_to_library})
endif()

# A library as linker flags, which unlike the path of a shared library also serve a link with -static.
function(n4mcl_linker_flags library result)
  if(IS_ABSOLUTE ${library} AND library MATCHES "^(.*)/lib([^/]+)\\.(so|a)$")
    set(flags -l${CMAKE_MATCH_2})
    if(NOT CMAKE_MATCH_1 IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
      set(flags "-L${CMAKE_MATCH_1} ${flags}")
    endif()
  elseif(library MATCHES "^[-/]")
    set(flags ${library})
  else()
    set(flags -l${library})
  endif()
  set(${result} ${flags} PARENT_SCOPE)
endfunction()

set(pc_private_libraries "")
foreach(library ${n4mcl_private_libraries})
  n4mcl_linker_flags(${library} flags)
  string(APPEND pc_private_libraries " ${flags}")
endforeach()
file(RELATIVE_PATH pc_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_prefix "${pc_prefix}")
cmake_path(APPEND pc_libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
cmake_path(APPEND pc_includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})
# With the run path, a program finds the library under any prefix, without ldconfig or LD_LIBRARY_PATH.
set(pc_run_path " -Wl,-rpath,\${libdir}")
if(CMAKE_SKIP_INSTALL_RPATH OR CMAKE_SKIP_RPATH)
  set(pc_run_path "")
endif()
configure_file(${CMAKE_CURRENT_LIST_DIR}/n4mcl.pc.in n4mcl.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/n4mcl.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
