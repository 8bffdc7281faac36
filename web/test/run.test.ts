import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { BrowserContextOptions, Page } from "playwright-core";
import { example, isAtStep, keller, openSite, sees, texts } from "./browser.ts";

const { visit, close } = await openSite();
const folder = mkdtempSync(join(tmpdir(), "keller-"));
after(() => close().then(() => rmSync(folder, { recursive: true })));

interface Run {
  lang: string;
  text: string;
  input?: string;
  step?: number;
  options?: Record<string, string>;
}

/** The same test for the playground, and for the page that `trace --format html` writes. */
function both(
  name: string,
  { lang, text, input = "", step = 0, options = {} }: Run,
  work: (page: Page) => Promise<void>,
  browser?: BrowserContextOptions,
): void {
  test(`${name}, in the playground`, () =>
    visit({ mode: "run", lang, text, input, step, options, ended: true }, work, browser));
  test(`${name}, offline`, () => {
    const [file, flags] = [
      join(folder, `${name}.html`),
      Object.entries(options).map(([name, value]) => `--${name}=${value}`),
    ];
    writeFileSync(file, keller(["trace", "-", "--lang", lang, `--input=${input}`, "--format", "html", ...flags], text));
    return visit(`${pathToFileURL(file).href}#step=${step}`, work, browser);
  });
}

const press = (page: Page, key: string, step: number) => page.keyboard.press(key).then(() => isAtStep(page, step));
const named = (area: string) =>
  `[data-name=${area}] .cell:has(.name:not(:empty)):not([data-role=saved], [data-role=dynamic], [data-role=code]) :is(.name, .value)`;
const LAST = 1e6;

const TWICE = '/* ä 😀 <img src=x> */ #include <stdio.h>\nint main() { int x; scanf("%i", &x); x = x * 2; return 0; }';
both(
  "buttons, keys, slider and counter step through a run",
  { lang: "c0", text: TWICE, input: "4", step: 2 },
  async (page) => {
    await sees(page, ".story", "LOAD 1 Pushes the value of cell 1. am0.load");
    await sees(page, ".code .now, mark, .changed", ["2", "3 LIT 2;", "BZ 3", "top 4"]);
    await page.getByRole("button", { name: "One step forward" }).click();
    await isAtStep(page, 3);
    await press(page, "ArrowLeft", 2);
    await sees(page, ".total", "of 5");
    await page.getByRole("slider").fill("5");
    await sees(page, "p.end", "The machine has halted.");
    await sees(page, named("HS"), ["x", "8"]);
    await page.getByRole("spinbutton", { name: "Step" }).fill("1");
    await page.keyboard.press("Enter");
    await sees(page, named("HS"), ["x", "4"]);
    await page.waitForURL(/step=1\b/);
    assert.equal(await page.locator("img").count(), 0);
  },
);

// The loop's test is at 6. Five steps lead there, and a round takes 15.
both("breakpoints stop a run in both directions", { lang: "c0", text: example("sum.c0"), input: "2" }, async (page) => {
  await page.locator(".source .gutter", { hasText: /^9$/ }).click();
  await sees(page, ".code [aria-pressed=true]", "6 LOAD 1;");
  for (const step of [5, 20, 35, 40]) await press(page, "Shift+ArrowRight", step);
  await press(page, "Shift+ArrowLeft", 35);
  await press(page, "Home", 0);
  await page.locator(".code").focus();
  for (const key of ["ArrowDown", "ArrowDown", "Space"]) await page.keyboard.press(key);
  await press(page, "Shift+ArrowRight", 1);
  await press(page, "End", 40);
});

both(
  "a stuck run says why, in German",
  { lang: "am0", text: "LIT 1; LIT 0; DIV;", step: LAST },
  async (page) => {
    await sees(
      page,
      ".story",
      /^LIT 0 Legt die Zahl 0 auf den Keller\. am0\.lit Die Maschine bleibt stecken: .* division-by-zero$/,
    );
  },
  { locale: "de-DE" },
);

const LIST = `struct node { int value; struct node *next; };
struct node *cons(int value, struct node *next) { struct node *it = malloc(sizeof *it); it->value = value; it->next = next; return it; }
int main() { struct node *head = cons(1, cons(2, 0)); exit(0); }`;
for (const edition of ["classic", "vam", "book"]) {
  both(
    `a list is followed into the heap under ${edition}`,
    { lang: "c", text: LIST, step: LAST, options: { edition, store: "100" } },
    async (page) => {
      await sees(page, "[data-name=heap] .frame", ["96 .value 1 97 .next 98", "98 .value 2 99 .next 0"]);
      await page.locator(".cell", { hasText: "head" }).getByRole("button").click();
      await sees(page, ".cell:focus-within", "96 .value 1");
      assert.equal(await page.locator("path[data-role=pointer]").count(), 2);
    },
  );
}

