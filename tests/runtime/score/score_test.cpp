// CSV and MIDI scores: each gives the clean file's events, or an error that names the cause.
#include "runtime/score/score.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "base/random.h"

namespace thrum {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::StartsWith;

// At 1000 Hz, so that frames are milliseconds.
Score parse(const std::string& bytes) {
  std::vector<Input> inputs(3);
  inputs[0].name = "hit";
  inputs[0].type = Input::Type::kTrigger;
  inputs[0].default_value = 1;
  inputs[1].name = "tone";
  inputs[1].unit = Unit::kHertz;
  inputs[1].range = {0, 5000};
  inputs[2].name = "kind";
  inputs[2].type = Input::Type::kChoice;
  inputs[2].options = {"wood", "thin, \"red\" glass"};
  return parse_score(bytes, "s", inputs, 1000);
}

// "frame:input=value " for each event, or the error's message.
std::string read(const std::string& bytes) {
  try {
    std::string text;
    for (const Event& event : parse(bytes).events) {
      text += fmt::format("{}:{}={:.4g} ", event.frame, event.input, event.value);
      if (event.ramp_frames > 0) text += fmt::format("over {} ", event.ramp_frames);
    }
    return text;
  } catch (const Error& error) {
    return error.what();
  }
}

TEST(CsvScore, EveryWayOfSavingItReadsAlike) {
  for (const char* text : {
           "time,input,value\n0,hit,\n0.25,tone,1500\n0.25,hit,0.5\n",
           "0,hit\n250 ms, tone, 1.5 KHZ\n0.25s, hit, 50%",
           "\xEF\xBB\xBFTime;Input;Value\r\n0;hit;\r\n;;\r\n0,25;tone;1,5 kHz\r\n0,25;hit;0,5\r\n",
           "My score, take 2\n\ntime\tinput\tvalue\n0.25\ttone\t1500\n0.25\thit\t.5\n0\thit\t\n",
           "sep=;\n0;hit\n# a comment; \"unclosed\n0.25;tone;1500\n0.25;hit;0.5\n",
           "\"0\",\"hit\",\"\"\n\"0,25\",tone,1500,,\n\"0,25\", \"hit\" ,\"0,5\"\n",
           ",input,value,time (ms),x\n0,hit,,0,a\n1,tone,1500,250,\"b\nc\"\n2,hit,0.5,0.25 s",
       }) {
    EXPECT_EQ(read(text), "0:0=1 250:1=1500 250:0=0.5 ") << text;
  }
  EXPECT_EQ(read("\xFF\xFE"s + "1\0,\0h\0i\0t\0"s), "1000:0=1 ");
  EXPECT_EQ(read("0,kind,\"thin, \"\"red\"\" glass\"\n1,kind,wood"), "0:2=1 1000:2=0 ");
  EXPECT_EQ(read("1,250;hit"), "1250:0=1 ");
}

TEST(CsvScore, OnsetsLabelsAndClockTimesReadAlike) {
  for (const char* text :
       {"0:00.500,hit\n1:01.25,hit", "0:00,5;hit\n0:01:01,250;hit", "0.5\n61.25\n", "0,5\n61,25\n",
        "onset (ms)\n500\n61250", "ms\n500\n61250", "Onsets of take 2\n0:00.5\n1:01.25",
        ",onset_time\n0,0.5\n1,61.25", "time,velocity\n0.5,1\n61.25,", "time\n0,5\n61,25",
        "time,notes\n0.5,a\n61.25", "0.5\t1\thit 2\n61.25\t62\thit again",
        "0.500000\t0.500000\thit\n\\\t100.0\t900.0\n61.250000\t62.000000\thit\n",
        "0,500000\t0,500000\t\n61,250000\t61,250000\tdoor, loud\n", "0.5,0.5,1\n61.25,61.25,2",
        "Start,End,Label\n0.5,0.5,hit\n61.25,61.25,"}) {
    EXPECT_EQ(read(text), "500:0=1 61250:0=1 ") << text;
  }
  EXPECT_EQ(read("1\t3\ttone = 1 kHz\n2\t3\tkind wood\n4\t4\thit 0.5"),
            "1000:1=1000 over 2000 2000:2=0 4000:0=0.5 ");
}

TEST(CsvScore, ANumberGlides) {
  for (const char* text : {"1,tone,900,0.25", "1,tone,900,250 ms", "1;tone;900;0,25",
                           "glide (ms),time,input,value\n250,1,tone,900"}) {
    EXPECT_EQ(read(text), "1000:1=900 over 250 ") << text;
  }
}

TEST(CsvScore, MistakesAreLocatedAndNamed) {
  for (const auto& [text, start] : std::vector<std::pair<std::string, std::string>>{
           {"0,hit\n1, hitt", "s:2:4: the patch has no input 'hitt'; did you mean 'hit'?"},
           {"0,tone,9 kHz", "s:1:8: input 'tone': 9 kHz is outside"},
           {"0,tone,1 s", "s:1:8: input 'tone': '1 s' is a time"},
           {"0,tone", "s:1:3: input 'tone' needs a value"},
           {"0,kind,wool", "s:1:8: input 'kind' has no option"},
           {"0,tone,1,5", "s:1:10: '5' is in no column"},
           {"0,5,hit", "s:1:3: the patch has no input '5'"},
           {"0:61,hit", "s:1:1: '0:61' is not a time"},
           {"0:00:01:12,hit", "s:1:1: '0:00:01:12' is not a time"},
           {"0,hit,1,2 s", "s:1:9: only a number can glide"},
           {"0,tone,1,2:00:00", "s:1:10: a glide may last an hour"},
           {"2\t1\thit", "s:1:3: this label ends before it starts"},
           {"1\t1\ttune=3", "s:1:5: the patch has no input 'tune'"},
           {"O.5\n1", "s:1:1: 'O.5' is not a number"},
           {"\uFF15\n1", "s:1:1: '\uFF15' is not a number"},
           {"samples\n4800", "s:1:1: times are in s or ms"},
           {"500\n1,250", "s:2:1: '1,250' could be a decimal"},
           {"0.5\n1,hit", "s:1:1: expected time,input,value"},
           {"-1,hit", "s:1:1: the time -1 is outside"},
           {"1e99,hit", "s:1:1: the time 1e99 is outside"},
           {"O.5,hit\ntime,input", "s:1:1: 'O.5' is not a number"},
           {"0,hit\n,hit", "s:2:1: the time is missing"},
           {"0,hit\n#REF!,hit", "s:2:1: '#REF!' is not a number"},
           {"0,hit\n1,\"hit\n2,hit", "s:2:3: this quote is never closed"},
           {"0,5;tone;1.500", "s:1:10: '1.500' could be a decimal"},
           {"0.5,tone,\"1,500\"", "s:1:10: '1,500' could be a decimal"},
           {"time,input,valeu\n0,hit,0.5", "s:1:12: unknown column 'valeu'"},
           {"time (beats),input\n0,hit", "s:1:1: times are in s or ms"},
           {"time,input,time", "s:1:12: this column is repeated"},
           {"just words", "s: found no rows"},
           {"", "s: the score is empty"}}) {
    EXPECT_THAT(read(text), StartsWith(start));
  }
}

TEST(CsvScore, WarnsOfAGuessedTitleAndOfNoEvents) {
  EXPECT_THAT(parse("Knocks\n0,hit").warnings, testing::ElementsAre(HasSubstr("title")));
  EXPECT_THAT(parse("0,hit,100\n1,hit,90").warnings,
              testing::ElementsAre(HasSubstr("velocity of 100")));
  EXPECT_THAT(parse("0\t0\thitt").warnings, testing::ElementsAre(HasSubstr("did you mean 'hit'")));
  EXPECT_THAT(parse("time,input,value").warnings, testing::ElementsAre(HasSubstr("no events")));
}

std::string bytes(std::initializer_list<unsigned char> values) {
  return {values.begin(), values.end()};
}

std::string chunk(const std::string& name, const std::string& body) {
  return name + bytes({0, 0, 0, static_cast<unsigned char>(body.size())}) + body;
}

// 100 ticks to a quarter note, which lasts 0.5 s and from tick 200 on 0.25 s.
std::string two_tracks() {
  return chunk("MThd", bytes({0, 1, 0, 2, 0, 100})) + chunk("XFIH", "vendor") +
         chunk("MTrk", bytes({0x81, 0x48, 0xFF, 0x51, 3, 0x03, 0xD0, 0x90, 0, 0xFF, 0x2F, 0})) +
         chunk("MTrk", bytes({0, 0xC0, 5, 0, 0xF0, 2, 1, 0xF7}) +    // program, system exclusive
                           bytes({100, 0x90, 60, 127, 50, 60, 0}) +  // running status
                           bytes({0x81, 0x16, 62, 127, 100, 0xB0, 20, 127, 0, 0xFF, 0x2F, 0}));
}

TEST(MidiScore, FollowsTheTempoMapAcrossTracks) {
  EXPECT_EQ(read(two_tracks()), "500:0=1 1250:0=1 1500:1=5000 over 10 ");
}

TEST(MidiScore, TimeCodeIgnoresTheTempo) {
  // 25 frames of 40 ticks.
  EXPECT_EQ(read(chunk("MThd", bytes({0, 0, 0, 1, 0xE7, 40})) +
                 chunk("MTrk", bytes({0, 0xFF, 0x51, 3, 1, 0, 0, 123, 0x90, 60, 127}))),
            "123:0=1 ");
}

TEST(MidiScore, EveryTruncationIsAnError) {
  const std::string whole = two_tracks();
  for (std::size_t size = 4; size < whole.size(); ++size) {
    EXPECT_THAT(read(whole.substr(0, size)), StartsWith("s: the MIDI file is cut short")) << size;
  }
}

TEST(Score, DamageGivesAnErrorOrSortedEvents) {
  Random random(1);
  int accepted = 0;
  for (int i = 0; i < 4000; ++i) {
    std::string text = i % 2 == 0 ? two_tracks() : "time;input;value\n1,5;\"hit\";\n0;tone;1 kHz\n";
    for (int n = 0; n < 2; ++n) text[random.below(text.size())] = random.below(256);
    try {
      EXPECT_TRUE(std::ranges::is_sorted(parse(text).events, {}, &Event::frame));
      ++accepted;
    } catch (const Error& error) {
      EXPECT_EQ(error.where().file, "s");
    }
  }
  EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace thrum
