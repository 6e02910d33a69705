#include "suite/run/inspector.hpp"

#include <fmt/format.h>

namespace apint {
namespace {

/// A larger tail is warned of. That of the paper's own grid reaches 0.012.
constexpr double most_tail = 0.02;

/// sqrt(Σ_fields (Σ_x |a − b|)²), the norm of Andrews and Wingate.
double summed_distance(std::span<const double> a, std::span<const double> b, std::size_t points) {
  double squares = 0;
  for (std::size_t start = 0; start < a.size(); start += points) {
    double sum = 0;
    for (std::size_t j = start; j < start + points; ++j) sum += std::abs(a[j] - b[j]);
    squares += sum * sum;
  }
  return std::sqrt(squares);
}

}  // namespace

Inspector::Inspector(const Bench& bench, const RunSpec& run, const Reference* reference,
                     Number saved_tail)
    : bench_(bench), run_(run), reference_(reference), tail_(saved_tail.value_or(0)) {
  bench.comm.together([&] { tail_of_.emplace(bench.instance.problem); });
  if (!run.mean_error || reference == nullptr) return;
  entry_.emplace(bench.journal, "mean_error", errors_.emplace(bench.comm, run.slices, 1),
                 saved_tail.has_value());
}

void Inspector::inspect(int slice, ConstModes u) {
  if (!tail_of_->applies() && !errors_) return;
  const Problem& problem = bench_.instance.problem;
  const Numbers values = fields_of(problem, u);
  tail_ = std::max(tail_, (*tail_of_)(values));
  // The mean is over the starts of the slices, and the first of those has no error.
  if (!errors_ || slice + 1 == run_.slices) return;
  const ConstModes exact = reference_->state(run_.slice_length, slice);
  (*errors_)[slice][0] =
      exact.empty() ? NAN : summed_distance(values, fields_of(problem, exact), problem.points());
}

/// Where the reference has no such tail, that of the run is part of its error.
bool Inspector::reference_is_unresolved() {
  if (reference_ == nullptr) return true;
  double largest = 0;
  bench_.comm.together([&] {
    for (int slice = bench_.comm.rank(); slice < run_.slices; slice += bench_.comm.size()) {
      const ConstModes exact = reference_->state(run_.slice_length, slice);
      if (exact.empty()) largest = HUGE_VAL;
      if (largest > most_tail) break;
      largest = (*tail_of_)(fields_of(bench_.instance.problem, exact));
    }
  });
  return bench_.comm.max(largest) > most_tail;
}

void Inspector::report(RunBase& entry) {
  if (errors_) {
    double sum = 0;
    errors_->visit_on_root([&](int /*slice*/, ConstModes error) { sum += error[0].real(); });
    entry.mean_error = if_finite(sum / run_.slices);
  }
  if (!tail_of_->applies()) return;
  const double largest = tail();
  entry.spectral_tail = if_finite(largest);
  if (largest > most_tail && reference_is_unresolved()) {
    entry.warnings.push_back(fmt::format(
        "the grid does not resolve the solution: the waves that it lacks are about {:.2g} of its "
        "size, which the error in time does not show; use more grid_points",
        largest));
  }
}

}  // namespace apint
