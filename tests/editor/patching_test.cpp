// Patching by the mouse and the keys: wires, numbers, layers, stacks, frames, and what must never
// be lost on the way.
#include <QTextEdit>

#include "editor/document/layout/shape.h"
#include "window_fixture.h"

namespace thrum::editor {
namespace {

using testing::Not;

constexpr const char* kChain = R"(thrum: 1
inputs:
  hit: {type: trigger}
  size: {default: 1, min: 0.5, max: 2}
nodes:
  hum: {type: oscillator, freq: 100}
  puff: {type: envelope, trigger: hit, decay: 4.5 s * size ^ 0.5}
  body: {type: filter, in: hum, freq: 2 kHz}
outputs:
  out: 0.25 * body
layout: {hit: [0, 200], size: [0, 260], hum: [170, 0], puff: [170, 200], body: [410, 0], outputs.out: [640, 0]}
)";

class EditorPatching : public EditorWindow {
 protected:
  void wire(const std::string& from, const std::string& to, const std::string& param = "") {
    drag(&canvas(), {port(from), socket(to, param)});
  }

  void right_click(QPoint at) { QTest::mouseClick(&canvas(), Qt::RightButton, {}, at); }

  // By its words, whatever key it shows.
  static void command(const QString& entry) {
    auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
    ASSERT_NE(menu, nullptr);
    shoot(menu, "canvas_menu");
    for (const QAction* action : menu->actions()) {
      if (action->text().section('\t', 0, 0) == entry) return choose(action->text());
    }
    FAIL() << "no entry " << entry.toStdString();
  }

  // Brings a box to the middle, at full size.
  void look_at(const std::string& id) {
    canvas().zoom_by(1 / canvas().zoom());
    canvas().pan_by(canvas().rect().center() - title(id));
  }

  QPoint number(const std::string& id, const std::string& param, int which = 0) {
    look_at(id);
    for (const Scene::Number& found : canvas().scene().numbers(index(id))) {
      if (found.slot.param == param && which-- == 0) return canvas().to_screen(found.rect.center());
    }
    throw std::runtime_error("no such number in " + id);
  }

  QPoint place(double x, double y) { return canvas().to_screen({x, y}); }
  QPoint note(int i) {
    return canvas().to_screen(canvas().scene().note_rect(i).topLeft() + QPointF(30, 8));
  }
  Point position(const std::string& id) { return session_->document().positions().at(id); }

  void type_on_canvas(const QString& words) {
    type(QApplication::focusWidget(), words);
    until([] { return true; });
  }

  void drop_on_canvas(const std::string& path) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(qt(path))});
    QDragEnterEvent enter({150, 60}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent event({150, 60}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(&canvas(), &enter);
    QApplication::sendEvent(&canvas(), &event);
    settle();
  }

  std::vector<test::Samples> rendered(const std::string& patch) {
    const test::Outcome outcome =
        test::run_thrum({"render", folder_.write("rendered.yaml", patch), "--duration", "0.25",
                         "-o", folder_ / "rendered.wav"});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read_audio(folder_ / "rendered.wav").channels;
  }
};

