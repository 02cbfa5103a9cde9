// The controls that pages are built from. Text only ever enters the page as text nodes.

// make("p.note", {id: "x", onclick: f}, "text", child)
function make(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on"))
      element[name] = value;
    else
      element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child));
  return element;
}

function button(selector, text, onclick, attributes = {}) {
  return make(selector, {type: "button", onclick, ...attributes}, text);
}

function textField(tag, ask, value, onchange) {
  const size = tag === "input" ? {type: "text", maxlength: 200} : {rows: 5, maxlength: 5000};
  const field = make(tag, {...size, autocomplete: "off", oninput: () => onchange(field.value)});
  field.value = value;
  return make("label.field", {}, ask, field);
}

// `onchange` gets the index of the option.
function choices(name, ask, options, chosen, onchange) {
  const labels = options.map((option, i) => {
    const radio = make("input", {type: "radio", name, onchange: () => onchange(i)});
    radio.checked = i === chosen;
    return make("label.choice", {}, radio, option);
  });
  return make("fieldset", {}, make("legend", {}, ask), make("div.row", {}, ...labels));
}

function scaleWords(words) {
  return make("div.words", {}, ...words.map((word) => make("span", {}, word)));
}

// Shows a rating, or that there is none yet, to the eye and to a screen reader.
function showRating(control, value, word) {
  control.classList.toggle("unrated", value === null);
  control.setAttribute("aria-valuetext", value === null ? "not rated" : `${value}, ${word}`);
}

// A slider and its read-out. Its words name equal bands.
function bandSlider(name, words, value, onchange) {
  const readout = make("output", {"aria-hidden": true});
  const slider = make("input", {type: "range", min: 0, max: 100, "aria-label": name});
  const show = (rating) => {
    const band = Math.min(Math.floor(rating * words.length / 100), words.length - 1);
    showRating(slider, rating, words[band]);
    readout.textContent = rating ?? "–";
  };
  const rate = () => {
    show(slider.valueAsNumber);
    onchange(slider.valueAsNumber);
  };
  slider.value = value ?? 0;
  show(value);
  // Choosing the 0 that it starts at changes nothing, and so fires no input event.
  slider.oninput = slider.onclick = rate;
  slider.onkeydown = (event) => {
    const down = ["Home", "ArrowLeft", "ArrowDown", "PageDown"].includes(event.key);
    if (down && slider.valueAsNumber === 0) rate();
  };
  return [slider, readout];
}

const KEY_STEPS = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -100,
  End: 100,
};

// A lettered marker on the axis that is its parent. Its words name evenly spaced points.
function axisMarker({letter, words, start, value, onchange, onplay}) {
  const marker = make(
      "div.marker", {
        role: "slider",
        tabindex: 0,
        "aria-label": `Rating of ${letter}`,
        "aria-valuemin": 0,
        "aria-valuemax": 100,
      },
      letter);
  const stem = make("div.stem", {}, marker);
  let place = value ?? start;
  const show = (rating) => {
    stem.style.left = `${place}%`;
    marker.setAttribute("aria-valuenow", place);
    showRating(marker, rating, words[Math.round(place * (words.length - 1) / 100)]);
  };
  const moveTo = (target) => {
    place = Math.max(0, Math.min(100, Math.round(target)));
    show(place);
    onchange(place);
  };
  show(value);

  let drag = null;
  marker.onpointerdown = (event) => {
    if (event.button !== 0) return;
    drag = {x: event.clientX, from: place, moved: false};
    marker.setPointerCapture(event.pointerId);
  };
  marker.onpointermove = (event) => {
    if (!drag) return;
    drag.moved ||= Math.abs(event.clientX - drag.x) > 3;
    const shift = 100 * (event.clientX - drag.x) / stem.parentElement.clientWidth;
    if (drag.moved) moveTo(drag.from + shift);
  };
  marker.onpointerup = () => {
    if (drag && !drag.moved) onplay();
    drag = null;
  };
  marker.onpointercancel = () => drag = null;
  marker.onkeydown = (event) => {
    if (event.key in KEY_STEPS)
      moveTo(place + KEY_STEPS[event.key]);
    else if (event.key === "Enter" || event.key === " ")
      onplay();
    else
      return;
    event.preventDefault();
  };
  return [stem, marker];
}
