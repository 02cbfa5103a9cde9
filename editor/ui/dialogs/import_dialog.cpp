// Turns recordings into a patch: the part to use, the method, and then the choice among the
// results.
#include <QBoxLayout>
#include <QFileDialog>
#include <QFormLayout>
#include <QJsonArray>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QScrollArea>
#include <QShortcut>
#include <QStackedWidget>

#include "analysis/fit/result.h"
#include "analysis/recordings/read_recordings.h"
#include "base/audio/audio_files.h"
#include "base/text.h"
#include "editor/session.h"
#include "editor/ui/dialogs/candidate_list.h"
#include "editor/ui/dialogs/control_sketch.h"
#include "editor/ui/dialogs/file_form.h"
#include "editor/ui/dialogs/jobs.h"
#include "editor/ui/dialogs/method_words.h"
#include "editor/ui/dialogs/option_form.h"
#include "editor/ui/dialogs/program_dialog.h"
#include "editor/ui/dialogs/trim_view.h"
#include "editor/ui/dialogs/widgets.h"
#include "editor/ui/library.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

using Done = std::function<void(const QString& patch, const QString& report)>;

constexpr double kLongestHeardSeconds = 60;

struct Method {
  QJsonObject command;
  QString group;
  QString title;
  QString about;
};

std::vector<Method> methods_of(const QString& program) {
  QList<QJsonObject> commands = commands_of(program);
  std::vector<Method> methods;
  for (const MethodWords& words : method_words()) {
    const auto found = std::ranges::find_if(
        commands, [&](const QJsonObject& command) { return command["name"] == words.command; });
    if (found == commands.end()) continue;
    methods.push_back(
        {commands.takeAt(found - commands.begin()), words.group, words.title, words.about});
  }
  for (const QJsonObject& command : commands) {
    const QString name = command["name"].toString();
    if (name == "train classifier") continue;  // it makes no patch
    if (name.startsWith("fit ") || name.startsWith("train ")) {
      methods.push_back({command, "More", sentence(name.section(' ', 1).toStdString()),
                         command["summary"].toString()});
    }
  }
  if (methods.empty()) throw Error("'" + program.toStdString() + "' has no method for recordings");
  return methods;
}

QString suggested_patch(const QFileInfo& first) {
  const QDir folder =
      QFileInfo(first.absolutePath()).isWritable() ? first.absoluteDir() : QDir::home();
  return unused_path(folder.filePath(first.completeBaseName()), ".yaml");
}

class ImportDialog final : public ProgramDialog {
 public:
  ImportDialog(QWidget* parent, QString program, const QStringList& recordings,
               const QString& command, Done done)
      : ProgramDialog(parent, "Turn a Recording into a Patch", "", "Start"),
        program_(std::move(program)),
        methods_(methods_of(program_)),
        session_(session_of(parent)),
        done_(std::move(done)) {
    for (const QString& path : recordings) recordings_ << QFileInfo(path).absoluteFilePath();
    const QFileInfo first(QDir::cleanPath(recordings_.first()));
    set_subject(first.fileName());
    suggested_ = suggested_patch(first);
    QBoxLayout* column = make_column(body(), 0, 0);
    column->addWidget(make_recording_part());
    column->addWidget(make_rule());
    column->addWidget(pages_, 1);
    pages_->addWidget(make_method_page());
    pick_method(command);
    add_button(back_);
    back_->hide();
    auto* compare = new QShortcut(QKeySequence("B"), this);
    connect(compare, &QShortcut::activated, this, [this] {
      if (candidates_ == nullptr) return;
      hears_original_ ? play_patch(candidates_->chosen().patch) : play_original();
    });
    set_size(920, 690);
    list_->setFocus();
    read_recording();
  }

  void done(int result) override {
    stop_listening();
    QDialog::done(result);
  }

