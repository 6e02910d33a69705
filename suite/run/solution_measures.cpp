#include "suite/run/solution_measures.hpp"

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

SolutionMeasures::SolutionMeasures(const Comm& comm, const InitialValueProblem& ivp,
                                   const RunSpec& run, const Reference* reference, double error,
                                   double tail)
    : comm_(comm),
      problem_(ivp.problem),
      run_(run),
      reference_(reference),
      error_(error),
      tail_(tail) {
  comm.together([&] { tail_of_.emplace(problem_); });
  if (run.mean_error && reference != nullptr) terms_.emplace(comm, run.slices, 1);
}

void SolutionMeasures::on_slice(int slice, ConstModes u) {
  const double start = now();
  if (reference_ != nullptr) error_ = worse(error_, reference_->error(run_.slice_length, slice, u));
  const Numbers values = tail_of_->applies() || terms_ ? fields_of(problem_, u) : Numbers();
  if (tail_of_->applies()) tail_ = std::max(tail_, (*tail_of_)(values));
  // The mean is over the starts of the slices, and the first of those has no error.
  if (terms_ && slice + 1 < run_.slices) {
    const ConstModes exact = reference_->state(run_.slice_length, slice);
    (*terms_)[slice][0] =
        exact.empty() ? NAN
                      : summed_distance(values, fields_of(problem_, exact), problem_.points());
  }
  seconds_ += now() - start;
}

/// Where the reference has no such tail, that of the run is part of its error.
bool SolutionMeasures::reference_is_unresolved() {
  if (reference_ == nullptr) return true;
  double largest = 0;
  comm_.together([&] {
    for (int slice = comm_.rank(); slice < run_.slices; slice += comm_.size()) {
      const ConstModes exact = reference_->state(run_.slice_length, slice);
      if (exact.empty()) largest = HUGE_VAL;
      if (largest > most_tail) break;
      largest = (*tail_of_)(fields_of(problem_, exact));
    }
  });
  return comm_.max(largest) > most_tail;
}

Measures SolutionMeasures::finish() {
  Measures measures{.error = error(), .seconds = comm_.max(seconds_)};
  if (terms_) {
    double sum = 0;
    terms_->visit_on_root([&](int /*slice*/, ConstModes term) { sum += term[0].real(); });
    measures.mean_error = if_finite(sum / run_.slices);
  }
  if (tail_of_->applies()) {
    const double largest = tail();
    measures.spectral_tail = if_finite(largest);
    measures.is_unresolved = largest > most_tail && reference_is_unresolved();
  }
  return measures;
}

}  // namespace apint
