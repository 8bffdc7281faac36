// The page and the binary give the same answers.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { contents } from "../contents.ts";
import type { Analysed, Ran } from "../src/replies.ts";
import { isAtStep, keller, openSite, sees, texts } from "./browser.ts";

const { visit, url, close } = await openSite();
after(close);

const { examples, languages } = await contents();
const lines = (text: string) =>
  text
    .split("\n")
    .map((it) => it.replace(/\s+/g, " ").trim())
    .filter(Boolean);

test("on each example's code, derivation, output and states", () =>
  visit({}, async (page) => {
    for (const { name, lang, text, input, options } of examples.filter((it) => it.lang !== "grammar")) {
      const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
      const binary = (command: string, ...more: string[]) =>
        keller([command, "-", "--lang", lang, ...flags, ...more], text);
      const json = <T>(command: string, ...more: string[]) =>
        JSON.parse(binary(command, "--format=json", ...more)) as T;
      const program = { lang, text, input, options, ended: true };
      const { output, steps, variables } = json<Ran & { variables: Record<string, number> }>("run", `--input=${input}`);

      await page.goto(url(program));
      await sees(page, ".listing .row", lines(binary("compile")));
      await sees(page, ".ending", new RegExp(`^Halted after ${steps.toLocaleString("en")} steps`));
      assert.equal((await page.locator(".output").allTextContents()).join(), output, name);
      if (languages.some((it) => it.listing === lang)) continue;

      await page.locator(".switches button").nth(1).click();
      await sees(page, ".listing .row", lines(binary("compile", "--abstract")));
      const { rounds } = json<{ rounds: { code: string }[] }>("derive");
      await page.goto(url({ ...program, view: "derivation", round: 3 }));
      await sees(page, ".listing .row", lines(rounds[2].code));

      const { columns, rows } = json<{ columns: string[]; rows: { cells: string[] }[] }>("trace", `--input=${input}`);
      const step = Math.floor(steps / 2);
      await page.goto(url({ ...program, mode: "run", step }));
      await isAtStep(page, step);
      for (const [at, column] of columns.entries()) {
        const values = (text: string) => (text.replace(/\d+\/|\w+=/g, "").match(/-?\w+/g) ?? []).sort();
        const drawn = await texts(page, `[data-name=${column}] :is(dd, .value)`);
        assert.deepEqual(values(drawn.join(" ")), values(rows[step].cells[at]), `${name}: ${column}`);
      }
      // Only AM0 still holds a program's variables when it halts.
      if (lang !== "c0") continue;
      await page.keyboard.press("End");
      await sees(page, "[data-name=HS] :is(.name, .value)", Object.entries(variables).flat().map(String));
    }
  }));

test("on each example grammar's sets", () =>
  visit({}, async (page) => {
    for (const { text } of examples.filter((it) => it.lang === "grammar")) {
      const { first, follow, ll1 } = JSON.parse(keller(["grammar", "analyse", "-", "--format=json"], text)) as Analysed;
      await page.goto(url({ mode: "grammar", grammar: text }));
      await sees(
        page,
        ".data >> nth=0 >> tbody :is(th, .terminal)",
        Object.keys(first).flatMap((it) => [it, ...first[it], ...follow[it]]),
      );
      await sees(page, ".result .ending", ll1 ? /is LL/ : /is not LL/);
    }
  }));
