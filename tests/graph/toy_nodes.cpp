#include "toy_nodes.h"

#include "graph/node/setup.h"

namespace thrum::test {
namespace {

enum { kIn };
enum { kRows, kExtra, kList };

// A node whose samples come from Derived::next(io, frame).
template <class Derived>
class Toy : public SimpleNode<Derived, float> {
 public:
  void process(const Ports& io, Block block) noexcept override {
    float* out = io.out().write();
    for (int i = 0; i < block.frames; ++i) out[i] = static_cast<Derived&>(*this).next(io, i);
  }
};

struct Sum : Toy<Sum> {
  float next(const Ports& io, int frame) { return state_ += io.in(kIn)[frame]; }
};

struct Crowd : Toy<Crowd> {
  static float next(const Ports& /*io*/, int /*frame*/) { return 0; }
};

struct Dice : Toy<Dice> {
  float next(const Ports& /*io*/, int /*frame*/) { return random().uniform(); }
};

struct Invert : Toy<Invert> {
  float next(const Ports& io, int frame) { return 1 / io.in(kIn)[frame] + state_++; }
};

struct TableSum : Toy<TableSum> {
  explicit TableSum(const Setup& setup)
      : total(setup.number(kExtra)), first(setup.list_start(kList)), count(setup.list_size(kList)) {
    for (const auto& row : setup.table(kRows)) total += row[0] * row[1];
  }

  float next(const Ports& io, int frame) const {
    float sum = total;
    for (int i = 0; i < count; ++i) sum += io.in(first + i)[frame];
    return sum;
  }

  float total;
  int first;
  int count;
};

template <class Concrete>
std::unique_ptr<Node> plain(const Setup& /*setup*/) {
  return std::make_unique<Concrete>();
}

// Writes every output before reading any input, which shows up a buffer that is shared too soon.
void sum_lanes(std::span<const Lane> lanes, Block block) noexcept {
  for (const Lane& lane : lanes) lane.io.out().set(12345);
  for (const Lane& lane : lanes) lane.node->process(lane.io, block);
}

void crowd_lanes(std::span<const Lane> lanes, Block /*block*/) noexcept {
  for (const Lane& lane : lanes) lane.io.out().set(lanes.size());
}

const Registry& toys() {
  const ParamList in{{kIn, Param::audio("in", "")}};
  static const Registry registry({
      {"sum", "", "", in, {{"out"}}, "", plain<Sum>, sum_lanes},
      {"crowd", "", "", in, {{"out"}}, "", plain<Crowd>, crowd_lanes},
      {"dice", "", "", {}, {{"out"}}, "", plain<Dice>},
      {"invert", "", "", in, {{"out"}}, "", plain<Invert>},
      {"table",
       "",
       "",
       {{kRows, Param::table("rows",
                             {Param::number("a", Unit::kHertz, 0, {0, 1e4}, "").required(),
                              Param::number("b", Unit::kNone, 1, {}, "")},
                             3, "")},
        {kExtra, Param::integer("extra", 0, {0, 9}, "")},
        {kList, Param::signal_list("list", Unit::kNone, {0, 5}, 4, "")}},
       {{"out"}},
       "",
       create_node<TableSum>},
  });
  return registry;
}

}  // namespace

std::shared_ptr<const Program> compile_toys(const std::string& text,
                                            const std::map<std::string, std::string>& files,
                                            const std::vector<std::string>& settings) {
  const FileReader read = [&](const std::string& path) { return "thrum: 1\n" + files.at(path); };
  return compile_text("thrum: 1\n" + text, "test.yaml", toys(), {48000, settings, read});
}

}  // namespace thrum::test
