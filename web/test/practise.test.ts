import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import { contents } from "../contents.ts";
import type { Exercise } from "../src/replies.ts";
import { keller, openSite, sees, texts, write } from "./browser.ts";

const { visit, url, close } = await openSite();
after(close);

const set = (kind: string, ...flags: string[]) =>
  JSON.parse(keller(["exercise", kind, "--level=1", "--seed=1", "--format=json", ...flags])) as Exercise;
const check = (page: Page) => page.getByRole("button", { name: "Check" }).click();

test("a listing is graded, with its slip underlined", () =>
  visit({ mode: "practise" }, async (page) => {
    const { question, solution } = set("translate");
    await sees(page, ".asked", question);
    await write(page, "Your answer", solution.replace("MUL", "ADD"));
    await page.keyboard.press("ControlOrMeta+Enter");
    await sees(page, ".verdict", /^Not right yet\. .*ADD.*MUL/);
    assert.match((await page.locator(".cm-lintRange").allTextContents()).join(""), /^\s*ADD;$/);
    await write(page, "Your answer", solution);
    await check(page);
    await sees(page, ".verdict", "Right.");
    await page.getByRole("button", { name: "Next task" }).click();
    await page.locator(".cm-placeholder").waitFor();
  }));

test("a trace's table is filled in by keyboard, and only the wrong cell is marked", () =>
  visit({ mode: "practise", kind: "trace" }, async (page) => {
    // The program starts with READ 1 and LIT 3, and its input is 4.
    await page.getByLabel("BZ, row 2", { exact: true }).focus();
    for (const key of "2\t\t[1/4]\t-\n3\t4") await page.keyboard.press({ "\t": "Tab", "\n": "Enter" }[key] ?? key);
    await check(page);
    await sees(page, ".verdict li:first-child", /DK is 4 and should be 3$/);
    assert.deepEqual(await page.locator("[aria-invalid=true]").evaluateAll((all) => all.map((it) => it.ariaLabel)), [
      "DK, row 3",
    ]);
    await page.waitForURL(/3%094/);
    await page.reload();
    assert.equal(await page.getByLabel("HS, row 2", { exact: true }).inputValue(), "[1/4]");
  }));

test("each kind of exercise on each language takes the binary's solution", async () => {
  const { languages, grammarKinds } = await contents();
  const all = [
    ...languages.flatMap((it) => it.kinds.map((kind) => [kind, it.extension])),
    ...grammarKinds.map((kind) => [kind, ""]),
  ];
  await visit({}, async (page) => {
    for (const [kind, course] of all) {
      const { question, solution } = set(kind, ...(course ? ["--lang", course] : []));
      const isTable = /^-+\|/m.test(solution) && ["trace", "resume", ...grammarKinds].includes(kind);
      const cells = solution
        .split("\n")
        .filter((it) => !/^-+\|/.test(it))
        .map((row) =>
          row
            .split("|")
            .map((it) => it.trim().replace(/^ε$/, course ? "-" : "eps"))
            .join("\t"),
        );
      await page.goto(
        url({ mode: "practise", kind, course: course || "c0", answer: isTable ? cells.join("\n") : solution }),
      );
      await sees(page, ".asked", question);
      assert.equal(await page.locator(".grid").count(), Number(isTable));
      await check(page);
      await sees(page, ".verdict", "Right.");
    }
  });
});

test("a task and an answer from a sheet are graded under the options that are picked", () =>
  visit({ mode: "practise" }, async (page) => {
    await page.getByLabel("Exercise").selectOption("own");
    await write(page, "Task", "READ 1; WRITE 1;");
    await write(page, "Your answer", "(1, ε, [], 7, ε)\n(2, ε, [1/7], ε, ε)\n(3, ε, [1/7], ε, 7)");
    await page.getByLabel("Language").selectOption("am0");
    await page.getByLabel("Asks for").selectOption("trace");
    for (const [input, verdict] of [
      ["7", "Right."],
      ["8", "Not right yet."],
    ]) {
      await page.getByLabel("Input").fill(input);
      await check(page);
      await sees(page, ".verdict .ending", verdict);
    }
    assert.notDeepEqual(await texts(page, ".cm-lintRange"), []);
  }));
