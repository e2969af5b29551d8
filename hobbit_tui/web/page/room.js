// Wraps textual.js: fits the game to the window, says why a connection ended, and mends one that dropped.

const ENDINGS = {
  // The codes are those of `Ending` in seat.py. The second part is the link's words, if there is a way back.
  1009: ["That was too much to send at once. Your run is safe.", "Carry on"],
  4000: ["You have left the game. Your run is kept.", "Carry on"],
  4001: ["Your game was left alone, so it was closed. Your run is kept.", "Carry on"],
  4002: ["Your game is now open in another tab.", "Play here instead"],
  4003: ["The teacher has removed you from the class.", "Join again"],
  4004: ["The class is over. Thanks for playing!", ""],
};
const LEAST = { columns: 80, rows: 24 };
const CELL = { width: 0.61, height: 1.35 }; // in ems, rounded up
const RETRY_MS = 1500;
const MOST_FAILURES = 3; // in a row, with the server there but no game
const touch = matchMedia("(pointer: coarse)").matches;
let socket;

function say(words, link) {
  document.body.classList.remove("playing");
  document.getElementById("news").textContent = words;
  Object.assign(document.getElementById("again"), { textContent: link, hidden: !link }).focus();
}

function comeBack() {
  fetch("./").then(
    () => location.reload(),
    () => {
      say("The class cannot be reached, and may be over. This page will keep trying.", "");
      setTimeout(comeBack, RETRY_MS);
    },
  );
}

// textual.js keeps its socket to itself, so this is the one place to hear it.
window.WebSocket = class extends WebSocket {
  constructor(address) {
    super(address);
    socket = this;
    this.addEventListener("message", ({ data }) => {
      if (!(data.byteLength > 1000)) return; // not yet a whole frame
      document.body.classList.add("playing");
      sessionStorage.failures = 0;
    });
    this.addEventListener("close", ({ code }) => {
      if (code in ENDINGS) return say(...ENDINGS[code]);
      sessionStorage.failures = Number(sessionStorage.failures ?? 0) + 1;
      if (sessionStorage.failures > MOST_FAILURES) return say("The game will not start. Tell your teacher.", "Try again");
      say("The connection dropped. Reconnecting…", "");
      setTimeout(comeBack, RETRY_MS);
    });
  }

  send(data) {
    if (this.readyState === WebSocket.OPEN) super.send(data);
  }
};

function largestFont(element) {
  const { clientWidth: width, clientHeight: height } = element.parentElement;
  return Math.max(5, Math.min((width - 2) / LEAST.columns / CELL.width, height / LEAST.rows / CELL.height));
}

function fit(element) {
  const { clientWidth: width, clientHeight: height } = element.parentElement;
  const fits = largestFont(element);
  const wanted = Math.min(fits, Math.max(20, fits * 0.7)); // a large window gets more cells as well as larger ones
  const size = Math.floor(wanted * devicePixelRatio) / devicePixelRatio;
  const tallest = height > width ? 48 : element.dataset.rows;
  element.dataset.fontSize = size;
  element.style.maxWidth = `${element.dataset.columns * size * 0.5}px`;
  element.style.maxHeight = `${tallest * size * 1.1}px`;
}

function wireButtons(keys) {
  for (const [id, key] of [["tab", "\t"], ["enter", "\r"]]) {
    document.getElementById(id).onclick = () => socket.send(JSON.stringify(["stdin", key]));
  }
  keys.inputMode = "none"; // or every tap would bring up a keyboard
  document.getElementById("type").onclick = () => {
    keys.inputMode = keys.inputMode === "none" ? "text" : "none";
    keys.blur();
  };
}

const start = window.onload;
window.onload = async () => {
  const element = document.getElementById("terminal");
  element.dataset.sessionWebsocketUrl = new URL("ws", location).href.replace("http", "ws");
  await document.fonts.load('16px "Roboto Mono"').catch(() => {});
  fit(element);
  start();
  const keys = element.querySelector("textarea");
  if (touch) wireButtons(keys);
  keys.focus();
  document.body.addEventListener("click", () => keys.focus());
  // The terminal keeps the size of its letters, so a turned phone or a narrowed window needs a new one.
  const reopen = () => socket.readyState === WebSocket.OPEN && location.reload();
  let settling;
  if (touch) screen.orientation?.addEventListener("change", reopen);
  else addEventListener("resize", () => {
    clearTimeout(settling);
    settling = setTimeout(() => largestFont(element) < element.dataset.fontSize && reopen(), 500);
  });
};
