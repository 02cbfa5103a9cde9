// Exports the open patch: as one sound, as variations, as a loop, or in a form that plays live.
#include <fmt/core.h>

#include <QBoxLayout>
#include <QCheckBox>
#include <QDir>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QRandomGenerator>
#include <QScrollArea>
#include <QStackedWidget>

#include "base/files/output_folder.h"
#include "base/files/protected_files.h"
#include "base/limits.h"
#include "base/text.h"
#include "editor/playback/controls.h"
#include "editor/ui/dialogs/export_source.h"
#include "editor/ui/dialogs/file_form.h"
#include "editor/ui/dialogs/jobs.h"
#include "editor/ui/dialogs/option_form.h"
#include "editor/ui/dialogs/program_dialog.h"
#include "editor/ui/dialogs/range_form.h"
#include "editor/ui/dialogs/task.h"
#include "editor/ui/dialogs/widgets.h"
#include "editor/ui/theme.h"
#include "runtime/offline/sweep.h"

namespace thrum::editor {
namespace {

// The rows of the list, after its first heading.
enum Kind { kSound = 1, kVariations, kLoop };

constexpr int kPreviews = 6;
constexpr int kMaxCount = 9999;

struct Format {
  QString name;  // as it follows `thrum export`
  QString title;
  QString about;
  QString hosts_folder{};  // where plug-in hosts look, under the user's home
};

const QList<Format>& known_formats() {
  static const QList<Format> formats{
      {"vst3", "VST3 plug-in", "An instrument for most DAWs, with the inputs as its parameters.",
       ".vst3"},
      {"clap", "CLAP plug-in",
       "For DAWs such as Bitwig and Reaper, with the inputs as its parameters.", ".clap"},
      {"lv2", "LV2 plug-in",
       "For hosts such as Ardour and Carla, with the inputs as its parameters.", ".lv2"},
      {"web", "Web page",
       "A page for any web server, which plays the patch with a control for each input."},
      {"bundle", "Patch bundle",
       "The patch with every file that it needs, for a game engine or a colleague."}};
  return formats;
}

QStringList render_arguments(const TakeOptions& options) {
  QStringList words{"render", qt(options.patch)};
  const auto add = [&](const char* name, const auto& value) {
    words << qt(fmt::format("--{}={}", name, value));
  };
  add("output", options.output);
  add("rate", options.compile.rate);
  add("seed", options.seed);
  if (options.duration_seconds) add("duration", *options.duration_seconds);
  if (!options.score.empty()) add("score", options.score);
  if (const std::optional<SampleFormat> format = options.file.format)
    add("format", std::array{"float32", "pcm16", "pcm24"}.at(static_cast<int>(*format)));
  if (options.file.dithers) words << "--dither";
  if (options.file.metadata.loops) words << "--loop";
  if (options.file.normalize_peak) add("normalize", *options.file.normalize_peak);
  if (options.loudness_lufs) {
    add("loudness", *options.loudness_lufs);
    add("true-peak", options.true_peak_db);
  }
  if (options.has_metadata) words << "--metadata";
  if (options.has_metadata && !options.category.empty()) add("category", options.category);
  if (!options.count) return words;
  add("count", *options.count);
  add("extension", options.extension.substr(1));
  add("name", options.name_pattern);
  if (options.shares_gain) add("loudness-of", "batch");
  for (const std::string& text : options.swept) add("sweep", text);
  for (const std::string& text : options.varied) add("vary", text);
  return words;
}

QWidget* make_input_table(const std::vector<Input>& inputs) {
  auto* table = new QWidget;
  auto* grid = new QGridLayout(table);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setHorizontalSpacing(10);
  grid->setVerticalSpacing(8);
  grid->setColumnMinimumWidth(0, kLabelWidth);
  grid->setColumnMinimumWidth(1, 70);
  grid->setColumnStretch(2, 1);
  for (int row = 0; row < std::ssize(inputs); ++row) {
    const Input& input = inputs[row];
    const bool is_trigger = input.type == Input::Type::kTrigger;
    QLabel* value = make_label(qt(is_trigger ? "trigger"
                                  : input.type == Input::Type::kAudio
                                      ? "audio"
                                      : spell_input(input, input.default_value)));
    value->setStyleSheet("color: " + (is_trigger ? colour::kTrigger : colour::kSignal).name());
    grid->addWidget(make_label(qt(input.name)), row, 0);
    grid->addWidget(value, row, 1);
    grid->addWidget(make_label(qt(input.about), "dim"), row, 2);
  }
  return table;
}

class ExportDialog final : public ProgramDialog {
 public:
  ExportDialog(QWidget* parent, QString program, Session& session, bool variations)
      : ProgramDialog(parent, "Export", "", "Export"),
        program_(std::move(program)),
        commands_(commands_of(program_)),
        source_(prepare_export(session, scratch_path(""))) {
    add_heading(list_, "Audio files");
    list_->addItems({"One sound", "Variations", "Seamless loop"});
    pages_->addWidget(make_audio_page());
    add_formats();

    QBoxLayout* column = make_column(nullptr, 18, 12);
    column->addWidget(about_);
    column->addWidget(pages_, 1);
    QBoxLayout* row = make_row(body(), 0, 0);
    row->addWidget(list_);
    row->addLayout(column, 1);
    connect(list_, &QListWidget::currentRowChanged, this, [this] { show_kind(); });
    list_->setCurrentRow(variations ? kVariations : source_.is_endless ? kLoop : kSound);
    form_->level_field()->setFocus();
    set_size(860, 640);
  }

