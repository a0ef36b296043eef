# Runs n4mcl-thesis, and holds both methods to the figures of the thesis.

# Runs the program with the arguments that follow `pattern`, and leaves what it printed in `output`.
function(expect status pattern)
  execute_process(COMMAND ${PROGRAM} ${ARGN} OUTPUT_VARIABLE output ERROR_VARIABLE output RESULT_VARIABLE result)
  if(NOT result EQUAL status OR NOT output MATCHES "${pattern}")
    message(SEND_ERROR "'${ARGN}' should end with ${status} and print '${pattern}', but gave ${result}:\n${output}")
  endif()
  set(output "${output}" PARENT_SCOPE)
endfunction()

expect(0 "no surviving data.* 0 within 1e-4 only, +0 missed" --method curved)

expect(0 " [0-2] within 1e-4 only, +0 missed" --method linearised)
if(NOT output MATCHES "to 1e-6: +([0-9]+) \\(Tableau 1: 19\\)" OR CMAKE_MATCH_1 GREATER 19)
  message(SEND_ERROR "The median of the iterations is above that of 1983:\n${output}")
endif()
if(NOT output MATCHES "with 15 cuts at most: +([0-9]+)" OR CMAKE_MATCH_1 GREATER 19)
  message(SEND_ERROR "With the cuts of 1983, the median of the iterations is above theirs:\n${output}")
endif()
string(REGEX MATCH "pivots: +([0-9]+) with the warm basis, +([0-9]+)" pivots "${output}")
math(EXPR twice_warm "2 * ${CMAKE_MATCH_1}")
if(twice_warm EQUAL 0 OR twice_warm GREATER CMAKE_MATCH_2)
  message(SEND_ERROR "The warm basis does not halve the ${pivots}")
endif()

expect(0 "P0 = 1.00E-02.*a2_05 Cattle feed +29.8943782 .* 38.99 +12\n 1 at the optimum" a2_05 --p0 1e-2)
expect(0 "MODE = 1" --imp 1 --method curved a1_06)
expect(0 "Usage" --help)
expect(2 "no data survive" a1_17)
expect(2 "no problem or option \"a3_01\"" a3_01)
expect(2 "positive number, not \"0,1\"" --p0 0,1)
expect(2 "--method takes" --method)
expect(2 "--imp takes" --imp 12)