 private:
  QWidget* make_recording_part() {
    play_ = new IconButton(IconButton::Icon::kPlay, "Listen to the original", 28,
                           [this] { play_->is_on() ? stop_listening() : play_original(); });
    play_->setEnabled(false);
    QBoxLayout* times = make_row(times_, 0, 8);
    for (QWidget* part :
         QList<QWidget*>{make_note("From"), from_, make_note("to"), to_, make_note("s")})
      times->addWidget(part);
    from_->setAccessibleName("From");
    to_->setAccessibleName("To");
    times_->hide();
    trim_->dragged = [this] { show_times(); };
    for (QLineEdit* field : {from_, to_}) {
      connect(field, &QLineEdit::textEdited, this, [this] {
        try {
          const Excerpt part = excerpt();
          trim_->set_part(part.start.value_or(0), part.end.value_or(trim_->length()));
        } catch (const Error&) {
          // It is half typed; if it stays so, Start says why.
        }
      });
    }
    QBoxLayout* row = make_row(nullptr, 0, 10);
    row->addWidget(play_);
    row->addWidget(make_label("Original"));
    hint_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    row->addWidget(hint_, 1);
    row->addWidget(times_);
    auto* part = new QWidget;
    QBoxLayout* column = make_column(part, 0, 8);
    column->setContentsMargins(18, 12, 18, 10);
    column->addWidget(trim_);
    column->addLayout(row);
    return part;
  }

  QWidget* make_method_page() {
    QString group;
    for (int i = 0; i < std::ssize(methods_); ++i) {
      if (std::exchange(group, methods_[i].group) != methods_[i].group) add_heading(list_, group);
      list_->addItem(methods_[i].title);
      QListWidgetItem* item = list_->item(list_->count() - 1);
      item->setData(Qt::UserRole, i);
      item->setSizeHint({0, 22});
      item->setToolTip(plain_tip("thrum " + methods_[i].command["name"].toString()));
    }
    output_->setText(suggested_);
    auto* place = new QWidget;
    add_row(make_form(place), "Save as", {output_, make_button("Choose…", [this] { browse(); })},
            0);
    QBoxLayout* column = make_column(nullptr, 18, 8);
    column->setContentsMargins(18, 14, 18, 12);
    column->addWidget(title_);
    column->addWidget(about_);
    column->addSpacing(6);
    column->addWidget(options_box_, 1);
    column->addWidget(place);
    auto* page = new QWidget;
    QBoxLayout* row = make_row(page, 0, 0);
    row->addWidget(list_);
    row->addLayout(column, 1);
    connect(list_, &QListWidget::currentRowChanged, this, [this] { show_method(); });
    list_->setCurrentRow(methods_[0].group.isEmpty() ? 0 : 1);
    return page;
  }

  void pick_method(const QString& command) {
    for (int row = 0; row < list_->count(); ++row) {
      const QVariant index = list_->item(row)->data(Qt::UserRole);
      if (index.isValid() && methods_[index.toInt()].command["name"] == command)
        list_->setCurrentRow(row);
    }
  }

  const Method& method() const {
    return methods_.at(list_->currentItem()->data(Qt::UserRole).toInt());
  }

  void show_method() {
    title_->setText(method().title);
    about_->setText(method().about);
    QStringList left_out{"--output", "--candidates", "--start", "--end"};
    // A method's own --length is no time.
    for (const auto& option : method().command["options"].toArray()) {
      if (option.toObject()["name"] == "--length" && option.toObject()["value"] == "TIME")
        left_out << "--length";
    }
    options_ = new OptionForm(method().command, left_out, [this](QLineEdit* field) -> QWidget* {
      if (field->objectName() != "--controls") return nullptr;
      return make_button("Draw…", [this, field] { attempt([&] { draw_control(field); }); });
    });
    auto* contents = new QWidget;
    QBoxLayout* column = make_column(contents, 0, 8);
    if (!options_->is_empty())
      column->addWidget(make_label("FINE-TUNING, ALL OPTIONAL", "heading"));
    column->addWidget(options_);
    column->addStretch();
    options_box_->setWidget(contents);
  }

  void read_recording() {
    trim_->show_message("Reading…");
    std::vector<std::string> inputs;
    for (const QString& path : recordings_) inputs.push_back(path.toStdString());
    reading_.start(
        [this, inputs](const Task::Step& poll) {
          std::vector<std::string> files = gather_audio_files(inputs);
          return [this, sound = read_waveform(files.at(0), poll), files] {
            show_recording(files, sound);
          };
        },
        [this](const QString& cause) { trim_->show_message(in_plain_words(cause)); });
  }

