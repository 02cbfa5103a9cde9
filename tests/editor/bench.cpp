// editor_bench view|latency PATCH: measures the editor's window for tests/bench/editor.py.
#include <fmt/core.h>

#include <QApplication>
#include <QMouseEvent>
#include <QWindow>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <ctime>
#include <thread>

#include "editor/ui/canvas/canvas.h"
#include "editor/ui/theme.h"
#include "editor/ui/window.h"
#include "nodes/registry.h"
#include "runtime/devices/devices.h"
#include "tests/support/jack_rig.h"

namespace thrum::editor {
namespace {

using Clock = std::chrono::steady_clock;

double cpu_seconds(clockid_t clock = CLOCK_PROCESS_CPUTIME_ID) {
  timespec now{};
  clock_gettime(clock, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

void run_until(const std::function<bool()>& done) {
  const auto turn = [&] {
    QApplication::processEvents();
    return done();
  };
  if (!test::eventually(turn)) throw Error("the editor did not answer");
}

void report_rate(const std::string& what, int frames, const std::function<void(int)>& draw) {
  QApplication::processEvents();
  const double cpu = cpu_seconds(CLOCK_THREAD_CPUTIME_ID);
  const auto start = Clock::now();
  for (int frame = 0; frame < frames; ++frame) {
    draw(frame);
    QApplication::processEvents();
  }
  fmt::print("  {}: {:.0f} frames a CPU second, {:.0f} a second\n", what,
             frames / (cpu_seconds(CLOCK_THREAD_CPUTIME_ID) - cpu), frames / seconds_since(start));
}

// Round in a circle, from the press to just before the drop.
void report_drag(Canvas& canvas, const std::string& what, QPointF start,
                 Qt::MouseButton button = Qt::LeftButton) {
  const auto mouse = [&](QEvent::Type type, QPointF at) {
    QMouseEvent event(type, at, at, button, button, {});
    QApplication::sendEvent(&canvas, &event);
  };
  mouse(QEvent::MouseButtonPress, start);
  report_rate(what, 126, [&](int frame) {
    const double turn = (frame + 1) / 10.0;
    mouse(QEvent::MouseMove, start + 150 * QPointF(std::cos(turn) - 1, std::sin(turn)));
  });
  QKeyEvent escape(QEvent::KeyPress, Qt::Key_Escape, {});
  QApplication::sendEvent(&canvas, &escape);
  mouse(QEvent::MouseButtonRelease, start);
}

void measure_view(Session& session, Canvas& canvas) {
  const std::vector<Box> boxes = session.diagram().boxes;
  const int box = boxes.size() / 2;
  std::vector<std::string> all;
  all.reserve(boxes.size());
  for (const Box& each : boxes) all.push_back(each.id);
  const auto title = [&](int which) {
    return canvas.to_screen(canvas.scene().rect(which).topLeft() + QPointF(60, 12));
  };
  for (const double zoom : {canvas.zoom(), 0.25, 0.5, 1.0}) {
    const auto look_at = [&](int which) {
      session.select({});
      canvas.pan_by(canvas.rect().center() - title(which));
    };
    if (zoom != canvas.zoom()) canvas.zoom_by(zoom / canvas.zoom());
    fmt::print(" at {:.0f} %\n", 100 * zoom);
    look_at(0);
    report_drag(canvas, "the box with most wires", title(0));
    look_at(box);
    report_drag(canvas, "pan", canvas.rect().center(), Qt::MiddleButton);
    look_at(box);
    report_drag(canvas, "a box", title(box));
    report_drag(canvas, "a wire", canvas.to_screen(canvas.scene().port(box, 0)));
    session.select(all);
    report_drag(canvas, "every box", title(box));
    look_at(box);
    QPoint bare = canvas.rect().center();
    while (canvas.scene().hit(canvas.to_scene(bare), 20).part != Hit::Part::kNothing)
      bare += {1, 1};
    report_drag(canvas, "a selection band", bare);
    look_at(box);
    if (const auto numbers = canvas.scene().numbers(box);
        zoom >= kMinZoomForRows && !numbers.empty())
      report_drag(canvas, "a number", canvas.to_screen(numbers[0].rect.center()));
    report_rate("drawn whole", 10, [&](int /*frame*/) { canvas.update(); });
  }
}

// Each edit moves an offset on the output, under which the patch plays on quietly.
void measure_latency(Session& session, const test::JackRig& rig) {
  constexpr int kPeriod = 512;
  const Box output = session.diagram().boxes.back();
  const std::string formula = value_of(session.document().root(), output, "").text;
  std::vector<double> delays_ms;
  std::vector<double> costs_ms;
  for (int edit = 0; edit <= 40; ++edit) {
    const double offset = edit % 2 == 0 ? 0.1 : 0.5;
    const int asked = rig.frames_heard();
    const int loads = session.player().loads();
    const double cpu = cpu_seconds();
    session.set_value({output.id}, fmt::format("({}) * 1e-4 + {}", formula, offset));
    test::eventually([&] { return session.player().loads() > loads; });
    costs_ms.push_back(1e3 * (cpu_seconds() - cpu));
    run_until([&] { return std::abs(rig.latest() - offset) < 2e-3; });
    const test::Samples heard = rig.heard();
    const auto change = std::find_if(heard.begin() + asked, heard.end(),
                                     [&](float x) { return std::abs(x - offset) < 0.39; });
    // The edit may have come at any time in the period before.
    if (edit > 0)
      delays_ms.push_back(1e3 * (change - heard.begin() - asked + kPeriod) /
                          test::JackServer::kRate);
    std::this_thread::sleep_for(std::chrono::milliseconds(20 + edit % 12));
  }
  std::ranges::sort(delays_ms);
  std::ranges::sort(costs_ms);
  fmt::print("  edit to engine: median {:.1f} CPU ms, worst {:.1f}\n",
             costs_ms[costs_ms.size() / 2], costs_ms.back());
  fmt::print("  edit to sound: median {:.0f} ms, worst {:.0f} ms\n",
             delays_ms[delays_ms.size() / 2], delays_ms.back());
}

void run(int argc, char** argv) {
  const auto start = Clock::now();
  if (argc != 3) throw Error("usage: editor_bench view|latency PATCH");
  const bool views = std::string_view(argv[1]) == "view";
  const std::string patch = argv[2];
  silence_device_libraries();
  const QApplication application(argc, argv);
  apply_theme();
  const test::TempFolder state;
  test::JackServer server;
  std::optional<test::JackRig> rig;
  Session session(builtin_nodes());
  Window window(session, {qt(state.path()), "", false});
  if (!views) {
    server.start();
    for (const std::string& setting : server.launch().environment) {
      qputenv(setting.substr(0, setting.find('=')).c_str(),
              setting.substr(setting.find('=') + 1).c_str());
    }
    rig.emplace(server);
    session.player().open_device({"rig"});
  }
  session.open(patch);
  window.show_graph(true);
  window.show();
  run_until([&] { return window.windowHandle()->isExposed() && session.player().loads() > 0; });
  window.repaint();
  if (rig) return measure_latency(session, *rig);
  fmt::print("  open: {:.2f} CPU s, {:.2f} s\n", cpu_seconds(), seconds_since(start));
  run_until([&] { return !session.player().busy(); });
  measure_view(session, window.canvas());
}

}  // namespace
}  // namespace thrum::editor

int main(int argc, char** argv) {
  try {
    thrum::editor::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
