#include "editor/ui/dialogs/preferences.h"

#include <QCoreApplication>
#include <QSettings>
#include <QStandardPaths>

namespace thrum::editor {
namespace {

constexpr const char* kProperty = "preferences_folder";

QSettings settings() { return {preferences_folder() + "/editor.ini", QSettings::IniFormat}; }

}  // namespace

void keep_preferences_in(const QString& folder) {
  QCoreApplication::instance()->setProperty(kProperty, folder);
}

QString preferences_folder() {
  const QVariant given = QCoreApplication::instance()->property(kProperty);
  if (given.isValid() || QCoreApplication::applicationName() != "thrum") return given.toString();
  return QCoreApplication::arguments().filter("--screenshot").isEmpty()
             ? QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation)
             : QString();
}

QVariant recall(const QString& key, const QVariant& otherwise) {
  return preferences_folder().isEmpty() ? otherwise : settings().value(key, otherwise);
}

void remember(const QString& key, const QVariant& value) {
  if (!preferences_folder().isEmpty()) settings().setValue(key, value);
}

}  // namespace thrum::editor
