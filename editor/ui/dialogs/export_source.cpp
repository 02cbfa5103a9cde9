#include "editor/ui/dialogs/export_source.h"

#include <fmt/core.h>

#include <QDir>

#include "base/csv/csv_writer.h"
#include "editor/session.h"
#include "editor/ui/browser/defaults.h"
#include "editor/ui/theme.h"
#include "graph/patch/patch.h"
#include "runtime/export/takes.h"

namespace thrum::editor {
namespace {

// The curves and then the triggers, as CSV; empty if there is no curve.
std::string score_of(const Controls& controls, const std::vector<Input>& inputs) {
  std::string rows;
  const auto add = [&](double time, const Input& input, double value, double glide) {
    const bool is_choice = input.type == Input::Type::kChoice;
    const std::string text =
        is_choice ? csv_quote(spell_input(input, value))
                  : fmt::format("{}", std::clamp(value, input.range.min, input.range.max));
    rows += fmt::format("{:.6f},{},{},{}\n", time, input.name, text,
                        glide > 0 && !is_choice ? fmt::format("{:.6f}", glide) : "");
  };
  for (const Input& input : inputs) {
    const std::optional<InputCurve> curve = controls.curve(input);
    if (!curve) continue;
    const double step = curve->seconds / (curve->values.size() - 1);
    add(0, input, curve->values[0], 0);
    for (std::size_t i = 1; i < curve->values.size(); ++i)
      add(step * (i - 1), input, curve->values[i], step);
    add(curve->seconds, input, curve->values.back(), 0);
  }
  if (rows.empty()) return rows;
  for (const Input& input : inputs) {
    if (input.type == Input::Type::kTrigger && input.default_value != 0)
      add(0, input, input.default_value, 0);
  }
  return "time,input,value,glide\n" + rows;
}

}  // namespace

ExportSource prepare_export(Session& session, const QString& folder) {
  Document& patch = session.document(0);
  const std::map<std::string, float>& moved = session.player().moved_inputs();
  ExportSource source;
  source.path = source.file = QFileInfo(qt(patch.path())).absoluteFilePath();
  source.category = qt(parse_patch(patch.text(), patch.path()).category);
  if (!moved.empty() || !QFileInfo(source.path).isFile() ||
      read_file(patch.path()) != patch.bytes()) {
    source.file = QDir(folder).filePath(QFileInfo(source.path).fileName());
    const std::string copy = source.file.toStdString();
    write_file(copy, with_defaults(patch.text_at(copy), copy, moved));
  }
  TakeOptions options;
  options.patch = source.file.toStdString();
  const Controls& controls = session.player().controls();
  if (const std::string score = score_of(controls, session.inputs()); !score.empty()) {
    source.score = QDir(folder).filePath("curves.csv");
    write_file(options.score = source.score.toStdString(), score);
  }
  try {
    source.job = load_render_job(options, {});
  } catch (const Error& error) {
    throw Error(error.cause());  // the copy's path would mean nothing
  }
  source.is_endless = Instance(source.job.program).endless();
  source.free_inputs = source.job.program->inputs;
  std::erase_if(source.free_inputs, [&](const Input& input) {
    return holds_value(input) ? controls.curve(input).has_value() : !source.score.isEmpty();
  });
  for (const Input& input : session.inputs()) {
    if (const auto range = controls.range(input))
      source.ranges[input.name] = {range->low, range->high};
  }
  return source;
}

}  // namespace thrum::editor
