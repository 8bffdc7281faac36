import assert from "node:assert/strict";
import { after, test } from "node:test";
import { type State, fromFragment } from "../src/link.ts";
import { isAtStep, openSite, sees, write } from "./browser.ts";

const { visit, base, url, close } = await openSite();
after(close);

test("work survives a reload, and a later visit without a link", () =>
  visit({ lang: "fun", input: "4" }, async (page) => {
    await write(page, "Source", "F(n) = n * n");
    await sees(page, ".output", "16");
    await page.waitForURL(/n\+\*\+n/);
    await page.reload();
    await sees(page, ".output", "16");
    const later = await page.context().newPage();
    await later.goto(`${base}index.html`);
    await sees(later, ".cm-content", "F(n) = n * n");
  }));

test("a shared link opens at the same step for someone else, and has no answer from another part", () =>
  visit({ mode: "run", lang: "am0", text: "LIT 1; LIT 2; ADD;", answer: "mine" }, async (page) => {
    await page.getByRole("button", { name: "3 ADD;" }).click();
    await page.keyboard.press("Shift+ArrowRight");
    await isAtStep(page, 2);
    await page.getByRole("button", { name: "Share" }).click();
    const [link, frame] = await Promise.all(
      ["A link to", "For a lecture"].map((it) => page.getByLabel(it).inputValue()),
    );
    assert.equal((fromFragment(new URL(link).hash) as State).answer, "");
    await visit(link, (other) => sees(other, ".code .now[aria-pressed=true]", "3 ADD;"));

    await visit({ mode: "grammar" }, async (lecture) => {
      await lecture.route("**/lecture.html", (route) => route.fulfill({ contentType: "text/html", body: frame }));
      await lecture.goto(`${base}lecture.html`);
      const inner = lecture.frameLocator("iframe");
      await inner.getByRole("button", { name: "One step forward" }).click();
      await inner.getByText("The machine has halted.").waitFor();
      assert.equal(await inner.getByRole("button", { name: "Share" }).count(), 0);
      // An embedded example does not replace the reader's own work.
      assert.match(await lecture.evaluate(() => localStorage.getItem("keller.state") ?? "none"), /none|mode=grammar/);
    });
  }));

test("a link from a later release is not misread", () =>
  visit(`${base}index.html#v=2&text=x`, (page) => sees(page, "[role=alert]", /later release/)));

test("an example of the book opens in the playground", () =>
  visit(`${base}spec/am0.html`, async (page) => {
    await page.locator('a[href*="mode=run"]').first().click();
    await isAtStep(page, 0);
    await page.keyboard.press("End");
    await page.locator("p.end").waitFor();
  }));

test("text from a link stays text", () =>
  visit({}, async (page) => {
    const bait = "<img src=x><script>alert(1)</script>";
    const all = {
      input: bait,
      options: { edition: bait, other: bait },
      from: bait,
      kind: bait,
      course: bait,
      word: bait,
      lang: bait,
      view: bait,
    };
    const states: [Partial<State>, string][] = [
      [{ lang: "c", text: `int main() { printf("${bait}"); }` }, ".output"],
      [{ mode: "run", lang: "cma", text: `print "${bait}"`, step: 1 }, "[data-name=Out]"],
      [{ mode: "grammar", grammar: `S = "${bait}" .` }, ".railroad"],
      [{ mode: "practise", kind: "own", task: bait, answer: bait }, ".cm-line"],
      [{ ...all, text: bait }, ".chip"],
      [{ ...all, text: bait, mode: "run" }, ".chip"],
    ];
    for (const [state, place] of states) {
      await page.goto(url(state));
      await page.locator(place, { hasText: bait }).first().waitFor();
      assert.equal(await page.locator("body :is(img[src], script)").count(), 0);
    }
    await page.goto(url({ ...all, mode: "practise" }));
    await page.locator(".problem").waitFor();
  }));

test("the language and the theme can be switched, and are remembered", () =>
  visit(
    {},
    async (page) => {
      const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      const dark = await paper();
      await page.getByRole("button", { name: "Hell oder dunkel" }).click();
      await page.getByRole("button", { name: "EN", exact: true }).click();
      await page.goto(url({ mode: "grammar" }));
      await page.reload();
      await sees(page, "nav button", ["Edit", "Run", "Practise", "Grammars"]);
      assert.deepEqual([await paper(), dark === (await paper())], ["rgb(255, 255, 255)", false]);
    },
    { locale: "de-DE", colorScheme: "dark" },
  ));

test("no part is wider than a phone", () =>
  visit(
    {},
    async (page) => {
      const parts = { edit: ".output", run: ".story p", practise: ".asked", grammar: ".railroad" };
      for (const [mode, last] of Object.entries(parts)) {
        await page.locator(`#${mode}`).click();
        await page.locator(last).waitFor();
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375, mode);
      }
    },
    { locale: "de-DE", viewport: { width: 375, height: 667 } },
  ));
