// A sound that ends by itself is trimmed to its last audible frame, which is known only later. So
// frames after the latest audible one are held back until more sound, or the end, decides them.
#include "runtime/offline/render.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace thrum {
namespace {

constexpr std::int64_t kChunkFrames = 4096;
// Past this, holding a pause costs too much memory, and a first pass finds the end instead.
constexpr std::size_t kMaxHeldSamples = 1 << 20;
// In an endless patch, a late trigger gets this long to be heard.
constexpr double kLastTriggerSeconds = 1;

// A stretch of several channels that grows at the back and is used up from the front.
class Channels {
 public:
  explicit Channels(std::size_t count) : buffers_(count), pointers_(count) {}

  std::span<float* const> at(std::size_t offset, std::size_t frames) {
    for (std::size_t c = 0; c < buffers_.size(); ++c) {
      if (buffers_[c].size() < offset + frames) buffers_[c].resize(offset + frames);
      pointers_[c] = buffers_[c].data() + offset;
    }
    return pointers_;
  }

  void move_to_front(std::size_t offset, std::size_t frames) {
    for (std::vector<float>& buffer : buffers_) {
      std::copy(buffer.begin() + offset, buffer.begin() + offset + frames, buffer.begin());
    }
  }

 private:
  std::vector<std::vector<float>> buffers_;
  std::vector<float*> pointers_;
};

class Renderer {
 public:
  Renderer(const RenderJob& job, std::uint64_t seed, const Sink& sink,
           const ProgressCallback& progress)
      : job_(job),
        program_(*job.program),
        seed_(seed),
        sink_(sink),
        progress_(progress),
        instance_(job.program, seed, RenderMode::kOffline),
        default_score_(default_score(program_.inputs)),
        events_(job.score ? job.score->events : default_score_.events),
        read_input_(job.input.open ? job.input.open() : nullptr),
        in_(read_input_ ? count_audio_inputs(program_) : 0),
        out_(program_.outputs.size()) {}

  Rendered run() {
    Rendered result = find_end();
    play_through(result.frames);
    if (const WorkerUnderruns lost = instance_.drain_underruns(); !lost.failure.empty()) {
      throw Error(lost.failure);
    }
    result.faults = instance_.drain_faults();
    return result;
  }

 private:
  std::int64_t frames_in(double seconds) const { return std::llround(seconds * program_.rate); }

  // Plays as far as it must to know the length.
  Rendered find_end() {
    if (const auto frames = fixed_frames(job_)) return {capped(*frames), false, {}};
    const std::int64_t last_event = events_.empty() ? 0 : events_.back().frame;
    const std::int64_t events_end = capped(std::max(last_event + 1, job_.input.frames));
    play_through(events_end);
    return instance_.endless() ? Rendered{capped(endless_frames(events_end)), false, {}}
                               : play_tail(events_end);
  }

  std::int64_t capped(std::int64_t frames) const {
    return job_.max_seconds ? std::clamp<std::int64_t>(frames_in(*job_.max_seconds), 1, frames)
                            : frames;
  }

  std::int64_t endless_frames(std::int64_t events_end) const {
    std::int64_t frames = std::max(events_end, frames_in(kEndlessSeconds));
    for (const Event& event : events_) {
      frames = std::max(frames, event.frame + event.ramp_frames);
      if (program_.inputs.at(event.input).type != Input::Type::kTrigger) continue;
      frames = std::max(frames, event.frame + frames_in(kLastTriggerSeconds));
    }
    return frames;
  }

  // silent() is asked at every multiple of kMaxFrames, so the answer is the same for any block.
  Rendered play_tail(std::int64_t events_end) {
    goal_ = std::nullopt;
    const std::int64_t cap = capped(events_end + frames_in(kMaxTailSeconds));
    while (clock_ < cap) {
      play_until(std::min(cap, (clock_ / kMaxFrames + 1) * kMaxFrames));
      const std::int64_t audible = std::clamp(instance_.sounding_until(), events_end, clock_);
      if (instance_.silent()) return {audible, false, {}};
      if (audible - sent_ >= kChunkFrames || !sink_) send(sink_ ? audible : clock_);
      if ((clock_ - audible) * program_.outputs.size() > kMaxHeldSamples && sink_) {
        return Renderer(job_, seed_, {}, progress_).find_end();
      }
    }
    return {cap, true, {}};
  }

