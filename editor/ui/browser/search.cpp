#include "editor/ui/browser/search.h"

#include <QFileInfo>
#include <algorithm>

namespace thrum::editor {
namespace {

// What a word counts for, by where it stands.
constexpr double kName = 10;
constexpr double kTag = 6;
constexpr double kOption = 5;
constexpr double kGroup = 4;
constexpr double kAbout = 2;
// Added if the query covers the whole name.
constexpr double kWholeName = 3;
// Added for a patch that was designed and given a title.
constexpr double kTitled = 2;
// Factors on those.
constexpr double kSynonym = 0.7;
constexpr double kGuess = 0.6;

constexpr auto kSynonyms = std::to_array<const char*>({
    "footstep step foot feet footfall walk run tread stomp sneak jog",
    "hit impact strike struck smack bump collision bash whack tap",
    "weapon combat battle war attack",
    "gun gunshot firearm rifle pistol shoot shot gunfire bullet shotgun revolver",
    "explosion explode blast bomb boom detonation grenade kaboom",
    "laser blaster phaser pew zap ray plasma",
    "scifi futuristic space alien",
    "sword blade knife dagger sabre saber katana parry axe",
    "punch kick slap fist brawl boxing",
    "metal metallic steel iron tin aluminium anvil pipe",
    "wood wooden timber plank board log",
    "ceramic china porcelain pottery dish crockery mug",
    "stone rock boulder brick",
    "concrete pavement sidewalk asphalt cement tarmac road tile",
    "gravel pebble shingle grit",
    "dirt soil earth ground sand",
    "grass lawn turf meadow",
    "carpet rug",
    "snow frost ice",
    "break broken shatter smash crack destroy",
    "close shut slam",
    "creak squeak groan",
    "knock rap",
    "door gate hatch",
    "whoosh woosh swoosh swish swing swipe flyby passby",
    "scrape drag slide grind scratch rub push",
    "coin money cash gold change loot",
    "rain drizzle downpour shower rainfall rainy raindrop",
    "wind breeze gust gale windy blizzard howl",
    "thunder lightning thunderstorm thunderclap",
    "fire flame burn blaze campfire bonfire torch ember",
    "water liquid wet",
    "stream river brook creek flow",
    "sea ocean wave surf shore coast seaside",
    "splash splosh plop dive",
    "crowd audience people chatter murmur walla",
    "voice talk speech conversation babble",
    "restaurant cafe bar pub party tavern",
    "applause clap applaud ovation cheer",
    "bee wasp hornet fly mosquito bug insect swarm",
    "animal creature wildlife",
    "engine motor car truck lorry motorbike motorcycle",
    "helicopter chopper heli",
    "machine mechanical machinery factory",
    "electricity electric electrical spark arc transformer mains",
    "fan vent ventilation propeller hvac",
    "interface ui gui hud menu",
    "click press button toggle select",
    "confirm success accept ok win correct complete",
    "error fail wrong deny invalid negative cancel",
    "pickup collect item bonus reward powerup",
    "notification alert message ping ding",
    "beep bleep blip",
    "chime bell",
    "retro arcade 8bit chiptune",
    "magic spell sparkle fantasy",
    "heart heartbeat pulse",
    "horror scary spooky creepy tension suspense",
    "ambience ambient ambiance atmosphere atmos background environment soundscape",
    "loop endless continuous seamless",
    "noise static hiss",
    "drum percussion",
    "forest tree woodland",
    "indoor interior inside",
    "outdoor exterior outside",
    "neural trained ai",
});

// Rough, but the same for the query and the patches.
QString stem(QString word) {
  if (word.size() > 3 && word.endsWith('s') && !word.endsWith("ss")) word.chop(1);
  for (const QLatin1String ending : {QLatin1String("ing"), QLatin1String("ed")}) {
    if (word.size() < ending.size() + 3 || !word.endsWith(ending)) continue;
    word.chop(ending.size());
    if (word.back() == word[word.size() - 2] && !QString("lsfz").contains(word.back()))
      word.chop(1);
    return word;
  }
  return word.size() > 4 && word.endsWith('e') ? word.chopped(1) : word;
}

// In lower case and without accents, and without the words that say nothing.
QStringList words_of(const QString& text) {
  static const QStringList kEmpty =
      QString(
          "a an and at by for from in into of on or the to with sound sounds sfx fx effect effects")
          .split(' ');
  QString plain;
  for (const QChar c : text.normalized(QString::NormalizationForm_KD).toCaseFolded()) {
    if (!c.isMark() && c != '\'') plain += c.isLetterOrNumber() ? c : QChar(' ');
  }
  QStringList words = plain.split(' ', Qt::SkipEmptyParts);
  words.removeIf([](const QString& word) { return kEmpty.contains(word); });
  return words;
}

QStringList stems_of(const QString& text) {
  QStringList words = words_of(text);
  for (QString& word : words) word = stem(word);
  return words;
}

const QHash<QString, QStringList>& synonyms() {
  static const QHash<QString, QStringList> table = [] {
    QHash<QString, QStringList> all;
    for (const char* line : kSynonyms) {
      const QStringList group = stems_of(line);
      for (const QString& word : group) all[word] << group;
    }
    return all;
  }();
  return table;
}

// A letter too many, too few or wrong, or two swapped.
bool is_one_slip(QStringView a, QStringView b) {
  while (!a.isEmpty() && !b.isEmpty() && a.front() == b.front()) a = a.mid(1), b = b.mid(1);
  while (!a.isEmpty() && !b.isEmpty() && a.back() == b.back()) a.chop(1), b.chop(1);
  return (a.size() <= 1 && b.size() <= 1) ||
         (a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0]);
}

double best_of(const QList<QHash<QString, double>>& query, const QString& word) {
  double best = 0;
  for (const auto& meanings : query) best = std::max(best, meanings.value(word));
  return best;
}

// The option of which the query says most; of equals, the first.
void choose_option(Match& match, const QList<QHash<QString, double>>& query) {
  double best = 0;
  for (const Example::Choice& choice : match.example.choices) {
    for (int i = 0; i < choice.options.size(); ++i) {
      double sum = 0;
      bool whole = true;
      for (const QString& word : stems_of(choice.options[i])) {
        sum += best_of(query, word);
        whole = whole && best_of(query, word) > 0;
      }
      if (!whole || sum <= best) continue;
      best = sum;
      match = {match.example, choice.input, choice.options[i], i};
    }
  }
}

}  // namespace