TEST_F(EditorPatching, BothPatchesOfFirstStepsAreBuiltByWiringAlone) {
  const std::string guide = read_file(test::source_path("docs/guides/first-steps.md"));
  const auto example_after = [&](std::size_t from) {
    const std::size_t start = guide.find("```yaml\n", from) + 8;
    return guide.substr(start, guide.find("```", start) - start);
  };
  // All that is typed is names and plain numbers.
  const auto name = [&](const QString& words) {
    key(Qt::Key_F2);
    type_on_canvas(words);
  };
  const auto add_at = [&](double x, double y, const QString& words) {
    QTest::mouseDClick(&canvas(), Qt::LeftButton, {}, place(x, y));
    search(words);
  };
  press("New Patch");
  settle();
  canvas().zoom_by(0.7 / canvas().zoom());
  add_at(150, -160, "noise");
  name("air");
  drag(&canvas(), {port("hit"), place(150, -60)});
  search("adsr");
  name("puff");
  type(field("attack"), "1 ms");
  type(field("decay"), "150 ms");
  drag(&canvas(), {port("air"), place(370, -160)});
  search("bandpass");
  name("body");
  type(field("freq"), "900 Hz");
  type(field("q"), "12");
  wire("puff", "body", "in");
  wire("body", "outputs.out");
  right_click(wire_into("outputs.out"));
  command("Add a Level to Drag");
  const QPoint level = number("outputs.out", "");
  drag(&canvas(), {level, level + QPoint(100, 0)});
  EXPECT_EQ(value("body", "in").text, "air * puff");
  EXPECT_EQ(value("outputs.out").text, "4 * body");
  EXPECT_GT(test::peak(rendered(text())[0]), 0.05);
  EXPECT_EQ(rendered(text()), rendered(example_after(0)));

  key(Qt::Key_0, Qt::ControlModifier);
  canvas().zoom_by(0.7 / canvas().zoom());
  add_at(0, 100, "knob");
  name("size");
  type(field("min"), "0.25");
  type(field("max"), "4");
  type(field("default"), "1");
  drag(&canvas(), {port("hit"), place(150, 90)});
  search("random");
  name("tune");
  type(field("min"), "-2 st");
  type(field("max"), "2 st");
  wire("size", "puff", "decay");
  wire("tune", "body", "freq");
  drag(&canvas(), {port("size"), socket("body", "freq")}, Qt::LeftButton, "wire_in_hand");
  EXPECT_EQ(value("puff", "decay").text, "150 ms * size");
  EXPECT_EQ(value("body", "freq").text, "900 Hz * tune / size");
  EXPECT_EQ(rendered(text()), rendered(example_after(guide.find("Now give it"))));
  settle();
  shoot(window_.get(), "first_steps");
}

