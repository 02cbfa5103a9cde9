#include "analysis/train/checkpoint.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/files/files.h"
#include "nodes/neural/metadata.h"

namespace thrum::train {
namespace {

constexpr std::string_view kFormat = "thrum-checkpoint-1";

std::string loss_tensor(std::size_t loss) { return fmt::format("run.loss{}", loss); }

History read_position(const TensorFile& checkpoint) {
  const auto format = checkpoint.metadata.find("format");
  if (format == checkpoint.metadata.end() || format->second != kFormat) {
    throw Error(fmt::format("'{}' is not a checkpoint of this version of Thrum", checkpoint.path));
  }
  History history;
  history.steps = static_cast<std::int64_t>(metadata_number(checkpoint, "run.steps", {0, 1e15}));
  history.seconds = metadata_number(checkpoint, "run.seconds", {0, 1e15});
  if (checkpoint.metadata.contains("budget.minutes")) {
    history.budget.minutes = metadata_number(checkpoint, "budget.minutes", {1e-9, 1e15});
  }
  if (checkpoint.metadata.contains("budget.steps") || !history.budget.minutes) {
    history.budget.steps = metadata_number(checkpoint, "budget.steps", {1, 1e15});
  }
  return history;
}

}  // namespace

double History::progress() const {
  return std::max(budget.minutes ? seconds / (60 * *budget.minutes) : 0,
                  budget.steps ? 1.0 * steps / *budget.steps : 0);
}

void write_history(const History& history, const Settings& settings, TensorFile& checkpoint) {
  auto& metadata = checkpoint.metadata;
  metadata["format"] = kFormat;
  metadata["run.steps"] = std::to_string(history.steps);
  metadata["run.seconds"] = fmt::format("{}", history.seconds);
  const Budget& budget = history.budget;
  if (budget.minutes) metadata["budget.minutes"] = fmt::format("{}", *budget.minutes);
  if (budget.steps) metadata["budget.steps"] = std::to_string(*budget.steps);
  for (const auto& [name, value] : settings) metadata["setting." + name] = value;
  for (std::size_t i = 0; i < history.losses.size(); ++i) {
    checkpoint.tensors[loss_tensor(i)] = {{history.losses[i].size()}, history.losses[i]};
  }
}

History read_history(const TensorFile& checkpoint, const Settings& settings, std::size_t losses) {
  History history = read_position(checkpoint);
  for (const auto& [name, value] : settings) {
    const auto before = checkpoint.metadata.find("setting." + name);
    const std::string was = before == checkpoint.metadata.end() ? "none" : before->second;
    if (was == value) continue;
    throw Error(fmt::format("cannot resume from '{}': it was trained with {} {}, not {}",
                            checkpoint.path, name, was, value));
  }
  for (std::size_t i = 0; i < losses; ++i) {
    history.losses.push_back(
        checkpoint.tensor(loss_tensor(i), {static_cast<std::size_t>(history.steps)}).values);
  }
  return history;
}

bool is_unfinished(const std::string& path) {
  try {
    return read_position(decode_tensors(read_file(path), path)).progress() < 1;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace thrum::train
