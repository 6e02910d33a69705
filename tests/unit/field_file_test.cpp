#include "suite/io/field_file.hpp"

#include <array>

#include "suite/io/files.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

namespace apint {
namespace {

void append_records(FieldFile& file, int first, int last, double scale = 1) {
  for (int record = first; record < last; ++record) {
    const double t = record * scale;
    file.append(record, std::array{t, t + 1, t + 2, -t, 2 * t, t * t});
  }
}

TEST_CASE("a resumed field file has the bytes of an unbroken one") {
  const Scratch scratch;
  const Problem problem{.fields = {"u", "h"}, .axes = {{"x", {0, 1, 2}}}};
  const auto whole = scratch.path() / "whole.nc";
  const auto broken = scratch.path() / "broken.nc";
  FieldFile unbroken(whole, problem, "{}", "run");
  append_records(unbroken, 0, 5);
  unbroken.finish();

  CHECK_FALSE(FieldFile::can_resume(broken, 1));
  {
    FieldFile killed(broken, problem, "{}", "run");
    append_records(killed, 0, 2);
    killed.sync();
    append_records(killed, 2, 4, 7);  // After the checkpoint, so these must not survive.
    CHECK(FieldFile::can_resume(broken, 4));
  }
  CHECK_FALSE(std::filesystem::exists(broken));
  CHECK_FALSE(FieldFile::can_resume(broken, 5));

  SECTION("records after the checkpoint are dropped") {
    FieldFile resumed(broken, problem, "{}", "run", 2);
    CHECK_FALSE(FieldFile::can_resume(broken, 3));
    append_records(resumed, 2, 5);
    resumed.finish();
    CHECK(read_file(broken, 1U << 20U) == read_file(whole, 1U << 20U));
  }
  SECTION("a file cut short is not resumed") {
    const auto partial = scratch.path() / "broken.nc.partial";
    std::filesystem::resize_file(partial, std::filesystem::file_size(partial) - 20);
    CHECK(FieldFile::can_resume(broken, 3));
    CHECK_FALSE(FieldFile::can_resume(broken, 4));
    CHECK_THROWS_WITH(FieldFile(broken, problem, "{}", "run", 4), contains("cannot go on"));
  }
}

}  // namespace
}  // namespace apint
