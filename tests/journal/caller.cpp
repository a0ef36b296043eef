#include "journal/caller.hpp"

#include <cstring>
#include <fstream>
#include <numeric>

#include "robustness/both_methods.hpp"
#include "support/noisy_models.hpp"
#include "support/random_model.hpp"

namespace n4mcl::testing {
namespace {

Model chain() {
  constexpr int links = 7;
  Model model(Vector(links + 1, 0.3), links, 0, [](Point x) {
    Values values{square(x[0] - 2) + square(x[links] - 1)};
    for (int k = 0; k < links; ++k) values.push_back(square(x[k]) + square(x[k + 1]) - 1);
    return values;
  });
  return with_pattern(model);
}

bool have_same_bits(const Vector& first, const Vector& second) {
  return first.size() == second.size() &&
         (first.empty() || std::memcmp(first.data(), second.data(), first.size() * sizeof(double)) == 0);
}

}  // namespace

std::vector<Job> varied_jobs() {
  std::vector<Job> jobs;
  for (const Method method : {Method::curved, Method::linearised}) {
    for (core::Settings settings : variants_of(settings_for(method))) {
      settings.iteration_limit = method == Method::curved ? 30 : 4;
      jobs.push_back({small_mixed_model(), settings});
      if (method == Method::linearised) continue;
      jobs.push_back({chain(), settings});
      for (const char is_of_objective : {0, 1}) {
        if (settings.differences == core::Differences::none) continue;
        jobs.push_back({small_mixed_model(), settings});
        jobs.back().model.problem.has_gradient = {is_of_objective, 0, 1, 1};
      }
      const Model model = random_model({}, jobs.size()).model;
      jobs.push_back({with_noise(model, 1e-7), settings});
      jobs.push_back({model, settings, undefined_points(Undefined::refusal, 9, model.problem.start)});
    }
  }
  return jobs;
}

Served serve(const Job& job, const Service& service) {
  Served served;
  std::mt19937 generator(service.most);
  run::Run run(job.model.problem, job.settings, {});
  Vector last_valued;  // By this very simulator, alone.
  while (run.advance(service.most)) {
    EXPECT_LE(run.pending(), service.most);
    if (run.exchange().query == core::Query::iterate) {
      served.iterates.push_back(run.exchange().x);
      continue;
    }
    ++served.batches;
    std::vector<int> order(run.pending());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), generator);
    for (const int index : order) {
      core::Exchange& exchange = run.exchange(index);
      if (linalg::length(served.calls) == service.stop_at) {
        exchange.answer = 0;
        break;
      }
      if (service.before_call) service.before_call();
      expect_lawful(job.model, job.settings, exchange);
      EXPECT_TRUE(exchange.query != core::Query::gradients || exchange.x == last_valued)
          << "gradients without values";
      last_valued = run.pending() == 1 ? exchange.x : Vector();
      Vector& call = served.calls.emplace_back(exchange.x);
      call.insert(call.end(), exchange.need.begin(), exchange.need.end());
      call.push_back(includes_gradients(exchange.query) ? 1 : 0);
      simulate(job.model, exchange);
      if (job.tamper) job.tamper(exchange, linalg::length(served.calls));
      run.deliver(index);
    }
  }
  static_cast<core::Result&>(served) = run.result();
  return served;
}

::testing::AssertionResult are_same(const Served& first, const Served& second) {
  const auto counts = [](const core::Counts& all) {
    return std::array{all.iterations, all.simulations, all.value_calls, all.gradient_calls};
  };
  if (first.message == second.message && counts(first.counts) == counts(second.counts) &&
      first.iterates == second.iterates && have_same_bits(first.x, second.x) &&
      have_same_bits(first.values, second.values) && have_same_bits(first.multipliers, second.multipliers))
    return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure()
         << first.counts.simulations << " calls, " << first.message << "\nagainst "
         << second.counts.simulations << " calls, " << second.message;
}

WithFiles::WithFiles() : folder(std::filesystem::temp_directory_path() / "n4mcl-XXXXXX") {
  EXPECT_NE(mkdtemp(folder.data()), nullptr);
  path = folder + "/run.csv";
}

std::string WithFiles::contents() const {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

void WithFiles::write(const std::string& text) const { std::ofstream(path, std::ios::binary) << text; }

}  // namespace n4mcl::testing
