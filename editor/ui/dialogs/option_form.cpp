#include "editor/ui/dialogs/option_form.h"

#include <QCheckBox>
#include <QComboBox>
#include <QGridLayout>
#include <QJsonArray>
#include <QLabel>
#include <QLineEdit>
#include <QRegularExpression>

#include "editor/ui/dialogs/widgets.h"
#include "editor/ui/theme.h"

namespace thrum::editor {
namespace {

// For an option, or for "OPTION=VALUE".
QString title_of(const QString& key) {
  static const QMap<QString, QString> kTitles{{"--kind", "It holds"},
                                              {"--kind=ringing", "A hit that rings"},
                                              {"--kind=dry", "A dry hit"},
                                              {"--kind=takes", "Takes of a hit"},
                                              {"--kind=texture", "A texture"},
                                              {"--kind=run", "A run of events"},
                                              {"--prefer", "Favour"},
                                              {"--prefer=new", "New sound"},
                                              {"--prefer=faithful", "Likeness"},
                                              {"--prefer=small", "A small file"},
                                              {"--form", "It plays"},
                                              {"--form=run", "As a run"},
                                              {"--form=endless", "Without end"},
                                              {"--raw", "No cleaning"},
                                              {"--modes", "Resonances"},
                                              {"--residue", "The knock"},
                                              {"--residue=recorded", "As recorded"},
                                              {"--residue=noise", "Made of noise"},
                                              {"--max-lead", "Lead-in"},
                                              {"--split", "Cut into takes"},
                                              {"--tracks", "Tones"},
                                              {"--stats", "Statistics"},
                                              {"--method=eq", "EQ"},
                                              {"--device=cpu", "CPU"},
                                              {"--device=gpu", "GPU"},
                                              {"--synth=fir", "FIR"},
                                              {"--fft", "FFT"},
                                              {"--uri", "URI"},
                                              {"--id", "ID"}};
  const QString word = key.contains('=') ? key.section('=', 1) : key.mid(2).replace('-', ' ');
  return kTitles.value(key, sentence(word.toStdString()));
}

}  // namespace

OptionForm::OptionForm(const QJsonObject& command, const QStringList& left_out,
                       const std::function<QWidget*(QLineEdit*)>& beside) {
  QList<QJsonObject> options;
  for (const auto& entry : command["options"].toArray()) {
    const QString name = entry.toObject()["name"].toString();
    if (name.startsWith("--") && !left_out.contains(name))
      options.insert(name == "--controls" ? 0 : options.size(), entry.toObject());
  }
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setHorizontalSpacing(10);
  grid->setVerticalSpacing(8);
  grid->setColumnMinimumWidth(0, kLabelWidth);
  grid->setColumnStretch(2, 1);
  for (int row = 0; row < options.size(); ++row) {
    const QString title = title_of(options[row]["name"].toString());
    QWidget* control = make_control(options[row]);
    control->setObjectName(options[row]["name"].toString());
    control->setAccessibleName(title);
    auto* holder = new QWidget;
    holder->setFixedWidth(156);
    QBoxLayout* parts = make_row(holder);
    parts->addWidget(control, 1);
    auto* field = qobject_cast<QLineEdit*>(control);
    if (QWidget* button = field != nullptr && beside ? beside(field) : nullptr)
      parts->addWidget(button);
    QLabel* help = make_label(options[row]["help"].toString(), "dim");
    help->setStyleSheet("font-size: 11px");
    grid->addWidget(make_label(title), row, 0);
    grid->addWidget(holder, row, 1);
    grid->addWidget(help, row, 2);
  }
}

QWidget* OptionForm::make_control(const QJsonObject& option) {
  const QString name = option["name"].toString();
  const QString value = option["value"].toString();
  const auto given = [name](const QString& text) {
    return text.isEmpty() ? text : name + '=' + text;
  };
  if (value.isEmpty()) {
    auto* box = new QCheckBox;
    readers_.emplace_back([box, name] { return box->isChecked() ? name : ""; });
    return box;
  }
  if (value.contains('|')) {
    auto* menu = new QComboBox;
    menu->addItem("Default");
    for (const QString& word : value.split('|')) menu->addItem(title_of(given(word)), word);
    readers_.emplace_back([menu, given] { return given(menu->currentData().toString()); });
    return menu;
  }
  static const QRegularExpression kDefault(R"(\(default (\d[\d.]*(?: \w{1,3})?)\))");
  auto* field = new QLineEdit;
  field->setPlaceholderText(kDefault.match(option["help"].toString()).captured(1));
  readers_.emplace_back([field, given] { return given(field->text().trimmed()); });
  return field;
}

QStringList OptionForm::arguments() const {
  QStringList arguments;
  for (const auto& read : readers_) arguments << read();
  arguments.removeAll("");
  return arguments;
}

}  // namespace thrum::editor
