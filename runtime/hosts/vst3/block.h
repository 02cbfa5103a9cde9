// Plays one of a VST3 host's blocks through the adapter.
#pragma once

#include <travesty/audio_processor.h>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/hosts/plugin/adapter.h"

namespace thrum::vst3 {

class BlockPlayer {
 public:
  explicit BlockPlayer(plugin::Adapter& adapter);

  // Allocates.
  void set_max_frames(int frames) { mono_.resize(frames); }

  // A mono output is copied to both of a host's channels, and the inputs follow the rule of `thrum
  // render`: one channel is repeated, and two are averaged.
  void play(const v3_process_data& block) noexcept;

 private:
  // The next point of one parameter's changes.
  struct Cursor {
    v3_param_value_queue** queue = nullptr;
    std::uint32_t id = 0;
    int parameter = -1;
    std::int32_t next = 0;
    std::int32_t frame = 0;
    double position = 0;

    // Returns false after the last.
    bool advance();
  };

  std::span<const float* const> inputs_of(const v3_process_data& block) noexcept;
  void open_queues(v3_param_changes** changes) noexcept;
  void take_changes_through(std::int32_t frame) noexcept;
  void take_notes(v3_event_list** events) noexcept;
  void report_changes(v3_param_changes** changes, std::int32_t frame) noexcept;

  plugin::Adapter& adapter_;
  std::vector<Cursor> cursors_;
  std::vector<float> mono_;
  std::array<const float*, 2> adapted_in_{};
};

}  // namespace thrum::vst3
