#include "analysis/compare/comparison_report.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "analysis/measure/embedding.h"
#include "base/json.h"
#include "base/text.h"

namespace thrum {
namespace {

std::string json_number(double value) {
  return std::isfinite(value) ? fmt::format("{:.7g}", value) : "null";
}

std::string json_side(const Comparison::Side& side) {
  return fmt::format(R"({{"name": {}, "count": {}}})", json_string(side.name), side.count);
}

struct Summary {
  double mean = NAN;
  double deviation = NAN;  // of a sample, so it needs two values
};

Summary summarize(const std::vector<double>& values) {
  if (values.empty()) return {};
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
  if (values.size() < 2) return {mean};
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, std::sqrt(squares / (values.size() - 1))};
}

std::string summary_text(const std::vector<double>& values) {
  if (values.empty()) return fmt::format("{:>8}", "-");
  const Summary summary = summarize(values);
  return fmt::format("{:8.3f}", summary.mean) +
         (values.size() > 1 ? fmt::format(" ± {:.3f}", summary.deviation) : "");
}

std::string json_summary(const std::vector<double>& values) {
  const Summary summary = summarize(values);
  return fmt::format(R"({{"mean": {}, "sd": {}, "values": {}}})", json_number(summary.mean),
                     json_number(summary.deviation), json_array(values, json_number));
}

std::string json_model(const Comparison::Model& model) {
  const auto side = [](const Comparison::Side& of) {
    return of.name.empty() ? "null" : json_side(of);
  };
  return fmt::format(R"({{"name": {}, "dimensions": {}, "a": {}, "b": {}}})",
                     json_string(model.name), model.dimensions, side(model.a), side(model.b));
}

std::string json_rows(const Vectors& vectors) {
  std::vector<std::vector<double>> rows(vectors.count());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].assign(vectors.row(i).begin(), vectors.row(i).end());
  }
  return json_array(rows, [](const auto& row) { return json_array(row, json_number); });
}

// The keys that follow the figures and the curves, each with its comma.
std::string json_details(const Comparison& comparison) {
  std::string text;
  for (const Feature& feature : comparison.features) {
    text += fmt::format("  {}: {{\n    \"a\": {},\n    \"b\": {}\n  }},\n",
                        json_string(feature.key), json_summary(feature.a), json_summary(feature.b));
  }
  if (comparison.embedding) text += "  \"embedding\": " + json_model(*comparison.embedding) + ",\n";
  if (comparison.classifier) {
    text += "  \"classifier\": " + json_model(*comparison.classifier) + ",\n";
  }
  if (const auto& pca = comparison.projection) {
    text += fmt::format(
        "  \"pca\": {{\n    \"explained\": [{}, {}],\n    \"a\": {},\n    \"b\": {}\n  }},\n",
        json_number(pca->explained[0]), json_number(pca->explained[1]), json_rows(pca->a),
        json_rows(pca->b));
  }
  return text + fmt::format("  \"warnings\": {},\n", json_array(comparison.warnings, json_string));
}

}  // namespace

std::string describe(const Comparison::Side& side) {
  if (side.count == 0) return printable(side.name);
  return fmt::format("{} ({})", printable(side.name), plural(side.count, "sound"));
}

std::string describe(const Comparison::Model& model) {
  const bool outside = model.name == kOutsideModel;
  std::string text = model.name == kEmbeddingName ? "built-in " + model.name : model.name;
  text += fmt::format(", {} dimensions", model.dimensions);
  for (const Comparison::Side* side : {&model.a, &model.b}) {
    if (side->name.empty()) continue;
    text += fmt::format("; {} of {}", plural(side->count, "vector"), side == &model.a ? 'A' : 'B');
    if (outside) text += " from " + printable(side->name);
  }
  return text;
}

std::string comparison_text(const Comparison& comparison) {
  std::string text = fmt::format("A: {}\nB: {}\n", describe(comparison.a), describe(comparison.b));
  if (comparison.embedding) text += "Embedding: " + describe(*comparison.embedding) + '\n';
  if (comparison.classifier) text += "Probabilities: " + describe(*comparison.classifier) + '\n';
  for (const Figure& figure : comparison.figures) {
    text += figure.any_scale ? fmt::format("{:<30}{:8.4g}\n", figure.label, figure.value)
                             : fmt::format("{:<30}{:8.3f}\n", figure.label, figure.value);
  }
  if (!comparison.features.empty()) text += fmt::format("\n{:<30}{:>8}{:>20}\n", "", "A", "B");
  for (const Feature& feature : comparison.features) {
    text += fmt::format("{:<30}{:<20}{}\n", feature.label, summary_text(feature.a),
                        summary_text(feature.b));
  }
  return text;
}

std::string comparison_json(const Comparison& comparison) {
  std::string text = fmt::format("{{\n  \"a\": {},\n  \"b\": {},\n  \"rate\": {},\n",
                                 json_side(comparison.a), json_side(comparison.b),
                                 json_number(comparison.rate > 0 ? comparison.rate : NAN));
  for (const Figure& figure : comparison.figures) {
    text += fmt::format("  {}: {},\n", json_string(figure.key), json_number(figure.value));
  }
  for (const Curves& curves : comparison.curves) {
    text += fmt::format("  {}: {{\n    \"freq_hz\": {},\n    \"a\": {},\n    \"b\": {}\n  }},\n",
                        json_string(curves.key), json_array(curves.freq_hz, json_number),
                        json_array(curves.a, json_number), json_array(curves.b, json_number));
  }
  text += json_details(comparison);
  return text + fmt::format("  \"notes\": {}\n}}\n", json_array(comparison.notes, json_string));
}

}  // namespace thrum
