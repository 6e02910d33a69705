#include "libcore/errors.hpp"
#include "suite/io/document.hpp"
#include "suite/result/file.hpp"
#include "tests/support/catch.hpp"

namespace apint {
namespace {

Json released_result() {
  return read_document(APINT_SOURCE_DIR "/tests/data/format-1/result.json").root;
}

TEST_CASE("a released result is read and written back whole") {
  const Json released = released_result();
  const Json again = json_of(result_from(released, "result"));
  const Json values = released.flatten();
  for (const auto& value : values.items()) {
    CAPTURE(value.key());
    const Json::json_pointer place(value.key());
    REQUIRE(again.contains(place));
    // An object that is null may have gained keys.
    if (!value.value().is_null()) CHECK(again[place].dump() == value.value().dump());
  }
}

TEST_CASE("a value of the wrong type in a result is refused with its place") {
  Json json = released_result();
  json["runs"][0]["timing"]["wall"] = true;
  CHECK_THROWS_WITH(result_from(json, "r.json"), "r.json: runs.0.timing.wall: expected a number");
  json = released_result();
  json["runs"][0]["slices"] = 1e300;
  CHECK_THROWS_AS(result_from(json, "r.json"), InputError);
}

}  // namespace
}  // namespace apint
