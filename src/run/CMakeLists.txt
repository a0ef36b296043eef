target_sources(
  n4mcl_objects
  PRIVATE batch.cpp
          engine.cpp
          faults.cpp
          journal/answers.cpp
          journal/archive.cpp
          journal/file.cpp
          journal/format.cpp
          journal/journal.cpp
          message.cpp
          run.cpp
          second_opinion.cpp
          transcript.cpp
          validation.cpp)
