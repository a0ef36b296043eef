#include "curved/planner.hpp"

#include "curved/knob.hpp"
#include "linalg/products.hpp"

namespace n4mcl::curved {
using linalg::infinity;

Planner::Planner(core::Context& c, Models& mod)
    : context(c),
      models(mod),
      n(c.problem.variables),
      mi(c.problem.inequalities),
      m(c.problem.constraints()),
      program(n, m),
      solver(n, m),
      unexplored(n, n),
      estimates(m),
      first_step(n),
      first_multipliers(n + m),
      step(n),
      multipliers(n + m),
      guess(n + m),
      prices(m),
      weights(m),
      base(m),
      margins(m),
      tilts(m),
      excess(m),
      work(n),
      constants(m),
      push(n),
      pinched(m) {
  forget();
}

void Planner::forget() {
  linalg::fill(unexplored.entries(), 0);
  for (int j = 0; j < n; ++j) unexplored(j, j) = 1;
  explored = 0;
  has_moved = false;
  linalg::fill(tilts, 0);
}

void Planner::learn_step(ConstSpan s, bool at_once) {
  has_moved = true; replanning = false;
  was_restoring = restoring;
  if (explored < n) {
    linalg::multiply_transposed(unexplored.all(), s, work);
    const double squared = linalg::dot(work, work);
    if (squared > KNOB(explore, 1e-4) * linalg::dot(s, s)) {
      linalg::add_outer_product(-1 / squared, work, work, unexplored.all());
      ++explored;
    }
  }
  if (at_once) linalg::scale(KNOB(tilt_decay, 0.25), tilts);
  linalg::fill(excess, 0);
  extra *= KNOB(extra_decay, 0);
  if (KNOB(box_lm, 0) && !restoring) {
    double force = 0; int count = 0;
    for (int j = 0; j < n; ++j) if (std::abs(step[j]) >= box) force += std::abs(multipliers[j]), ++count;
    if (count > KNOB(box_count, 8)) extra += KNOB(box_lm, 0) * force / count / box;
  }
 stiffness = stiffness < KNOB(stiff_end, 0.05) ? 0 : KNOB(stiff_decay, 0.25) * stiffness;
  if (!restoring && (damp == 1 || KNOB(damped_estimates, 1))) blend(estimates);
}

// Moves the estimates toward the QP's multipliers, as far as those explain the gradient.
void Planner::blend(Span target) {
  linalg::copy(models.gradient(), work);
  for (int i = 0; i < m; ++i) if (multipliers[n + i] != 0) models.jacobian()[i].add_to(work, multipliers[n + i] / damp);
  for (int j = 0; j < n; ++j) if (multipliers[j] != 0 && std::abs(step[j]) < box) work[j] += multipliers[j] / damp;
  double terms = 0; for (int i = 0; i < m; ++i) terms += std::pow(estimates[i] * models.slope(i), 2);
 const double residual = linalg::norm(work), allowed = KNOB(kappa, 1) * models.objective_slope() + KNOB(kappa_old, 0) * std::sqrt(terms);
  const double share = residual > allowed ? allowed / residual : 1;
  for (int i = 0; i < m; ++i) target[i] = (KNOB(keep_old, 1) ? (1 - share) * estimates[i] : 0) + share * multipliers[n + i] / damp;

}

void Planner::build_hessian() {
  double force = models.objective_slope();
  if (force == 0) force = 1;
  floor = KNOB(floor, 1e-8) * force / radius;
  if (!has_moved || models.objective_slope() == 0 && !models.has_objective()) {
    sigma = KNOB(sigma0, 1) * force / radius;
  } else {
    sigma = std::max((KNOB(sigma, 0.3) + KNOB(sigma_many, 0) * (n - explored) / (n - explored + 20.0)) * std::abs(models.last_curvature(1, estimates)),
                     KNOB(sigma_floor, 0) * force / radius);
  }
  if (!models.has_objective()) {
    linalg::fill(program.hessian.entries(), 0);
    for (int j = 0; j < n; ++j) program.hessian(j, j) = sigma;
    linalg::fill(estimates, 0);
    return;
  }
  const double factor = explored < n ? sigma : 0;
  for (std::size_t k = 0; k < program.hessian.entries().size(); ++k)
    program.hessian.entries()[k] = factor * unexplored.entries()[k];
  used = estimates;
  if (stiffness > 0) {
    double sum = 0; int count = 0;
    for (int i = 0; i < m; ++i) if (i >= mi || estimates[i] != 0) sum += std::abs(estimates[i]) * models.slope(i), ++count;
    const double nu = stiffness * std::max(sum, KNOB(nu_force, 1) * force) / std::max(count, 1);
    for (int i = 0; i < m; ++i) if ((i >= mi || estimates[i] != 0) && models.slope(i) > 0) {
      const double sign = models.convexity(i);
      used[i] += sign * nu / models.slope(i);
      if (KNOB(flip, 1) && sign * estimates[i] < 0) used[i] -= std::min(1.0, stiffness * KNOB(flip, 1)) * std::abs(sign) * estimates[i];
    }
  }
  models.add_curvature(1, used, program.hessian);
 for (int j = 0; j < n; ++j) program.hessian(j, j) += extra;
}

void Planner::set_box(double size) {
  box = size;
  const ConstSpan scales = context.monitor.scales();
  for (int j = 0; j < n; ++j) {
    program.lower[j] = std::max(-box, (context.problem.lower[j] - point->x[j]) / scales[j]);
    program.upper[j] = std::min(box, (context.problem.upper[j] - point->x[j]) / scales[j]);
  }
}

void Planner::set_limit(int i, double constant) {
  constants[i] = constant;
  program.upper[n + i] = -constant;
  program.lower[n + i] = i < mi ? -infinity : -constant;
}

bool Planner::plan(const core::Sample& x, double new_radius, double new_reach, double new_damp) {
 reach = new_reach; damp = new_damp;
  point = &x;
  radius = new_radius;
  set_box(damp < 1 || was_restoring ? radius : std::max(radius, std::min(KNOB(wide_cap, 2), KNOB(wide, 1) * radius)));
  for (int i = 0; i < m; ++i) {
    program.rounding[n + i] = models.rounding(i);
    pinched[i] = i < mi && context.monitor.allowance(i + 1) > 0;
    const double value = models.value(i);
    base[i] = violation(i, value) > 0 ? reach * value : value;
    weights[i] = (i < mi ? 2 : 1) /
                 (models.slope(i) == 0 && value == 0 ? 1 : std::max(models.slope(i), (violation(i, value) > 0 ? KNOB(weight_value, 1e-3) : 0.1) * std::abs(value)));
    prices[i] = is_hard(i) ? infinity : weights[i];
  }
  program.set_rows(models.jacobian());
  bool reweighed = false;
 for (int round = 0;; ++round) {
    build_hessian();
    for (int j = 0; j < n; ++j) program.gradient[j] = damp * models.gradient()[j] + push[j];
    for (int i = 0; i < m; ++i) set_limit(i, base[i] + (i < mi && !pinched[i] ? 4 * models.rounding(i) : 0));
    g_whole = KNOB(whole, 0) == 1 || (KNOB(whole, 0) == 2 && unsettled) || (KNOB(whole, 0) == 3 && round > 0 && unsettled);
 solver.factorise(program, guess, floor); least_ready = restoring = pure = false;
    bool solved = solve(false);
    const double whole = reach;
    for (int k = 0; !solved && steer && !was_restoring && k < KNOB(halvings, 3) && std::any_of(solver.conflict().begin(), solver.conflict().end(), [&](int j) { return j < n && (program.upper[j] == box || program.lower[j] == -box); }); ++k) {
      reach *= KNOB(halve, 0.4);
      for (int i = 0; i < m; ++i) if (violation(i, models.value(i)) > 0) { base[i] = reach * models.value(i); set_limit(i, base[i]); }
      solved = solve(false);
    }
    if (!solved) {
      if (reach != whole) for (int i = 0; i < m; ++i) if (violation(i, models.value(i)) > 0) { base[i] = whole * models.value(i); set_limit(i, base[i]+ (i < mi && !pinched[i] ? 4 * models.rounding(i) : 0)); }
      reach = whole;
      if (box > radius) set_box(radius);
 if (!relax()) return false;
    }
    unsettled = solver.changes() > KNOB(settled, 0);
 double slope = -linalg::dot(program.gradient, step);
    for (int i = 0; i < m; ++i) slope += std::abs(multipliers[n + i]) * violation(i, base[i]);
    gain = std::abs(slope) / damp;
    if (restoring) break;
    const bool guessed = std::any_of(guess.begin(), guess.end(), [](double v) { return v != 0; });
    if (slope < 0 && guessed && round < 3 &&
        -slope > 10 * models.objective_rounding() + 1e-10 * context.monitor.objective_size(x.values[0])) {
      TRACE("   no descent with guess %g\n", slope);
      linalg::fill(guess, 0);
      continue;
    }
    linalg::copy(multipliers, guess);
    for (int j = 0; j < n; ++j)
      if (std::abs(step[j]) >= box && !KNOB(guess_box, 1)) guess[j] = 0;
    if (KNOB(reguess, 2) > round && !(KNOB(once, 1) && replanning) && solver.is_convexified() && solver.changes() > 0 && !g_whole) continue;
    if (!has_moved || reweighed || (KNOB(once, 1) && replanning) || damp < 1 || !KNOB(rounds, 1) || !models.has_objective()) break;
    reweighed = true;
    models.bend(step);
    double shift = 0;
    for (int i = 0; i < m; ++i) shift += std::abs((multipliers[n + i] - estimates[i]) * models.bending(i));
    if (shift <= KNOB(shift, 0.05) * gain && !(KNOB(rechange, 0) && solver.changes() > 0)) break;
    blend(estimates);
  }
  if (!restoring && box > radius) {
    const double size = linalg::largest_magnitude(step);
    if (size > radius) {
      const double t = radius / size;
      damp *= t; reach *= t;
      for (int j = 0; j < n; ++j) program.gradient[j] = damp * models.gradient()[j] + push[j];
      for (int i = 0; i < m; ++i) if (violation(i, models.value(i)) > 0) { base[i] = reach * models.value(i); set_limit(i, base[i] + (i < mi && !pinched[i] ? 4 * models.rounding(i) : 0)); }
      set_box(1.2 * radius);
      if (solver.is_convexified()) solver.factorise(program, guess, floor);
      if (!solve(true)) return false;
      gain *= t;
    }
  }
  trusted.resize(m); replanning = true;
  blend(trusted);
  linalg::copy(step, first_step);
  linalg::copy(multipliers, first_multipliers);
  return true;
}

bool Planner::solve(bool may_relax) {
  if (!restoring) {
    if (solver.solve(program)) {
      linalg::copy(solver.step(), step);
      linalg::copy(solver.multipliers(), multipliers);
      return true;
    }
    if (!may_relax) return false;
  }
  return relax();
}

bool Planner::relax() {
  const bool is_first = !least_ready;
  if (!least) least.emplace(n, m);
  if (!least_ready)
    least->prepare(program, prices, models, was_restoring && KNOB(curved_restoration, 1),
                   KNOB(normal_share, 0.8) * radius);
  least_ready = true;
  while (!least->solve(program)) {
    if (!is_first) return false;
    bool any = false;
    for (const int id : least->solver().conflict()) {
      const int i = id - n;
      if (i < 0 || i >= mi || pinched[i]) continue;
      pinched[i] = any = true;
      set_limit(i, base[i]);
    }
    if (!any) return false;
  }
  const ConstSpan d = least->solver().step();
  const ConstSpan mu = least->solver().multipliers();
  double left = 0, before = 0, after = 0;
  bool inequality_gives = false;
  for (int i = 0; i < m; ++i) {
    const double value = (*program.rows)[i].dot(d);
    const double remaining = violation(i, constants[i] + value);
    left = std::max(left, remaining);
    before += weights[i] * violation(i, base[i]);
    after += weights[i] * remaining;
    inequality_gives |= i < mi && std::abs(mu[n + i]) == prices[i];
    if (remaining > 0) {
      program.upper[n + i] = value;
      if (i >= mi) program.lower[n + i] = value;
    }
  }
  if (is_first) {
    restoring = left > 0.5 * context.monitor.tolerances().equality;
    pure = restoring && (!steer || before - after < KNOB(pure, 0.01) * before * std::min(1.0, radius));
    if (!restoring && inequality_gives && linalg::largest_magnitude(d) < 0.5 * radius) {
      for (int i = 0; i < mi; ++i)
        if (mu[n + i] > 1e-3 * weights[i]) pinched[i] = true;
    }
    TRACE("   relaxed: before %g after %g left %g pure %d changes %d\n", before, after, left, pure,
          least->solver().changes());
  }
  if (!pure && solver.solve(program)) {
    linalg::copy(solver.step(), step);
    linalg::copy(solver.multipliers(), multipliers);
  } else {
    linalg::copy(d, step);
    linalg::copy(mu, multipliers);
    if (!restoring) linalg::fill(multipliers, 0);
    pure = true;
  }
  return true;
}

void Planner::set_margins() {
  double cost = 0; for (int i = 0; i < mi; ++i) { const double squared = models.extent(i), size = std::sqrt(squared);
    const double slope = models.slope(i);
    double margin =
        (KNOB(margin, 0.3) * models.error(i) + KNOB(excess_margin, 0.1) * std::abs(excess[i])) * squared +
        tilts[i] * slope * size + KNOB(bend_margin, 1e-3) * std::abs(models.bending(i));
    margins[i] = pinched[i] ? 0 : std::min(margin, KNOB(margin_cap, 0.2) * slope * size);
    if (!restoring) cost += multipliers[n + i] / damp * margins[i];
  }
  const double allowed = KNOB(margin_cost, 0.15) * gain;
  if (cost > allowed) {
    for (int i = 0; i < mi; ++i)
      if (multipliers[n + i] > 0) margins[i] *= allowed / cost;
  }
}

void Planner::recentre() {
  const double first_size = linalg::norm(first_step);
  double margin_share = 1, last_error = 0, first_error = 0; strayed = false;
  for (int pass = 0; pass < KNOB(passes, 6); ++pass) {
    models.bend(step);
    set_margins();
    const double squared = linalg::dot(step, step), size = std::sqrt(squared);
    double error = 0;
    bool unsafe = false;
    for (int i = 0; i < m; ++i) {
      const double linear = models.jacobian()[i].dot(step);
      const double row = program.rows == &relinearised ? relinearised[i].dot(step) : linear;
      const double model = base[i] + linear + models.bending(i) + excess[i] * models.extent(i);
      const double margin = i < mi && !pinched[i] ? margin_share * margins[i] + 4 * models.rounding(i) : 0;
      const bool is_active = i >= mi || multipliers[n + i] != 0;
      const double constant = model + margin - row;
      const double miss = is_active ? std::abs(constant - constants[i]) : model + margin;
      if (miss > 2 * models.rounding(i)) {
        error = std::max(error, miss / std::max(models.slope(i), 1e-100));
        if (i < mi && !pinched[i] && (is_hard(i) || !restoring)) unsafe |= model + 0.5 * margin > 0;
      }
      set_limit(i, constant);
    }
    if (pass > 0 && error > KNOB(contraction, 0.7) * last_error && error > KNOB(diverged, 0.05) * size && !restoring) {
      TRACE("   diverged\n");
      strayed = true;
      if (error > first_error) { linalg::copy(first_step, step); linalg::copy(first_multipliers, multipliers); }
      break;
    }
    last_error = error;
    if (pass == 0) first_error = error;
    if (!unsafe && error <= (pass == 0 ? KNOB(first_tolerance, 1e-6) : KNOB(pass_tolerance, 1e-3)) * size)
      break;
    if (!restoring) {
      const bool newton = error > KNOB(newton, 0.02) * size;
      if (newton) {
        models.relinearise(relinearised);
        for (int i = 0; i < m; ++i) set_limit(i, constants[i] + (program.rows == &relinearised ? 0 : 0));
        for (int i = 0; i < m; ++i) {
          const double margin =
              i < mi && !pinched[i] ? margin_share * margins[i] + 4 * models.rounding(i) : 0;
          set_limit(i, base[i] - models.bending(i) + excess[i] * models.extent(i) + margin);
        }
        program.set_rows(relinearised);
      }
      for (int j = 0; j < n; ++j) program.gradient[j] = damp * models.gradient()[j] + push[j];
      for (int i = 0; i < m; ++i) {
        const double now = newton || !KNOB(chord_dual, 1) ? 0 : multipliers[n + i];
        const double factor = newton || KNOB(chord_dual, 1) ? now - damp * estimates[i] : 0;
        if (factor != 0) models.gradient_change(i).add_to(program.gradient, factor);
        if (now != 0 && program.rows == &relinearised) {
          models.jacobian()[i].add_to(program.gradient, now);
          relinearised[i].add_to(program.gradient, -now);
        }
      }
      if (newton) { solver.factorise(program, multipliers, floor);
        least_ready = false;
      }
    }
    linalg::copy(step, work);
    const bool solved = solve(false);
    TRACE("   pass %d error %.2e unsafe %d solved %d\n", pass, error / size, unsafe, solved);
    if (!solved) {
      if (margin_share == 0 || std::all_of(margins.begin(), margins.end(), [](double v) { return v == 0; }))
        break;
      margin_share = margin_share == 1 ? 0.1 : 0;
      continue;
    }
    double stray = 0;
    for (int j = 0; j < n; ++j) stray += (step[j] - first_step[j]) * (step[j] - first_step[j]);
    if (std::sqrt(stray) > KNOB(stray, 1) * first_size) {
      TRACE("   strayed\n"); strayed = true;
      linalg::copy(KNOB(stray_first, 1) ? first_step : work, step);
      linalg::copy(first_multipliers, multipliers);
      break;
    }
  }
}

void Planner::note_trial(const core::Sample& trial) {
  models.bend(step); for (int i = 0; i < mi; ++i) { const double size = std::sqrt(models.extent(i));
    const double value = trial.values[i + 1];
    if (value > 0 && is_hard(i))
      tilts[i] = std::min(
          KNOB(tilt_cap, 0.1),
          std::max(4 * tilts[i], KNOB(tilt, 1) * value / (std::max(models.slope(i), 1e-100) * size)));
  }
}

bool Planner::correct(const core::Sample& trial) {
  models.bend(step);
  const double squared = linalg::dot(step, step);
  for (int i = 0; i < m; ++i) {
    excess[i] = (trial.values[i + 1] - models.value(i) - models.jacobian()[i].dot(step) - models.bending(i)) / models.extent(i);
  }
  return true;
}

}  // namespace n4mcl::curved
