#include "analysis/fit/auto/candidates.h"

#include <fmt/core.h>

#include "analysis/fit/atoms.h"
#include "analysis/fit/auto/shape.h"
#include "analysis/fit/concatenative.h"
#include "analysis/fit/dictionary.h"
#include "analysis/fit/modal.h"
#include "analysis/fit/sms.h"
#include "analysis/fit/texture.h"
#include "analysis/fit/velvet.h"

namespace thrum::automatic {
namespace {

// Between this and kRinging, as with a hi-hat, the measurements decide whether modes suit.
constexpr double kSlightRinging = 0.1;
constexpr double kRhythmic = 0.35;
constexpr std::size_t kLeastDictionaryTakes = 5;
// About half the defaults: the later steps of either search add little.
constexpr int kTextureIterations = 100;
constexpr int kAtomsRounds = 4;
// A patch of `fit texture` replays 16 s of stored sound, which costs it some 20 points for sameness
// and size however like the recording it is.
constexpr double kBeyondTexture = 80;

class Methods {
 public:
  Methods(const Material& material, const std::string& patch_path)
      : material_(material), patch_path_(patch_path) {}

  Shortlist ringing_hit() const {
    return {{modal(),
             make("modal --residue noise", 1, fit_modal,
                  ModalOptions{.residue = ModalOptions::Residue::kNoise}),
             as_fallback(velvet())}};
  }

  Shortlist dry_hit() const {
    Shortlist list{{velvet(), velvet(" --preset knock", {.preset = "knock"}), equaliser()}};
    if (material_.ringing >= kSlightRinging) list.candidates.push_back(modal());
    return list;
  }

  Shortlist takes() const {
    if (material_.source_count > 1 && material_.takes.takes.size() > material_.source_count) {
      return {{dictionary(), as_fallback(velvet())},
              "velvet and modal were passed over: only a dictionary holds several sources"};
    }
    Shortlist list{{velvet(), equaliser()}};
    if (material_.takes.takes.size() >= kLeastDictionaryTakes) {
      list.candidates.insert(list.candidates.begin(), dictionary());
    } else {
      list.passed_over =
          fmt::format("dictionary was passed over: it wants {} takes", kLeastDictionaryTakes);
    }
    if (material_.ringing >= kSlightRinging) list.candidates.push_back(modal());
    return list;
  }

  Shortlist texture() const {
    Candidate atoms = make(fmt::format("atoms --rounds {}", kAtomsRounds), 10, fit_atoms,
                           AtomsOptions{.rounds = kAtomsRounds});
    Candidate statistics =
        make(fmt::format("texture --iterations {}", kTextureIterations), 10, fit_texture,
             TextureOptions{.imposition = {.iterations = kTextureIterations}});
    statistics.enough = kBeyondTexture;
    std::string passed_over;
    const bool tonal = material_.ringing >= kRinging;
    if (tonal || material_.rhythm >= kRhythmic) {
      passed_over = fmt::format("atoms and texture were passed over: they would lose its {}",
                                tonal ? "pitch" : "rhythm");
      atoms.enough = statistics.enough = kOnlyIfAllFail;
    }
    return {{make("concatenative", 1, fit_concatenative, ConcatenativeOptions{}),
             make("sms", 1, fit_sms, SmsOptions{}), atoms, statistics},
            passed_over};
  }

 private:
  template <class Fit, class Options>
  Candidate make(std::string method, double effort, Fit fit, Options options) const {
    options.patch_path = patch_path_;
    return {std::move(method), effort,
            [&recordings = material_.recordings, fit, options](const FitProgress& progress) {
              return FitResult(fit(recordings, options, progress));
            }};
  }

  static Candidate as_fallback(Candidate candidate) {
    candidate.enough = kOnlyIfAllFail;
    return candidate;
  }

  Candidate modal() const { return make("modal", 1, fit_modal, ModalOptions{}); }

  Candidate velvet(const std::string& flags = "", VelvetOptions options = {}) const {
    options.splitting = material_.splitting;
    return make("velvet" + flags, 1, fit_velvet, std::move(options));
  }

  Candidate equaliser() const {
    return velvet(" --method eq", {.method = VelvetOptions::Method::kEq});
  }

  Candidate dictionary() const {
    return make("dictionary", 1, fit_dictionary,
                DictionaryOptions{.splitting = material_.splitting});
  }

  const Material& material_;
  const std::string& patch_path_;
};

}  // namespace

Shortlist shortlist(const Material& material, const std::string& patch_path) {
  const Methods methods(material, patch_path);
  if (material.kind == SoundKind::kRingingHit) return methods.ringing_hit();
  if (material.kind == SoundKind::kDryHit) return methods.dry_hit();
  return material.kind == SoundKind::kTakes ? methods.takes() : methods.texture();
}

}  // namespace thrum::automatic
