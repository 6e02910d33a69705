#pragma once

/// Values that follow from those in a result, for tables, figures and the regression gate alike.

#include <string>

#include "suite/result/result.hpp"

namespace apint {

/// The estimated error of the reference that a run was measured against.
Number reference_accuracy(const Result& result, const RunBase& run);

/// The error that is quoted beside a run's time or speedup.
struct QuotedError {
  enum class Kind {
    against_reference,
    below_accuracy,  ///< Against the reference, and too small for it to measure.
    against_fine     ///< Against the serial fine solution, for want of a reference.
  };
  Number value{};
  Kind kind = Kind::against_reference;
};

QuotedError quoted_error(const RunBase& run);
QuotedError quoted_error(const PararealRun& run);
/// Such as "error 6.28e-05", for running text.
std::string error_phrase(const QuotedError& error);
/// Such as "6.28e-05".
std::string error_text(double error);

/// The seconds of a whole solve, with its set-up.
inline Number whole_seconds(Number solve, Number setup) {
  return solve ? Number(*solve + setup.value_or(0)) : std::nullopt;
}
inline Number best_serial_seconds(const PararealRun& run) {
  return run.best_serial ? whole_seconds(run.best_serial->seconds, run.best_serial->setup)
                         : std::nullopt;
}

/// The two times of a measured net speedup, in seconds with set-up.
struct NetSeconds {
  Number parareal{}, best_serial{};
};
/// The medians of the repeats, or else the one time of each.
NetSeconds net_seconds(const PararealRun& run);

/// Of a list that is not empty.
double median_of(Numbers values);

/// The same processor and as many cores, whatever the nodes' names. A result that does not give
/// the processor's model goes by its name alone.
bool like_machines(const Provenance& a, const Provenance& b);

}  // namespace apint
