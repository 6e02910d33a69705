#include "suite/result/derived.hpp"

#include <fmt/format.h>

namespace apint {

Number reference_accuracy(const Result& result, const RunBase& run) {
  const std::size_t position = run.reference.value_or(result.references.size());
  return position < result.references.size() ? result.references[position].accuracy : std::nullopt;
}

QuotedError quoted_error(const RunBase& run) {
  using Kind = QuotedError::Kind;
  return {run.error,
          run.error_below_reference_accuracy ? Kind::below_accuracy : Kind::against_reference};
}

QuotedError quoted_error(const PararealRun& run) {
  if (run.error || run.status == Status::diverged || run.history.empty())
    return quoted_error(static_cast<const RunBase&>(run));
  return {run.history.back().error_vs_fine, QuotedError::Kind::against_fine};
}

std::string error_text(double error) {
  return error == 0 ? "0" : fmt::format("{:.2e}", error);
}

std::string error_phrase(const QuotedError& error) {
  if (!error.value) return "error unknown";
  constexpr std::array remarks{"", " (below the reference's accuracy)",
                               " against the fine solution"};
  return "error " + error_text(*error.value) + remarks.at(static_cast<std::size_t>(error.kind));
}

}  // namespace apint
