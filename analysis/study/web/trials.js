// The pages on which sounds are judged. Each is built from a trial, which it fills in as the
// listener works, and gives {heading, parts, lacking, refresh, onkey}. lacking() says what is still
// to do.

const letterOf = (index) => String.fromCharCode(65 + index);
const withGroup = (text, trial) => text.replaceAll("{group}", () => trial.group);

function lettersWhere(trial, test) {
  const letters = trial.clips.flatMap((clip, i) => test(clip) ? [letterOf(i)] : []);
  return new Intl.ListFormat("en-GB").format(letters);
}

// What MUSHRA and APE share: play buttons, and keys for them.
class Comparison {
  constructor(trial, {study, player, save}) {
    Object.assign(this, {trial, player, save, scale: study.scales[0]});
    this.carryOn = study.kind === "mushra";
    this.buttons = new Map();
    this.raters = [];
  }

  toggle(token) {
    if (this.player.token === token) return this.player.stop();
    const clip = this.trial.clips.find((each) => each.token === token);
    if (clip) ++clip.plays;
    this.save();
    this.player.play(token, this.carryOn);
  }

  rate(clip, value) {
    clip.values[0] = value;
    this.save();
  }

  playButton(token, name) {
    const control =
        button("button.play", name, () => this.toggle(token), {"aria-label": `Play ${name}`});
    this.buttons.set(token, control);
    return control;
  }

  transport(...buttons) {
    const loop =
        make("input", {type: "checkbox", onchange: () => this.player.setLoop(loop.checked)});
    loop.checked = this.player.loop;
    return make("div.row.transport", {}, ...buttons, make("label", {}, loop, " Loop"), playhead());
  }

  view(help, keys, ...cards) {
    return {
      heading: this.trial.group,
      parts: [
        make("p.ask", {}, withGroup(this.scale.ask, this.trial)), make("p.note", {}, help), ...cards
      ],
      keys: `Keys: a sound's letter plays it, the arrows and Page Up or Down rate it, ${
          keys}Esc stops.`,
      lacking: () => this.lacking(),
      refresh: () => this.refresh(),
      onkey: (key) => this.press(key),
    };
  }

  lacking() {
    const unheard = lettersWhere(this.trial, (clip) => clip.plays === 0);
    const unrated = lettersWhere(this.trial, (clip) => clip.values[0] === null);
    return [unheard && `Please listen to ${unheard}.`, unrated && `Please rate ${unrated}.`]
        .join(" ")
        .trim();
  }

  refresh() {
    for (const [token, control] of this.buttons) {
      control.setAttribute("aria-pressed", token === this.player.token);
    }
    this.raters.forEach((rater, i) => {
      rater.classList.toggle("playing", this.trial.clips[i].token === this.player.token);
    });
  }

  press(key) {
    if (key === "ESCAPE") return this.player.stop();
    if (key === "R" && this.trial.reference) return this.toggle(this.trial.reference);
    const index = this.trial.clips.findIndex((_, i) => letterOf(i) === key);
    if (index < 0) return;
    this.toggle(this.trial.clips[index].token);
    this.raters[index].focus();
  }
}

function playhead() {
  return make("progress", {id: "playhead", value: 0, "aria-hidden": true});
}

function mushraPage(trial, tools) {
  const page = new Comparison(trial, tools);
  const grid = make("div.card.sliders", {}, scaleWords(page.scale.words));
  trial.clips.forEach((clip, i) => {
    const [slider, readout] = bandSlider(
        `Rating of ${letterOf(i)}`, page.scale.words, clip.values[0],
        (value) => page.rate(clip, value));
    page.raters.push(slider);
    grid.append(page.playButton(clip.token, letterOf(i)), slider, readout);
  });
  return page.view(
      "Switch between the sounds as often as you like. One of them is the reference itself: give " +
          "that one 100.",
      "R plays the reference, and ", page.transport(page.playButton(trial.reference, "Reference")),
      grid);
}

function apePage(trial, tools) {
  const page = new Comparison(trial, tools);
  const axis = make("div.axis");
  axis.style.setProperty("--count", trial.clips.length);
  trial.clips.forEach((clip, i) => {
    const [stem, marker] = axisMarker({
      letter: letterOf(i),
      words: page.scale.words,
      start: clip.start,
      value: clip.values[0],
      onchange: (value) => page.rate(clip, value),
      onplay: () => page.toggle(clip.token),
    });
    stem.style.setProperty("--lane", i);
    page.raters.push(marker);
    axis.append(stem);
  });
  const buttons = trial.clips.map((clip, i) => page.playButton(clip.token, letterOf(i)));
  return page.view(
      "Click a marker to hear its sound, and drag it left or right to rate it. The markers start at " +
          "random places, and each must be moved.",
      "and ", make("div.card", {}, axis, scaleWords(page.scale.words), page.transport(...buttons)));
}

function scaleField(scale, name, trial, value, onchange) {
  const ask = withGroup(scale.ask, trial);
  const chosen = value === null ? -1 : value - scale.lowest;
  const choose = (index) => onchange(scale.lowest + index);
  if (scale.lowest === 0) return choices(name, ask, scale.words, chosen, choose);
  const points = Array.from({length: scale.highest}, (_, i) => `${i + 1}`);
  const field = choices(name, ask, points, chosen, choose);
  const ends =
      [1, scale.highest].map((point, i) => scale.words[i] && `${point}: ${scale.words[i]}`);
  field.classList.add("points");
  field.setAttribute("aria-describedby", `${name}-ends`);
  field.append(
      make("div.ends.note", {id: `${name}-ends`}, ...ends.map((end) => make("span", {}, end))));
  return field;
}

// Real-or-synthetic, and rating scales. The questions open once the sound has been heard. A hearing
// is saved as it starts, so that a reload gives no second one.
function singlePage(trial, {study, player, save}) {
  const [clip] = trial.clips;
  let heard = clip.plays > 0;
  const spent = () => player.token === clip.token || (clip.plays > 0 && !study.replay);
  const play = button("button.play", "Play", () => {
    if (spent()) return;
    ++clip.plays;
    save();
    player.play(clip.token);
  }, {id: "play"});
  const fields = study.scales.map(
      (scale, i) => scaleField(scale, `scale-${i}`, trial, clip.values[i], (value) => {
        clip.values[i] = value;
        save();
      }));
  return {
    heading: trial.group || "Listen, then answer",
    parts: [
      make(
          "p.note", {},
          study.replay ? "You may play the sound as often as you like." :
                         "The sound plays only once."),
      make("div.row.transport", {}, play, playhead()),
      make("div.card", {}, ...fields),
    ],
    keys: "Keys: Tab moves on, Space plays or chooses, and the arrows change a choice.",
    lacking: () => !heard          ? "Please listen to the whole sound first." :
        clip.values.includes(null) ? "Please answer every question." :
                                     "",
    refresh() {
      const playing = player.token === clip.token;
      const finished = !heard && !playing && clip.plays > 0;
      heard ||= finished;
      play.textContent = playing ? "Playing" : spent() ? "Played" : heard ? "Play again" : "Play";
      play.setAttribute("aria-pressed", playing);
      play.setAttribute("aria-disabled", spent());
      for (const field of fields) field.disabled = !heard;
      if (finished) fields[0].querySelector("input").focus();
    },
  };
}

const TRIAL_PAGES = {
  "mushra": mushraPage,
  "ape": apePage,
  "real-or-synthetic": singlePage,
  "ratings": singlePage,
};
