// The course of the test: welcome, trials, comments, and the download. All that the listener has
// done lives in `sitting`, which is stored after every change.

const byId = (id) => document.getElementById(id);
const study = JSON.parse(byId("study").textContent);
const STORAGE_KEY = `thrum-study-${study.id}`;
const WELCOME = -1;
const player = new Player();
let canStore = true;
let sitting = storedSitting() ?? newSitting();
let view = null;
let countedUntil = 0;  // the time up to which this page's seconds are in its trial

function below(count) {
  return Math.floor(crypto.getRandomValues(new Uint32Array(1))[0] / 2 ** 32 * count);
}

function shuffled(items) {
  const result = [...items];
  for (let i = result.length - 1; i > 0; --i) {
    const j = below(i + 1);
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}

function newSitting() {
  const trialOf = (page, training) => ({
    group: page.group,
    reference: page.reference,
    training,
    seconds: 0,
    clips: shuffled(page.clips)
               .map(
                   (token) => (
                       {token, plays: 0, start: below(101), values: study.scales.map(() => null)})),
  });
  const series = below(study.series.length);
  const pages = shuffled(study.series[series]).slice(0, study.pagesPerListener || undefined);
  const training = study.training.filter(({group}) => pages.some((page) => page.group === group));
  return {
    listener: Array.from({length: 10}, () => "bcdfghjklmnpqrstvwxz"[below(20)]).join(""),
    automated: false,
    name: "",
    comment: "",
    started: "",
    finished: "",
    series,
    step: WELCOME,
    replies: study.questions.map(() => ""),
    trials: [
      ...shuffled(training).map((page) => trialOf(page, true)),
      ...pages.map((page) => trialOf(page, false))
    ],
  };
}

function storedSitting() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY));
  } catch {
    return null;
  }
}

function save() {
  const trial = sitting.trials[sitting.step];
  if (trial) trial.seconds += (performance.now() - countedUntil) / 1000;
  countedUntil = performance.now();
  byId("message")?.replaceChildren();
  sitting.automated ||= navigator.webdriver === true;
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(sitting));
  } catch {
    canStore = false;
  }
}

function update(name) {
  return (value) => {
    sitting[name] = value;
    save();
  };
}

// Without control characters or halves of emoji, which no reader of text files expects.
function plain(text) {
  return text.replace(/[^\P{Cc}\n]|\p{Cs}|[\u2028\u2029\ufeff\ufffe\uffff]/gu, " ").trim();
}

function answersText() {
  const {listener, automated, started, finished, series} = sitting;
  const head = {
    thrum_answers: 1,
    study: study.id,
    listener,
    automated,
    started,
    finished,
    series,
    name: plain(sitting.name),
    comment: plain(sitting.comment),
    replies:
        sitting.replies.map((reply, i) => study.questions[i].options.length ? reply : plain(reply)),
  };
  const judgements =
      sitting.trials.filter((trial) => !trial.training)
          .flatMap(
              (trial) => trial.clips.map(
                  ({token, values, plays}) => (
                      {clip: token, values, plays, seconds: Math.round(10 * trial.seconds) / 10})));
  return JSON.stringify({...head, judgements}, null, 1) + "\n";
}

const answersName = () => `answers-${sitting.listener}.json`;

function download() {
  const href = URL.createObjectURL(new Blob([answersText()], {type: "application/json"}));
  make("a", {href, download: answersName()}).click();
}

function welcomePage() {
  const fields = study.questions.map(({ask, options}, i) => {
    const reply = (text) => {
      sitting.replies[i] = text;
      save();
    };
    if (options.length === 0)
      return textField("input", `${ask} (optional)`, sitting.replies[i], reply);
    return choices(
        `question-${i}`, ask, options, options.indexOf(sitting.replies[i]),
        (index) => reply(options[index]));
  });
  if (study.askName)
    fields.unshift(
        textField("input", "Your name or code (optional)", sitting.name, update("name")));
  const tones = button(
      "button.play", "Play the tones",
      () => player.token ? player.stop() : player.play(study.level));
  const scored = sitting.trials.filter((trial) => !trial.training).length;
  const practice = sitting.trials.length - scored;
  return {
    heading: study.title,
    parts: [
      study.instructions && make("p", {}, study.instructions),
      make(
          "p.note", {},
          `There ${scored === 1 ? "is 1 page" : `are ${scored} pages`}` +
              `${practice ? `, after ${practice} for practice` : ""}. ` +
              (canStore ? "If you close this page, it carries on where you left off. " : "") +
              "Nothing is sent anywhere: at the end you save your answers as a file."),
      make(
          "div.card", {},
          make(
              "p", {},
              "Use headphones in a quiet place. Set the volume so that " +
                  "these tones are comfortable, and then leave it."),
          tones),
      fields.length > 0 && make("div.card", {}, ...fields),
    ],
    next: "Start",
    refresh: () => tones.setAttribute("aria-pressed", player.token === study.level),
    lacking() {
      const open = study.questions.find(({options}, i) => options.length && !sitting.replies[i]);
      return open ? `Please answer: ${open.ask}` : "";
    },
    leave: () => sitting.started = new Date().toISOString(),
  };
}

