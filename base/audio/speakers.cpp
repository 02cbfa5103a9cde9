#include "base/audio/speakers.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "base/text.h"

namespace thrum {
namespace {

constexpr std::uint32_t kFiveOne = 0x3F;
constexpr std::uint32_t kSevenOne = 0x63F;
constexpr std::uint32_t kBack = 0x30;
constexpr int kBackToSide = 5;

// By the bits of the mask. The names have no capitals or underscores.
constexpr std::array<std::string_view, 11> kSpeakerNames{
    " l left fl frontleft ",
    " r right fr frontright ",
    " c centre center fc frontcentre frontcenter ",
    " lfe sub ",
    " bl backleft leftback rl rearleft leftrear lrs lb ",
    " br backright rightback rr rearright rightrear rrs rb ",
    " lc flc ",
    " rc frc ",
    " cs bc backcentre backcenter ",
    " sl sideleft leftside lss ",
    " sr sideright rightside rss "};
// These stand behind, or at the sides if others do.
constexpr std::array<std::string_view, 2> kSurroundNames{" ls leftsurround surroundleft ",
                                                         " rs rightsurround surroundright "};

std::uint32_t bit_of(std::string name, std::span<const std::string_view> lists) {
  std::erase(name, '_');
  name = ' ' + lower_case(name) + ' ';
  const auto list = std::ranges::find_if(
      lists, [&](std::string_view names) { return names.find(name) != std::string::npos; });
  return list == lists.end() ? 0 : 1U << (list - lists.begin());
}

}  // namespace

SpeakerLayout speaker_layout(std::span<const std::string> names) {
  SpeakerLayout layout{0, std::vector<int>(names.size())};
  std::iota(layout.order.begin(), layout.order.end(), 0);
  if (names.size() <= 2) return layout;
  std::vector<std::uint32_t> bits;
  std::uint32_t mask = 0;
  for (const std::string& name : names) mask |= bits.emplace_back(bit_of(name, kSpeakerNames));
  const int shift = std::countr_zero(kBack) + ((mask & kBack) != 0 ? kBackToSide : 0);
  for (std::size_t i = 0; i < names.size(); ++i)
    mask |= bits[i] |= bit_of(names[i], kSurroundNames) << shift;
  if (std::popcount(mask) == std::ssize(names)) {
    layout.mask = mask;
    std::ranges::sort(layout.order, {}, [&](int i) { return bits[i]; });
  } else {
    layout.mask = names.size() == 6 ? kFiveOne : names.size() == 8 ? kSevenOne : 0;
  }
  return layout;
}

std::vector<int> vorbis_order(int channels) {
  if (channels == 3) return {0, 2, 1};
  if (channels == 5) return {0, 2, 1, 3, 4};
  if (channels == 6) return {0, 2, 1, 4, 5, 3};
  if (channels == 7) return {0, 2, 1, 5, 6, 4, 3};
  if (channels == 8) return {0, 2, 1, 6, 7, 4, 5, 3};
  std::vector<int> order(channels);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

void from_vorbis_order(std::span<float> samples, int channels) {
  if (channels <= 2) return;
  const std::vector<int> order = vorbis_order(channels);
  std::vector<float> frame(channels);
  for (std::size_t at = 0; at + channels <= samples.size(); at += channels) {
    for (int c = 0; c < channels; ++c) frame[order[c]] = samples[at + c];
    std::ranges::copy(frame, &samples[at]);
  }
}

}  // namespace thrum
