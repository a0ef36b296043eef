// Evaluates MATLAB's arithmetic: numbers, matrices in brackets, variables, blocks of the case's tables,
// ranges, + - * / ^ with their entrywise forms, transposes, and the elementary functions.
#pragma once

#include "dispatch/matpower/tokens.hpp"
#include "dispatch/matpower/workspace.hpp"

namespace n4mcl::dispatch {

// Both stop at the first token that cannot continue, and throw a CaseError for anything else.
Matrix read_expression(Tokens& tokens, const Workspace& workspace);
Block read_subscripts(Tokens& tokens, const Workspace& workspace, const Matrix& matrix);  // (rows, columns)

}  // namespace n4mcl::dispatch
