#include "nodes/common/routing.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/audio/audio_reader.h"
#include "base/limits.h"
#include "base/text.h"

namespace thrum {
namespace {

constexpr int kMonoMix = -1;

}  // namespace

Param channel_param() {
  return Param::integer("channel", 0, {0, kMaxChannels},
                        "Uses only this channel of the file, counted from 1, for every output. "
                        "With 0, `out` has the mean of all, and `left` and `right` the first two.");
}

std::string routing_key(const Setup& setup, const std::string& path, int channel_param) {
  return fmt::format("{} {} {} {} {}", setup.integer(channel_param), setup.used(0), setup.used(1),
                     setup.used(2), path);
}

Audio load_audio(const Setup& setup, const std::string& path, int file_param) {
  const FileReader read = [&](const std::string& name) { return setup.read_file(name); };
  return setup.locate_errors(file_param, [&] { return read_audio(path, read); });
}

RoutedAudio load_routed(const Setup& setup, const std::string& path, int file_param,
                        int channel_param) {
  std::optional<Extent> loop;
  const FileReader read = [&](const std::string& name) {
    std::string bytes = setup.read_file(name);
    loop = loop_points(bytes);
    return bytes;
  };
  Audio file = setup.locate_errors(file_param, [&] { return read_audio(path, read); });
  const int count = static_cast<int>(file.channels.size());
  const int chosen = setup.integer(channel_param);
  if (chosen > count) {
    setup.fail(channel_param, fmt::format("'{}' has no channel {}; it has {}", path, chosen,
                                          plural(count, "channel")));
  }
  if (file.seconds() * setup.rate() * sizeof(float) > kMaxFileBytes) {
    setup.fail(file_param, fmt::format("'{}' would take more than {} MB at {} Hz", path,
                                       kMaxFileBytes >> 20, setup.rate()));
  }

  std::array<int, kFileOutputs> wanted{kMonoMix, 0, 1};
  if (chosen > 0 || count == 1) wanted.fill(std::max(chosen - 1, 0));
  RoutedAudio result{.audio = {file.rate, {}}, .routing = {-1, -1, -1}, .loop = loop};
  std::vector<std::vector<float>>& signals = result.audio.channels;
  for (int port = 0; port < kFileOutputs; ++port) {
    if (!setup.used(port)) continue;
    // The mix comes first, before any channel is moved away.
    if (signals.empty() || wanted[port] != wanted[0]) {
      signals.push_back(wanted[port] == kMonoMix ? file.mono()
                                                 : std::move(file.channels[wanted[port]]));
    }
    result.routing[port] = static_cast<int>(signals.size()) - 1;
  }
  return result;
}

}  // namespace thrum
