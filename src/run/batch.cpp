#include "run/batch.hpp"

namespace n4mcl::run {
namespace {

using core::Exchange;
using core::Query;

// A simulator may fill everything at every call, so each request has room for all the gradients. Past the
// first few, the requests of a batch share this many entries: 1 GB.
constexpr std::size_t most_entries = 1 << 27;
constexpr std::size_t few_requests = 8;

void pose_values(core::FunctionRange functions, Exchange& exchange) {
  exchange.query = Query::values;
  exchange.answer = static_cast<int>(Query::values);
  for (int function = 0; function < exchange.functions(); ++function)
    exchange.need[function] = static_cast<int>(function >= functions.first && function <= functions.last);
}

}  // namespace

Batch::Batch(core::Simulator& simulator, const core::Settings& settings, journal::Journal* journal)
    : simulator_(simulator),
      problem_(simulator.problem()),
      simulation_limit_(settings.simulation_limit),
      journal_(journal) {}

Batch::Source Batch::recall() {
  if (std::exchange(era_, simulator_.lookahead().era) != simulator_.lookahead().era) {
    ahead_.clear();
    posed_.clear();
  }
  Exchange& exchange = simulator_.exchange();
  if (exchange.query == Query::iterate) return Source::none;
  if (simulator_.lookahead().innermost != nullptr) is_new(exchange);
  const Source source = find_answer(exchange);
  if (source != Source::none) note_point(exchange, false);
  return source;
}

Batch::Source Batch::find_answer(Exchange& exchange) {
  const auto found = std::ranges::find_if(ahead_, [&exchange](const Answer& answer) {
    const Question& question = answer.question;
    return question.query == exchange.query && question.x == exchange.x && question.need == exchange.need;
  });
  if (found == ahead_.end())
    return journal_ != nullptr && journal_->recall(exchange) ? Source::journal : Source::none;
  linalg::copy(found->values, exchange.values);
  exchange.answer = found->answer;
  const Source source = found->source;
  ahead_.erase(found);
  return source;
}

void Batch::gather(int most) {
  Exchange& own = simulator_.exchange();
  slots_.push_back({&own, {own.query, own.x, own.need}});
  while (own.query == Query::values && size() < room(most)) {
    Exchange& exchange = spare_exchange();
    const std::optional<bool> precedes_objective =
        pose_guarded_objective(exchange) ? false : pose_announced(exchange);
    if (!precedes_objective) break;
    if (std::ranges::count(exchange.need, 1) == 0 || !is_new(exchange)) continue;
    Question question{Query::values, exchange.x, exchange.need, *precedes_objective};
    if (journal_ != nullptr && journal_->recall(exchange)) {
      ahead_.push_back({std::move(question), exchange.values, exchange.answer, Source::journal});
    } else {
      slots_.push_back({&exchange, std::move(question)});
    }
  }
  // Gradients alone are asked only of a simulator that has just computed the values.
  if (own.query == Query::gradients && !is_point_fresh_) {
    own.query = Query::both;
    own.answer = static_cast<int>(Query::both);
  }
  note_point(own, size() == 1);
}

// The run must be able to reach every request within its limit on simulations, at two calls a point under the
// guard.
int Batch::room(int most) const {
  const int calls = simulator_.guards_objective() ? 2 : 1;
  const int left = simulation_limit_ - simulator_.counts().simulations;
  const int affordable = (left - calls + 1) / calls + 1 - linalg::length(ahead_);
  const std::size_t entries =
      simulator_.exchange().gradients.entries().size() + problem_.variables + problem_.functions();
  return std::min({most, affordable, static_cast<int>(std::max(few_requests, most_entries / entries))});
}

Exchange& Batch::spare_exchange() {
  if (spares_.size() < slots_.size()) spares_.emplace_back(problem_);
  return spares_[slots_.size() - 1];
}

bool Batch::pose_guarded_objective(Exchange& exchange) {
  for (auto& [question, values, answer, source] : ahead_) {
    if (!std::exchange(question.precedes_objective, false) || answer <= 0) continue;
    bool is_defined = true;
    for (int function = 1; function < problem_.functions(); ++function) {
      exchange.values[function] = question.need[function] != 0 ? values[function] : core::poison;
      is_defined = is_defined && (question.need[function] == 0 || core::is_usable(values[function]));
    }
    if (!is_defined || !problem_.holds_inequalities(values)) continue;
    exchange.x = question.x;
    exchange.values[core::objective] = core::poison;
    pose_values({core::objective, core::objective}, exchange);
    return true;
  }
  return false;
}

// Nothing if no point is left, and else whether the guard holds back its objective.
std::optional<bool> Batch::pose_announced(Exchange& exchange) {
  core::Announcement* const announcement = simulator_.lookahead().innermost;
  const auto need = announcement != nullptr ? announcement->take(exchange.x) : std::nullopt;
  if (!need) return std::nullopt;
  for (int variable = 0; variable < problem_.variables; ++variable)
    exchange.x[variable] =
        std::clamp(exchange.x[variable], problem_.lower[variable], problem_.upper[variable]);
  linalg::fill(exchange.values, core::poison);
  const core::FunctionRange first = simulator_.first_request(need->functions);
  pose_values(first, exchange);
  for (int function = 0; function < linalg::length(need->spared); ++function) {
    if (need->spared[function] != 0) exchange.need[function] = 0;
  }
  return first.first != need->functions.first && (need->spared.empty() || need->spared[core::objective] == 0);
}

// Two requests that were taken for one would only be simulated one after the other.
bool Batch::is_new(const Exchange& exchange) {
  return posed_.insert(journal::fingerprint(exchange.x) + exchange.need[core::objective]).second;
}

void Batch::note_point(const Exchange& exchange, bool is_simulated_alone) {
  is_point_fresh_ = is_simulated_alone && (is_point_fresh_ || exchange.x != point_);
  point_ = exchange.x;
}

void Batch::deliver(int index) {
  auto& [exchange, question, is_delivered] = slots_[index];
  if (std::exchange(is_delivered, true)) return;
  exchange->query = question.query;
  linalg::copy(question.x, exchange->x);
  std::ranges::copy(question.need, exchange->need.begin());
  was_stopped_ = was_stopped_ || exchange->answer == 0;
  if (journal_ != nullptr && exchange->answer != 0 && question.query != Query::iterate)
    journal_->record(*exchange);
}

void Batch::close() {
  const bool has_stop =
      std::ranges::any_of(slots_, [](const Slot& slot) { return slot.exchange->answer == 0; });
  for (int index = 0; index < size(); ++index) {
    auto& [exchange, question, is_delivered] = slots_[index];
    const auto first_needed = std::ranges::find(question.need, 1) - question.need.begin();
    if (has_stop && size() > 1 && !is_delivered && exchange->answer > 0 &&
        exchange->values[first_needed] == core::poison)
      exchange->answer = 0;
    deliver(index);
    if (index > 0) ahead_.push_back({std::move(question), exchange->values, exchange->answer, Source::batch});
  }
  slots_.clear();
}

}  // namespace n4mcl::run
