// What every `thrum train` command can be told.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/recordings/read_recordings.h"

namespace thrum::train {

enum class Device { kAuto, kCpu, kGpu };
// Only the WaveGANs have the last.
enum class Preset { kDefault, kPaper, kAdversarial };
enum class Precision { kAuto, kFloat32, kBfloat16 };

// Training ends at whichever limit comes first. Both count the runs before a resume too.
struct Budget {
  std::optional<double> minutes{};
  std::optional<std::int64_t> steps{};
};

struct TrainOptions {
  std::vector<std::string> inputs{};  // files and folders
  Excerpt excerpt{};
  bool is_raw = false;  // the recordings are not to be cleaned
  std::string patch_path{};
  std::string credit{};
  Budget budget{};  // if empty, the checkpoint's or the method's
  Preset preset = Preset::kDefault;
  std::uint64_t seed = 0;
  bool resume = false;
  double checkpoint_seconds = 30;
  Device device = Device::kAuto;
  int threads = 0;  // 0 takes the processor's cores
  double peer_timeout_seconds = 600;
};

}  // namespace thrum::train
