#pragma once

#include <memory>

#include "suite/descriptor/read.hpp"

namespace apint {

/// A problem as it was read. Building a large one takes time and memory that a descriptor about
/// to be refused must not cost, so that is a step of its own.
struct ProblemDraft {
  /// Has no fields if its keys are too faulty to tell them.
  std::shared_ptr<ProblemSpec> spec = std::make_shared<ProblemSpec>();
  Place place{};
  Json resolved{};
  Json formulas{};               ///< Those behind its numbers.
  std::string table{};           ///< The name of a CSV file with the initial fields.
  bool has_coordinates = false;  ///< That table says where its values lie.
};

void declare_problem(Keys& keys, const FullRegistry& registry, ProblemDraft& draft);

ProblemDraft read_problem(const Json& json, const Place& place, const FullRegistry& registry,
                          Faults& faults);

void load_initial_table(ProblemDraft& draft, const ReadContext& context, Faults& faults);

/// Finds the exact sizes and rates, and checks the initial fields. An equation as text is checked
/// against its formulas, for runs of at most `duration`.
void build_problem(ProblemDraft& draft, double duration, const ReadContext& context,
                   Faults& faults);

}  // namespace apint
