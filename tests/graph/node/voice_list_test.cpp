#include "graph/node/voice_list.h"

#include <gmock/gmock.h>

namespace thrum::test {
namespace {

using testing::ElementsAre;

// A voice is a number, which is negated when it is stolen.
std::vector<int> start(VoiceList<int>& voices, int voice) {
  voices.make_room([](int old) { return old < 0; }, [](int& old) { old = -old; });
  voices.add(voice);
  return {voices.begin(), voices.end()};
}

TEST(VoiceList, StealsTheOldestAndCutsItOffOnlyWhenFull) {
  VoiceList<int> voices(2, 4);
  start(voices, 1);
  EXPECT_THAT(start(voices, 2), ElementsAre(1, 2));
  EXPECT_THAT(start(voices, 3), ElementsAre(-1, 2, 3));
  EXPECT_THAT(start(voices, 4), ElementsAre(-1, -2, 3, 4));
  EXPECT_THAT(start(voices, 5), ElementsAre(-2, -3, 4, 5));
}

TEST(VoiceList, AFadingVoiceDoesNotCountTowardTheLimit) {
  VoiceList<int> voices(2, 4);
  voices.add(1);
  voices.add(-2);
  EXPECT_THAT(start(voices, 3), ElementsAre(1, -2, 3));
}

TEST(VoiceList, KeepsTheNewestVoicesThatFitAfterAnEdit) {
  VoiceList<int> old(4, 4);
  for (const int voice : {1, 2, 3, 4}) old.add(voice);
  VoiceList<int> voices(1, 2);
  voices.continue_from(old);
  EXPECT_THAT(std::vector(voices.begin(), voices.end()), ElementsAre(3, 4));
}

}  // namespace
}  // namespace thrum::test
