#include "dispatch/matpower/statements.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "dispatch/matpower/case_error.hpp"

namespace n4mcl::dispatch {
namespace {

constexpr std::array<std::string_view, 6> table_names = {"baseMVA", "bus",     "gen",
                                                         "branch",  "gencost", "dcline"};

// Fields by which MATPOWER, or PowerModels, would solve another problem than the tables state.
constexpr std::array<std::pair<std::string_view, std::string_view>, 17> extensions = {{
    {"A", "user constraints"},
    {"l", "user constraints"},
    {"u", "user constraints"},
    {"N", "user costs"},
    {"H", "user costs"},
    {"Cw", "user costs"},
    {"fparm", "user costs"},
    {"z0", "user variables"},
    {"zl", "user variables"},
    {"zu", "user variables"},
    {"userfcn", "callbacks"},
    {"reserves", "reserve requirements"},
    {"if", "interface flow limits"},
    {"softlims", "soft limits"},
    {"bus3p", "three-phase buses"},
    {"storage", "storage units"},
    {"switch", "switches"},
}};

const char* const how_to_flatten = "; run the file in MATPOWER and write the result with savecase";
const char* const version_1_cause =
    "only version 2 of the case format is read; MATPOWER's loadcase and savecase convert version 1";

class StatementReader {
 public:
  explicit StatementReader(std::string_view text) : tokens_(text) {}

  Fields read() {
    if (find_statement() && tokens_.peek().is("function")) read_function_line();
    while (find_statement()) read_statement();
    if (!has_version_) {
      throw CaseError(CaseError::whole_file, "there is no line " + qualified("version") +
                                                 " = '2', which marks a MATPOWER case file of version 2");
    }
    return std::move(fields_);
  }

 private:
  std::string qualified(std::string_view field) const {
    return std::string(case_name_).append(".").append(field);
  }

  bool find_statement() {
    while (tokens_.peek().kind != Token::Kind::end_of_file) {
      if (!tokens_.peek().ends_statement()) return true;
      tokens_.take();
    }
    return false;
  }

  // function mpc = name, or function [mpc] = name()
  void read_function_line() {
    const int line = tokens_.take().line;
    const bool bracketed = tokens_.take_if('[');
    if (tokens_.peek().kind != Token::Kind::name) tokens_.expected("the name of the function's result");
    case_name_ = tokens_.take().text;
    if (bracketed && !tokens_.take_if(']')) throw CaseError(line, version_1_cause);
    if (!tokens_.take_if('=')) tokens_.expected("'=' after the function's result");
    skip_statement();
  }

  void read_statement() {
    const Token first = tokens_.take();
    if (first.is("end") || first.is("endfunction") || first.is("return")) {
      finished_ = true;
    } else if (finished_) {
      throw CaseError(first.line, "a statement follows the end of the case");
    } else if (first.is(case_name_) && tokens_.take_if('.')) {
      read_field(first.line);
    } else if (leaves_case_alone(first)) {
      skip_statement();
    } else {
      throw CaseError(first.line, "the statement that starts with " + first.description() +
                                      " may alter the case, and is not run" + how_to_flatten);
    }
  }

  // An assignment to other variables, or the creation of the empty case.
  bool leaves_case_alone(const Token& first) {
    if (first.is("define_constants")) return tokens_.peek().ends_statement();
    if (first.is(case_name_)) return fields_.empty() && tokens_.take_if('=') && take_empty_struct();
    if (first.kind == Token::Kind::name) return tokens_.take_if('=');
    if (!first.is('[')) return false;
    while (tokens_.peek().kind == Token::Kind::name || tokens_.peek().is(',') || tokens_.peek().is('~')) {
      if (tokens_.take().is(case_name_)) return false;
    }
    return tokens_.take_if(']') && tokens_.take_if('=');
  }

  bool take_empty_struct() {
    if (!tokens_.take().is("struct")) return false;
    return (!tokens_.take_if('(') || tokens_.take_if(')')) && tokens_.peek().ends_statement();
  }

  void read_field(int line) {
    if (tokens_.peek().kind != Token::Kind::name) tokens_.expected("the name of a field");
    const std::string_view name = tokens_.take().text;
    if (name == "version") return read_version(line);
    if (std::find(table_names.begin(), table_names.end(), name) != table_names.end()) {
      return read_table(line, name);
    }
    for (const auto& [extension, meaning] : extensions) {
      if (name == extension && !take_empty_value()) {
        throw CaseError(line, std::string(meaning) + " (" + qualified(name) + ") are not supported");
      }
    }
    skip_statement();
  }

  void read_version(int line) {
    if (!tokens_.take_if('=')) tokens_.expected("'='");
    if (tokens_.take().text != "2" || !tokens_.peek().ends_statement())
      throw CaseError(line, version_1_cause);
    has_version_ = true;
  }

  void read_table(int line, std::string_view name) {
    if (!tokens_.take_if('=') || fields_.contains(name)) {
      throw CaseError(line, "this statement alters " + qualified(name) + ", and is not run" + how_to_flatten);
    }
    fields_.emplace(name, Field{line, read_matrix(tokens_)});
    if (!tokens_.peek().ends_statement()) tokens_.expected("';' after the value of " + qualified(name));
  }

  bool take_empty_value() {
    if (!tokens_.take_if('=') || !tokens_.take_if('[')) return false;
    while (tokens_.peek().kind == Token::Kind::end_of_line) tokens_.take();
    return tokens_.take_if(']') && tokens_.peek().ends_statement();
  }

  void skip_statement() {
    const int opening = tokens_.peek().line;
    for (int depth = 0; depth > 0 || !tokens_.peek().ends_statement();) {
      const Token token = tokens_.take();
      if (token.is('(') || token.is('[') || token.is('{')) ++depth;
      if (token.is(')') || token.is(']') || token.is('}')) --depth;
      if (depth < 0) throw CaseError(token.line, token.description() + " closes nothing");
      if (token.kind == Token::Kind::end_of_file)
        throw CaseError(opening, "a bracket opened here is never closed");
    }
  }

  Tokens tokens_;
  std::string_view case_name_ = "mpc";
  Fields fields_;
  bool has_version_ = false;
  bool finished_ = false;
};

}  // namespace

Fields read_fields(std::string_view text) { return StatementReader(text).read(); }

}  // namespace n4mcl::dispatch