function trialPage(trial) {
  const page = TRIAL_PAGES[study.kind](trial, {study, player, save});
  if (!trial.training) return {...page, next: "Next"};
  const note = make(
      "p", {},
      "This page is for practice, and does not count. Listen to every " +
          "sound to learn their range, and adjust the volume if you need to.");
  return {
    ...page,
    heading: `Practice: ${page.heading}`,
    parts: [note, ...page.parts],
    next: "Next"
  };
}

function commentPage() {
  return {
    heading: "Almost done",
    parts: [make(
        "div.card", {},
        textField(
            "textarea", "Any comments on the sounds or the test? (optional)", sitting.comment,
            update("comment")))],
    next: "Finish and save my answers",
    leave() {
      sitting.finished = new Date().toISOString();
      download();
    },
  };
}

function thanksPage() {
  const restart = () => {
    if (!confirm(`Is ${
            answersName()} safely saved? Starting again clears its answers from this browser.`))
      return;
    sitting = newSitting();
    save();
    show();
  };
  return {
    heading: "Thank you",
    parts: [
      make(
          "p", {}, "Your answers are in your downloads, as ", make("strong", {}, answersName()),
          "."),
      make("p", {}, study.closing),
      make(
          "div.row", {}, button("button.primary", "Download again", download, {id: "download"}),
          button("button", "Start again for another listener", restart, {id: "restart"})),
    ],
  };
}

function tokensAt(step) {
  const trial = sitting.trials[step];
  if (!trial) return step === WELCOME ? [study.level] : [];
  return [...trial.clips.map((clip) => clip.token), trial.reference].filter((token) => token);
}

function advance() {
  const lacking = view.lacking?.();
  if (lacking) {
    byId("message").textContent = lacking;
    byId("message").scrollIntoView({block: "nearest"});
    return;
  }
  view.leave?.();
  save();
  ++sitting.step;
  save();
  show();
}

function showPlace() {
  const {step, trials} = sitting;
  const alike = trials.filter((trial) => trial.training === trials[step]?.training);
  const kind = trials[step]?.training ? "Practice" : "Page";
  byId("place").textContent =
      alike.length ? `${kind} ${alike.indexOf(trials[step]) + 1} of ${alike.length}` : "";
  byId("title").textContent = step === WELCOME ? "Listening test" : study.title;
  byId("progress").value = Math.max(0, step) / trials.length;
}

function present(page) {
  view = page;
  const heading = make("h1", {tabindex: -1}, page.heading);
  const parts = [
    heading,
    !canStore &&
        make(
            "p.notice", {},
            "This browser does not let the page keep your progress, so do not close or reload it."),
    ...page.parts,
    page.next && button("button.primary", page.next, advance, {id: "next"}),
    make("p.notice", {id: "message", role: "alert"}),
    page.keys && make("p.note.keys", {}, page.keys),
  ];
  byId("page").replaceChildren(...parts.filter((part) => part));
  page.refresh?.();
  heading.focus();
  scrollTo(0, 0);
}

async function show() {
  const {step, trials} = sitting;
  player.stop();
  showPlace();
  const waiting = {heading: "Loading the sounds…", parts: []};
  present(waiting);
  const loaded =
      await player.load(tokensAt(step), tokensAt(step + 1)).then(() => true, () => false);
  if (view !== waiting) return;
  countedUntil = performance.now();
  if (!loaded) {
    present({
      heading: "A sound did not load",
      parts: [
        make(
            "p", {},
            "Your answers so far are kept. If you are online, check the connection. If " +
                "you were sent a folder, unpack all of it before you open this page."),
        button("button.primary", "Try again", show, {id: "retry"}),
      ],
    });
  } else if (step === WELCOME) {
    present(welcomePage());
  } else {
    present(
        trials[step]         ? trialPage(trials[step]) :
            sitting.finished ? thanksPage() :
                               commentPage());
  }
}

function movePlayhead() {
  if (byId("playhead")) byId("playhead").value = player.position;
}

let playheadTimer = 0;
player.onchange = () => {
  view?.refresh?.();
  movePlayhead();
  clearInterval(playheadTimer);
  if (player.token) playheadTimer = setInterval(movePlayhead, 50);
};
document.onkeydown = (event) => {
  if (event.ctrlKey || event.altKey || event.metaKey || event.repeat) return;
  view.onkey?.(event.key?.toUpperCase());
};
// A second tab follows the first, so that neither overwrites the other's answers.
window.onstorage = (event) => {
  if (event.key !== STORAGE_KEY || !event.newValue) return;
  sitting = JSON.parse(event.newValue);
  show();
};
document.title = study.title;
countedUntil = performance.now();
save();
show();
