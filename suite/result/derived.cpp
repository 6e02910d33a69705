#include "suite/result/derived.hpp"

#include <fmt/format.h>

#include <algorithm>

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

NetSeconds net_seconds(const PararealRun& run) {
  const auto typical = [](Numbers repeats, Number once) {
    std::erase_if(repeats, [](double seconds) { return !(seconds > 0); });
    return repeats.empty() ? once : median_of(std::move(repeats));
  };
  const Repeats repeats = run.repeats.value_or(Repeats{});
  return {typical(repeats.parareal, whole_seconds(run.wall, run.setup)),
          typical(repeats.best_serial, best_serial_seconds(run))};
}

double median_of(Numbers values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

bool like_machines(const Provenance& a, const Provenance& b) {
  const bool same_model = a.cpu_model.empty() || b.cpu_model.empty() || a.cpu_model == b.cpu_model;
  return !a.cpu.empty() && a.cpu == b.cpu && same_model &&
         (a.machine == b.machine || a.cores == b.cores);
}

}  // namespace apint
