#include "suite/present/declarations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "libcore/errors.hpp"
#include "suite/io/text.hpp"
#include "suite/present/query.hpp"

namespace apint::present {
namespace {

using Words = std::vector<std::string>;

/// The keys of a run in a result that a path may start with.
Words run_quantities() {
  return {"epsilon",    "slices",     "slice_length", "duration", "iterations",
          "error",      "fine_error", "history",      "solvers",  "nonlinear_evaluations",
          "speedup",    "timing",     "simulation",   "record",   "final_state",
          "divergence", "descriptor"};
}

void read_expression(ObjectReader& in, const std::string& key, const Words& known) {
  const std::size_t faults_before = in.faults().count();
  const std::string text = in.text(key);
  if (in.faults().count() != faults_before) return;
  try {
    const Expression expression(text);
    for (const std::string& name : expression.names()) {
      const std::string head = name.substr(0, name.find('.'));
      if (std::find(known.begin(), known.end(), head) != known.end()) continue;
      in.fault(key,
               fmt::format("{} is not known here{}", quoted(Json(head)), suggestion(head, known)));
    }
  } catch (const InputError& error) {
    in.fault(key, fmt::format("cannot read {} as a formula: {}", quoted(Json(text)), error.what()));
  }
}

void read_optional_text(ObjectReader& in, const std::string& key) {
  if (in.has(key)) in.text(key);
}

template <class Read>
void read_list_of(ObjectReader& in, const std::string& key, bool required, const Read& read) {
  Json list = Json::array();
  for (ObjectReader& entry : in.objects(key)) {
    read(entry);
    list.push_back(entry.finish());
  }
  if (!list.empty()) {
    in.keep(key, std::move(list));
  } else if (required && in.raw(key).empty()) {
    in.fault(key, "expected a list of at least one object");
  }
}

void read_query(ObjectReader& in, bool needs_x) {
  if (in.has("if")) read_expression(in, "if", run_quantities());
  if (in.has("x") || needs_x) read_expression(in, "x", run_quantities());
  read_expression(in, "y", run_quantities());
}

void read_axis(ObjectReader& figure, const std::string& key) {
  ObjectReader axis = figure.object(key);
  axis.text("label");
  axis.choice("scale", {"log", "linear"}, "log");
  figure.keep(key, axis.finish());
}

void read_declared_figure(ObjectReader& in, std::set<std::string>& names) {
  const std::string name = in.text("name");
  if (!names.insert(name).second) in.fault("name", "is the name of an earlier figure");
  const std::string type = in.choice("type", {"curves", "convergence", "probe"}, "curves");
  read_optional_text(in, "title");
  read_optional_text(in, "caption");
  if (type == "curves") {
    read_axis(in, "x_axis");
    read_axis(in, "y_axis");
    read_list_of(in, "guides", false, [](ObjectReader& guide) {
      guide.text("label");
      read_expression(guide, "y", {"x"});
    });
  }
  read_list_of(in, "series", true, [&](ObjectReader& series) {
    series.text("runs");
    read_optional_text(series, "label");
    if (type == "probe") series.optional_number("moving_average", Range::positive());
    if (type != "curves") return;
    read_query(series, true);
    series.choice("take", {"all", "max", "min"}, "all");
    series.boolean("fit", false);
  });
}

void read_declared_claim(ObjectReader& in) {
  in.text("text");
  in.text("where");
  in.number("value", {});
  const auto least = in.optional_number("least", {});
  const auto most = in.optional_number("most", {});
  if (!least && !most) in.fault("least", "a claim needs \"least\", \"most\" or both");
  if (least && most && *least > *most) in.fault("most", "is below \"least\"");
  in.text("reason");
  Words terms;
  read_list_of(in, "terms", true, [&](ObjectReader& term) {
    const std::string name = term.text("name");
    if (std::find(terms.begin(), terms.end(), name) != terms.end()) {
      term.fault("name", "is the name of an earlier term");
    }
    terms.push_back(name);
    read_optional_text(term, "result");
    term.text("runs");
    read_query(term, term.choice("take", {"max", "min", "slope"}, "max") == "slope");
  });
  read_expression(in, "observed", terms);
  const bool has_formula = in.has("assumed");
  if (in.has("assumption") || has_formula) {
    read_expression(in, "assumed", terms);
    in.text("assumption");
  }
}

}  // namespace

void read_figures_and_claims(ObjectReader& descriptor) {
  std::set<std::string> names;
  read_list_of(descriptor, "figures", false,
               [&](ObjectReader& figure) { read_declared_figure(figure, names); });
  read_list_of(descriptor, "claims", false, read_declared_claim);
}

Json declarations_of(const Json& descriptor, const std::string& source) {
  Document document{source, Json::object(), {}};
  for (const char* key : {"figures", "claims"}) {
    if (descriptor.contains(key)) document.root[key] = descriptor[key];
  }
  Faults faults(document);
  ObjectReader reader(document.root, {}, faults);
  read_figures_and_claims(reader);
  Json resolved = reader.finish();
  faults.throw_if_any();
  return resolved;
}

}  // namespace apint::present