const SHAPES = `#define N 2
struct point { int x, y; };
int grid[N][2];
int main() {
  struct point ends[2] = {{1, 2}, {3, 4}}; int unused; int *p = &ends[1].y, gap = p - &ends[0].x;
  grid[1][0] = *p; exit(0);
}`;
both(
  "arrays and members are named, and an unused variable is not taken for one",
  { lang: "c", text: SHAPES, step: LAST },
  async (page) => {
    const cells =
      "grid[0][0] 0 grid[0][1] 0 grid[1][0] 4 grid[1][1] 0 ends[0].x 1 ends[0].y 2 ends[1].x 3 ends[1].y 4 p 12 gap 3";
    await sees(page, named("stack"), cells.split(" "));
    await sees(page, ".cell[data-role=pointer] .name", "p");
  },
);

// Step 9 has made the frame of `show`, whose caller is not the block around it.
both("a static link leads past the caller", { lang: "pl0", text: example("scopes.pl0"), step: 9 }, async (page) => {
  await sees(page, ".frame h4", ["main", /PROCEDURE (\w+);\s+VAR/.exec(example("scopes.pl0"))?.[1] ?? "", "show"]);
  await sees(page, named("s"), ["SL", "0", "x", "1", "SL", "0", "x", "2", "SL", "0"]);
  await page.locator(".cell[data-role=static]").last().getByRole("button").click();
  await sees(page, ".frame:focus-within h4", "main");
  await page.locator(".cell[data-role=dynamic]").last().getByRole("button").click();
  await sees(page, ".cell:focus-within", "4 SL 0");
});

both(
  "pointer parameters stand in the callee's frame",
  { lang: "c1", text: example("swap.c1"), input: "3 1 2", step: 16 },
  async (page) => {
    await sees(page, "[data-name=LK] .frame", [
      "1 swaps 0",
      "main 2 BZ 3 3 REF 0 4 a 3 5 b 1 6 c 2",
      "order 7 p 4 8 q 5 9 BZ 29 REF 10 REF 3 11 t 0",
    ]);
    await sees(page, ".cell[data-role=pointer] .name", ["p", "q"]);
  },
);

both(
  "an argument's frame leads to its environment",
  { lang: "fun", text: example("unused.fun"), input: "5", step: 4, options: { strategy: "name" } },
  async (page) => {
    await sees(page, "[data-name=FK] .frame", [
      "Main 1 x 5 2 n+1 2 3 ra 0 4 I",
      "First 5 b 4 6 a 2 7 n+1 3 8 ra 12 9 F",
      "10 d 6 11 ra 14 12 X",
    ]);
    await page.locator(".cell[data-role=static] button").click();
    await sees(page, ".cell:focus-within", "4 I");
  },
);

const WIDE = `F(n) = ${Array.from({ length: 5 }, (_, at) => `(n +${" ".repeat(60)}${at})`).join(" * ")}`;
both(
  "on a phone the marked source is in sight at each step",
  { lang: "fun", text: WIDE, input: "3" },
  async (page) => {
    await isAtStep(page, 0);
    for (let step = 1; step <= 19; step++) {
      await press(page, "ArrowRight", step);
      const isSeen = await page.locator("mark").evaluate((mark) => {
        const { left, top } = mark.getClientRects()[0];
        return mark.contains(document.elementFromPoint(left + 3, top + 8));
      });
      assert.ok(isSeen, `step ${step}`);
    }
  },
  { viewport: { width: 375, height: 667 } },
);

test("a program asks for input, and the run goes on with it", () =>
  visit({ mode: "run", lang: "c", text: example("list.c") }, async (page) => {
    await isAtStep(page, 0);
    await page.keyboard.press("End");
    for (const [value, cells] of [
      ["7", 2],
      ["8", 4],
    ] as const) {
      await page.locator(".question input:focus").fill(value);
      await page.keyboard.press("Enter");
      await page
        .locator("[data-name=heap] .cell")
        .nth(cells - 1)
        .waitFor();
    }
    await sees(page, "p.end", "The program asks for input.");
    await page.getByRole("button", { name: "No more input" }).click();
    await sees(page, "[data-name=Out] dd", '"8\\n7\\n"');
    assert.equal(await page.getByLabel("Input", { exact: true }).inputValue(), "7\n8\n");
  }));

test("a step's rule leads to its place in the spec", () =>
  visit({ mode: "run", lang: "am0", text: "LIT 1;", step: 1 }, async (page) => {
    const [spec] = await Promise.all([
      page.context().waitForEvent("page"),
      page.getByRole("link", { name: "am0.lit" }).click(),
    ]);
    await spec.locator(":target").waitFor({ state: "attached" });
    assert.match(spec.url(), /\/spec\/am0\.html#am0\.lit$/);
    assert.match((await texts(spec, "h1")).join(), /AM0/);
  }));
