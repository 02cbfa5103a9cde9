#include "analysis/recordings/clean.h"

#include <fmt/core.h>

#include "analysis/measure/series.h"
#include "base/audio/levels.h"

namespace thrum {
namespace {

// Of the peak.
constexpr float kQuiet = 0.01F;
constexpr float kStarted = 0.04F;
constexpr float kLoud = 0.1F;
constexpr double kLongestLeadSeconds = 0.003;
constexpr double kKeptLeadSeconds = 0.001;

constexpr double kCellSeconds = 0.01;
// In cells. A button is a brief sound, near an end of the recording and apart from the rest.
constexpr std::size_t kButtonReach = 100;
constexpr std::size_t kLongestButton = 12;
constexpr std::size_t kButtonGap = 20;
constexpr std::size_t kFadeSmoothing = 25;
// As ratios of power.
constexpr double kSilentShare = 1e-5;  // of the loudest cell
constexpr double kButtonShare = 0.06;  // of the usual event's energy
constexpr double kFadedShare = 0.6;    // of a texture's quieter moments
constexpr double kButtonExcess = 4;    // over a texture's loudest moment

// A thump may be lopsided too, but it does not stay so to its end.
float offset_of(const std::vector<float>& x) {
  const float whole = mean(x);
  const float end = mean(std::span(x).last(x.size() / 10 + 1));
  const bool is_plain = std::abs(end - whole) < std::abs(whole) / 4;
  return is_plain && std::abs(end) > kQuiet * peak_of(x) ? end : 0;
}

std::size_t cell_frames(const Audio& audio) { return std::ceil(kCellSeconds * audio.rate); }

std::vector<double> cell_energies(const Audio& audio) {
  const std::size_t size = cell_frames(audio);
  std::vector<double> cells((audio.frames() + size - 1) / size);
  for (const std::vector<float>& channel : audio.channels) {
    for (std::size_t n = 0; n < channel.size(); ++n) cells[n / size] += channel[n] * channel[n];
  }
  return cells;
}

// Sound between two silences, in cells.
struct Island {
  std::size_t begin;
  std::size_t end;
  double energy = 0;
  double loudest = 0;
};

std::vector<Island> islands_of(std::span<const double> cells) {
  const double silent = kSilentShare * std::ranges::max(cells);
  std::vector<Island> islands;
  for (std::size_t at = 0; at < cells.size(); ++at) {
    if (cells[at] <= silent) continue;
    if (islands.empty() || at >= islands.back().end + kButtonGap) islands.push_back({at, at});
    Island& last = islands.back();
    last = {last.begin, at + 1, last.energy + cells[at], std::max(last.loudest, cells[at])};
  }
  return islands;
}

void silence_buttons(Recording& recording, std::vector<std::string>& notes) {
  const std::vector<double> cells = cell_energies(recording.audio);
  const std::vector<Island> islands = islands_of(cells);
  if (islands.size() < 2) return;
  // That of the island in which half of all the energy has been counted, from the weakest up.
  std::vector<double> energies(islands.size());
  std::ranges::transform(islands, energies.begin(), &Island::energy);
  std::ranges::sort(energies);
  auto usual = energies.begin();
  for (double left = sum(energies) / 2; left > *usual; ++usual) left -= *usual;

  const std::size_t size = cell_frames(recording.audio);
  for (const bool at_start : {true, false}) {
    const Island& it = at_start ? islands.front() : islands.back();
    const auto loud_cells =
        std::ranges::count_if(std::span(cells).subspan(it.begin, it.end - it.begin),
                              [&](double cell) { return cell > it.loudest / 100; });
    if ((at_start ? it.begin : cells.size() - it.end) > kButtonReach ||
        static_cast<std::size_t>(loud_cells) > kLongestButton ||
        it.energy > kButtonShare * *usual) {
      continue;
    }
    const std::size_t border =
        size * (at_start ? it.end + kButtonGap / 2 : it.begin - kButtonGap / 2);
    for (std::vector<float>& x : recording.audio.channels) {
      std::ranges::fill(at_start ? std::span(x).first(border) : std::span(x).subspan(border), 0);
    }
    notes.push_back(
        fmt::format("'{}': dropped a click at {:.2f} s, such as the recorder's button makes",
                    recording.path, it.begin * kCellSeconds));
  }
}

// How many cells from the front are a fade or a button. `body` is the middle of the texture.
std::size_t unsteady_cells(std::span<const double> cells, std::span<const double> body) {
  const auto level = [](std::span<const double> x, std::size_t at) {
    return mean(x.subspan(at, kFadeSmoothing));
  };
  std::vector<double> levels(body.size() - kFadeSmoothing);
  for (std::size_t at = 0; at < levels.size(); ++at) levels[at] = level(body, at);
  const double faded = kFadedShare * quantile(levels, 0.05);
  const double button = kButtonExcess * std::ranges::max(body);
  const std::size_t most = (cells.size() - body.size()) / 2;
  std::size_t count = 0;
  for (std::size_t at = 0; at < std::min(most, kButtonReach / 2); ++at) {
    if (cells[at] > button) count = at + kLongestButton;
  }
  const std::size_t unfaded = count;
  while (count < most && level(cells, count) < faded) ++count;
  // The window that first passed still began in the fade.
  return std::min(most, count > unfaded ? count + kFadeSmoothing / 2 : count);
}

}  // namespace

std::vector<std::string> repair_levels(Audio& audio) {
  std::vector<std::string> notes;
  float peak = 0;
  for (std::vector<float>& channel : audio.channels) {
    const float offset = offset_of(channel);
    if (offset != 0 && notes.empty()) notes.emplace_back("its DC offset was removed");
    for (float& sample : channel) sample -= offset;
    peak = std::max(peak, peak_of(channel));
  }
  if (peak <= kLoudestPeak) return notes;
  for (std::vector<float>& channel : audio.channels) {
    for (float& sample : channel) sample /= peak;
  }
  notes.emplace_back("it is far above full scale, and was turned down to it");
  return notes;
}

// A faint tap before the attack is left out, but not the start of a slow swell.
std::size_t leading_silence(std::span<const float> samples, double rate) {
  const float peak = peak_of(samples);
  const auto first_above = [&](float share) -> double {
    return std::ranges::find_if(samples, [&](float x) { return std::abs(x) >= share * peak; }) -
           samples.begin();
  };
  const bool swells = first_above(kLoud) - first_above(kStarted) > kLongestLeadSeconds * rate;
  const double lead =
      swells ? first_above(kQuiet)
             : std::max(first_above(kQuiet), first_above(kStarted) - kKeptLeadSeconds * rate);
  return lead < kLongestLeadSeconds * rate ? 0 : std::lround(lead - kKeptLeadSeconds * rate);
}

std::optional<Room> clean_events(Recording& recording, std::vector<std::string>& notes) {
  if (recording.audio.frames() == 0) return {};
  for (const std::string& note : repair_levels(recording.audio)) {
    notes.push_back(fmt::format("'{}': {}", recording.path, note));
  }
  std::optional<Room> room = find_room(recording.audio);
  if (room) {
    notes.push_back(
        fmt::format("'{}': took out the room's steady noise, at {:.0f} dBFS; --raw keeps it",
                    recording.path, decibels(sum(room->powers))));
    remove_room(recording.audio, *room);
  }
  silence_buttons(recording, notes);
  return room;
}

void clean_texture(Recording& recording, std::vector<std::string>& notes) {
  Audio& audio = recording.audio;
  std::vector<double> cells = cell_energies(audio);
  if (cells.size() < 6 * kFadeSmoothing) return;
  const std::vector<double> body(cells.begin() + cells.size() / 4, cells.end() - cells.size() / 4);
  const std::size_t front = unsteady_cells(cells, body);
  std::ranges::reverse(cells);
  const std::size_t back = unsteady_cells(cells, body);
  if (front + back == 0) return;
  const std::size_t size = cell_frames(audio);
  for (std::vector<float>& x : audio.channels) {
    x = {x.begin() + front * size, x.end() - back * size};
  }
  notes.push_back(fmt::format(
      "'{}': left out {:.2f} s at the start and {:.2f} s at the end, which fade or click",
      recording.path, front * kCellSeconds, back * kCellSeconds));
}

}  // namespace thrum
