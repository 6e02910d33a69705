#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "suite/compare/rules.hpp"
#include "suite/io/text.hpp"

namespace apint::gate {
namespace {

/// One step accepted or refused by rounding changes all later steps of an adaptive method.
constexpr double adaptive_count_tolerance = 0.05;
/// An error of 1 or more comes from an instability, which amplifies rounding too.
constexpr double unstable_error_factor = 3;

/// What rounding may do to a run. It comes from the baseline alone: a new result cannot widen it.
struct Rounding {
  double floor = 0;           ///< In any error.
  double reference = 0;       ///< In errors against the reference, besides.
  double adaptive_error = 0;  ///< The most that adaptive solvers add to an error.
  bool adaptive = false;
};

const Json& reference_of(const Json& result, const Json& run) {
  const auto position = number_at(run, "reference");
  return at(result, position ? fmt::format("references.{}", *position) : "references.none");
}

Rounding rounding_of(const RunPair& runs) {
  const Json& entry = descriptor_of(runs.baseline, runs.before);
  const double slices = number_at(entry, "slices").value_or(1);
  const double length = number_at(entry, "slice_length").value_or(1);
  Rounding rounding;
  double most_steps = 0;
  for (const std::string role : {"coarse", "fine", "solver"}) {
    const bool adaptive = at(runs.before, "solvers." + role + ".adaptive") == true ||
                          lower_case(text_at(entry, role + ".method")) == "odeint";
    const double step = number_at(entry, role + ".step").value_or(length);
    const double steps = slices * number_at(runs.before, "solvers." + role + ".steps_per_slice")
                                      .value_or(step > 0 ? length / step : 1);
    most_steps = std::max(most_steps, steps);
    if (!adaptive) continue;
    const double tolerance = number_at(entry, role + ".tolerance").value_or(1e-10);
    rounding.adaptive = true;
    rounding.adaptive_error += tolerance * steps;
    if (role == "fine") rounding.floor += tolerance;  // Parareal converges no further.
  }
  rounding.floor += std::numeric_limits<double>::epsilon() * (1000 + most_steps);
  rounding.floor = runs.thresholds.error_floor.value_or(rounding.floor);
  rounding.reference =
      2 * number_at(reference_of(runs.baseline, runs.before), "accuracy").value_or(0);
  return rounding;
}

/// Values that a sound run may lack although the baseline has them.
bool may_be_absent(const RunPair& runs, const std::string& path) {
  constexpr std::array varying{"divergence", "timing.costs.message", "timing.best_serial.step",
                               "timing.best_serial.tolerance", "timing.prediction"};
  if (std::find(varying.begin(), varying.end(), path) != varying.end()) return true;
  if (path.starts_with("solvers.") && path.find(".averaging") != path.npos) {
    return !runs.same_descriptor;
  }
  if (path == "record") return !runs.same_descriptor;
  return path.starts_with("speedup.measured") && path != "speedup.measured_cost_model" &&
         at(runs.after, "timing.resumed") == true;
}

bool holds_number(const Json& json) {
  return json.is_number() ||
         (json.is_structured() && std::any_of(json.begin(), json.end(), holds_number));
}

/// Reports the outermost places where the baseline has numbers and the new run has none.
void find_lost(const RunPair& runs, const Json& a, const Json& b, const std::string& path,
               Findings& findings) {
  if (!holds_number(a) || may_be_absent(runs, path)) return;
  const bool lost = a.is_number() ? !number_at(b, "") : a.type() != b.type() || b.empty();
  if (lost) {
    findings.push_back({path,
                        Verdict::regression,
                        number_at(a, ""),
                        {},
                        {},
                        "null or missing where the baseline had a number"});
  } else if (a.is_object()) {
    for (const auto& item : a.items()) {
      const auto other = b.find(item.key());
      find_lost(runs, item.value(), other == b.end() ? at(b, "none") : *other,
                path.empty() ? item.key() : path + "." + item.key(), findings);
    }
  } else if (a.is_array()) {
    // A history is as long as the run iterated; other lists are as long as was asked for.
    double wanted = static_cast<double>(b.size());
    if (path == "history") wanted = number_at(runs.after, "iterations").value_or(0) + 1;
    const std::size_t known = findings.size();
    for (std::size_t j = 0; j < a.size() && static_cast<double>(j) < wanted; ++j) {
      if (a[j].is_number() && j < b.size() && b[j].is_number()) continue;
      find_lost(runs, a[j], at(b, std::to_string(j)), fmt::format("{}.{}", path, j), findings);
      if (findings.size() > known && path != "history") break;  // One says enough.
    }
  }
}

class DeterministicRules {
 public:
  DeterministicRules(const RunPair& runs, Findings& findings)
      : runs_(&runs), findings_(&findings), rounding_(rounding_of(runs)) {}