  void show_recording(const std::vector<std::string>& files, const Waveform& sound) {
    shown_file_ = files[0];
    const bool alone = files.size() == 1;
    const QString name = QFileInfo(qt(shown_file_)).fileName();
    set_subject(alone ? QStringList{name, spell_duration(sound.seconds()),
                                    QString::number(sound.rate / 1000) + " kHz",
                                    sound.channels == 1   ? "mono"
                                    : sound.channels == 2 ? "stereo"
                                                          : qt(plural(sound.channels, "channel"))}
                            .join("  ·  ")
                      : name + QString(" and %1 more").arg(files.size() - 1));
    trim_->show_waveform(sound, alone);
    times_->setVisible(alone);
    show_step();
    play_->setEnabled(session_ != nullptr);
    show_times();
  }

  void show_times() {
    from_->setText(QString::number(trim_->start(), 'f', 3));
    to_->setText(QString::number(trim_->end(), 'f', 3));
  }

  // Throws Error.
  Excerpt excerpt() const {
    constexpr double kRounding = 0.001;
    if (times_->isHidden()) return {};
    const double length = std::ceil(trim_->length() / kRounding) * kRounding;
    const double start = number_in(from_, "the start", {0, length}, "s");
    const double end = number_in(to_, "the end", {start, length + 1e-9}, "s");
    Excerpt part;
    if (start > 0) part.start = start;
    if (end < trim_->length() - kRounding) part.end = end;
    return part;
  }

  // The recording's own file, unless it is trimmed or too long.
  QString excerpt_file(std::optional<double> longest) {
    Excerpt part = excerpt();
    if (!part.start && !part.end && trim_->length() <= longest.value_or(trim_->length()))
      return qt(shown_file_);
    part.longest = longest;
    StagedFile file(scratch_path("original.wav").toStdString());
    write_audio(file, read_excerpt(shown_file_, part));
    file.commit();
    return qt(file.path());
  }

  void play_original() {
    if (!play_->isEnabled()) return;
    attempt([this] { listen(excerpt_file(kLongestHeardSeconds), false); });
  }

  void play_patch(const QString& path) {
    const bool again = session_ != nullptr && qt(session_->auditioned()) == path;
    again ? session_->player().fire() : listen(path, true);
  }

  void stop_listening() { listen("", false); }

  void listen(const QString& path, bool is_patch) {
    if (session_ == nullptr || (path.isEmpty() && !listens_)) return;
    listens_ = !path.isEmpty();
    hears_original_ = listens_ && !is_patch;
    play_->show_on(hears_original_);
    session_->audition(path.toStdString(), is_patch);
  }

  // A drawn curve is saved beside the patch, where a resumed run finds it.
  void draw_control(QLineEdit* field) {
    const QStringList shown = times_->isHidden() ? recordings_ : QStringList{excerpt_file({})};
    show_control_sketch(this, shown, [this, field](const std::string& csv) {
      drawn_ = unused_path(beside_output("-control"), ".csv");
      write_file(drawn_.toStdString(), csv);
      field->setText(drawn_);
    });
  }

  QString output() const {
    const QString path = typed_path(output_, QFileInfo(suggested_).path());
    return QFileInfo(path).suffix().isEmpty() ? path + ".yaml" : path;
  }

  QString beside_output(const QString& suffix) const {
    const QFileInfo file(output());
    return file.dir().filePath(file.completeBaseName() + suffix);
  }

  void browse() {
    const QString path = QFileDialog::getSaveFileName(this, "Save the Patch As", output_->text());
    if (!path.isEmpty()) output_->setText(confirmed_ = path);
  }

  std::vector<std::string> sources() const {
    std::vector<std::string> inputs;
    for (const QString& path : recordings_) inputs.push_back(path.toStdString());
    return gather_audio_files(inputs);
  }

  void start() override {
    if (candidates_ != nullptr) return keep_chosen();
    const Excerpt part = excerpt();
    const QString path = output();
    if (path != confirmed_) ask_before_replacing(std::array{path.toStdString()});
    QStringList arguments = method().command["name"].toString().split(' ');
    arguments << recordings_ << options_->arguments();
    if (part.start) arguments << "--start=" + QString::number(*part.start, 'f', 6);
    if (part.end) arguments << "--end=" + QString::number(*part.end, 'f', 6);
    stop_listening();
    if (has_option(method().command, "--candidates")) return try_methods(arguments, path);
    // After training on a drawn curve, the patch to open is the one in which to draw others.
    const QString opened =
        arguments.contains("--controls=" + drawn_) ? beside_output(".curves.yaml") : path;
    run(program_, arguments << "--output=" + path,
        [this, opened](const Messages& messages) { finish(opened, messages.report); });
  }

