// Distances between sets of vectors, against SciPy and closed forms; and the reader of .npy files.
#include "analysis/measure/distances.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "analysis/compare/npy.h"
#include "base/error.h"
#include "base/random.h"
#include "tests/support/npy.h"

namespace thrum::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

// In NumPy: k = arange(rows * columns).reshape(rows, columns); s * sin(s * k * k) + cos(s * row).
Vectors table(std::size_t rows, std::size_t columns, double s) {
  Vectors made{columns};
  for (std::size_t k = 0; k < rows * columns; ++k) {
    const std::size_t row = k / columns;
    made.values.push_back(s * std::sin(s * k * k) + std::cos(s * row));
  }
  return made;
}

// The values are SciPy's, by linalg.sqrtm, spatial.distance.cdist and stats.entropy.
TEST(Distances, AgreeWithScipy) {
  const Vectors a = table(40, 5, 1);
  Vectors b = table(30, 5, 2);
  EXPECT_NEAR(frechet_distance(a, b), 2.7287788120185046, 1e-10);
  EXPECT_NEAR(frechet_distance(b, a), 2.7287788120185046, 1e-10);
  EXPECT_NEAR(kernel_distance(a, b), 0.9984264710493305, 1e-10);
  EXPECT_NEAR(mean_discrepancy(a, b), 0.9428247253644422, 1e-10);
  for (double& value : b.values) value = std::exp(value);
  for (std::size_t i = 0; i < b.count(); ++i) {
    const double sum = std::accumulate(b.row(i).begin(), b.row(i).end(), 0.0);
    for (std::size_t j = 0; j < 5; ++j) b.values[5 * i + j] /= sum;
  }
  EXPECT_NEAR(inception_score(b), 1.5647519523065094, 1e-10);
}

TEST(Distances, FrechetIsExactForSingularCovariances) {
  // Two points each, on perpendicular lines: the variances are 2 and 8, and nothing is shared.
  EXPECT_NEAR(frechet_distance({3, {1, 0, 0, -1, 0, 0}}, {3, {0, 2, 5, 0, -2, 5}}), 35, 1e-12);
  // On one line it is the squared difference of the deviations.
  EXPECT_NEAR(frechet_distance({3, {1, 0, 0, -1, 0, 0}}, {3, {3, 0, 0, -3, 0, 0}}), 8, 1e-12);
  for (const Vectors& set : {table(6, 300, 1), table(300, 6, 1), Vectors{2, {1, 1, 1, 1}}}) {
    Vectors moved = set;
    for (double& value : moved.values) value += 0.5;
    EXPECT_EQ(frechet_distance(set, set), 0);
    EXPECT_EQ(mean_discrepancy(set, set), 0);
    EXPECT_NEAR(frechet_distance(set, moved), 0.25 * set.dimensions, 1e-9);
  }
}

TEST(Distances, TheInceptionScoreRunsFromOneToTheClasses) {
  EXPECT_NEAR(inception_score({3, {1, 0, 0, 0, 1, 0, 0, 0, 1}}), 3, 1e-12);
  EXPECT_NEAR(inception_score({2, {0.3, 0.7, 0.3, 0.7}}), 1, 1e-12);
}

auto near(double x, double y) {
  return ElementsAre(testing::DoubleNear(x, 1e-9), testing::DoubleNear(y, 1e-9));
}

std::vector<double> row_of(const Vectors& set, std::size_t i) {
  return {set.row(i).begin(), set.row(i).end()};
}

TEST(Distances, PrincipalComponentsAgreeWithAnSvd) {
  const Projection many = principal_components(table(40, 5, 1), table(30, 5, 2));
  EXPECT_THAT(many.explained, near(0.42811121676404124, 0.19018638839357302));
  EXPECT_THAT(row_of(many.a, 0), near(-2.1797686187983025, -0.2659810234081486));
  EXPECT_THAT(row_of(many.b, 29), near(-2.1107233216781305, -1.1097819409873384));
  const Projection few = principal_components(table(3, 9, 1), table(4, 9, 2));
  EXPECT_THAT(few.explained, near(0.6510279153415899, 0.18670062259038725));
  EXPECT_THAT(row_of(few.a, 0), near(-2.160051847278172, 1.2888816915410797));
  EXPECT_THAT(row_of(few.b, 3), near(0.17054780848261494, 2.334521455278843));
  EXPECT_THAT(principal_components({1, {0, 1}}, {1, {5}}).b.values, near(3, 0));
  EXPECT_THAT(principal_components({2, {1, 1}}, {2, {1, 1}}).explained, near(0, 0));
}

