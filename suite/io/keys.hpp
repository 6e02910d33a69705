#pragma once

/// Declaring the keys of a document. A declaration is a function that asks a `Keys` for each key of
/// one object, with its help, limits and default, and puts the answers into a struct:
///
///     axis.label = keys.text({"label", "the text on the axis"});
///
/// Run on a document, it is the reader. Run on nothing, with every branch taken and every object
/// entered, it gives the outline from which the schema and the manual's tables are made.

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "suite/io/faults.hpp"

namespace apint {

struct Key {
  std::string name;
  std::string help;          ///< A phrase in Markdown.
  std::string by_default{};  ///< In words, if the default depends on other values.
};

/// The values that a number may take.
struct Range {
  double least = std::numeric_limits<double>::lowest();
  double most = std::numeric_limits<double>::max();
  bool least_allowed = true, most_allowed = true;

  static Range positive() { return {0, std::numeric_limits<double>::max(), false}; }
  static Range not_negative() { return {0}; }
};

/// Keys that exist only if the choice `key`, of this object or one around it, is among `values`.
struct Branch {
  std::string key{};
  std::vector<std::string> values{};
  std::string phrase{};  ///< For the manual, if the values would read badly.
};

enum class Presence {
  required,
  optional,  ///< If absent, it is not read.
  implied    ///< If absent, it is read as empty, so that its defaults apply.
};

/// The keys that a declaration asks for, by the section of the object that holds them.
struct KeyOutline {
  Key key;
  Json shape;  ///< As a JSON schema.
  bool is_required;
  Branch branch;
};
struct SectionOutline {
  std::vector<KeyOutline> keys;
  std::vector<std::pair<std::size_t, std::vector<std::string>>> needs;
};
using Outline = std::map<std::string, SectionOutline>;

struct FormulaInTime {
  std::string text;
  std::function<double(double t)> value;
};

class Keys;
using Declaration = std::function<void(Keys&)>;

/// The keys of one object. A key without a fallback is required, and null counts as absent. A bad
/// value is noted as a fault, and a stand-in is returned (NaN, the least integer allowed, "").
class Keys {
 public:
  /// Reads `object`, and returns its resolved form: what was read, with defaults and with formulas
  /// evaluated. Keys that `declare` does not ask for are faults.
  static Json read(const Json& object, const Place& place, Faults& faults,
                   const Declaration& declare);
  /// What `declare` asks for. The outermost object is the section `section`.
  static Outline outline(const std::string& section, const Declaration& declare);

  /// Any number may be a formula in what define() has been given.
  double number(const Key& key, Range range, std::optional<double> fallback = {});
  std::optional<double> optional_number(const Key& key, Range range);
  /// A number, or a list of at least one. Never empty.
  std::vector<double> numbers(const Key& key, Range range, std::optional<double> fallback = {});
  /// As numbers(), where an entry may also be a formula in `t`, unless that is a defined name. Such
  /// an entry stays text in the resolved form, and the caller checks its values.
  std::vector<std::variant<double, FormulaInTime>> numbers_in_time(const Key& key, Range range,
                                                                   double fallback);
  std::int64_t integer(const Key& key, std::int64_t least, std::int64_t most,
                       std::optional<std::int64_t> fallback = {});
  bool boolean(const Key& key, bool fallback);
  /// False by default, and then left out of the resolved form.
  bool flag(const Key& key);
  std::string text(const Key& key, const std::optional<std::string>& fallback = {});
  std::optional<std::string> optional_text(const Key& key);
  /// A list of texts, empty if absent.
  std::vector<std::string> texts(const Key& key);
  /// One of `choices`, in any letter case.
  std::string choice(const Key& key, const std::vector<std::string>& choices,
                     const std::optional<std::string>& fallback = {});
  /// The same for an enum whose values are in the order of `names`. The first is the default.
  template <class Enum>
  Enum option(const Key& key, const std::vector<std::string>& names) {
    return static_cast<Enum>(position(key, names));
  }

  /// Objects of one `section` share a definition in the schema and a table in the manual.
  void object(const Key& key, const std::string& section, Presence presence,
              const Declaration& declare);
  /// True or false, or an object, which stands for true.
  bool boolean_or_object(const Key& key, const std::string& section, bool fallback,
                         const Declaration& declare);
  /// Calls `declare` for each object of a list. A required list has at least one.
  void objects(const Key& key, const std::string& section, Presence presence,
               const Declaration& declare);
  /// An object whose keys the user names, each with a number or a text. Calls `declare` for each,
  /// in the order written.
  void entries(const Key& key, const std::function<void(Keys&, const Key& entry)>& declare);
  /// A value that the caller checks and gives to keep(); null if absent. `shape` is its JSON
  /// schema.
  const Json& custom(const Key& key, const std::string& shape);

  /// Calls `declare` if the branch is taken, or if the choice has a fault, so that other faults
  /// still show. Keys must be conditional in this way and no other.
  void when(const Branch& branch, const std::function<void()>& declare);
  /// At least `count` of these keys must be given. Returns whether they are.
  bool needs(std::size_t count, const std::vector<std::string>& names);

  [[nodiscard]] bool has(const std::string& name) const;
  /// As it stands; null if absent.
  [[nodiscard]] const Json& given(const std::string& name) const { return member(*object_, name); }
  /// True if the key is given and has no fault so far, so that further checks make sense.
  [[nodiscard]] bool is_good(const std::string& name) const;
  void fault(const std::string& name, const std::string& message);
  /// Takes no further key for unknown, after a fault that leaves open which keys belong here.
  void pass_over_the_rest();
  /// Sets a key of the resolved form. Null removes it.
  void keep(const std::string& name, Json resolved);
  /// Lets later formulas, also in inner objects, use a value.
  void define(const std::string& name, double value) { variables_[name] = value; }

  [[nodiscard]] const Place& place() const { return place_; }
  [[nodiscard]] Faults& faults() const { return *faults_; }
  [[nodiscard]] bool is_outlining() const { return outline_ != nullptr; }

 private:
  Keys(const Json& object, Place place, Faults& faults, const Keys* outer);
  Json run(const Declaration& declare);
  void outline_section(const std::string& section, const Declaration& declare);
  const Json& ask(const Key& key, bool is_required, const std::function<Json()>& shape);
  void expected(const std::string& name, const std::string& what);
  double checked(const std::string& name, const Json& given, Range range, bool whole,
                 const std::string& entry = "");
  [[nodiscard]] std::optional<FormulaInTime> in_time(const Json& given) const;
  double scalar(const Key& key, Range range, bool whole, std::optional<double> fallback);
  std::size_t position(const Key& key, const std::vector<std::string>& names);

  const Json* object_;
  Place place_;
  Faults* faults_;
  std::map<std::string, double> variables_;
  std::map<std::string, std::string> choices_;
  std::vector<std::string> asked_, faulty_;
  Json resolved_ = Json::object();
  std::string deciding_choice_;  ///< The last that shut out a branch, for messages.
  bool is_unsure_ = false;       ///< In a branch whose choice has a fault.
  Outline* outline_ = nullptr;
  SectionOutline* section_ = nullptr;
  Branch branch_;
};

}  // namespace apint
