#include "analysis/fit/auto/candidates.h"

#include <fmt/core.h>

#include "analysis/fit/gesture/gesture.h"
#include "analysis/fit/methods.h"
#include "analysis/recordings/outline.h"

namespace thrum::automatic {
namespace {

// Between this and kRinging, as with a hi-hat, the measurements decide whether modes suit.
constexpr double kSlightRinging = 0.1;
constexpr std::size_t kMinDictionaryTakes = 5;
// About half the defaults: the later steps of either search add little.
constexpr int kTextureIterations = 100;
constexpr int kAtomsRounds = 4;
// A patch of `fit texture` replays 16 s of stored sound, which costs it some 20 points for sameness
// and size however like the recording it is.
constexpr double kBeyondTexture = 80;
constexpr double kBeyondAtoms = 88;
// A shorter recording says too little of its statistics to be worth their time.
constexpr double kMinTextureSeconds = 8;

class Methods {
 public:
  Methods(const Material& material, const std::string& patch_path)
      : material_(material), patch_path_(patch_path) {}

  Shortlist ringing_hit() const {
    return {{modal(), make("modal --residue noise"), gesture(), as_fallback(velvet())}};
  }

  Shortlist dry_hit() const {
    Shortlist list{{gesture(), velvet(), make_from_takes("velvet --preset knock"), equaliser()}};
    if (material_.ringing >= kSlightRinging) list.candidates.push_back(modal());
    return list;
  }

  Shortlist takes() const {
    if (material_.source_count > 1 && material_.takes.takes.size() > material_.source_count) {
      return {
          {dictionary(), as_fallback(velvet())},
          "gesture, velvet and modal were passed over: only a dictionary holds several sources"};
    }
    Shortlist list{{gesture(), velvet(), equaliser()}};
    if (material_.takes.takes.size() >= kMinDictionaryTakes) {
      list.candidates.insert(list.candidates.begin(), dictionary());
    } else {
      list.passed_over =
          fmt::format("dictionary was passed over: it wants {} takes", kMinDictionaryTakes);
    }
    if (material_.ringing >= kSlightRinging) list.candidates.push_back(modal());
    return list;
  }

  Shortlist texture() const {
    Candidate atoms = make(fmt::format("atoms --rounds {}", kAtomsRounds), 10);
    Candidate statistics = make(fmt::format("texture --iterations {}", kTextureIterations), 10);
    atoms.enough = kBeyondAtoms;
    statistics.enough = material_.seconds < kMinTextureSeconds ? kOnlyIfAllFail : kBeyondTexture;
    std::string passed_over;
    const bool tonal = material_.ringing >= kRinging;
    if (tonal || material_.rhythm >= kRhythmic) {
      passed_over = fmt::format("atoms and texture were passed over: they would lose its {}",
                                tonal ? "pitch" : "rhythm");
      atoms.enough = statistics.enough = kOnlyIfAllFail;
    }
    return {{gesture(), make("concatenative"), make("sms"), atoms, statistics}, passed_over};
  }

 private:
  // `unlisted` are options that the report leaves out.
  Candidate make(const std::string& method, double effort = 1,
                 const std::string& unlisted = "") const {
    return {method, effort,
            [fit = configure_fit(method + unlisted + " --raw"), &recordings = material_.cleaned,
             &path = patch_path_](const FitProgress& progress) {
              return fit(recordings, path, progress);
            }};
  }

  Candidate make_from_takes(const std::string& method) const {
    const Splitting splitting = material_.splitting;
    return make(method, 1,
                splitting == Splitting::kAuto     ? ""
                : splitting == Splitting::kAlways ? " --split always"
                                                  : " --split never");
  }

  static Candidate as_fallback(Candidate candidate) {
    candidate.enough = kOnlyIfAllFail;
    return candidate;
  }

  // It cleans the recordings itself, since a run keeps its room.
  Candidate gesture() const {
    return {
        "gesture", 1, [&material = material_, &path = patch_path_](const FitProgress& progress) {
          if (material.shape == Shape::kRun) {
            return fit_gesture(
                material.recordings,
                {.shape = Shape::kRun, .is_raw = material.is_raw, .patch_path = path}, progress);
          }
          std::vector<Recording> takes;
          takes.reserve(material.takes.takes.size());
          for (const RecordedTake& take : material.takes.takes)
            takes.push_back({material.recordings[0].path, take.audio});
          return fit_gesture(takes.empty() ? material.cleaned : takes,
                             {.shape = material.shape, .is_raw = true, .patch_path = path},
                             progress);
        }};
  }

  Candidate modal() const { return make("modal"); }
  Candidate velvet() const { return make_from_takes("velvet"); }
  Candidate equaliser() const { return make_from_takes("velvet --method eq"); }
  Candidate dictionary() const { return make_from_takes("dictionary"); }

  const Material& material_;
  const std::string& patch_path_;
};

}  // namespace

Shortlist shortlist(const Material& material, const std::string& patch_path) {
  const Methods methods(material, patch_path);
  if (material.kind == SoundKind::kRingingHit) return methods.ringing_hit();
  if (material.kind == SoundKind::kDryHit) return methods.dry_hit();
  return material.kind == SoundKind::kTexture ? methods.texture() : methods.takes();
}

}  // namespace thrum::automatic