SoundIndex::SoundIndex(QList<Example> examples) : examples_(std::move(examples)) {
  for (const Example& example : std::as_const(examples_)) {
    Weights& weights = words_.emplace_back();
    const auto add = [&](const QString& text, double weight) {
      // "sci-fi" is also "scifi".
      for (const QString& word : stems_of(text) + stems_of(QString(text).remove('-'))) {
        weights[word] = std::max(weights.value(word), weight);
        vocabulary_ << word;
      }
    };
    add(example.name, kName);
    add(example.tags.join(' ') + ' ' + example.category, kTag);
    for (const Example::Choice& choice : example.choices) add(choice.options.join(' '), kOption);
    add(example.group + ' ' + QFileInfo(example.path).completeBaseName(), kGroup);
    add(example.about, kAbout);
  }
}

bool SoundIndex::knows(const QString& word) const {
  return vocabulary_.contains(stem(word)) || synonyms().contains(stem(word));
}

// "foot step" is one word, and "swordfight" two.
QStringList SoundIndex::regroup(const QStringList& words) const {
  QStringList result;
  for (int i = 0; i < words.size(); ++i) {
    const QString& word = words[i];
    if (i + 1 < words.size() && vocabulary_.contains(stem(word + words[i + 1])) &&
        !(knows(word) && knows(words[i + 1]))) {
      result << word + words[i + 1];
      ++i;
      continue;
    }
    const bool may_split =
        !knows(word) &&
        std::ranges::none_of(vocabulary_, [&](const QString& it) { return it.startsWith(word); });
    int cut = 3;
    while (may_split && cut + 3 <= word.size() && !(knows(word.left(cut)) && knows(word.mid(cut))))
      ++cut;
    may_split&& cut + 3 <= word.size() ? result << word.left(cut) << word.mid(cut) : result << word;
  }
  return result;
}

SoundIndex::Weights SoundIndex::meanings_of(const QString& word) const {
  Weights meanings;
  const auto add = [&](const QString& known, double weight) {
    for (const QString& other : synonyms().value(known))
      meanings[other] = std::max(meanings.value(other), kSynonym * weight);
    meanings[known] = weight;
  };
  const QString root = stem(word);
  if (knows(word)) return add(root, 1), meanings;
  // A script with no spaces may hold the word anywhere.
  const bool is_spaced = word[0].unicode() < 0x0E00;
  for (const QString& known : vocabulary_) {
    if (is_spaced ? known.startsWith(root) : known.contains(root)) meanings[known] = kGuess;
  }
  if (!meanings.isEmpty()) return meanings;
  for (const QString& known : vocabulary_.values() + synonyms().keys()) {
    const bool begun = known.startsWith(root) || (known.size() > 3 && root.startsWith(known));
    if (begun || (word.size() > 3 && root[0] == known[0] && is_one_slip(root, known)))
      add(known, kGuess);
  }
  return meanings;
}

Found SoundIndex::search(const QString& query,
                         const std::function<bool(const Example&)>& wanted) const {
  QList<Weights> asked;
  for (const QString& word : regroup(words_of(query))) asked << meanings_of(word);
  int most = asked.isEmpty() ? 0 : 1;
  std::vector<std::pair<double, int>> ranked;
  for (int i = 0; i < examples_.size(); ++i) {
    if (wanted && !wanted(examples_[i])) continue;
    int count = 0;
    double score = examples_[i].is_titled && !asked.isEmpty() ? kTitled : 0;
    for (const Weights& meanings : asked) {
      double best = 0;
      for (auto word = words_[i].begin(); word != words_[i].end(); ++word) {
        // The synonym of a word in passing is too far off.
        const double meaning = meanings.value(word.key());
        if (*word > kAbout || meaning == 1 || meaning == kGuess)
          best = std::max(best, *word * meaning);
      }
      count += best > 0 ? 1 : 0;
      score += best;
    }
    if (count < most) continue;
    if (std::exchange(most, count) < count) ranked.clear();
    const QStringList name = asked.isEmpty() ? QStringList() : stems_of(examples_[i].name);
    for (const QString& word : name) score += kWholeName * best_of(asked, word) / name.size();
    ranked.emplace_back(-score, i);
  }
  std::ranges::sort(ranked);
  Found found{{}, most == asked.size(), !asked.isEmpty()};
  for (const auto& [score, i] : ranked)
    choose_option(found.matches.emplace_back(Match{examples_[i]}), asked);
  return found;
}

}  // namespace thrum::editor