TEST_F(EditorPatching, AnEnvelopeMovesAValueByADepthThatIsDragged) {
  open(kChain);
  wire("puff", "body", "freq");
  EXPECT_EQ(value("body", "freq").text, "2 kHz * (12 st) ^ puff");
  const QPoint depth = number("body", "freq", 1);
  drag(&canvas(), {depth, depth - QPoint(40, 0), depth - QPoint(90, 0)});
  EXPECT_EQ(value("body", "freq").text, "2 kHz * (-6 st) ^ puff");
  key(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(value("body", "freq").text, "2 kHz * (12 st) ^ puff");
  QTest::mouseDClick(&canvas(), Qt::LeftButton, {}, number("body", "freq"));
  type_on_canvas("700 Hz");
  drag(&canvas(), {socket("body", "freq"), {3, 3}});
  EXPECT_EQ(value("body", "freq").text, "700 Hz");
}

TEST_F(EditorPatching, AnEnvelopeShapesASoundWhereverOnItItIsDropped) {
  open(kChain);
  for (const QPoint& target : {socket("body", "in"), wire_into("body"), port("hum")}) {
    drag(&canvas(), {port("puff"), target});
    EXPECT_EQ(value("body", "in").text, "hum * puff");
    key(Qt::Key_Z, Qt::ControlModifier);
  }
  QTest::mousePress(&canvas(), Qt::LeftButton, {}, port("puff"));
  QTest::mouseMove(&canvas(), socket("body", "in"));
  QTest::mouseRelease(&canvas(), Qt::LeftButton, Qt::ShiftModifier, socket("body", "in"));
  EXPECT_EQ(value("body", "in").text, "hum + puff");
}

TEST_F(EditorPatching, AFactorIsTurnedIntoADivisor) {
  open(kChain);
  wire("size", "hum", "freq");
  EXPECT_EQ(value("hum", "freq").text, "100 / size");
  right_click(wire_into("hum"));
  command("Multiply Instead");
  EXPECT_EQ(value("hum", "freq").text, "100 * size");
}

TEST_F(EditorPatching, ALongFormulaIsReadWholeAndItsNumbersAreDraggedInTheInspector) {
  const std::string formula =
      "200 Hz * (1 + 0.8 * puff) * 2 ^ (size - 1) + 30 Hz * size ^ 0.5 + 7 Hz";
  open(kChain);
  session_->set_value({"hum", "freq"}, formula);
  click(title("hum"));
  const std::vector<Scene::Number> numbers = canvas().scene().numbers(index("hum"));
  ASSERT_EQ(numbers.size(), 8);
  for (const Scene::Number& shown : numbers)
    EXPECT_TRUE(canvas().scene().rect(index("hum")).contains(shown.rect));

  settle();
  auto* edit = find<QTextEdit>("formula", field("freq"));
  QTextCursor cursor(edit->document());
  cursor.movePosition(QTextCursor::End);
  EXPECT_TRUE(edit->viewport()->rect().contains(edit->cursorRect(cursor)));
  cursor.setPosition(2);
  const QPoint first = edit->cursorRect(cursor).center();
  drag(edit->viewport(), {first, first + QPoint(20, 0), first + QPoint(50, 0)}, Qt::LeftButton,
       "formula");
  EXPECT_EQ(value("hum", "freq").text, "400" + formula.substr(3));
  QTest::mouseClick(edit->viewport(), Qt::LeftButton, {}, first);
  QTest::keyClicks(edit, "1 kHz");
  QTest::keyClick(edit, Qt::Key_Return);
  EXPECT_EQ(value("hum", "freq").text, "1 kHz" + formula.substr(6));
}

TEST_F(EditorPatching, DeletingJoinsAChainAndLeavesAnInputsValue) {
  open(kChain);
  click(title("body"));
  key(Qt::Key_Delete);
  EXPECT_EQ(value("outputs.out").text, "0.25 * hum");
  click(title("size"));
  key(Qt::Key_Delete);
  EXPECT_EQ(value("puff", "decay").text, "4.5 s");

  key(Qt::Key_Z, Qt::ControlModifier);
  settle();
  session_->player().set("size", 0.5625);
  click(title("size"));
  key(Qt::Key_Delete);
  EXPECT_EQ(value("puff", "decay").text, "3.375 s");
}

TEST_F(EditorPatching, ANodeOrAWireIsSoloed) {
  open(kChain);
  session_->player().set_guarded(false);  // by itself, the hum is at full scale
  const auto level = [&] {
    settle();
    test::Samples left(9600);
    test::Samples right(9600);
    for (int pass = 0; pass < 3; ++pass)
      session_->player().process({}, std::array{left.data(), right.data()}, left.size());
    return test::amplitude_at(left, 100, 48000);
  };
  const double whole = level();
  ASSERT_GT(whole, 0.01);
  click(title("hum"));
  key(Qt::Key_S);
  EXPECT_EQ(session_->probe(), (Source{"hum", "out"}));
  EXPECT_GT(level(), 2 * whole);
  shoot(window_.get(), "solo");
  key(Qt::Key_S);
  EXPECT_NEAR(level(), whole, 0.05 * whole);

  right_click(wire_into("outputs.out"));
  EXPECT_FALSE(session_->solos());
  command("Solo");
  EXPECT_TRUE(session_->solos());
  EXPECT_EQ(session_->probe(), (Source{"body", "out"}));
  EXPECT_EQ(text(), kChain);
}

TEST_F(EditorPatching, ALibraryPatchAndARecordingBecomeLayers) {
  open(kChain);
  drop_on_canvas(test::source_path("patches/impacts/wood.yaml"));
  EXPECT_THAT(text(), HasSubstr("  wood: {type: patch, file: impacts/wood, hit: hit}\n"));
  const std::string take = folder_.write(
      "takes/2nd take.wav", test::wav_bytes({test::sine(12000, 1000, 48000, 0.2)}, 48000));
  drop_on_canvas(take);
  EXPECT_THAT(text(), HasSubstr("{type: sample_player, file: takes/2nd take.wav, trigger: hit}"));
  EXPECT_EQ(value("outputs.out").text, "0.25 * body + wood * -6 dB + layer_2nd_take * -6 dB");
  shoot(window_.get(), "layers");
  EXPECT_NEAR(test::amplitude_at(rendered(text())[0], 1000, 48000), 0.1, 0.02);

  const std::string before = text();
  drop_on_canvas(folder_.write("broken.wav", "no sound"));
  EXPECT_THAT(session_->notice(), HasSubstr("broken.wav"));
  drop_on_canvas(folder_ / "patch.yaml");
  EXPECT_THAT(session_->notice(), HasSubstr("itself"));
  EXPECT_EQ(text(), before);

  open(Document::blank_patch());
  drop_on_canvas(test::source_path("patches/combat/explosion.yaml"));
  EXPECT_EQ(value("outputs.right").text, "explosion.right");
  EXPECT_TRUE(session_->faults().empty());
}

TEST_F(EditorPatching, RepeatsAreFoldedWiredAsOneAndUnfolded) {
  open(R"(thrum: 1
inputs: {size: {default: 1, min: 0.5, max: 2}}
nodes:
  tone1: {type: oscillator, freq: 100}
  tone2: {type: oscillator, freq: 200}
  tone3: {type: oscillator, freq: 300}
outputs: {out: (tone1 + tone2 + tone3) / 9}
)");
  EXPECT_EQ(position("tone1"), position("tone3"));
  wire("size", "tone1", "freq");
  EXPECT_EQ(value("tone3", "freq").text, "300 / size");
  drag(&canvas(), {title("tone1"), title("tone1") + QPoint(0, 40)});
  EXPECT_EQ(position("tone1"), position("tone3"));
  settle();
  shoot(window_.get(), "stack");
  const int loads = session_->player().loads();
  QTest::mouseDClick(&canvas(), Qt::LeftButton, {}, title("tone1"));
  for (const char* other : {"tone1", "tone2", "outputs.out"})
    EXPECT_FALSE(
        canvas().scene().rect(index("tone3")).intersects(canvas().scene().rect(index(other))));
  click(title("tone2"));
  key(Qt::Key_K, Qt::ControlModifier);
  EXPECT_EQ(position("tone1"), position("tone3"));
  settle();
  EXPECT_EQ(session_->player().loads(), loads);
}

TEST_F(EditorPatching, FramesAndNotesAreKeptAndChangeNoSound) {
  open(kChain);
  const int loads = session_->player().loads();
  click(title("hum"));
  click(title("body"), Qt::ShiftModifier);
  key(Qt::Key_J, Qt::ControlModifier);
  type_on_canvas("Tone: <b>low</b>");
  drag(&canvas(), {note(0), note(0) + QPoint(0, -20)});
  EXPECT_LT(position("hum").y, -10);
  EXPECT_EQ(position("body").y, position("hum").y);

  right_click(place(600, 220));
  command("Add Note");
  type_on_canvas("Try a lower cutoff, and a longer puff for the big one");
  const QPoint before = note(1);
  drag(&canvas(), {before, before + QPoint(30, 60)});
  EXPECT_LE((note(1) - before - QPoint(30, 60)).manhattanLength(), 2);
  settle();
  shoot(window_.get(), "notes");
  EXPECT_EQ(session_->player().loads(), loads);
  EXPECT_EQ(rendered(text()), rendered(kChain));

  session_->rename("hum", "drone");
  EXPECT_THAT(text(), HasSubstr("  - {text: \"Tone: <b>low</b>\", around: [drone, body]}\n"));
  key(Qt::Key_J, Qt::ControlModifier | Qt::ShiftModifier);
  EXPECT_THAT(text(), HasSubstr("around: [body]}\n"));
  for (const int i : {1, 0}) {
    click(note(i));
    key(Qt::Key_Delete);
  }
  EXPECT_THAT(text(), Not(HasSubstr("notes")));
  EXPECT_NE(session_->diagram().find("body"), nullptr);
}

TEST_F(EditorPatching, ANameIsWrittenAtAnyZoom) {
  open(kChain);
  for (const double zoom : {2.0, 0.5, 0.25, 0.1}) {
    look_at("outputs.out");
    canvas().zoom_by(zoom);
    const QImage picture = canvas().grab().toImage();
    const QRectF box = canvas().scene().rect(index("outputs.out"));
    const QRect area =
        QRect(canvas().to_screen(box.topLeft()), canvas().to_screen(box.bottomRight()));
    int lines = 0;
    for (int y = area.top() - 6; y <= area.bottom() + 6; ++y) {
      bool inked = false;
      for (int x = area.left(); x <= area.right(); ++x)
        inked = inked || qRed(picture.pixel(x, y)) > 160;
      lines += inked ? 1 : 0;
    }
    EXPECT_GE(lines, 5) << zoom;
  }
}

TEST_F(EditorPatching, ASubPatchOfACopyIsCopiedToo) {
  // Stand-ins for the library, which a failure would overwrite.
  const std::string blast = read_file(test::source_path("patches/parts/blast.yaml"));
  const std::string original = folder_.write("theirs/parts/blast.yaml", blast);
  session_->open(folder_.write("theirs/combat/explosion.yaml",
                               read_file(test::source_path("patches/combat/explosion.yaml"))),
                 true);
  settle();
  QTest::mouseDClick(&canvas(), Qt::LeftButton, {}, title("blasts"));
  ASSERT_EQ(session_->depth(), 2);
  click(title("size"));
  type(field("default"), "1.25");
  EXPECT_THAT(session_->notice(), HasSubstr("copy"));
  answer(QMessageBox::Save);
  name_file(folder_ / "my blast.yaml");
  key(Qt::Key_Up, Qt::ControlModifier);
  name_file(folder_ / "mine.yaml");
  key(Qt::Key_S, Qt::ControlModifier);
  EXPECT_EQ(read_file(original), blast);
  EXPECT_THAT(read_file(folder_ / "my blast.yaml"), HasSubstr("default: 1.25"));
  EXPECT_THAT(read_file(folder_ / "mine.yaml"), HasSubstr("file: my blast.yaml,"));
}

TEST_F(EditorPatching, TheLibrarysFilesAreNeverWhereASaveGoes) {
  session_->open(test::source_path("patches/combat/explosion.yaml"));
  EXPECT_FALSE(session_->document().has_file());
  session_->save_as(folder_ / "mine.yaml");
  EXPECT_THAT(read_file(folder_ / "mine.yaml"), HasSubstr("file: parts/blast,"));
  session_->open(folder_ / "mine.yaml");
  session_->enter("blasts");
  EXPECT_FALSE(session_->document().has_file());
}

TEST_F(EditorPatching, MovedInputsAreAskedAboutSavedAndRecovered) {
  open(kChain);
  session_->player().set("size", 1.2345F);
  answer(QMessageBox::Cancel);
  EXPECT_FALSE(window_->close());
  window_->autosave();
  key(Qt::Key_S, Qt::ControlModifier);
  EXPECT_THAT(read_file(folder_ / "patch.yaml"), HasSubstr("size: {default: 1.2345,"));
  EXPECT_FALSE(session_->has_unsaved_work());

  settle();
  session_->player().set("size", 2);
  window_->autosave();
  launch(test::thrum_path());
  press("Recover");
  EXPECT_EQ(value("size", "default").text, "2");
  EXPECT_FALSE(session_->conflicts());
}

TEST_F(EditorPatching, AfterRecoveryAnOutsideEditIsNotOverwrittenUnasked) {
  open(kChain);
  session_->set_value({"hum", "freq"}, "200");
  window_->autosave();
  const std::string theirs = std::string(kChain) + "# theirs\n";
  // The question outlasts a second crash.
  for (int crash = 0; crash < 2; ++crash) {
    launch(test::thrum_path());
    folder_.write("patch.yaml", theirs);
    press("Recover");
    ASSERT_TRUE(session_->conflicts());
  }
  answer(QMessageBox::Cancel);
  key(Qt::Key_S, Qt::ControlModifier);
  EXPECT_EQ(read_file(folder_ / "patch.yaml"), theirs);
  EXPECT_EQ(value("hum", "freq").text, "200");
}

}  // namespace
}  // namespace thrum::editor
