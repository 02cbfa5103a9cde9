// node browser.test.js [chromium|firefox]...: the package and an exported site, in real browsers.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { TIMEOUT_MS, launch, serve } from "./browsers.js";
import { pageCases, writeSites } from "./page_cases.js";
import { PACKAGE, ROOT, scratch, write, writePatches } from "./support.js";
import { workletCases } from "./worklet_cases.js";

writePatches((await import(pathToFileURL(join(PACKAGE, "wav.js")))).encodeWav);
cpSync(PACKAGE, join(scratch, "package"), { recursive: true });
cpSync(join(ROOT, "patches"), join(scratch, "library"), { recursive: true });
write("blank.html", '<!doctype html><link rel="icon" href="data:,"><button>Touch</button>');
writeSites();
const origin = await serve(scratch);

for (const name of process.argv.length > 2 ? process.argv.slice(2) : ["chromium", "firefox"]) {
  await test(name, async (suite) => {
    const browser = await launch(name);
    try {
      for (const [title, run] of Object.entries({ ...workletCases, ...pageCases })) {
        await suite.test(title, async (context) => {
          const page = await browser.newPage();
          page.setDefaultTimeout(TIMEOUT_MS);
          const errors = [];
          page.on("pageerror", (error) => errors.push(error));
          try {
            await run(page, origin, context);
          } finally {
            await page.close();
            if (errors.length > 0) throw errors[0];
          }
        });
      }
    } finally {
      await browser.close();
    }
  });
}