std::vector<double> values_of(const std::string& type, const std::string& data) {
  return decode_npy(npy_bytes(npy_header(type, "1, 2"), data), "x").values;
}

TEST(Npy, ReadsEveryLayoutOfNumbers) {
  EXPECT_THAT(values_of("<f2", "\x00\xC1\x01\x00"s), ElementsAre(-2.5, std::ldexp(1, -24)));
  EXPECT_THAT(values_of("<f4", "\0\0\xC0\x3F\0\0\0\xC0"s), ElementsAre(1.5, -2));
  EXPECT_THAT(values_of(">f4", "\x3F\xC0\0\0\xC0\0\0\0"s), ElementsAre(1.5, -2));
  EXPECT_THAT(values_of("|u1", "\xFF\x01"), ElementsAre(255, 1));
  EXPECT_THAT(values_of("<i2", "\xFE\xFF\x01\x01"), ElementsAre(-2, 257));

  const std::string six = "\1\2\3\4\5\6";
  const Vectors fortran =
      decode_npy(npy_bytes(R"({"shape":(2L,3L),"fortran_order":True,"descr":"|i1"})", six, 2), "x");
  EXPECT_EQ(fortran.dimensions, 3U);
  EXPECT_THAT(fortran.values, ElementsAre(1, 3, 5, 2, 4, 6));
  for (const char* shape : {"2, 3, 1, 1", "2, 1, 3", "1, 2, 3"}) {
    EXPECT_EQ(decode_npy(npy_bytes(npy_header("|u1", shape), six, 3), "x").dimensions, 3U);
  }
}

TEST(Npy, NamesWhatIsWrong) {
  const auto file = [](const char* type, const char* shape, const std::string& data = "ab") {
    return npy_bytes(npy_header(type, shape), data);
  };
  const std::pair<std::string, std::string> cases[] = {
      {"", "not a .npy file"},
      {"PK\3\4....", "archive"},
      {npy_bytes("{}", "", 4), "version 4"},
      {npy_bytes("{'descr': '|u1', 'shape': (1, 2)}", "ab"), "damaged"},
      {npy_bytes("{'descr': [('a', '<f4')]}", ""), "named fields"},
      {file("|O", "1, 2"), "Python objects"},
      {file("<c8", "1, 2"), "type '<c8'"},
      {file("|u1", "2,"), "shape is (2)"},
      {file("|u1", "2, 2, 2"), "shape is (2, 2, 2)"},
      {file("|u1", "0, 2"), "empty"},
      {file("|u1", "-1, 2"), "damaged"},
      {file("|u1", "4294967296, 4294967296"), "more than"},
      {file("|u1", "2, 2"), "cut short"},
      {file("|u1", "1, 1"), "more follows"},
      {npy_table(2, {1, 2, NAN, 4}), "[1, 0] is not finite"},
      {npy_table(2, {1, 1e200}), "[0, 1] is too large"}};
  for (const auto& entry : cases) {
    EXPECT_THAT([&] { decode_npy(entry.first, "x.npy"); },
                testing::ThrowsMessage<Error>(
                    testing::AllOf(HasSubstr("'x.npy'"), HasSubstr(entry.second))));
  }
}

TEST(Npy, DamageGivesAnErrorOrTheWholeTable) {
  const std::string whole = npy_table(4, table(3, 4, 1).values);
  for (std::size_t size = 0; size < whole.size(); ++size) {
    EXPECT_THROW(decode_npy(whole.substr(0, size), "x"), Error);
  }
  Random random;
  for (int trial = 0; trial < 2000; ++trial) {
    std::string bytes = whole;
    bytes[random.below(80)] = static_cast<char>(random.below(256));
    try {
      EXPECT_EQ(decode_npy(bytes, "x").values.size(), 12U);
    } catch (const Error& error) {
      EXPECT_THAT(error.what(), HasSubstr("cannot read 'x'"));
    }
  }
}

}  // namespace
}  // namespace thrum::test
