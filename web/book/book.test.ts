// The built book. This needs mdbook, lychee and Chromium.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { buildBook, ROOT } from "./build.ts";
import { checkLinks, run } from "./tools.ts";

const desk = mkdtempSync(join(tmpdir(), "keller-book-test-"));
const book = join(desk, "spec");
const address = (place: string) => `${pathToFileURL(book).href}/${place}`;
const chapters = readdirSync(join(ROOT, "spec")).filter((name) => name.endsWith(".md"));
const placeOf = (chapter: string) => chapter.replace("README", "index").replace(".md", ".html");
let browser: Browser;
let page: Page;

before(async () => {
  writeFileSync(join(desk, "index.html"), "The playground's place.");
  await buildBook(book);
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  page = await browser.newPage({ viewport: { width: 375, height: 700 } });
});

after(async () => {
  await browser?.close();
  rmSync(desk, { recursive: true });
});

/** Builds the book of a repository that has one chapter. */
async function bookOf(chapter: string): Promise<string> {
  const root = mkdtempSync(join(desk, "root-"));
  mkdirSync(join(root, "spec"));
  for (const name of ["CITATION.cff", "Cargo.toml"]) cpSync(join(ROOT, name), join(root, name));
  writeFileSync(join(root, "spec/README.md"), "# Start\n\n[A linked file](../Cargo.toml)\n");
  writeFileSync(join(root, "spec/c0-translation.md"), `# One\n\n### \`c0.sttrans.while\`, \`b\`\n\n${chapter}\n`);
  mkdirSync(join(root, "site"));
  writeFileSync(join(root, "site/index.html"), "");
  await buildBook(join(root, "site/spec"), root);
  return join(root, "site/spec");
}

test("every link leads to a file and an anchor", () => checkLinks(book));

test("a broken link and a missing anchor are noticed", async () => {
  await checkLinks(await bookOf("[a](#b), [b](c0-translation.md#c0sttranswhile-b)"));
  await assert.rejects(checkLinks(await bookOf('<a href="gone.html">a</a>')), /gone\.html/);
  await assert.rejects(checkLinks(await bookOf("[a](README.md#gone)")), /index\.html#gone/);
  await assert.rejects(checkLinks(await bookOf("[a](#gone)")), /translation\.html#gone/);
  await assert.rejects(bookOf("[a](../src/gone.rs)"), /the link to \.\.\/src\/gone\.rs leads to no file/);
});

test("a malformed rule, and text that mdBook would drop, fail the build", async () => {
  await assert.rejects(bookOf("```rules\na\nb\n```"), /spec\/c0-translation\.md:5: a rule needs/);
  await assert.rejects(bookOf("a <name> b"), /mdbook warns/);
});

test("a missing tool is named, with how to get it", async (t) => {
  const env = process.env;
  t.after(() => (process.env = env));
  process.env = { ...env, MDBOOK: join(desk, "none") };
  await assert.rejects(run("mdbook", []), /none was not found.*cargo install --locked mdbook/);
});

test("a rule has its premises above the bar, its conclusion below and its name beside it", async () => {
  const folder = await bookOf("```rules\nσ ⊢ b ⇓ tt    x < y\nσ₁\n───── b (true)\nσ ⊢ s\n```");
  const wide = await browser.newPage();
  await wide.goto(pathToFileURL(join(folder, "c0-translation.html")).href);
  assert.deepEqual(await wide.locator(".premises > div > span").allTextContents(), ["σ ⊢ b ⇓ tt", "x < y", "σ1"]);
  const box = (part: string) => wide.locator(`.rule .${part}`).evaluate((it) => it.getBoundingClientRect().toJSON() as DOMRect);
  const [premises, conclusion, name] = [await box("premises"), await box("conclusion"), await box("name")];
  assert.ok(premises.bottom <= conclusion.top && premises.right <= name.left);
  assert.ok(name.top < premises.bottom && premises.bottom < name.bottom);
});

test("each chapter has all its anchors, rules and examples, fits a phone and loads only its own files", async () => {
  const index = readFileSync(join(book, "rule-index.html"), "utf8");
  const troubles: string[] = [];
  page.on("request", (request) => request.url().startsWith(address("")) || troubles.push(request.url()));
  // Leaving a page aborts the request for its icon.
  page.on("requestfailed", (request) => request.failure()?.errorText === "net::ERR_ABORTED" || troubles.push(request.url()));
  page.on("pageerror", (error) => troubles.push(error.message));
  for (const chapter of chapters) {
    const markdown = readFileSync(join(ROOT, "spec", chapter), "utf8");
    const count = (pattern: RegExp) => markdown.match(pattern)?.length ?? 0;
    await page.goto(address(placeOf(chapter)));
    const seen = await page.evaluate(async () => {
      await document.fonts.ready;
      const content = document.querySelector(".content") as Element;
      return {
        ids: [...document.querySelectorAll("[id]")].map((it) => it.id),
        overflow: content.scrollWidth - content.clientWidth,
        rules: document.querySelectorAll(".rule").length,
        commands: document.querySelectorAll(".step").length,
        unlinked: [...document.querySelectorAll(".step:not(:has(.open)) .command")].map((it) => it.textContent),
      };
    });
    const names = (markdown.match(/^##+ `.*`$/gm) ?? []).flatMap((line) => line.split("`").filter((_, at) => at % 2 === 1));
    for (const name of names) {
      assert.equal(seen.ids.filter((id) => id === name).length, 1, `${chapter}#${name}`);
      assert.ok(index.includes(`href="${placeOf(chapter)}#${name}"`), `${name} in the index`);
    }
    assert.deepEqual([seen.overflow, seen.rules, seen.commands], [0, count(/^─+ \w/gm), count(/^\$ /gm)], chapter);
    assert.deepEqual(seen.unlinked.filter((it) => /^echo |^keller .*\w\.(c[01]?|am[01]|h0|fun|fm|pl0|m0|cma|ebnf|y)( |$)/.test(it)), []);
  }
  assert.deepEqual(troubles, []);
});

test("search finds a rule by its name, without a server", async () => {
  await page.goto(address("index.html"));
  await page.click("#mdbook-search-toggle");
  await page.locator("#mdbook-searchbar").pressSequentially("c0.sttrans.printf");
  await page.locator("#mdbook-searchresults a", { hasText: "c0.sttrans.printf" }).first().click();
  await page.waitForURL(/c0-translation\.html/);
  assert.match(await page.locator(":target").innerText(), /c0\.sttrans\.printf/);
});

test("the book shows the crate's version, and how to cite it", async () => {
  const version = /^version = "(.*)"/m.exec(readFileSync(join(ROOT, "Cargo.toml"), "utf8"))?.[1];
  await page.goto(address("am0.html"));
  assert.equal(await page.locator(".menu-title").innerText(), `keller ${version}: the specification`);
  await page.locator("footer").getByText("How to cite").click();
  assert.ok((await page.locator("code.language-bibtex").innerText()).includes(`{Version ${version}}`));
});
