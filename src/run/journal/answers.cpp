#include "run/journal/answers.hpp"

#include <bit>

namespace n4mcl::run::journal {
namespace {

void append_gradient(core::Exchange& exchange, int function, core::Gradients& gradients) {
  const core::Span entries = exchange.gradient(function);
  std::vector<std::pair<int, double>> written;
  for (int k = 0; k < linalg::length(entries); ++k) {
    if (std::bit_cast<std::uint64_t>(entries[k]) != 0)
      written.emplace_back(exchange.variable_of(function, k), entries[k]);
  }
  std::ranges::sort(written, {}, &std::pair<int, double>::first);
  for (const auto& [variable, derivative] : written) gradients.push(variable, derivative);
}

// False if the record has a derivative for which the run's pattern has no place.
bool copy_outputs(const Record& record, int function, core::Exchange& exchange) {
  if (record.kind == Record::Kind::values) {
    exchange.values[function] = record.values[function];
    return true;
  }
  const linalg::SparseRow row = record.gradients[function];
  const core::Span entries = exchange.gradient(function);
  auto left = row.size() - std::ranges::count(row.values, 0.0);
  for (int k = 0; k < linalg::length(entries); ++k) {
    const int variable = exchange.variable_of(function, k);
    const auto found = std::ranges::lower_bound(row.indices, variable);
    entries[k] =
        found != row.indices.end() && *found == variable ? row.values[found - row.indices.begin()] : 0;
    left -= static_cast<int>(entries[k] != 0);
  }
  return left == 0;
}

}  // namespace

Record::Kind kind_of(const core::Exchange& exchange) {
  return includes_gradients(exchange.query) ? Record::Kind::gradients : Record::Kind::values;
}

Record record_of(core::Exchange& exchange) {
  Record record{.kind = kind_of(exchange),
                .answer = std::min(exchange.answer, 1),
                .need = exchange.need,
                .values = core::Vector(exchange.functions(), core::poison),
                .x = exchange.x};
  for (int function = 0; record.answer > 0 && function < exchange.functions(); ++function) {
    const bool is_needed = exchange.need[function] != 0;
    if (record.kind == Record::Kind::gradients) {
      if (is_needed) append_gradient(exchange, function, record.gradients);
      record.gradients.end_row();
    } else if (is_needed) {
      record.values[function] = exchange.values[function];
    }
  }
  return record;
}

bool answer_from(const std::vector<Record>& records, core::Exchange& exchange) {
  std::vector<const Record*> sources;
  const auto same = std::ranges::find(records, exchange.need, &Record::need);
  for (const Record& record : records) {
    if (same != records.end() ? &record == &*same : record.is_defined()) sources.push_back(&record);
  }
  const auto source_of = [&](int function) {
    return std::ranges::find_if(sources,
                                [function](const Record* record) { return record->need[function] != 0; });
  };
  for (int function = 0; function < exchange.functions(); ++function) {
    if (exchange.need[function] != 0 && source_of(function) == sources.end()) return false;
  }
  for (int function = 0; function < exchange.functions(); ++function) {
    if (exchange.need[function] != 0 && !copy_outputs(**source_of(function), function, exchange))
      return false;
  }
  exchange.answer = same != records.end() ? same->answer : 1;
  return true;
}

}  // namespace n4mcl::run::journal
