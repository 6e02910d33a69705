#include "formulas/spelling.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace apint {
namespace {

std::string folded(std::string_view word) {
  std::string lower(word.substr(0, 64));
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0U);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::size_t diagonal = std::exchange(row[0], i);
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (a[i - 1] == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string> nearest_spelling(std::string_view word,
                                            std::span<const std::string> known) {
  const std::string typed = folded(word);
  std::optional<std::string> nearest;
  std::size_t least = std::max<std::size_t>(2, typed.size() / 2) + 1;
  for (const std::string& candidate : known) {
    const std::string lower = folded(candidate);
    std::size_t distance = edit_distance(typed, lower);
    if (typed.size() >= 3 && lower.find(typed) != std::string::npos) {
      distance = std::min<std::size_t>(distance, 2);
    }
    if (distance < least && distance < std::max(typed.size(), lower.size())) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string spelling_hint(std::string_view word, std::span<const std::string> known) {
  if (const auto nearest = nearest_spelling(word, known)) {
    return fmt::format("; did you mean \"{}\"?", *nearest);
  }
  if (known.empty()) return {};
  const auto some = known.first(std::min<std::size_t>(known.size(), 24));
  return fmt::format("; expected one of {}{}", fmt::join(some, ", "),
                     some.size() < known.size() ? ", ..." : "");
}

}  // namespace apint
