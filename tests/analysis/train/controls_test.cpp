// The measured controls, and users' curves.
#include <gmock/gmock.h>

#include "analysis/train/noiseband/control_files.h"
#include "analysis/train/noiseband/features.h"
#include "base/error.h"
#include "tests/support/measure.h"

namespace thrum::train {
namespace {

using testing::HasSubstr;

TEST(Controls, LoudnessIsAWeightedAndTheCentroidIsATonesPitch) {
  // IEC 61672 gives +1.0 dB at 4 kHz and -2.5 dB at 10 kHz.
  EXPECT_NEAR(loudness_db(test::sine(3200, 4000, 48000, 0.1), 48000)[50], -23.0 + 1.0, 0.1);
  EXPECT_NEAR(loudness_db(test::sine(3200, 10000, 48000, 0.1), 48000)[50], -23.0 - 2.5, 0.1);
  EXPECT_NEAR(centroid_hz(test::sine(3200, 4000, 48000), 48000)[50], 4000, 10);
}

TEST(Controls, CurvesAreReadAsSpreadsheetsSaveThem) {
  for (const char* text :
       {"time,power\n0,1\n0.5,2.5\n", "\xEF\xBB\xBFTime (s);power (%)\r\n0;1\r\n0,5;2,5\r\n",
        "# drawn\n0\t1\n\n500 ms\t2.5", "A title\n\"time (ms)\",\"power\"\n0,1\n500,2.5,\n",
        "time,power\n0.5,2.5\n0,1\n", ",power,note,time_ms\n0,1,,0\n1,2.5,loud,500\n"}) {
    const std::vector<ControlSource> curves = parse_curves(text, "a/power.csv");
    ASSERT_EQ(curves.size(), 1U) << text;
    EXPECT_EQ(curves[0].name, "power") << text;
    ASSERT_EQ(curves[0].points.size(), 2U) << text;
    EXPECT_EQ(curves[0].points[1].seconds, 0.5) << text;
    EXPECT_EQ(curves[0].points[1].value, 2.5) << text;
  }
}

TEST(Controls, BadCurvesAreLocated) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "c.csv: it has no rows"},
      {"1\n2\n", "c.csv:1:1: a row needs a time and a value"},
      {"0,1\n1,loud\n", "c.csv:2:3:"},
      {"time,a\nn/a,0\n1,1\n", "c.csv:2:1:"},
      {"time,a,time\n0,0,0\n", "c.csv:1:8: this column is repeated"},
      {"time,a\n0,loud\n", "c.csv:1:1: no column beside the time holds numbers"},
      {"0,1\n1,2,3\n", "c.csv:2:5: this row has more cells"},
      {"time,a,b\n0,1\n", "'b' has no values"}};
  for (const auto& bad : cases) {
    EXPECT_THAT([&] { parse_curves(bad.first, "c.csv"); },
                testing::ThrowsMessage<Error>(HasSubstr(bad.second)));
  }
}

TEST(Controls, CurvesAreJoinedByLinesAndScaledToOne) {
  const std::vector<Recording> sound{{"a", {48000, {test::white_noise(32000)}}}};
  const Dataset data =
      make_dataset(sound, parse_curves("t,a b,c\n0.2,10,1\n0.3,,0\n0.4,30\n", "c.csv"), 0);
  EXPECT_EQ(data.controls[0].name, "a_b");
  EXPECT_EQ(data.controls[0].curve[0], 0);
  EXPECT_NEAR(data.controls[0].curve[375], 0.25, 1e-6);
  EXPECT_EQ(data.controls[0].curve.back(), 1);
  EXPECT_NEAR(data.controls[1].curve[375], 0.5, 1e-6);
  EXPECT_THAT([&] { make_dataset(sound, parse_curves("0,1\n1,1\n", "flat.csv"), 0); },
              testing::ThrowsMessage<Error>(HasSubstr("'flat' does not change")));
}

}  // namespace
}  // namespace thrum::train
