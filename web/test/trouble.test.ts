// Endless runs, huge texts and a module that fails.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { DIST, isAtStep, openSite, sees, write } from "./browser.ts";

const { visit, close } = await openSite();
after(close);

test("the module is under 1.5 MB compressed", () => {
  const { length } = gzipSync(readFileSync(join(DIST, "keller.wasm")));
  assert.ok(length < 1_500_000, `${length} bytes`);
});

test("an endless loop is cut short, and a long way can be given up", () =>
  visit({ lang: "am0", text: "1: JMP 1;" }, async (page) => {
    await sees(page, ".result", "Still running after 5,000,000 steps.");
    await page.getByRole("button", { name: "Step through" }).click();
    await page.getByRole("button", { name: "Run to the end" }).click();
    await sees(page, "p.end", /has not ended yet/);
    // This machine has no fast path, and would take minutes.
    await page.getByLabel("Language").selectOption("fun");
    await page.locator("#edit").click();
    await write(page, "Source", "F() = G(40)\nG(n) = if n == 0 then 1 else G(n - 1) + G(n - 1)");
    await page.getByLabel("Call by").selectOption("name");
    await page.locator("#run").click();
    await page.getByRole("spinbutton", { name: "Step" }).fill("999999999");
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Stop" }).click();
    await page.getByRole("button", { name: "One step forward" }).click();
    await isAtStep(page, 1);
  }));

test("a deep stack is drawn in part", () =>
  visit({ mode: "run", lang: "fun", text: "F() = F()", step: 20_000 }, async (page) => {
    // Every second step adds a frame of two cells to the first.
    await sees(page, ".skipped", "⋮ 19,602 more");
    await page.keyboard.press("End");
    await sees(page, "[data-name=FK] dd", /…$/);
  }));

test("deep nesting and deep recursion fit a worker's stack", () =>
  visit({ lang: "c" }, async (page) => {
    const main = (e: string) => `int f(int n) { return n ? 1 + f(n - 1) : 0; } int main() { printf("%d", ${e}); }`;
    await write(page, "Source", main(`${"f(".repeat(128)}7${")".repeat(128)}`));
    await sees(page, ".output", "7");
    await write(page, "Source", main("f(100000)"));
    await sees(page, ".output", "100000");
  }));

test("a huge program is run, and its code is shown in part", () =>
  visit({ lang: "pl0" }, async (page) => {
    await write(page, "Source", `VAR x; BEGIN\n${"x := x + 1;\n".repeat(30_000)}WRITE x END.`);
    await sees(page, ".output", "30000");
    await sees(page, ".listing > p", "The rest is too large to show.");
    await page.locator("#run").click();
    await page.getByRole("button", { name: "Run to the end" }).click();
    await sees(page, "[data-name=Out] dd", "30000");
  }));

test("after a trap the page says so, and goes on with a new worker", () =>
  visit({ lang: "fun", input: "1" }, async (page) => {
    // A module whose start function is `unreachable`.
    const trapping = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 8, 1, 0, 10, 5, 1, 3, 0, 0, 11];
    const saboteur = `const { stringify } = JSON;
      JSON.stringify = (it) => stringify(it).includes("Trap") ? new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array([${trapping.join()}]))) : stringify(it);`;
    await page.context().route("**/worker.js", (route) =>
      route.fulfill({
        contentType: "text/javascript",
        body: saboteur + readFileSync(join(DIST, "worker.js"), "utf8"),
      }),
    );
    await page.reload();
    await write(page, "Source", "Trap(n) = n");
    await sees(page, ".problem", /has been restarted/);
    await write(page, "Source", "F(n) = n + 1");
    await sees(page, ".output", "2");
  }));
