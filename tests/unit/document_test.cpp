#include "suite/io/document.hpp"

#include "suite/io/files.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

namespace apint {

TEST_CASE("Written JSON has each list or object of numbers on one line") {
  const Json json = Json::parse(R"({"rows": [{"k": 1, "e": null}], "u": [1, 2], "name": "a"})");
  CHECK(
      format_json(json) ==
      "{\n  \"rows\": [\n    {\"k\":1,\"e\":null}\n  ],\n  \"u\": [1,2],\n  \"name\": \"a\"\n}\n");
}

TEST_CASE("JSON reads the same however it was saved") {
  const Json expected = {{"a", 1}, {"b", "\xC3\xA9"}};
  const std::string plain = "{\"a\": 1, // one\n /* two */ \"b\": \"\xC3\xA9\"}";
  CHECK(parse_document(plain, "f").root == expected);
  CHECK(parse_document("\xEF\xBB\xBF" + plain, "f").root == expected);
  CHECK(parse_document("{\"a\": 1, // one\r\"b\":\r\n\"\xC3\xA9\"}\r\n", "f").root == expected);

  const bool marked = GENERATE(true, false);
  std::string little = marked ? "\xFF\xFE" : "";
  std::string big = marked ? "\xFE\xFF" : "";
  for (const char c : std::string("{\"a\":1,\"b\":\"\xE9\"}")) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  CHECK(parse_document(little, "f").root == expected);
  CHECK(parse_document(big, "f").root == expected);
}

TEST_CASE("Bad JSON is refused with the place and the cause") {
  CHECK_THROWS_WITH(parse_document("{\"a\": 1,\n}", "f"), contains("f:2:1: a trailing comma"));
  CHECK_THROWS_WITH(parse_document("[1, /* c */ ]", "f"), contains("trailing comma"));
  CHECK_THROWS_WITH(parse_document("{\"a\": }", "f"), !contains("trailing comma"));
  CHECK_THROWS_WITH(parse_document("{\"r\": [{\"a\": 1,\n\"a\": 2}]}", "f"),
                    contains("f:2: the key \"a\" is repeated"));
  CHECK_THROWS_WITH(parse_document(std::string(100000, '['), "f"), contains("nesting"));
  CHECK_THROWS_WITH(parse_document("{\n\"\xE9\": 1}", "f"), contains("f:2: the text is not valid"));
  CHECK_THROWS_WITH(parse_document("{\"a\": 1e999}", "f"), contains("overflow"));
  CHECK_THROWS_WITH(parse_document("", "f"), contains("empty"));
}

TEST_CASE("A file is replaced only on commit") {
  const Scratch scratch;
  const auto path = scratch.path() / "a.json";
  write_file(path, "old");
  { AtomicFile(path).write("half"); }
  CHECK(read_file(path, 100) == "old");
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 1);
  write_file(path, "new");
  CHECK(read_file(path, 100) == "new");
  CHECK(file_stem("eps-0.1") == "eps-0.1");
  CHECK(file_stem("../a") != file_stem(".. a"));
  CHECK(file_stem("../a").find('/') == std::string::npos);
}

}  // namespace apint
