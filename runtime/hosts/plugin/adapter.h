// A patch as a plug-in, in any format. LV2, VST3 and CLAP only translate their hosts' calls to
// this.
//
// A block is begin(), then its events in order of time, then end(). The adapter plays as the events
// come, so there is no limit to their number.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/engine/instance.h"
#include "runtime/hosts/plugin/package.h"
#include "runtime/hosts/plugin/parameters.h"
#include "runtime/score/midi_map.h"

namespace thrum::plugin {

class Adapter {
 public:
  // ---- The main thread, while nothing plays. These throw Error. ----

  Adapter(std::string patch_path, FileReader read, double rate);
  explicit Adapter(Package package);

  // Compiles the patch again, if the rate is another. It then needs activate().
  void set_rate(double rate);
  // Gets ready to play, and resets. Until then every block is silent.
  void activate();

  // ---- Any thread ----

  const Program& program() const { return *program_; }
  int input_channels() const { return static_cast<int>(in_.size()); }
  int output_channels() const { return static_cast<int>(out_.size()); }
  // An instrument always has a note input, since hosts expect one.
  bool has_note_input() const;
  // Nothing while the patch is endless.
  std::optional<std::uint32_t> tail_frames() const noexcept;

  const std::vector<Parameter>& parameters() const { return parameters_; }
  // A parameter's index, or -1.
  int find(std::uint32_t id) const noexcept;
  int seed_parameter() const noexcept { return seed_parameter_; }
  int parameter_of_input(int input) const noexcept { return parameter_of_input_[input]; }
  int parameter_of_controller(int controller) const noexcept;

  double value(int parameter) const noexcept { return slots_[parameter].value; }
  std::vector<double> values() const;
  // The next block takes the value up. No trigger fires, and no preset is applied.
  void restore(int parameter, double value) noexcept;
  // For the next drain_changes().
  void mark_changed(int parameter) noexcept { slots_[parameter].changed = true; }
  // Whether generators wait for their takes.
  void set_offline(bool offline) noexcept { offline_ = offline; }

  // ---- The audio thread, or the main thread while nothing plays ----

  // Starts afresh, with the parameters as they stand.
  void reset() noexcept;

  // A channel that is null or missing is silent or discarded, and spare outputs are zeroed. With no
  // frames, the block only takes in events.
  void begin(std::span<const float* const> in, std::span<float* const> out, int frames) noexcept;
  // A number glides, unless the patch is silent. A trigger fires as it rises from 0, with the value
  // as its velocity. A new seed starts the patch afresh.
  void set(std::int64_t frame, int parameter, double value) noexcept;
  void midi(std::int64_t frame, std::span<const std::uint8_t> message) noexcept;
  // The velocity is 0 to 1. A note that MIDI cannot express is ignored.
  void note(std::int64_t frame, bool on, int channel, int key, double velocity) noexcept;
  void end() noexcept;

  // Calls tell(parameter) for each that a preset or a MIDI controller has moved since the last
  // call.
  template <class Tell>
  void drain_changes(Tell tell) {
    for (int i = 0; i < std::ssize(slots_); ++i) {
      if (slots_[i].changed && slots_[i].changed.exchange(false)) tell(i);
    }
  }

  // Whether it will be silent until the next event or input.
  bool asleep() const noexcept { return instance_.asleep(); }

 private:
  struct Slot {
    std::atomic<double> value = 0;  // as the host sees it
    double played = 0;              // as the instance has it
    std::atomic<bool> changed = false;
  };

  std::shared_ptr<const Program> compile(double rate) const;

  void seek(std::int64_t frame) noexcept;
  bool at_start() const noexcept { return instance_.clock() + now_ == played_; }
  int glide_frames() noexcept;
  void apply(int parameter, double value) noexcept;
  void apply_preset(std::size_t option) noexcept;
  void restart() noexcept;
  void add(const Event& event) noexcept;
  void play_earlier_events() noexcept;
  void play(int until, std::size_t event_count) noexcept;

  std::string patch_path_;
  FileReader read_;
  std::int64_t tail_ms_ = kEndlessTail;
  std::shared_ptr<const Program> program_;
  std::vector<Parameter> parameters_;
  std::vector<int> parameter_of_input_;
  int seed_parameter_ = 0;

  std::vector<Slot> slots_;
  std::atomic<bool> restored_ = false;
  std::atomic<bool> offline_ = false;
  std::atomic<bool> endless_ = false;

  Instance instance_;
  bool ready_ = false;  // the instance can play in real time
  MidiMap midi_;
  const MidiMap no_notes_{std::span<const Input>()};

  // The block. The channels point at the frame `played_`.
  std::vector<const float*> in_;
  std::vector<float*> out_;
  std::span<float* const> spare_out_;
  int frames_ = 0;
  int played_ = 0;
  int now_ = 0;  // the frame of the latest event
  std::vector<Event> events_;
  bool tail_is_stale_ = false;
};

}  // namespace thrum::plugin
