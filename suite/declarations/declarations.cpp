#include "suite/declarations/declarations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "libcore/errors.hpp"
#include "suite/io/json.hpp"
#include "suite/io/keys.hpp"
#include "suite/io/text.hpp"
#include "suite/result/result.hpp"

namespace apint::declarations {
namespace {

using Words = std::vector<std::string>;

/// What a path into a run may start with.
Words run_quantities() {
  Words words{"descriptor"};
  auto note = [&](std::string_view path, const auto&... /*rest*/) {
    const std::string head(path.substr(0, path.find('.')));
    if (std::ranges::find(words, head) == words.end()) words.push_back(head);
  };
  PararealRun run;
  PararealRun::keys(run, note);
  return words;
}

std::optional<Expression> declare_formula(Keys& keys, const Key& key, const Words& known,
                                          Presence presence = Presence::required) {
  const auto text = presence == Presence::required ? keys.text(key) : keys.optional_text(key);
  if (!keys.is_good(key.name)) return std::nullopt;
  try {
    Expression formula(text.value_or(""));
    for (const std::string& name : formula.names()) {
      const std::string head = name.substr(0, name.find('.'));
      if (std::ranges::find(known, head) != known.end()) continue;
      keys.fault(key.name, fmt::format("{} is not known here{}", quoted(Json(head)),
                                       suggestion(head, known)));
    }
    return formula;
  } catch (const InputError& error) {
    keys.fault(key.name, fmt::format("cannot read {} as a formula: {}",
                                     quoted(Json(text.value_or(""))), error.what()));
    return std::nullopt;
  }
}

void declare_query(Keys& keys, Query& query, Presence x) {
  const auto formula = [&](const Key& key, Presence presence) {
    return declare_formula(keys, key, run_quantities(), presence).value_or(Expression());
  };
  query.condition =
      formula({"if", "a formula: runs for which it is 0 are left out"}, Presence::optional);
  query.x = formula({"x", "a formula in a run's values"}, x);
  query.y = formula({"y", "a formula in a run's values"}, Presence::required);
}

/// Adds an entry to `list`, with a name that no earlier one has.
template <class Entry>
Entry& declare_named(Keys& keys, const char* help, std::vector<Entry>& list) {
  const std::string name = keys.text({"name", help});
  if (std::ranges::count(list, name, &Entry::name) > 0)
    keys.fault("name", "is an earlier entry's name");
  list.emplace_back().name = name;
  return list.back();
}

const Branch& curves() {
  static const Branch branch{"type", {"curves"}, "a figure of curves"};
  return branch;
}

void declare_series(Keys& keys, Series& series) {
  series.runs = keys.text({"runs", "the name of a run or a group"});
  series.label = keys.optional_text({"label", "for the legend", "`runs`"}).value_or(series.runs);
  keys.when({"type", {"probe"}, "a figure of probes"}, [&] {
    series.moving_average = keys.optional_number(
        {"moving_average", "draw the mean over a centred window of this length"},
        Range::positive());
  });
  keys.when(curves(), [&] {
    declare_query(keys, series, Presence::required);
    series.take =
        keys.option<Series::Take>({"take", "which of the runs at each `x`"}, {"all", "max", "min"});
    series.fit =
        keys.boolean({"fit", "give the slope of log y against log x in the legend"}, false);
  });
}

void declare_figure(Keys& keys, std::vector<DeclaredFigure>& figures) {
  auto& figure =
      declare_named(keys, "for the file; it replaces an automatic figure of that name", figures);
  figure.type = keys.option<DeclaredFigure::Type>(
      {"type", "a point for each run, error against iteration, or each run's first probe"},
      {"curves", "convergence", "probe"});
  figure.title = keys.optional_text({"title", "in the figure"});
  figure.caption = keys.optional_text({"caption", "under it, in the report"});
  const auto declare_axis = [&](const Key& key, Axis& axis) {
    keys.object(key, "axis", Presence::implied, [&](Keys& in) {
      axis.label = in.text({"label", "the text on the axis"});
      axis.log = in.choice({"scale", "of the axis"}, {"log", "linear"}, "log") == "log";
    });
  };
  keys.when(curves(), [&] {
    declare_axis({"x_axis", "its `label`, and a `scale` of `log` or `linear`"}, figure.x);
    declare_axis({"y_axis", "the same"}, figure.y);
    keys.objects(
        {"guides", "grey lines, each a `label` and `y`, a formula in `x`"}, "guide",
        Presence::optional, [&](Keys& in) {
          figure.guides.push_back(
              {in.text({"label", "for the legend"}),
               declare_formula(in, {"y", "a formula in `x`"}, {"x"}).value_or(Expression())});
        });
  });
  keys.objects({"series", "a list of curves"}, "series", Presence::required,
               [&](Keys& in) { declare_series(in, figure.series.emplace_back()); });
}

void declare_term(Keys& keys, std::vector<Term>& terms) {
  Term& term = declare_named(keys, "for use in `observed` and `assumed`", terms);
  term.result = keys.optional_text({"result", "the name of another result to read from"});
  term.runs = keys.text({"runs", "the name of a run or a group"});
  term.take = keys.option<Term::Take>(
      {"take", "of `y` over the runs; `slope` is that of log y against log x"},
      {"max", "min", "slope"});
  declare_query(keys, term, Presence::optional);
  if (term.take == Term::Take::slope && !keys.has("x")) keys.fault("x", "a slope needs \"x\"");
}

void declare_claim(Keys& keys, Claim& claim) {
  claim.text = keys.text({"text", "what is claimed"});
  claim.paper = keys.optional_text({"paper", "who claims it"}).value_or("");
  claim.where = keys.text({"where", "its place in the paper"});
  claim.subject =
      keys.optional_text(
              {"subject", "a few words for the report's summary, shared by like claims", "`text`"})
          .value_or(claim.text);
  claim.value = keys.number({"value", "the number stated"}, {});
  claim.least = keys.optional_number({"least", "the lowest value that agrees with it"}, {});
  claim.most = keys.optional_number({"most", "the highest"}, {});
  if (const auto within = keys.optional_number(
          {"within", "a relative distance from `value`, for each bound that is not given"},
          Range::not_negative())) {
    claim.least = claim.least.value_or(claim.value - *within * std::abs(claim.value));
    claim.most = claim.most.value_or(claim.value + *within * std::abs(claim.value));
  }
  keys.needs(1, {"least", "most", "within"});
  if (claim.most && claim.least > claim.most) keys.fault("most", "is below \"least\"");
  claim.better = keys.option<Claim::Better>(
      {"better", "the side on which the method beats the claim"}, {"neither", "higher", "lower"});
  if (claim.better == Claim::Better::neither) keys.keep("better", nullptr);
  claim.reason = keys.text({"reason", "why these bounds"});
  keys.objects({"terms", "a list of numbers from results"}, "term", Presence::required,
               [&](Keys& in) { declare_term(in, claim.terms); });
  Words names;
  for (const Term& term : claim.terms) names.push_back(term.name);
  claim.observed =
      declare_formula(keys, {"observed", "a formula in the terms"}, names).value_or(Expression());
  claim.assumed =
      declare_formula(keys, {"assumed", "the same under an assumption that the paper makes"}, names,
                      Presence::optional);
  claim.assumption = keys.optional_text({"assumption", "that assumption"}).value_or("");
  if (keys.has("assumed") != keys.has("assumption")) {
    keys.fault("assumed", R"("assumed" and "assumption" go together)");
  }
}

}  // namespace

Declarations declare_figures_and_claims(Keys& top) {
  Declarations declared;
  declared.topic = top.option<Topic>({"topic", "the part of a report in which the result stands"},
                                     {"equations", "paper", "integrators", "speedup"});
  top.objects({"figures", "a list of [figures](figures.md#declaring-figures)"}, "figure",
              Presence::optional, [&](Keys& in) { declare_figure(in, declared.figures); });
  top.objects({"claims", "a list of [claims](figures.md#claims)"}, "claim", Presence::optional,
              [&](Keys& in) { declare_claim(in, declared.claims.emplace_back()); });
  // A default that is written out would show as a change against a result made without the key.
  if (declared.topic == Topic::equations) top.keep("topic", nullptr);
  return declared;
}

}  // namespace apint::declarations
