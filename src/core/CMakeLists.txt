target_sources(n4mcl_objects PRIVATE channel.cpp log.cpp monitor.cpp optimality.cpp)