  // Nothing reaches the user's folder until one is chosen.
  void try_methods(QStringList arguments, const QString& path) {
    check_patch_path(path.toStdString(), sources());
    const QString folder = scratch_path("try");
    QDir(folder).removeRecursively();
    QDir().mkpath(folder);
    arguments << "--output=" + QDir(folder).filePath(QFileInfo(path).fileName())
              << "--candidates=" + folder + "/all";
    run(program_, arguments, [this, folder](const Messages& messages) {
      show_candidates(read_candidates(folder + "/all"), messages);
    });
  }

  void show_candidates(std::vector<Candidate> found, const Messages& messages) {
    candidates_ = new CandidateList(std::move(found), trim_->end() - trim_->start(),
                                    [this](const QString& path) { play_patch(path); });
    auto* page = new QWidget;
    QBoxLayout* column = make_column(page, 0, 8);
    column->setContentsMargins(18, 14, 18, 12);
    column->addWidget(make_label("Which sounds right?", "title"));
    column->addWidget(
        make_label("Click one to hear it, and again for a new take. B switches to the original and "
                   "back.",
                   "dim"));
    for (const QString& warning : messages.warnings.mid(0, 2))
      column->addWidget(make_warning(in_plain_words(warning)));
    column->addWidget(make_scroller(candidates_), 1);
    pages_->setCurrentIndex(pages_->addWidget(page));
    show_step();
    candidates_->setFocus();
  }

  void go_back() {
    stop_listening();
    candidates_ = nullptr;
    delete pages_->widget(1);
    show_idle();
    show_step();
  }

  void show_step() {
    const bool chooses = candidates_ != nullptr;
    back_->setVisible(chooses);
    main_button()->setText(chooses ? "Keep This One" : "Start");
    main_button()->setObjectName(main_button()->text());
    for (QWidget* part : QList<QWidget*>{trim_, times_}) part->setEnabled(!chooses);
    hint_->setText(chooses ? ""
                   : times_->isHidden()
                       ? "The first is shown. Several recordings are used whole."
                       : "Drag to trim, scroll to zoom, double-click for all of it.");
  }

  void keep_chosen() {
    const Candidate& chosen = candidates_->chosen();
    keep_candidate(chosen, output().toStdString(), sources());
    finish(output(),
           {chosen.title + QString::asprintf(", with a likeness of %.0f of 100", chosen.likeness),
            chosen.facts});
  }

  void finish(const QString& path, const QStringList& report) {
    const Done tell = done_;
    accept();
    tell(path, report.join('\n'));
  }

  QString program_;
  std::vector<Method> methods_;
  Session* session_;
  Done done_;
  QStringList recordings_;
  std::string shown_file_;
  QString suggested_;
  QString confirmed_;  // a file that the user has agreed to replace
  QString drawn_;      // the file of the last curve
  bool listens_ = false;
  bool hears_original_ = false;

  TrimView* trim_ = new TrimView;
  IconButton* play_ = nullptr;
  QLabel* hint_ = make_note("");
  QWidget* times_ = new QWidget;
  QLineEdit* from_ = make_field("from", "", 72);
  QLineEdit* to_ = make_field("to", "", 72);
  QStackedWidget* pages_ = new QStackedWidget;
  QListWidget* list_ = make_sidebar("methods", 212);
  QLabel* title_ = make_label("", "title");
  QLabel* about_ = make_label("", "dim");
  QScrollArea* options_box_ = make_scroller(new QWidget);
  OptionForm* options_ = nullptr;
  QLineEdit* output_ = make_field("output", "");
  QPushButton* back_ = make_button("Back", [this] { go_back(); });
  CandidateList* candidates_ = nullptr;
  Task reading_;
};

}  // namespace

void show_fit_dialog(QWidget* parent, const QString& program, const QStringList& recordings,
                     const QString& command,
                     std::function<void(const QString&, const QString&)> done) {
  (new ImportDialog(parent, program, recordings, command, std::move(done)))->open();
}

}  // namespace thrum::editor
