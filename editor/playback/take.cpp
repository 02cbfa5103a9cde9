#include "editor/playback/take.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "base/audio/levels.h"
#include "graph/node/fault_log.h"
#include "runtime/offline/render.h"

namespace thrum::editor {
namespace {

struct Cancelled {};

}  // namespace

std::size_t audible_frames(const Audio& audio) {
  const float floor = 1e-3F * peak_of(audio);
  std::size_t frames = 0;
  for (const std::vector<float>& channel : audio.channels) {
    std::size_t end = channel.size();
    while (end > frames && std::abs(channel[end - 1]) < floor) --end;
    frames = end;
  }
  return frames;
}

TakeRender::TakeRender(RecentTake take, std::shared_ptr<const Program> program, Score score,
                       std::shared_ptr<Clip> clip)
    : take_(std::move(take)),
      gesture_(take_.gesture),
      thread_(
          [this, program = std::move(program), score = std::move(score), clip = std::move(clip)] {
            try {
              run(program, score, *clip);
            } catch (const Cancelled&) {
              clip->cut();
            } catch (const std::exception& error) {
              messages_.emplace_back(error.what());
            }
            clip->finish();
            done_ = true;
          }) {}

TakeRender::~TakeRender() {
  cancel();
  thread_.join();
}

void TakeRender::run(const std::shared_ptr<const Program>& program, const Score& score,
                     Clip& clip) {
  Audio audio{program->rate, std::vector<std::vector<float>>(program->outputs.size())};
  const Sink keep = [&](std::span<const float* const> channels, int frames) {
    clip.append(channels, frames);
    append(audio, channels, frames);
  };
  const auto start = std::chrono::steady_clock::now();
  const Rendered rendered =
      render({.program = program, .score = score, .max_seconds = kLongestTakeSeconds}, take_.seed,
             keep, [this](const RenderProgress&) {
               if (cancelled_) throw Cancelled();
             });
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  for (const std::string& node : rendered.faults) messages_.push_back(describe_fault(node));
  if (rendered.cut_off)
    messages_.push_back(fmt::format("the take was cut off after {} s", kLongestTakeSeconds));
  if (cancelled_) throw Cancelled();
  take_.plot = std::make_shared<Preview>(
      plot(audio, audible_frames(audio), spent.count() / audio.seconds()));
  take_.audio = std::make_shared<Audio>(std::move(audio));
}

}  // namespace thrum::editor
