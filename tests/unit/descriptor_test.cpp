#include "suite/descriptor/read.hpp"
#include "tests/support/catch.hpp"

namespace apint {
namespace {

Descriptor read(const std::string& text, const FullRegistry& registry) {
  return read_descriptor(parse_document(text, "d"), {.registry = registry});
}

Method own_method(const std::string& name) {
  return {.name = name, .order = 2, .make = [](const MethodSetup&) { return Propagator(); }};
}

TEST_CASE("A registered name shadows a built-in one") {
  const FullRegistry built_in = full_registry();
  const Method method = own_method("ETDRK4");
  ProblemType type = *find_named(built_in.problems, "kdv");
  type.name = "rsw1d";
  const Descriptor descriptor = read(R"({
      "problem": {"type": "rsw1d", "epsilon": 1},
      "runs": [{"name": "s", "type": "serial", "slices": 1, "slice_length": 1,
                "solver": {"method": "etdrk4"}}]})",
                                     full_registry({{type}, {method}}));
  CHECK(descriptor.runs[0].fine.method.order == 2);
  CHECK(descriptor.runs[0].problem->fields == std::vector<std::string>{"u"});
  CHECK_THROWS_WITH(full_registry({{}, {method, method}}), contains("a name of its own"));
}

TEST_CASE("Registered names shadow nested parareal and equations as text too") {
  const FullRegistry built_in = full_registry();
  const Method method = own_method("Parareal");
  ProblemType type = *find_named(built_in.problems, "kdv");
  type.name = "equation";
  const Descriptor descriptor = read(R"({
      "problem": {"type": "equation", "epsilon": 1},
      "runs": [{"name": "s", "type": "serial", "slices": 1, "slice_length": 1,
                "solver": {"method": "parareal"}}]})",
                                     full_registry({{type}, {method}}));
  CHECK_FALSE(descriptor.runs[0].fine.nested);
  CHECK_FALSE(descriptor.runs[0].problem->equation);
}

TEST_CASE("A method that does not know the time is refused for a forced problem alone") {
  const FullRegistry registry = full_registry({{}, {own_method("old")}});
  const auto with_slope = [&](const std::string& slope) {
    return read(R"({"problem": {"type": "equation", "equations": {"u": ")" + slope + R"("}},
        "runs": [{"name": "s", "type": "serial", "slices": 1, "slice_length": 1,
                  "solver": {"method": "old"}}]})",
                registry);
  };
  CHECK_NOTHROW(with_slope("u^2"));
  CHECK_THROWS_WITH(with_slope("u^2 + t"), contains("solver.method: the equation depends on t"));
}

TEST_CASE("Lists grade the fine solver of any level") {
  const FullRegistry registry = full_registry();
  const Descriptor descriptor = read(R"({
      "problem": {"type": "kdv", "epsilon": 1},
      "runs": [{"name": "p", "type": "parareal", "slices": 4, "slice_length": 2, "iterations": 1,
                "lanes": true, "coarse": {"method": "strang"},
                "fine": {"method": "parareal", "slices": 8, "iterations": 3,
                         "coarse": {"method": "strang"},
                         "fine": {"method": "odeint", "step": ["slice_length", 0.1],
                                  "tolerance": [1e-3, 1e-5, 1e-7]}}}]})",
                                     registry);
  const SolverSpec& outer = descriptor.runs[0].fine;
  CHECK(outer.lanes);
  REQUIRE(outer.nested);
  CHECK(outer.nested->coarse.step == 0.25);
  const SolverSpec& fine = outer.nested->fine;
  std::vector<std::pair<double, double>> grades;
  for (const Grade& grade : fine.earlier) grades.emplace_back(grade.step.at(0), grade.tolerance);
  grades.emplace_back(fine.step.at(0), fine.tolerance);
  CHECK(grades == decltype(grades){{0.25, 1e-3}, {0.1, 1e-5}, {0.1, 1e-7}});
}

TEST_CASE("A problem that does not fit in memory is not built") {
  FullRegistry registry = full_registry();
  double largest_built = 0;
  ProblemType& type = registry.problems[0];
  type.make = [&, make = type.make](const Parameters& values) {
    largest_built = std::max(largest_built, values.at("grid_points"));
    return make(values);
  };
  const Document document = parse_document(R"({
      "problem": {"type": "rsw1d", "epsilon": 1, "grid_points": 1e6},
      "runs": [{"name": "s", "type": "serial", "slices": 1, "slice_length": 1,
                "solver": {"method": "hmm"}}]})",
                                           "d");
  CHECK_THROWS_WITH(read_descriptor(document, {.registry = registry, .bytes_per_rank = 1e8}),
                    contains("of memory"));
  CHECK(largest_built == 8);
}

TEST_CASE("The descriptor in a released result resolves to itself") {
  const FullRegistry registry = full_registry();
  const Json released =
      read_document(APINT_SOURCE_DIR "/tests/data/format-1/result.json").root.at("descriptor");
  CHECK(nlohmann::json::parse(read(released.dump(), registry).text) ==
        nlohmann::json::parse(released.dump()));
}

}  // namespace
}  // namespace apint
