#include <set>

#include "suite/descriptor/descriptor.hpp"
#include "suite/descriptor/problem_reader.hpp"
#include "suite/io/result_file.hpp"
#include "tests/support/catch.hpp"

namespace apint {
namespace {

using KeySet = std::set<std::string>;

/// A run's own problem has the keys of the top-level one.
std::string without_own_problem(const std::string& key) {
  return key.starts_with("runs.*.problem") ? key.substr(key.find("problem")) : key;
}

void collect_schema_keys(const Json& schema, const Json& node, const std::string& prefix,
                         KeySet& keys) {
  if (node.contains("$ref")) {
    const Json::json_pointer target(text_at(node, "$ref").substr(1));
    collect_schema_keys(schema, schema.at(target), prefix, keys);
  }
  if (node.contains("items")) collect_schema_keys(schema, node["items"], prefix + "*.", keys);
  for (const auto& property : at(node, "properties").items()) {
    keys.insert(without_own_problem(prefix + property.key()));
    collect_schema_keys(schema, property.value(), prefix + property.key() + ".", keys);
  }
}

TEST_CASE("the descriptor schema has the keys and choices of the reader, and no others") {
  const Json schema = read_document(APINT_SOURCE_DIR "/schemas/descriptor.schema.json").root;
  const Registry registry = full_registry();
  Document document = read_document(APINT_SOURCE_DIR "/tests/data/every-key.json");
  for (const ProblemType& type : registry.problems) {
    Json run = at(document.root, "runs.1");
    run["name"] = type.name;
    run["problem"] = {{"type", type.name}, {"epsilon", 1}};
    document.root["runs"].push_back(run);
  }
  Faults faults(document);
  read_descriptor(document, {.registry = registry, .examine = false}, faults);
  faults.throw_if_any();

  KeySet asked;
  for (const std::string& key : faults.known_keys) asked.insert(without_own_problem(key));
  KeySet described;
  collect_schema_keys(schema, schema, "", described);
  KeySet on_one_side;
  std::set_symmetric_difference(asked.begin(), asked.end(), described.begin(), described.end(),
                                std::inserter(on_one_side, on_one_side.end()));
  CAPTURE(on_one_side);
  CHECK(on_one_side.empty());
  CHECK(
      at(schema, "definitions.problem.properties.type.examples").get<std::vector<std::string>>() ==
      names_of(registry.problems));
  CHECK(
      at(schema, "definitions.solver.properties.method.examples").get<std::vector<std::string>>() ==
      names_of(registry.methods));
}

}  // namespace
}  // namespace apint
