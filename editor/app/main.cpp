// thrum-editor [PATCH] [--screenshot FILE.png]
#include <fmt/core.h>

#include <QApplication>
#include <QBuffer>
#include <QCommandLineParser>
#include <QFileInfo>
#include <QRandomGenerator>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QThread>
#include <algorithm>

#include "base/files/staged_file.h"
#include "base/version.h"
#include "editor/ui/theme.h"
#include "editor/ui/window.h"
#include "nodes/registry.h"
#include "runtime/devices/devices.h"

namespace thrum::editor {
namespace {

// Qt aborts when it finds no display, so whatever needs none does without.
void choose_platform(std::span<char*> arguments) {
  for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
    if (!qEnvironmentVariableIsEmpty(name)) return;
  }
  const auto needs_none = [](std::string_view word) {
    return word.starts_with("--screenshot") || word == "--help" || word == "-h" ||
           word == "--version";
  };
  if (std::ranges::none_of(arguments, needs_none))
    throw Error("the editor needs a display, and DISPLAY is not set");
  qputenv("QT_QPA_PLATFORM", "offscreen");
  // That platform warns of each thing that it cannot do for a window.
  qputenv("QT_LOGGING_RULES", "default.warning=false");
}

QSize parse_size(const QString& text) {
  constexpr int kMaxPixels = 8192;
  const QSize size(text.section('x', 0, 0).toInt(), text.section('x', 1).toInt());
  if (size.isEmpty() || size.width() > kMaxPixels || size.height() > kMaxPixels) {
    throw Error(
        fmt::format("--size takes a width and a height up to {}, such as 1366x768, not '{}'",
                    kMaxPixels, text.toStdString()));
  }
  return size;
}

void write_screenshot(Session& session, Window& window, const std::string& path) {
  for (bool busy = true; busy; QThread::msleep(5)) {
    busy = session.player().busy();
    session.poll();
    QApplication::processEvents();
  }
  QBuffer png;
  window.grab().save(&png, "PNG");
  write_file(path, png.data().toStdString());
}

int run(int argc, char** argv) {
  choose_platform(std::span(argv, argc));
  silence_device_libraries();
  const QApplication application(argc, argv);
  QApplication::setApplicationName("thrum");
  QApplication::setApplicationVersion(thrum::version());
  QCommandLineParser parser;
  parser.setApplicationDescription("Edits a patch while it plays.");
  parser.addPositionalArgument("PATCH", "The patch to open, or to create.", "[PATCH]");
  parser.addOptions({{"screenshot", "Writes the window as a PNG file, and exits.", "FILE"},
                     {"select", "Starts with this node or input selected.", "NAME"},
                     {"graph", "Starts in the graph, as --select does, and not in the play view."},
                     {"size", "Gives the window this size, such as 1366x768.", "WxH"},
                     {"no-audio", "Opens no audio device or MIDI port."},
                     {"version", "Prints the version."},
                     {QStringList{"h", "help"}, "Prints this help."}});
  if (!parser.parse(QApplication::arguments()) || parser.positionalArguments().size() > 1) {
    fmt::print(
        stderr, "thrum: {}\nSee 'thrum edit --help'.\n",
        parser.errorText().isEmpty() ? "give one patch at most" : parser.errorText().toStdString());
    return 2;
  }
  if (parser.isSet("help")) parser.showHelp();
  if (parser.isSet("version")) parser.showVersion();

  apply_theme();
  // A screenshot neither depends on the user's settings nor changes them.
  const bool shoots = parser.isSet("screenshot");
  const auto scratch = shoots ? std::make_unique<QTemporaryDir>() : nullptr;
  Session session(builtin_nodes());
  Window window(
      session, {shoots ? scratch->path()
                       : QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation),
                QApplication::applicationDirPath() + "/thrum", !shoots && !parser.isSet("no-audio"),
                QRandomGenerator::global()->generate64()});
  const QString patch = parser.positionalArguments().value(0);
  if (patch.isEmpty()) {
    window.start();
  } else if (shoots || QFileInfo::exists(patch)) {
    session.open(patch.toStdString());
  } else {
    session.open_blank(patch.toStdString(), true);
    session.notify("there is no such file yet, so this is a new patch");
  }
  if (parser.isSet("select"))
    session.select({session.diagram().at(parser.value("select").toStdString()).id});
  if (parser.isSet("select") || parser.isSet("graph")) window.show_graph(true);
  if (parser.isSet("size")) window.resize(parse_size(parser.value("size")));
  window.show();
  if (!shoots) return QApplication::exec();
  write_screenshot(session, window, parser.value("screenshot").toStdString());
  return 0;
}

}  // namespace
}  // namespace thrum::editor

int main(int argc, char** argv) {
  try {
    return thrum::editor::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "thrum: %s\n", error.what());
    return 1;
  }
}
