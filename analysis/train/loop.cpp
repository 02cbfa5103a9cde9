#include "analysis/train/loop.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "analysis/plot/axes.h"
#include "analysis/train/checkpoint.h"
#include "base/error.h"
#include "base/files/files.h"
#include "base/files/staged_file.h"
#include "graph/engine/denormals.h"

namespace thrum::train {
namespace {

namespace fs = std::filesystem;

// Losses are reported as their mean over this many steps.
constexpr std::size_t kRecentSteps = 50;
constexpr int kPlotWidth = 900;
constexpr int kPanelHeight = 360;

// The means of at most `most` equal runs of steps.
std::vector<plot::Point> averaged(const std::vector<float>& loss, std::size_t most) {
  const std::size_t runs = std::min(most, loss.size());
  std::vector<plot::Point> points;
  for (std::size_t run = 0; run < runs; ++run) {
    const std::size_t begin = run * loss.size() / runs;
    const std::size_t end = (run + 1) * loss.size() / runs;
    const double sum = std::accumulate(loss.begin() + begin, loss.begin() + end, 0.0);
    points.push_back({(begin + end + 1) / 2.0, sum / (end - begin)});
  }
  return points;
}

void draw_panel(plot::Canvas& canvas, plot::Box box, const std::string& name,
                const std::vector<float>& loss) {
  const std::vector<plot::Point> detail = averaged(loss, 800);
  plot::Axis values{name};
  if (!detail.empty()) {
    const auto [low, high] = std::ranges::minmax(detail, {}, &plot::Point::y);
    const double margin = std::max(0.05 * (high.y - low.y), 1e-3);
    values = {name, low.y - margin, high.y + margin};
  }
  const plot::Axes axes(canvas, box, {"step", 0, std::max<double>(1, loss.size())}, values);
  axes.draw_grid();
  axes.draw_line(detail, 0xB8CCE4);
  axes.draw_line(averaged(loss, 50), 0x1F4E8C);
  axes.draw_frame();
}

// A PNG with one panel for each loss, from its value at each step.
std::string plot_losses(std::span<const std::string> names,
                        std::span<const std::vector<float>> losses) {
  plot::Canvas canvas(kPlotWidth, static_cast<int>(kPanelHeight * names.size()));
  for (std::size_t i = 0; i < names.size(); ++i) {
    draw_panel(canvas, {80, 20.0 + kPanelHeight * i, kPlotWidth - 110, kPanelHeight - 70}, names[i],
               losses[i]);
  }
  return canvas.png();
}

double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

std::string clock_text(double seconds) {
  const long whole = std::lround(seconds);
  return fmt::format("{}:{:02}", whole / 60, whole % 60);
}

class Run {
 public:
  Run(Trainer& trainer, const TrainOptions& options, std::span<const std::string> sources,
      const Observer& observer, ProcessGroup* process_group)
      : trainer_(trainer),
        options_(options),
        sources_(sources),
        observer_(observer),
        process_group_(process_group),
        now_(observer.seconds ? observer.seconds : steady_seconds),
        path_(checkpoint_path(options.patch_path)),
        names_(trainer.loss_names()),
        settings_(trainer.settings()) {
    settings_["seed"] = std::to_string(options.seed);
  }

  void train() {
    if (process_group_ != nullptr) compare_settings(*process_group_);
    const double begun = now_();
    on_first_rank([&] {
      check_patch_path(options_.patch_path, sources_, kTrainingReadsIt);
      open();
    });
    if (process_group_ != nullptr) share_start(*process_group_);
    const double earlier_seconds = history_.seconds;
    const double earlier_progress = history_.progress();
    double saved = now_();
    while (history_.progress() < 1 && !should_stop()) {
      take_step();
      history_.seconds = group_sum(rank() == 0 ? earlier_seconds + now_() - begun : 0);
      observer_.progress((history_.progress() - earlier_progress) / (1 - earlier_progress),
                         fmt::format("step {}{}", history_.steps, recent_losses()));
      if (rank() != 0 || now_() - saved < options_.checkpoint_seconds) continue;
      write();
      saved = now_();
    }
    on_first_rank([&] { report(write()); });
    if (rank() != 0) observer_.say(outcome() + "; rank 0 has the files");
  }

 private:
  int rank() const { return process_group_ != nullptr ? process_group_->rank() : 0; }
  int ranks() const { return process_group_ != nullptr ? process_group_->size() : 1; }

  double group_sum(double value) const {
    if (process_group_ != nullptr) process_group_->sum(std::span(&value, 1));
    return value;
  }

  bool should_stop() const { return group_sum(observer_.should_stop() ? 1 : 0) > 0; }

  // If it fails, the others say why too.
  void on_first_rank(const std::function<void()>& work) const {
    if (process_group_ == nullptr) return work();
    std::string complaint;
    try {
      if (rank() == 0) work();
    } catch (const Error& error) {
      complaint = error.what();
    }
    raise_together(*process_group_, complaint);
  }