  void apply() {
    const bool was_diverged = text_at(runs_->before, "status") == "diverged";
    const bool is_diverged = text_at(runs_->after, "status") == "diverged";
    status();
    if (was_diverged) {
      // How far a blow-up gets may turn on rounding. The iterates before it do not.
      history(number_at(runs_->before, "divergence.iteration").value_or(0), true);
    }
    if (was_diverged || is_diverged) return;
    find_lost(*runs_, runs_->before, runs_->after, "", *findings_);
    count("iterations", 0);
    error("error", rounding_.reference);
    error("fine_error", rounding_.reference);
    history(std::numeric_limits<double>::infinity(), false);
    last_iterate();
    counts();
    reference();
    if (runs_->same_descriptor) final_state();
  }

 private:
  void status() {
    const auto badness = [](const std::string& word) {
      constexpr std::array order{"ok", "not_converged", "diverged"};
      return static_cast<double>(std::find(order.begin(), order.end(), word) - order.begin());
    };
    const std::string was = text_at(runs_->before, "status");
    const std::string is = text_at(runs_->after, "status");
    const Verdict verdict = judge_lower("", 0, badness(is), badness(was), badness(was)).verdict;
    findings_->push_back({"status",
                          verdict,
                          {},
                          {},
                          {},
                          was == is ? is : fmt::format("\"{}\" became \"{}\"", was, is)});
  }

  void judge_error(const std::string& quantity, std::optional<double> before,
                   std::optional<double> after, double reference) {
    if (!before || !after) return;
    const double b = *before;
    const double absolute = rounding_.floor + reference + std::min(b, rounding_.adaptive_error);
    const double factor = std::max(1 + runs_->thresholds.error, b >= 1 ? unstable_error_factor : 1);
    Finding finding =
        judge_lower(quantity, b, *after, (b - absolute) / factor, b * factor + absolute);
    if (b < rounding_.floor + reference) {
      finding.note = b < rounding_.floor ? "the baseline is at rounding level"
                                         : "the baseline is within the reference's accuracy";
    }
    findings_->push_back(std::move(finding));
  }

  void error(const std::string& path, double reference) {
    judge_error(path, number_at(runs_->before, path), number_at(runs_->after, path), reference);
  }

  void history(double end, bool diverged) {
    const std::size_t length = at(runs_->before, "history").size();
    for (std::size_t k = 0; k < length && static_cast<double>(k) < end; ++k) {
      const std::string entry = fmt::format("history.{}", k);
      if (diverged) {
        if (number_at(runs_->before, entry + ".error_vs_fine").value_or(1) >= 1) return;
        find_lost(*runs_, at(runs_->before, entry), at(runs_->after, entry), entry, *findings_);
      }
      error(entry + ".error_vs_fine", 0);
      error(entry + ".error_vs_reference", rounding_.reference);
      error(entry + ".update", 0);
    }
  }

  static std::optional<double> last_error_vs_fine(const Json& run) {
    const Json& entries = at(run, "history");
    return entries.is_array() && !entries.empty() ? number_at(entries.back(), "error_vs_fine")
                                                  : std::nullopt;
  }

  /// Fewer iterations are no improvement if they end further from the fine solution.
  void last_iterate() {
    if (at(runs_->before, "history").size() == at(runs_->after, "history").size()) return;
    judge_error("last error_vs_fine", last_error_vs_fine(runs_->before),
                last_error_vs_fine(runs_->after), 0);
  }

