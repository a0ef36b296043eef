// Simulators whose values err as real ones do. The same point always gives the same values.
#pragma once

#include "support/model.hpp"

namespace n4mcl::testing {

// Each value errs by up to this share of the larger of 1 and its magnitude. Gradients stay exact.
Model with_noise(const Model& model, double share);
// Each value is read back from a report with so many significant digits.
Model as_printed(const Model& model, int digits);

// A -> B -> C in a batch of one hour, by an adaptive integrator with this tolerance. The variables are the
// temperatures (K) of four equal stages, and the objective is minus the final concentration of B (mol/m3).
Model batch_reactor(double tolerance);

// A reactor with a recycle, whose loop is closed by substitution to this tolerance. The variables are its
// volume (m3) and the share of unreacted feed that is purged; 90 of the 100 mol/s fed must be converted.
Model recycle_loop(double tolerance);

}  // namespace n4mcl::testing
