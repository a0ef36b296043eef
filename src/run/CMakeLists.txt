target_sources(n4mcl_objects PRIVATE engine.cpp message.cpp run.cpp second_opinion.cpp transcript.cpp validation.cpp)
