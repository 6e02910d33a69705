#include "suite/result/codec.hpp"
#include "suite/result/file.hpp"

namespace apint {
namespace {

Json of_type(const char* type) {
  return {{"type", Json::array({type, "null"})}};
}

void add_property(Json& object, std::string_view name, Json property, Form form) {
  const std::size_t dot = name.find('.');
  const std::string first(name.substr(0, dot));
  if (form == Form::required) {
    Json& names = object["required"];
    if (std::count(names.begin(), names.end(), first) == 0) names.push_back(first);
  }
  Json& slot = object["properties"][first];
  if (dot == std::string_view::npos) {
    slot = std::move(property);
    return;
  }
  if (slot.is_null()) slot = of_type("object");
  add_property(slot, name.substr(dot + 1), std::move(property), form);
}

class SchemaWriter {
 public:
  template <class T>
  void add_keys(Json& object) {
    auto key = [&]<class Member>(std::string_view name, const Member& /*value*/, const char* help,
                                 Form form = {}) {
      Json property = {{"description", help}};
      property.update(describe<Member>());
      if (form == Form::required && property.contains("type"))
        property["type"] = Json(property["type"][0]);
      add_property(object, name, std::move(property), form);
    };
    const T value;
    T::keys(value, key);
  }

  Json definitions = Json::object();

 private:
  template <class T>
  Json describe() {
    if constexpr (codec::IsOptional<T>) {
      return describe<typename T::value_type>();
    } else if constexpr (std::is_arithmetic_v<T>) {
      return of_type(std::is_same_v<T, bool> ? "boolean"
                     : std::is_integral_v<T> ? "integer"
                                             : "number");
    } else if constexpr (std::is_same_v<T, std::string>) {
      return of_type("string");
    } else if constexpr (std::is_enum_v<T>) {
      return {{"enum", words_for(T{})}};
    } else if constexpr (codec::IsList<T>) {
      Json list = of_type("array");
      list["items"] = describe<typename T::value_type>();
      return list;
    } else if constexpr (requires { T::title; }) {
      const std::string title(T::title);
      if (definitions.emplace(title, nullptr).second) {
        Json definition = describe_object<T>();
        definitions[title] = std::move(definition);
      }
      return {{"$ref", "#/definitions/" + title}};
    } else {
      return describe_object<T>();
    }
  }

  template <class T>
  Json describe_object() {
    Json object = of_type("object");
    if constexpr (codec::IsNamed<T>) {
      object["additionalProperties"] = describe<typename T::value_type::second_type>();
    } else if constexpr (std::is_same_v<T, Run>) {
      add_property(object, "type", {{"enum", {SerialRun::type, PararealRun::type}}},
                   Form::required);
      add_keys<PararealRun>(object);
      add_keys<SerialRun>(object);
    } else if constexpr (!std::is_same_v<T, Verbatim>) {
      add_keys<T>(object);
    }
    return object;
  }
};

}  // namespace

Json result_schema() {
  Json schema = {{"$schema", "http://json-schema.org/draft-07/schema#"},
                 {"title", "apint result"},
                 {"description",
                  "What `apint run` writes. A value that was not computed or is not finite is "
                  "null. Later versions may add keys."},
                 {"type", "object"}};
  add_property(schema, "schema", {{"const", schema_version}}, Form::required);
  SchemaWriter writer;
  writer.add_keys<Result>(schema);
  schema["definitions"] = std::move(writer.definitions);
  return schema;
}

}  // namespace apint