 private:
  struct FormatPage {
    Format format;
    QLineEdit* folder;
    OptionForm* options;
  };

  const std::vector<Input>& inputs() const { return source_.job.program->inputs; }
  int kind() const { return list_->currentRow(); }
  const FormatPage* format_page() const {
    return kind() > kLoop ? &formats_.at(kind() - kLoop - 2) : nullptr;
  }

  QWidget* make_audio_page() {
    QBoxLayout* pictures = make_row();
    for (WaveformView*& view : previews_) pictures->addWidget(view = new WaveformView(56));

    auto* settings = new QWidget;
    rows_ = make_form(settings);
    loops_->setObjectName("loops");
    add_row(rows_, "Takes", {count_, order_, loops_});
    if (!source_.is_endless) loops_->hide();
    const std::optional<double> own = source_.job.program->duration_seconds;
    length_->setPlaceholderText(own || source_.is_endless
                                    ? QString::number(own.value_or(kEndlessSeconds))
                                    : "until silent");
    QPushButton* another = make_button("Another", [this] {
      seed_->setText(QString::number(QRandomGenerator::global()->bounded(1, 10'000)));
    });
    seed_->setAccessibleName("Seed");
    seed_->setToolTip("The same seed gives the same sound.");
    add_row(rows_, "Length",
            {length_, make_label("s", "dim"), make_note("      Seed"), seed_, another});

    ranges_ = new RangeForm(source_.free_inputs, source_.ranges);
    ranges_box_ = make_scroller(ranges_);
    form_ = new FileForm({source_.path, inputs(), source_.category});
    ranges_->changed = order_->changed = [this] { preview(); };
    for (QLineEdit* field : {count_, length_, seed_})
      connect(field, &QLineEdit::textChanged, this, [this] { preview(); });

    auto* page = new QWidget;
    audio_column_ = make_column(page, 0, 12);
    audio_column_->addLayout(pictures);
    audio_column_->addWidget(settings);
    audio_column_->addWidget(ranges_box_, 1);
    audio_column_->addWidget(make_rule());
    audio_column_->addWidget(form_);
    return page;
  }

  void add_formats() {
    QList<QJsonObject> commands = commands_;
    commands.removeIf(
        [](const QJsonObject& c) { return !c["name"].toString().startsWith("export "); });
    if (!commands.isEmpty()) add_heading(list_, "Plays live");
    for (const Format& format : known_formats()) {
      const auto found = std::ranges::find_if(
          commands, [&](const QJsonObject& c) { return c["name"] == "export " + format.name; });
      if (found != commands.end()) add_format(format, commands.takeAt(found - commands.begin()));
    }
    for (const QJsonObject& command : commands) {
      const QString name = command["name"].toString().section(' ', 1);
      add_format({name, sentence(name.toStdString()), command["summary"].toString()}, command);
    }
  }

  void add_format(const Format& format, const QJsonObject& command) {
    list_->addItem(format.title);
    const QString stem = QFileInfo(source_.path).completeBaseName();
    QLineEdit* folder =
        make_field("folder:" + format.name,
                   QDir(export_folder(source_.path)).filePath(stem + '-' + format.name));
    auto* options = new OptionForm(command, {"--output", "--force"});
    formats_.push_back({format, folder, options});

    auto* details = new QWidget;
    QBoxLayout* inside = make_column(details, 0, 10);
    if (!inputs().empty()) inside->addWidget(make_label("ITS CONTROLS START AT", "heading"));
    inside->addWidget(make_input_table(inputs()));
    inside->addSpacing(10);
    if (!options->is_empty()) inside->addWidget(make_label("OPTIONS", "heading"));
    inside->addWidget(options);
    inside->addStretch();

    auto* place = new QWidget;
    QList<QWidget*> parts = folder_parts(folder);
    if (!format.hosts_folder.isEmpty()) {
      parts << make_button("Where Hosts Look", [folder, format] {
        folder->setText(QDir::home().filePath(format.hosts_folder));
      });
    }
    add_row(make_form(place), "Folder", parts, 0);
    auto* page = new QWidget;
    QBoxLayout* column = make_column(page, 0, 12);
    column->addWidget(make_scroller(details), 1);
    column->addWidget(make_rule());
    column->addWidget(place);
    pages_->addWidget(page);
  }

  void show_kind() {
    show_idle();
    forced_.clear();
    // Only a render follows curves.
    const bool has_curves = !source_.score.isEmpty() && format_page() == nullptr;
    set_subject(QFileInfo(source_.path).fileName() + ", with its inputs " +
                (has_curves ? "and their curves" : "as they stand"));
    if (const FormatPage* page = format_page()) {
      about_->setText(page->format.about);
      return pages_->setCurrentIndex(kind() - kLoop - 1);
    }
    const bool many = kind() == kVariations;
    const bool cannot = kind() == kLoop && !source_.is_endless;
    about_->setText(
        many     ? "Many takes, no two alike. Tick an input to let it differ from take to take."
        : cannot ? "This sound dies away, and only one that goes on can be made into a loop."
        : kind() == kLoop
            ? "A file whose end runs into its start with no click or dip, with its loop points."
            : "One file. To export the very take that you heard, star it among the takes.");
    main_button()->setEnabled(!cannot);
    pages_->setCurrentIndex(0);
    show_row(rows_, count_, many);
    ranges_box_->setVisible(many && !ranges_->is_empty());
    audio_column_->setStretch(0, ranges_box_->isHidden() ? 1 : 0);
    form_->set_kind(many, many ? "-takes" : kind() == kLoop ? "-loop" : "");
    preview();
  }

  // What decides the sound, as far as it is not in the file's form. Throws Error.
  void read_sound(TakeOptions& options) const {
    options.patch = source_.file.toStdString();
    options.score = source_.score.toStdString();
    if (!length_->text().trimmed().isEmpty())
      options.duration_seconds = number_in(length_, "the length", {0.001, kMaxRenderSeconds}, "s");
    options.seed = whole_number_in(seed_, "the seed", {0, 1e12});
    options.file.metadata.loops = kind() == kLoop || (kind() == kVariations && loops_->isChecked());
    if (kind() != kVariations) return;
    options.count = whole_number_in(count_, "the number of takes", {1, kMaxCount});
    (order_->index() == 0 ? options.varied : options.swept) = ranges_->variations();
  }

  void preview() {
    TakeOptions options;
    std::vector<RenderJob> jobs;
    try {
      read_sound(options);
      const Sweeps sweeps(options.swept, options.varied, inputs(), options.count.value_or(1));
      for (int number = 1; number <= std::min(options.count.value_or(1), kPreviews); ++number) {
        const auto program = std::make_shared<Program>(*source_.job.program);
        const std::vector<float> values = sweeps.values(number, take_seed(options.seed, number));
        for (std::size_t i = 0; i < values.size(); ++i)
          program->inputs[i].default_value = values[i];
        jobs.push_back({program, source_.job.score, {}, options.duration_seconds});
      }
    } catch (const Error&) {
      return;  // a field is half typed
    }
    const auto seed_of = [options](int index) {
      return options.count ? take_seed(options.seed, index + 1) : options.seed;
    };
    form_->set_first_seed(seed_of(0));
    for (int i = 0; i < kPreviews; ++i) previews_.at(i)->setVisible(i < std::ssize(jobs));
    drawing_.start(
        [this, jobs, seed_of](const Task::Step& poll) {
          for (int i = 0; i < std::ssize(jobs); ++i) {
            drawing_.post([this, i, sound = render_waveform(jobs[i], seed_of(i), poll)] {
              const QString length = spell_duration(sound.seconds());
              previews_.at(i)->show_waveform(
                  sound, sound.is_endless || sound.is_cut ? "first " + length : length);
            });
          }
          return [] {};
        },
        [](const QString& /*cause*/) {});  // the export will say the same
  }

  void start() override { format_page() != nullptr ? export_format() : export_audio(); }

  void export_audio() {
    TakeOptions options = form_->options();
    read_sound(options);
    ask_before_replacing(take_paths(source_.job, options));
    const QString folder = form_->folder();
    folders_.make(folder.toStdString());
    const QString what = options.count ? qt(plural(*options.count, "take"))
                                       : QFileInfo(qt(options.output)).fileName();
    drawing_.stop();
    run(program_, render_arguments(options), [this, what, folder](const Messages& messages) {
      form_->remember_choices();
      finish(what, folder, messages);
    });
  }

  void export_format() {
    const FormatPage& page = *format_page();
    const QString folder = typed_path(page.folder, export_folder(source_.path));
    const QString name = QFileInfo(source_.path).fileName();
    if (same_file(QDir(folder).filePath(name).toStdString(), source_.path.toStdString()) &&
        page.format.hosts_folder.isEmpty())
      throw Error("that is the patch's own folder; choose another");
    QStringList arguments{"export", page.format.name, source_.file, "--output=" + folder};
    arguments << page.options->arguments();
    if (std::exchange(forced_, {}) == arguments) arguments << "--force";
    tried_ = arguments;
    const auto done = [this, folder, title = page.format.title](const Messages& messages) {
      finish(title, folder, messages);
    };
    page.format.name == "bundle" ? run(program_, arguments, done)
                                 : build_and_run(program_, arguments, done);
  }

  void program_failed(const QString& cause) override {
    if (format_page() == nullptr || !cause.contains("--force")) return fail(cause);
    forced_ = tried_;
    fail(cause.section(';', 0, -2) + ". Press Export again to replace it.");
  }

  void finish(const QString& what, const QString& folder, const Messages& messages) {
    QStringList warnings;
    for (QString warning : messages.warnings)
      warnings << in_plain_words(warning.remove(folder + '/'));
    show_toast(parentWidget(), what + " exported to " + folder, warnings, folder);
    accept();
  }

  QString program_;
  QList<QJsonObject> commands_;
  ExportSource source_;
  QListWidget* list_ = make_sidebar("kinds", 168);
  QLabel* about_ = make_label("", "dim");
  QStackedWidget* pages_ = new QStackedWidget;
  QBoxLayout* audio_column_ = nullptr;
  std::array<WaveformView*, kPreviews> previews_{};
  QFormLayout* rows_ = nullptr;
  QLineEdit* count_ = make_field("count", "10", 84);
  Segments* order_ = new Segments({"At random", "Low to high"});
  QCheckBox* loops_ = new QCheckBox("Each a seamless loop");
  QLineEdit* length_ = make_field("length", "", 84);
  QLineEdit* seed_ = make_field("seed", "0", 64);
  RangeForm* ranges_ = nullptr;
  QWidget* ranges_box_ = nullptr;
  FileForm* form_ = nullptr;
  std::vector<FormatPage> formats_;
  QStringList tried_;
  QStringList forced_;  // the command that the user has been warned of
  OutputFolders folders_;
  Task drawing_;
};

}  // namespace

void show_export_dialog(QWidget* parent, const QString& program, Session& session,
                        bool variations) {
  (new ExportDialog(parent, program, session, variations))->open();
}

}  // namespace thrum::editor
