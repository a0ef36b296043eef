#include "dispatch/matpower/statements.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "dispatch/matpower/builtins.hpp"
#include "dispatch/matpower/expression.hpp"
#include "dispatch/matpower/skipping.hpp"

namespace n4mcl::dispatch {
namespace {

constexpr std::array<std::string_view, 7> table_names = {"baseMVA", "bus",    "gen",       "branch",
                                                         "gencost", "dcline", "dclinecost"};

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

const char* const version_1_cause =
    "only version 2 of the case format is read; MATPOWER's loadcase and savecase convert version 1";

// Version 1 has no version line, and keeps the results of a run where version 2 has capability curves and
// angle limits. Widths that version 2 alone has tell the two apart.
void drop_results_of_version_1(Fields& fields) {
  if (!fields.contains("gen") || !fields.contains("branch")) return;
  Matrix& generators = fields["gen"].rows;
  Matrix& branches = fields["branch"].rows;
  constexpr size_t old_generator_columns = 10;
  constexpr size_t old_solved_generator_columns = 14;
  constexpr size_t old_branch_columns = 11;
  constexpr size_t old_flow_columns = 15;
  constexpr size_t old_solved_branch_columns = 17;
  if (width(generators) > old_solved_generator_columns) return;
  for (Row& row : generators) row.entries.resize(std::min(row.entries.size(), old_generator_columns));
  if (width(branches) != old_flow_columns && width(branches) != old_solved_branch_columns) return;
  for (Row& row : branches) row.entries.resize(old_branch_columns);
}

class StatementReader {
 public:
  explicit StatementReader(std::string_view text) : tokens_(text) {}

  Fields read() {
    if (find_statement() && tokens_.peek().is("function")) read_function_line();
    while (find_statement()) read_statement();
    if (!open_conditions_.empty()) skip_branch(tokens_, open_conditions_.back());  // which refuses the file
    if (!has_version_) drop_results_of_version_1(workspace_.fields);
    return std::move(workspace_.fields);
  }

 private:
  std::string qualified(std::string_view field) const {
    return std::string(workspace_.case_name).append(".").append(field);
  }

  bool find_statement() {
    while (tokens_.peek().kind != Token::Kind::end_of_file) {
      if (!tokens_.peek().ends_statement()) return true;
      tokens_.take();
    }
    return false;
  }

  // function mpc = name, or function [mpc] = name(arguments)
  void read_function_line() {
    const int line = tokens_.take().line;
    const bool bracketed = tokens_.take_if('[');
    if (tokens_.peek().kind != Token::Kind::name) tokens_.expected("the name of the function's result");
    workspace_.case_name = tokens_.take().text;
    if (bracketed && !tokens_.take_if(']')) throw CaseError(line, version_1_cause);
    if (!tokens_.take_if('=')) tokens_.expected("'=' after the function's result");
    while (!tokens_.peek().ends_statement() && !tokens_.peek().is('(')) tokens_.take();
    if (!tokens_.take_if('(')) return;
    while (!tokens_.take_if(')')) {
      if (tokens_.peek().kind >= Token::Kind::end_of_line) tokens_.expected("')'");
      workspace_.variables[tokens_.take().text] = std::nullopt;
    }
  }

  void read_statement() {
    const Token first = tokens_.take();
    if (!open_conditions_.empty() && leave_branch(first)) return;
    if (first.is("end") || first.is("endfunction") || first.is("return")) {
      finished_ = true;
    } else if (finished_) {
      throw CaseError(first.line, "a statement follows the end of the case");
    } else if (first.is("if")) {
      enter_branch(first.line);
    } else if (first.is(workspace_.case_name) && tokens_.take_if('.')) {
      read_field(first.line);
    } else if (!read_variables(first)) {
      throw may_alter_case("the statement that starts with " + first.description(), first.line);
    }
  }

  // Goes on to the first branch whose condition holds, or past the `end`.
  void enter_branch(int line) {
    while (!read_condition(line)) {
      skip_branch(tokens_, line);
      const Token keyword = tokens_.take();
      if (keyword.is("else")) break;
      if (!keyword.is("elseif")) return;
    }
    open_conditions_.push_back(line);
  }

  bool read_condition(int line) {
    const Matrix value = read_expression(tokens_, workspace_);
    if (!is_scalar(value) || std::isnan(value[0].entries[0]) || !tokens_.peek().ends_statement()) {
      throw may_alter_case("an 'if' on anything but a single number", line);
    }
    return value[0].entries[0] != 0;
  }

  bool leave_branch(Token keyword) {
    while (keyword.is("else") || keyword.is("elseif")) {
      skip_branch(tokens_, open_conditions_.back());
      keyword = tokens_.take();
    }
    if (!keyword.is("end") && !keyword.is("endif")) return false;
    open_conditions_.pop_back();
    return true;
  }

