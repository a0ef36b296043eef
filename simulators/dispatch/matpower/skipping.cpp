#include "dispatch/matpower/skipping.hpp"

#include <algorithm>
#include <initializer_list>

#include "dispatch/matpower/builtins.hpp"

namespace n4mcl::dispatch {
namespace {

// Follows the brackets, and tells the names that stand alone from those of fields.
class Walk {
 public:
  explicit Walk(Tokens& tokens) : tokens_(tokens), opening_(tokens.peek().line) {}

  bool in_brackets() const { return depth_ > 0; }
  bool at_free_name() const { return tokens_.peek().kind == Token::Kind::name && !last_.is('.'); }
  bool at_keyword(std::initializer_list<std::string_view> words) const {
    return !in_brackets() && at_free_name() && std::ranges::count(words, tokens_.peek().text) > 0;
  }
  // Octave's ++ and --.
  bool at_increment() const {
    const Token& next = tokens_.peek();
    return (next.is('+') || next.is('-')) && !next.after_blank && last_.is(next.text[0]);
  }

  void step() {
    last_ = tokens_.take();
    if (last_.is('(') || last_.is('[') || last_.is('{')) ++depth_;
    if (last_.is(')') || last_.is(']') || last_.is('}')) --depth_;
    if (depth_ < 0) throw CaseError(last_.line, last_.description() + " closes nothing");
    if (last_.kind == Token::Kind::end_of_file) throw CaseError(opening_, "what opens here is never closed");
  }

 private:
  Tokens& tokens_;
  int opening_;
  Token last_;
  int depth_ = 0;
};

}  // namespace

CaseError may_alter_case(const std::string& what, int line) {
  return {line, what +
                    " may alter the case, and is not run; run the file in MATPOWER and write the result "
                    "with savecase"};
}

void skip_harmless_expression(Tokens& tokens, const Workspace& workspace) {
  for (Walk walk(tokens); walk.in_brackets() || !(tokens.peek().ends_statement() || tokens.peek().is('='));
       walk.step()) {
    const Token& next = tokens.peek();
    const bool unknown_call = walk.at_free_name() && !next.is(workspace.case_name) &&
                              !workspace.variables.contains(next.text) && !is_harmless(next.text);
    if (unknown_call || next.is('@') || next.is('=') || walk.at_increment()) {
      throw may_alter_case("the use of " + next.description(), next.line);
    }
  }
}

void skip_branch(Tokens& tokens, int opening) {
  int blocks = 0;
  for (Walk walk(tokens); tokens.peek().kind != Token::Kind::end_of_file; walk.step()) {
    if (blocks == 0 && walk.at_keyword({"else", "elseif", "end", "endif"})) return;
    if (walk.at_keyword({"if", "for", "parfor", "while", "switch", "try"})) ++blocks;
    if (walk.at_keyword({"end", "endif", "endfor", "endparfor", "endwhile", "endswitch", "end_try_catch"})) {
      --blocks;
    }
  }
  throw CaseError(opening, "the 'if' that opens here is never closed");
}

}  // namespace n4mcl::dispatch
