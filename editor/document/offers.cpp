#include "editor/document/offers.h"

#include <algorithm>
#include <sstream>

#include "base/text.h"
#include "editor/document/edits.h"

namespace thrum::editor {
namespace {

using Role = Box::Role;

struct Synonyms {
  std::string_view title;
  const char* words;  // a phrase is written as one word
  const char* param = "";
  const char* option = "";
};

// Where several answer to a word, the earlier is offered first. Options need no entry.
constexpr auto kSynonyms = std::to_array<Synonyms>({
    {"oscillator", "osc vco tone wave waveform synth beep fm ringmod drone sub"},
    {"oscillator", "sine sinus sinusoid", "shape", "sine"},
    {"oscillator", "saw sawtooth ramp buzz", "shape", "saw"},
    {"oscillator", "square pulse pwm rectangle", "shape", "square"},
    {"oscillator", "triangle", "shape", "triangle"},
    {"noise", "hiss static air breath"},
    {"noise", "rumble red brownian", "color", "brown"},
    {"impulse", "click tick dirac exciter strike"},
    {"sample_player", "sampler wav audiofile recording clip oneshot looper roundrobin playback"},
    {"filter", "vcf svf biquad cutoff resonance wah sweep"},
    {"filter", "lpf lp highcut muffle dull", "mode", "lowpass"},
    {"filter", "hpf hp lowcut dcblocker thin", "mode", "highpass"},
    {"filter", "bpf bp formant telephone", "mode", "bandpass"},
    {"filter", "bandstop bandreject", "mode", "notch"},
    {"filter", "phaser", "mode", "allpass"},
    {"filter", "eq equalizer equaliser bell parametric boost", "mode", "peak"},
    {"shelf", "eq equalizer equaliser tilt tone brightness"},
    {"shelf", "bass lowshelf", "mode", "low"},
    {"shelf", "treble highshelf", "mode", "high"},
    {"filterbank", "eq graphiceq equalizer equaliser vocoder multiband crossover"},
    {"comb", "karplusstrong string pluck pipe tube waveguide flanger resonator"},
    {"waveshaper",
     "distortion overdrive saturation saturator drive fuzz clipper clipping crunch "
     "wavefolder"},
    {"delay", "echo slapback chorus flanger doppler tape"},
    {"reverb", "room hall space ambience plate reverberation"},
    {"convolver", "convolution ir impulseresponse reverb cabinet"},
    {"limiter", "compressor dynamics maximizer maximiser ceiling"},
    {"pan", "panner panning stereo balance"},
    {"envelope", "adsr ad ar eg attack decay release vca amp fade contour"},
    {"lfo", "vibrato tremolo wobble modulator modulation drift"},
    {"lfo", "sampleandhold s&h", "shape", "steps"},
    {"random", "dice chance jitter humanize humanise randomize randomise sampleandhold s&h"},
    {"curve", "automation breakpoints ramp line mseg envelope lookup map"},
    {"clock", "metronome metro tempo bpm sequencer repeat timer rhythm burst"},
    {"smoother", "slew lag glide portamento"},
    {"follower", "envelopefollower sidechain ducking meter detector"},
    {"threshold", "gate comparator schmitt onset"},
    {"trigger_delay", "wait offset flam"},
    {"resonator_bank", "modal modes bell metal wood glass body ring"},
    {"concatenative", "granular grains granulator"},
    {"chirped_impacts", "bubbles drips drops water liquid"},
    {"noisy_impacts", "crackle debris gravel particles rain"},
    {"modal_impacts", "debris shards particles rattle"},
    {"band_noise", "wind whoosh whistle"},
    {"sms", "timestretch pitchshift resynthesis additive spectral"},
    {"patch", "subpatch group layer polyphony instance"},
    {"number input", "knob slider fader macro parameter rtpc control volume gain"},
    {"trigger input", "button pad event bang"},
    {"choice input", "switch selector menu"},
    {"audio input", "microphone linein adc"},
    {"output", "speaker dac master channel"},
});

// Lower is better.
enum Cost {
  kWord = 40,
  kInTitle = 200,
  kStartOfWord = 300,
  kLetters = 500,
  kInHelp = 2000,
  kNone = 100'000
};

// "Low-pass" and "low pass" are "lowpass".
std::string squeezed(std::string_view text) {
  std::string result = lower_case(text);
  std::erase_if(result, [](char c) { return c == ' ' || c == '-' || c == '_'; });
  return result;
}

std::vector<std::string> words_in(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> words;
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

int cost_of_letters(const std::string& title, const std::string& query) {
  int cost = kLetters;
  std::size_t at = 0;
  for (const char letter : query) {
    const std::size_t next = title.find(letter, at);
    if (next == std::string::npos) return kNone;
    if (next > at && title[next - 1] != '_' && title[next - 1] != ' ') cost += 5 + next - at;
    at = next + 1;
  }
  return cost;
}

// Also gives the offer the option that the query names.
int match(Offer& offer, const NodeType* type, const std::string& query) {
  const std::string title = squeezed(offer.title);
  if (title.starts_with(query)) return query.empty() ? 0 : title.size();
  int best = title.find(query) != std::string::npos ? kInTitle + title.size()
                                                    : cost_of_letters(offer.title, query);
  std::pair<std::string, std::string> option;
  const auto consider = [&](const std::string& word, int rank, const std::string& param,
                            const std::string& value) {
    const bool whole = query == word || query == word + 's';
    const int cost = (whole                                         ? kWord
                      : query.size() > 1 && word.starts_with(query) ? kStartOfWord
                                                                    : kNone) +
                     rank;
    if (cost < best) option = {param, value};
    best = std::min(best, cost);
  };
  int rank = 0;
  for (const Synonyms& entry : kSynonyms) {
    ++rank;
    if (entry.title != offer.title) continue;
    for (const std::string& word : words_in(entry.words))
      consider(word, rank, entry.param, entry.option);
  }
  for (std::size_t i = 0; type != nullptr && i < type->params.size(); ++i) {
    const Param& param = type->params[i];
    for (const std::string& word : param.options) consider(squeezed(word), rank, param.name, word);
  }
  if (!option.first.empty()) offer.options[option.first] = option.second;
  if (best < kNone) return best;
  return lower_case(offer.category + ' ' + offer.help).find(query) != std::string::npos ? kInHelp
                                                                                        : kNone;
}

std::vector<Offer> all_offers(const Registry& registry) {
  std::vector<Offer> offers;
  for (const NodeType& type : registry.types()) {
    offers.push_back({Role::kNode, type.name, type.name, type.category, type.help});
  }
  std::ranges::sort(offers, {}, [](const Offer& offer) {
    return std::tuple(offer.category != "sources", offer.category, offer.title);
  });
  offers.insert(offers.end(),
                {{Role::kNode, "patch", "patch", "patches",
                  "Plays another patch as a sub-patch, with voices if you wish."},
                 {Role::kInput, "number", "number input", "inputs",
                  "A slider that a host or a score can move."},
                 {Role::kInput, "trigger", "trigger input", "inputs",
                  "A pad that a host or a score can fire."},
                 {Role::kInput, "choice", "choice input", "inputs", "A menu of named options."},
                 {Role::kInput, "audio", "audio input", "inputs", "Sound from outside the patch."},
                 {Role::kOutput, "output", "output", "outputs", "One more channel."}});
  return offers;
}

}  // namespace

std::vector<Offer> find_offers(const Registry& registry, const std::string& query) {
  const std::vector<std::string> words = words_in(query);
  std::multimap<int, Offer> found;
  for (const Offer& plain : all_offers(registry)) {
    const NodeType* type = plain.role == Role::kNode ? registry.find(plain.type) : nullptr;
    // The best way to read the first words, as one phrase or as several: "low pass" + "filter".
    std::vector<std::pair<int, Offer>> best{{0, plain}};
    for (std::size_t end = 1; end <= words.size(); ++end) {
      best.emplace_back(kNone, plain);
      std::string phrase;
      for (std::size_t start = end; start-- > 0 && end - start <= 3;) {
        phrase.insert(0, squeezed(words[start]));
        auto [cost, offer] = best[start];
        cost += match(offer, type, phrase);
        if (cost < best[end].first) best[end] = {cost, std::move(offer)};
      }
    }
    if (best.back().first < kNone) found.insert(std::move(best.back()));
  }
  std::vector<Offer> offers;
  offers.reserve(found.size());
  for (auto& entry : found) offers.push_back(std::move(entry.second));
  return offers;
}

std::string add_offer(Draft& draft, const Offer& offer) {
  std::string id = add_box(draft, offer.role, offer.type);
  for (const auto& [param, option] : offer.options) set_value(draft, {id, param}, option);
  return id;
}

}  // namespace thrum::editor
