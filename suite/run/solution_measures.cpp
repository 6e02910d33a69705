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
                                   const RunSpec& run, const Reference* reference,
                                   const SerialStage& saved)
    : comm_(comm),
      problem_(ivp.problem),
      distance_(ivp.distance),
      run_(run),
      reference_(reference),
      error_(saved.error),
      tail_(saved.tail.value_or(0)),
      fields_(saved.fields) {
  comm.together([&] {
    tail_of_.emplace(problem_);
    if (!saved.solution) fields_ = FieldGaps::at_start(problem_, distance_, ivp.initial);
  });
  if (run.mean_error && reference != nullptr) terms_.emplace(comm, run.slices, 1);
}

void SolutionMeasures::on_slice(int slice, ConstModes u) {
  const double start = now();
  if (reference_ != nullptr) {
    error_ = worse(error_, reference_->error(run_.slice_length, slice, u));
    if (!std::isnan(error_)) distance_.raise_by_field(fields_.gaps, fields_.sizes);
  }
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

/// Over the run's slices, up to a blow-up. Of those above the limit, it may be any.
double SolutionMeasures::reference_tail() {
  double largest = 0;
  comm_.together([&] {
    for (int slice = comm_.rank(); slice < run_.slices && largest <= most_tail;
         slice += comm_.size()) {
      const ConstModes exact = reference_->state(run_.slice_length, slice);
      if (!exact.empty()) largest = (*tail_of_)(fields_of(problem_, exact));
    }
  });
  return comm_.max(largest);
}

Named<Number> SolutionMeasures::field_errors() const {
  const FieldGaps all = fields();
  Named<Number> errors;
  for (std::size_t j = 0; j < all.gaps.size(); ++j) {
    const bool is_zero = all.sizes[j] == 0 || reference_->is_zero_but_for_rounding(j);
    errors.emplace_back(problem_.fields.at(j), is_zero ? Number() : if_finite(all.relative(j)));
  }
  return errors;
}

Measures SolutionMeasures::finish(bool has_diverged) {
  Measures measures{.error = error(), .seconds = comm_.max(seconds_)};
  const bool has_tails = tail_of_->applies() && reference_ != nullptr;
  if (has_diverged) {
    measures.is_unresolved = has_tails && reference_tail() > most_tail;
    return measures;
  }
  if (reference_ != nullptr && std::isfinite(measures.error))
    measures.field_errors = field_errors();
  if (terms_) {
    double sum = 0;
    terms_->visit_on_root([&](int /*slice*/, ConstModes term) { sum += term[0].real(); });
    measures.mean_error = if_finite(sum / run_.slices);
  }
  if (tail_of_->applies()) {
    const double largest = tail();
    measures.spectral_tail = if_finite(largest);
    // Where the reference has no such tail, that of the run is part of its error.
    measures.is_unresolved = largest > most_tail && (!has_tails || !std::isfinite(measures.error) ||
                                                     reference_tail() > most_tail);
  }
  return measures;
}

}  // namespace apint
