// A choice whose options the patch itself lists.
#include <gmock/gmock.h>

#include "base/error.h"
#include "graph/node/setup.h"
#include "tests/support/play.h"

namespace thrum::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

enum { kWords, kWord };

// Gives the length of the word that is chosen, or -1 if there are none.
class Spell final : public BufferedNode<Spell> {
 public:
  explicit Spell(const Setup& setup) : words_(setup.names(kWords)) {}

  void process(const Ports& io, Block /*block*/) noexcept override {
    io.out().set(words_.empty() ? -1.0F : words_[io.choice(kWord)].size());
  }
  void reset() noexcept override {}
  void continue_from(const Spell& /*old*/) noexcept {}

 private:
  std::vector<std::string> words_;
};

std::shared_ptr<const Program> compile(const std::string& nodes,
                                       const std::string& outputs = "x: a",
                                       const std::vector<std::string>& settings = {}) {
  static const Registry registry(
      {{"spell",
        "",
        "",
        {{kWords, Param::names("words", 3, "")}, {kWord, Param::choice_among("word", "words", "")}},
        {{"out"}},
        "",
        create_node<Spell>}});
  return compile_text("thrum: 1\ninputs: {which: {type: choice, options: [three, be]}}\nnodes: {" +
                          nodes + "}\noutputs: {" + outputs + '}',
                      "test.yaml", registry, {48000, settings});
}

std::vector<Samples> first_frame(const std::shared_ptr<const Program>& program) {
  Instance instance(program);
  return play(instance, 1);
}

TEST(ListedOptions, EachNodeHasItsOwnAndStartsAtTheFirst) {
  EXPECT_THAT(first_frame(compile("a: {type: spell, words: [i, be, three], word: be},"
                                  "b: {type: spell, words: [four, i]}, c: {type: spell}",
                                  "x: a, y: b, z: c")),
              ElementsAre(Samples{2}, Samples{4}, Samples{-1}));
}

TEST(ListedOptions, AChoiceInputDrivesThemByName) {
  Instance instance(compile("a: {type: spell, words: [i, be, three], word: which}"));
  EXPECT_THAT(play(instance, 4, {.cues = {{2, "which", 1}}})[0], ElementsAre(5, 5, 2, 2));
}

TEST(ListedOptions, SettingsReachThem) {
  const std::string node = "a: {type: spell, words: [i, be, three], word: which}";
  EXPECT_THAT(first_frame(compile(node, "x: a", {"which=be"})), ElementsAre(Samples{2}));
  EXPECT_THAT(first_frame(compile(node, "x: a", {"a.word=i"})), ElementsAre(Samples{1}));
}

TEST(ListedOptions, MistakesAreNamed) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"words: [i, three], word: thre", "did you mean 'three'"},
      {"words: [i, three], word: which", "offers 'be'"},
      {"word: i", "no option 'i'"},
      {"words: [i, i]", "'i' is repeated"},
      {"words: [a, b, c, d]", "at most 3"}};
  for (const auto& mistake : cases) {
    EXPECT_THAT([&] { compile("a: {type: spell, " + mistake.first + '}'); },
                ThrowsMessage<Error>(HasSubstr(mistake.second)));
  }
}

}  // namespace
}  // namespace thrum::test
