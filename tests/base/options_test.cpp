// Options that are set from words, as a study's `fit` sets them.
#include "base/options.h"

#include <gmock/gmock.h>

#include "base/text.h"

namespace thrum {
namespace {

class AssignOptions : public testing::Test {
 protected:
  AssignOptions() {
    set_.integer("-m,--modes", "N", modes_, {1, 100}, "");
    set_.quantity("--floor", "LEVEL", floor_, Unit::kGain, {0, 1}, "");
    set_.flag("--split", split_, "");
    set_.texts("--set", "NAME=VALUE", settings_, "");
  }

  OptionSet set_;
  int modes_ = 7;
  double floor_ = 1;
  bool split_ = false;
  std::vector<std::string> settings_;
};

TEST_F(AssignOptions, StoresEachSpellingAndKeepsTheOtherDefaults) {
  set_.assign(split_words("--split --floor -20dB --set=a=1 --set b=2"));
  EXPECT_TRUE(split_);
  EXPECT_DOUBLE_EQ(floor_, 0.1);
  EXPECT_THAT(settings_, testing::ElementsAre("a=1", "b=2"));
  EXPECT_EQ(modes_, 7);
  set_.assign(split_words("--modes 20 --modes=30"));
  EXPECT_EQ(modes_, 30);
}

TEST_F(AssignOptions, NamesTheWordThatIsWrong) {
  for (const auto& [words, cause] :
       {std::pair{"--mdoes 3", "unknown option '--mdoes'; did you mean '--modes'?"},
        {"--modes", "--modes needs a value"},
        {"--modes=", "--modes needs a value"},
        {"--modes --split", "--modes needs a value"},
        {"--modes 0", "--modes: 0 is outside its range, 1 to 100"},
        {"--split=no", "--split takes no value"},
        {"--split yes", "unexpected argument 'yes'"}}) {
    const std::vector<std::string> split = split_words(words);
    EXPECT_THAT([&] { set_.assign(split); },
                testing::ThrowsMessage<UsageError>(testing::StrEq(cause)));
  }
}

}  // namespace
}  // namespace thrum