  void compare_settings(ProcessGroup& process_group) const {
    std::string bytes = encode_tensors({.metadata = settings_});
    process_group.broadcast(bytes, 0);
    Settings first = decode_tensors(bytes, "rank 0's settings").metadata;
    Settings own = settings_;
    for (const auto& [name, value] : own) first.try_emplace(name, "none");
    std::string complaint;
    for (const auto& [name, value] : first) {
      const std::string& here = own.try_emplace(name, "none").first->second;
      if (here == value || (!complaint.empty() && name != "method")) continue;
      complaint =
          fmt::format("rank {} trains with {} {}, but rank 0 with {}", rank(), name, here, value);
    }
    raise_together(process_group, complaint);
  }

  void share_start(ProcessGroup& process_group) {
    std::string bytes = rank() == 0 ? checkpoint_bytes() : "";
    process_group.broadcast(bytes, 0);
    if (rank() == 0) return;
    const TensorFile checkpoint = decode_tensors(bytes, "rank 0's checkpoint");
    history_ = read_history(checkpoint, settings_, names_.size());
    trainer_.restore(checkpoint);
  }

  void open() {
    if (options_.resume && fs::exists(path_)) {
      const TensorFile checkpoint = decode_tensors(read_file(path_), path_);
      history_ = read_history(checkpoint, settings_, names_.size());
      trainer_.restore(checkpoint);
      observer_.say(fmt::format("resuming after step {} and {}", history_.steps,
                                clock_text(history_.seconds)));
    } else {
      if (options_.resume) observer_.say(fmt::format("there is no '{}'; starting afresh", path_));
      set_aside_unfinished();
      history_ = {.budget = trainer_.default_budget()};
      history_.losses.resize(names_.size());
      trainer_.start();
    }
    if (options_.budget.minutes || options_.budget.steps) history_.budget = options_.budget;
  }

  // A forgotten --resume must not cost hours.
  void set_aside_unfinished() const {
    if (!is_unfinished(path_)) return;
    fs::rename(path_, path_ + ".old");
    observer_.say(fmt::format(
        "without --resume this starts afresh; the unfinished checkpoint is now '{}.old'", path_));
  }

  void take_step() {
    const FlushDenormals flush;
    const ProcessGroupScope scope(process_group_);
    const std::uint64_t seed = derive_seed(options_.seed, history_.steps);
    std::vector<double> losses = trainer_.step(
        {history_.steps, history_.progress(),
         Random(rank() == 0 ? seed : derive_seed(seed, rank())), 1.0 * rank() / ranks()});
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (std::isfinite(losses.at(i))) continue;
      throw Error(fmt::format(
          "the {} is no longer finite at step {}; the files of the last checkpoint are kept",
          names_[i], history_.steps + 1));
    }
    if (process_group_ != nullptr) process_group_->sum(losses);
    for (std::size_t i = 0; i < names_.size(); ++i) {
      history_.losses[i].push_back(static_cast<float>(losses[i] / ranks()));
    }
    ++history_.steps;
  }

  std::string recent_losses() const {
    std::string text;
    for (std::size_t i = 0; i < names_.size() && history_.steps > 0; ++i) {
      const std::vector<float>& loss = history_.losses[i];
      const std::size_t count = std::min(kRecentSteps, loss.size());
      text += fmt::format(", {} {:.3f}", names_[i],
                          std::accumulate(loss.end() - count, loss.end(), 0.0) / count);
    }
    return text;
  }

  std::string checkpoint_bytes() const {
    TensorFile checkpoint = trainer_.save();
    write_history(history_, settings_, checkpoint);
    return encode_tensors(checkpoint);
  }

  FitResult write() const {
    write_file(path_, checkpoint_bytes());
    FitResult result = trainer_.result();
    result.byte_assets.push_back(
        {asset_name(options_.patch_path, ".loss.png"), plot_losses(names_, history_.losses)});
    write_fit(result, options_.patch_path, sources_);
    return result;
  }

  std::string outcome() const {
    const bool done = history_.progress() >= 1;
    return fmt::format("{} {} steps in {}{}{}", done ? "trained" : "stopped after", history_.steps,
                       clock_text(history_.seconds), recent_losses(),
                       done ? "" : "; add --resume to go on");
  }

  void report(const FitResult& result) const {
    for (const std::string& line : result.report) observer_.say(line);
    observer_.say(outcome());
    observer_.say(describe_written(result, options_.patch_path));
  }

  Trainer& trainer_;
  const TrainOptions& options_;
  std::span<const std::string> sources_;
  const Observer& observer_;
  ProcessGroup* process_group_;
  std::function<double()> now_;
  std::string path_;
  std::vector<std::string> names_;
  Settings settings_;
  History history_;
};

}  // namespace

std::string checkpoint_path(const std::string& patch_path) {
  return fs::path(patch_path).replace_filename(asset_name(patch_path, ".checkpoint.safetensors"));
}

void run_training(Trainer& trainer, const TrainOptions& options,
                  std::span<const std::string> sources, const Observer& observer,
                  ProcessGroup* process_group) {
  Run(trainer, options, sources, observer, process_group).train();
}

}  // namespace thrum::train
