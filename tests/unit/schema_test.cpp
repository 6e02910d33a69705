/// With APINT_REGENERATE set, these tests rewrite the files that they would find out of date.

#include <cstdlib>

#include "suite/io/files.hpp"
#include "suite/result/file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/key_reference.hpp"

namespace apint {
namespace {

const std::filesystem::path root = APINT_SOURCE_DIR;
constexpr std::uintmax_t most_bytes = 1U << 20U;

void check_current(const std::filesystem::path& path, const std::string& content) {
  if (read_file(path, most_bytes) != content && std::getenv("APINT_REGENERATE") != nullptr) {
    write_file(path, content);
  }
  INFO(path << " is out of date; run APINT_REGENERATE=1 unit_tests '[schema]'");
  CHECK((read_file(path, most_bytes) == content));
}

TEST_CASE("The schemas are those of the declared keys", "[schema]") {
  const auto outlines = key_reference::outlines_of(full_registry());
  check_current(root / "schemas/descriptor.schema.json",
                format_json(key_reference::schema_of(outlines)));
  check_current(root / "schemas/result.schema.json", format_json(result_schema()));
}

TEST_CASE("The manual's tables are those of the declared keys", "[schema]") {
  const auto outlines = key_reference::outlines_of(full_registry());
  for (const auto& page : std::filesystem::directory_iterator(root / "docs")) {
    if (page.path().extension() != ".md") continue;
    check_current(page, key_reference::with_tables(read_file(page, most_bytes), outlines));
  }
  const std::string manual = read_file(root / "docs/descriptor.md", most_bytes);
  for (const auto& section : outlines.run) {
    CAPTURE(section.first);
    CHECK(manual.find("<!-- keys: " + section.first + " -->") != std::string::npos);
  }
}

}  // namespace
}  // namespace apint
