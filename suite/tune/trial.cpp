#include "suite/tune/trial.hpp"

namespace apint {

std::vector<double> trial_errors(Instance& instance, const Propagator& coarse,
                                 const Propagator& fine, int slices, int iterations, double target,
                                 double deadline) {
  std::vector<State> iterates(iterations + 1, instance.initial);
  std::vector<double> errors(iterates.size());
  State serial = instance.initial;
  State solved, guess, old_guess;
  for (int n = 0; n < slices; ++n) {
    fine(serial, n);
    for (int k = 0; k <= iterations; ++k) {
      // U^k_(n+1) = F(U^(k−1)_n) + (G(U^k_n) − G(U^(k−1)_n)), after which `solved` gets U^k_n.
      State& u = iterates[k];
      guess = u;
      coarse(guess, n);
      if (k == 0) {
        solved = guess;
      } else {
        fine(solved, n);
        for (std::size_t j = 0; j < u.size(); ++j) solved[j] += guess[j] - old_guess[j];
      }
      u.swap(solved);
      guess.swap(old_guess);
      if (!is_bounded(u, instance.bound)) return {};
      errors[k] = worse(errors[k], instance.distance(u, serial));
    }
    if (!(errors.back() <= target) || now() > deadline) return {};
  }
  return errors;
}

}  // namespace apint
