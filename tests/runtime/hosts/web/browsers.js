// Headless browsers that reach nothing but a plain file server on this machine.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join, normalize } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import puppeteer from "puppeteer-core";

import { scratch } from "./support.js";

export const TIMEOUT_MS = 120_000;

function onPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Error(`${names[0]} is not installed`);
  return path;
}

export async function until(condition, what) {
  for (const deadline = Date.now() + TIMEOUT_MS; !(await condition()); await sleep(25)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`);
  }
}

/** It sends no header but the type, and does not know that of WebAssembly. */
export async function serve(folder) {
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
  const server = createServer(async (request, response) => {
    const path = normalize(decodeURIComponent(request.url)).replace(/\/$/, "/index.html");
    const bytes = await readFile(join(folder, path)).catch(() => undefined);
    response.writeHead(bytes ? 200 : 404, { "Content-Type": types[extname(path)] ?? "application/octet-stream" });
    response.end(bytes);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

/** Firefox's audio clock runs only with a device, so it gets a PulseAudio server with a null sink. */
async function startPulseAudio() {
  const folder = join(scratch, "pulse");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const socket = join(folder, "socket");
  const modules = ["module-null-sink norewinds=1", `module-native-protocol-unix auth-anonymous=1 socket=${socket}`];
  const flags = ["-n", "--exit-idle-time=-1", "--use-pid-file=no", "--realtime=no", "--high-priority=no"];
  const server = spawn(onPath("pulseaudio"), [...flags, ...modules.map((module) => `--load=${module}`)], {
    env: { HOME: folder, XDG_RUNTIME_DIR: folder, DBUS_SESSION_BUS_ADDRESS: "disabled:" },
    stdio: "ignore",
  });
  server.unref();
  process.prependListener("exit", () => server.kill("SIGKILL"));
  await until(() => existsSync(socket), "PulseAudio");
  return `unix:${socket}`;
}

/** Both keep their usual rule that a page makes no sound before the user has touched it. */
export async function launch(name) {
  const shared = { timeout: TIMEOUT_MS, protocolTimeout: TIMEOUT_MS };
  if (name === "chromium") {
    const offline = ["--disable-quic", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
    const asRoot = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
    const args = ["--disable-gpu", "--disable-audio-output", ...offline, ...asRoot];
    return puppeteer.launch({ ...shared, executablePath: onPath("chromium"), args });
  }
  return puppeteer.launch({
    ...shared,
    browser: "firefox",
    executablePath: onPath("firefox-esr", "firefox"),
    env: { ...process.env, HOME: scratch, PULSE_SERVER: await startPulseAudio() },
    extraPrefsFirefox: {
      "network.dns.disabled": true,
      "network.proxy.type": 0,
      "media.autoplay.default": 1,
      "privacy.reduceTimerPrecision": false,
    },
  });
}