  void count(const std::string& path, double tolerance) {
    const auto before = number_at(runs_->before, path);
    const auto after = number_at(runs_->after, path);
    if (!before || !after) return;
    findings_->push_back(
        judge_lower(path, *before, *after, *before / (1 + tolerance), *before * (1 + tolerance)));
  }

  void counts() {
    const double tolerance =
        std::max(runs_->thresholds.count, rounding_.adaptive ? adaptive_count_tolerance : 0);
    for (const std::string part : {"total", "coarse", "fine"}) {
      count("nonlinear_evaluations." + part, tolerance);
    }
    const Json& entry = descriptor_of(runs_->baseline, runs_->before);
    for (const std::string role : {"coarse", "fine", "solver"}) {
      count("solvers." + role + ".solves", runs_->thresholds.count);
      count("solvers." + role + ".averaging.evaluations", tolerance);
      // A cutoff at rounding level keeps other triads on another processor.
      if (number_at(entry, role + ".averaging.cutoff") >= 1e-12) {
        count("solvers." + role + ".averaging.terms", std::max(runs_->thresholds.count, 0.01));
      }
    }
    const auto before = number_at(runs_->before, "speedup.paper_model");
    const auto after = number_at(runs_->after, "speedup.paper_model");
    if (before && after) {
      findings_->push_back(
          judge_higher("speedup.paper_model", *before, *after, 1 + std::max(tolerance, 1e-9)));
    }
  }

  /// The accuracy is an estimate, good to an order of magnitude.
  void reference() {
    const auto before = number_at(reference_of(runs_->baseline, runs_->before), "accuracy");
    const auto after = number_at(reference_of(runs_->candidate, runs_->after), "accuracy");
    if (before && after) {
      findings_->push_back(judge_lower("reference accuracy", *before, *after,
                                       *before / 10 - rounding_.floor,
                                       *before * 10 + rounding_.floor));
    } else if (before) {
      findings_->push_back({"reference accuracy",
                            Verdict::regression,
                            before,
                            {},
                            {},
                            "null or missing where the baseline had a number"});
    }
  }

  /// Two solutions of one problem lie within the sum of their errors of each other. This finds a
  /// change in the equation itself, which the reference would follow.
  void final_state() {
    const Json& fields = at(runs_->before, "final_state");
    const Json& others = at(runs_->after, "final_state");
    if (!fields.is_object()) return;
    double size = 0;
    double distance = 0;
    for (const auto& field : fields.items()) {
      const auto other = others.find(field.key());
      if (other == others.end() || !other->is_array() || !field.value().is_array()) continue;
      if (other->size() != field.value().size()) {
        findings_->push_back({"values in final_state." + field.key(), Verdict::regression,
                              field.value().size(), other->size()});
        return;
      }
      for (std::size_t j = 0; j < other->size(); ++j) {
        const double value = number_at(field.value()[j], "").value_or(0);
        size = std::max(size, std::abs(value));
        distance = std::max(distance, std::abs(number_at((*other)[j], "").value_or(value) - value));
      }
    }
    double errors = 0;
    for (const Json* run : {&runs_->before, &runs_->after}) {
      errors += number_at(*run, "error").value_or(last_error_vs_fine(*run).value_or(0));
    }
    if (size == 0 || errors >= 1) return;
    const double noise =
        1e-3 * runs_->thresholds.error + rounding_.floor + rounding_.adaptive_error;
    Finding finding = judge_lower("distance of final_state", 0, distance / size, 0,
                                  errors / (1 - errors) + rounding_.reference + noise);
    if (finding.verdict == Verdict::same && distance / size > noise) {
      finding.verdict = Verdict::changed;
    }
    finding.before.reset();
    findings_->push_back(std::move(finding));
  }

  const RunPair* runs_;
  Findings* findings_;
  Rounding rounding_;
};

}  // namespace

void compare_deterministic(const RunPair& runs, Findings& findings) {
  DeterministicRules(runs, findings).apply();
}

}  // namespace apint::gate
