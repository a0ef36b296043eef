// Passes over the parts of a case file that are not evaluated.
#pragma once

#include "dispatch/matpower/case_error.hpp"
#include "dispatch/matpower/tokens.hpp"
#include "dispatch/matpower/workspace.hpp"

namespace n4mcl::dispatch {

// The refusal of `what`, which stands on `line`.
CaseError may_alter_case(const std::string& what, int line);

// Up to an '=' outside all brackets, or the end of the statement. Refuses whatever could change a variable
// on the side: a call that is not known to be harmless, a function handle, an assignment within brackets.
void skip_harmless_expression(Tokens& tokens, const Workspace& workspace);

// Up to the `else`, `elseif` or `end` of the `if` on line `opening`.
void skip_branch(Tokens& tokens, int opening);

}  // namespace n4mcl::dispatch