  // Whether the statement sets variables other than the case, or creates the empty case.
  bool read_variables(const Token& first) {
    if (first.is("define_constants")) {
      for (const char* const function : {"idx_bus", "idx_brch", "idx_gen", "idx_cost"}) {
        for (const auto& [name, number] : columns_named_by(function)) {
          workspace_.variables[name] = scalar(number, first.line);
        }
      }
      return tokens_.peek().ends_statement();
    }
    if (first.is(workspace_.case_name)) {
      return workspace_.fields.empty() && tokens_.take_if('=') && take_call().is("struct");
    }
    std::vector<std::string_view> names;
    if (first.kind == Token::Kind::name) {
      names.push_back(first.text);
    } else if (!first.is('[') || !take_names(names)) {
      return false;
    }
    if (!tokens_.take_if('=')) return false;
    const std::vector<Matrix> values = read_values();
    for (size_t k = 0; k < names.size(); ++k) {
      workspace_.variables[names[k]] = k < values.size() ? std::optional(values[k]) : std::nullopt;
    }
    return true;
  }

  // a, b ~ c]
  bool take_names(std::vector<std::string_view>& names) {
    while (!tokens_.take_if(']')) {
      const Token token = tokens_.take();
      if (token.is(',')) continue;
      if ((token.kind != Token::Kind::name && !token.is('~')) || token.is(workspace_.case_name)) return false;
      names.push_back(token.text);
    }
    return true;
  }

  // The name, if the rest of the statement is `name` or `name()`.
  Token take_call() {
    const Token name = tokens_.take();
    const bool whole = (!tokens_.take_if('(') || tokens_.take_if(')')) && tokens_.peek().ends_statement();
    return whole && name.kind == Token::Kind::name ? name : Token{};
  }

  // A right side's results: none, if it is harmless and more than arithmetic.
  std::vector<Matrix> read_values() {
    const Tokens start = tokens_;
    std::vector<Matrix> values;
    const Token call = take_call();
    for (const NamedColumn& column : columns_named_by(call.text))
      values.push_back(scalar(column.number, call.line));
    if (!values.empty()) return values;
    try {
      tokens_ = start;
      values.push_back(read_expression(tokens_, workspace_));
      require_end();
    } catch (const CaseError&) {
      values.clear();
      tokens_ = start;
      skip_harmless_expression(tokens_, workspace_);
      require_end();
    }
    return values;
  }

  void require_end() const {
    if (!tokens_.peek().ends_statement()) tokens_.expected("';' after the value");
  }

  void read_field(int line) {
    if (tokens_.peek().kind != Token::Kind::name) tokens_.expected("the name of a field");
    const std::string_view name = tokens_.take().text;
    if (name == "version") return read_version(line);
    if (std::ranges::count(table_names, name) > 0) return read_table(line, name);
    for (const auto& [extension, meaning] : extensions) {
      if (name == extension && !take_empty_value()) {
        throw CaseError(line, std::string(meaning) + " (" + qualified(name) + ") are not supported");
      }
    }
    skip_harmless_expression(tokens_, workspace_);
    if (tokens_.take_if('=')) skip_harmless_expression(tokens_, workspace_);
    require_end();
  }

  void read_version(int line) {
    if (!tokens_.take_if('=')) tokens_.expected("'='");
    if (tokens_.take().text != "2" || !tokens_.peek().ends_statement())
      throw CaseError(line, version_1_cause);
    has_version_ = true;
  }

  // mpc.table = value, or mpc.table(rows, columns) = value
  void read_table(int line, std::string_view name) {
    if (tokens_.take_if('=')) {
      workspace_.fields.insert_or_assign(std::string(name),
                                         Field{line, read_expression(tokens_, workspace_)});
      return require_end();
    }
    const auto field = workspace_.fields.find(name);
    if (field == workspace_.fields.end()) throw CaseError(line, qualified(name) + " is not set yet");
    const Block block = read_subscripts(tokens_, workspace_, field->second.rows);
    if (!tokens_.take_if('=')) tokens_.expected("'='");
    const Matrix values = read_expression(tokens_, workspace_);
    require_end();
    assign(field->second.rows, block, values, line);
  }

  bool take_empty_value() {
    if (!tokens_.take_if('=') || !tokens_.take_if('[')) return false;
    while (tokens_.peek().kind == Token::Kind::end_of_line) tokens_.take();
    return tokens_.take_if(']') && tokens_.peek().ends_statement();
  }

  Tokens tokens_;
  Workspace workspace_;
  std::vector<int> open_conditions_;  // the lines of the `if`s whose branches are being run
  bool has_version_ = false;
  bool finished_ = false;
};

}  // namespace

Fields read_fields(std::string_view text) { return StatementReader(text).read(); }

}  // namespace n4mcl::dispatch
