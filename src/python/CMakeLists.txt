# The package calls the C interface, in a copy of the library that lies beside its modules.
add_library(n4mcl_python MODULE)
target_link_libraries(n4mcl_python PRIVATE n4mcl_objects)
set_target_properties(n4mcl_python PROPERTIES OUTPUT_NAME n4mcl SUFFIX .so INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS n4mcl_python LIBRARY DESTINATION n4mcl)