  // Plays and sends everything before `end`.
  void play_through(std::int64_t end) {
    goal_ = end;
    const std::int64_t block = job_.block_frames;
    const std::int64_t stride = (kChunkFrames + block - 1) / block * block;
    while (clock_ < end) {
      play_until(std::min(end, clock_ + stride));
      send(clock_);
    }
    send(end);
  }

  void play_until(std::int64_t end) {
    while (clock_ < end) play_block(std::min<std::int64_t>(job_.block_frames, end - clock_));
    if (!progress_ || clock_ - reported_ < kChunkFrames) return;
    reported_ = clock_;
    progress_(
        {clock_ / program_.rate, goal_ ? std::optional(1.0 * clock_ / *goal_) : std::nullopt});
  }

  void play_block(int frames) {
    due_.clear();
    for (; next_ < events_.size() && events_[next_].frame < clock_ + frames; ++next_) {
      due_.push_back(events_[next_]);
      due_.back().frame -= clock_;
    }
    const std::span<float* const> in = in_.at(0, frames);
    if (read_input_) read_input_(in, frames);
    instance_.process(in, out_.at(clock_ - sent_, frames), frames, due_);
    clock_ += frames;
  }

  void send(std::int64_t end) {
    if (end <= sent_) return;
    const int frames = static_cast<int>(end - sent_);
    if (sink_) sink_(out_.at(0, frames), frames);
    out_.move_to_front(frames, clock_ - end);
    sent_ = end;
  }

  const RenderJob& job_;
  const Program& program_;
  std::uint64_t seed_;
  Sink sink_;
  const ProgressCallback& progress_;
  Instance instance_;
  Score default_score_;
  const std::vector<Event>& events_;
  std::size_t next_ = 0;
  std::vector<Event> due_;
  AudioFeed::Reader read_input_;
  Channels in_;
  Channels out_;  // the frames from sent_ to clock_
  std::int64_t clock_ = 0;
  std::int64_t sent_ = 0;
  std::int64_t reported_ = 0;
  std::optional<std::int64_t> goal_;
};

}  // namespace

std::optional<std::int64_t> fixed_frames(const RenderJob& job) {
  const Program& program = *job.program;
  const std::optional<double> seconds =
      job.duration_seconds ? job.duration_seconds : program.duration_seconds;
  if (!seconds) return std::nullopt;
  if (!(*seconds > 0 && *seconds <= kMaxRenderSeconds)) {
    throw Error(fmt::format("a duration must be above 0 and at most {} s", kMaxRenderSeconds));
  }
  return std::max<std::int64_t>(1, std::llround(*seconds * program.rate));
}

Rendered render(const RenderJob& job, std::uint64_t seed, const Sink& sink,
                const ProgressCallback& progress) {
  if (job.block_frames < 1 || job.block_frames > kMaxBlockFrames) {
    throw Error(fmt::format("a block must hold 1 to {} frames", kMaxBlockFrames));
  }
  return Renderer(job, seed, sink, progress).run();
}

Audio render_audio(const RenderJob& job, std::uint64_t seed, const ProgressCallback& progress) {
  Audio audio{job.program->rate, std::vector<std::vector<float>>(job.program->outputs.size())};
  const Sink keep = [&](std::span<const float* const> channels, int frames) {
    for (std::size_t c = 0; c < channels.size(); ++c) {
      audio.channels[c].insert(audio.channels[c].end(), channels[c], channels[c] + frames);
    }
  };
  const Rendered rendered = render(job, seed, keep, progress);
  if (rendered.faults.empty()) return audio;
  throw Error(fmt::format("the node '{}' went non-finite", rendered.faults[0]));
}

}  // namespace thrum
