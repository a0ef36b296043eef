#include "dispatch/json_report.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <string_view>

namespace n4mcl::dispatch {
namespace {

// The shortest digits that read back as the same number. JSON has no NaN.
std::string json(double value) {
  if (!std::isfinite(value)) return "null";
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

std::string json(int value) { return std::to_string(value); }

// Every string here is ASCII of our own making.
std::string json(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter < ' ' ? ' ' : letter;
  }
  return quoted + '"';
}

template <class Value>
std::string member(std::string_view key, const Value& value) {
  return json(key) + ": " + json(value);
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string whole;
  for (const std::string& part : parts) whole.append(whole.empty() ? "" : separator).append(part);
  return whole;
}

std::vector<std::string> members(const GeneratorOutput& generator) {
  return {member("generator", generator.row), member("bus", generator.bus),
          member("mw", generator.power.real()), member("mvar", generator.power.imag())};
}

std::vector<std::string> members(const DcFlow& line) {
  return {member("dc_line", line.row),
          member("from", line.from),
          member("to", line.to),
          member("mw_from", line.drawn),
          member("mw_to", line.delivered),
          member("mvar_from", line.reactive_from),
          member("mvar_to", line.reactive_to)};
}

std::vector<std::string> members(const BusState& bus) {
  return {member("bus", bus.number), member("voltage", bus.voltage), member("angle", bus.angle),
          member("price", bus.price), member("reactive_price", bus.reactive_price)};
}

std::vector<std::string> members(const BindingLimit& binding) {
  const Rule& rule = binding.rule;
  return {member("kind", rule.kind), member(rule.element, rule.number), member("limit", binding.limit),
          member("unit", rule.unit), member("price", binding.price)};
}

std::vector<std::string> members(const Violation& violation) {
  const Rule& rule = violation.rule;
  return {member("kind", rule.kind), member(rule.element, rule.number), member("excess", violation.excess),
          member("unit", rule.unit)};
}

template <class Item>
std::string list(std::string_view key, const std::vector<Item>& items) {
  std::vector<std::string> lines;
  lines.reserve(items.size());
  for (const Item& item : items) lines.push_back("\n    {" + joined(members(item), ", ") + "}");
  return json(key) + ": [" + joined(lines, ",") + (items.empty() ? "]" : "\n  ]");
}

void write_object(std::ostream& out, const std::vector<std::string>& parts) {
  out << "{\n  " << joined(parts, ",\n  ") << "\n}\n";
}

const char* name_of(Verdict verdict) {
  if (verdict == Verdict::optimal) return "optimal";
  return verdict == Verdict::infeasible ? "infeasible" : "unfinished";
}

}  // namespace

void write_json(std::ostream& out, const Outcome& outcome) {
  const Solution& solution = outcome.solution;
  write_object(out, {member("verdict", name_of(outcome.verdict)), member("message", outcome.message),
                     member("iterations", outcome.iterations), member("simulations", outcome.simulations),
                     member("cost", solution.cost), member("losses", solution.losses),
                     list("generators", solution.generators), list("dc_lines", solution.dc_lines),
                     list("binding_limits", solution.binding), list("violations", solution.violations),
                     list("buses", solution.buses)});
}

void write_json(std::ostream& out, const CaseError& error) {
  std::vector<std::string> parts = {member("verdict", "refused"), member("message", error.what())};
  if (error.line() != CaseError::whole_file) parts.push_back(member("line", error.line()));
  write_object(out, parts);
}

}  // namespace n4mcl::dispatch
