import assert from "node:assert/strict";
import { after, test } from "node:test";
import { openSite, sees, texts, write } from "./browser.ts";

const { visit, close } = await openSite();
after(close);

test("a grammar gets diagrams, sets, a table and a parse", () =>
  visit({ mode: "grammar" }, async (page) => {
    await write(page, "Grammar", "S -> a S b | ε");
    await sees(page, ".data >> nth=0 >> tr", ["first follow", "S a ε b $"]);
    await sees(page, ".data >> nth=1 >> tr", ["a b $", "S 1 2 2"]);
    await sees(page, ".result", /^The grammar is LL\(1\)\. Chomsky type 2\./);
    assert.deepEqual(
      await page
        .locator(".railroad .terminal")
        .allTextContents()
        .then((all) => all.map((it) => it.trim())),
      ["a", "b"],
    );
    await page.getByLabel("Word to parse").fill("a b");
    await sees(page, ".report .ending", "The word is accepted.");
    await page.getByLabel("Word to parse").fill("a b b");
    await sees(page, ".report .notes", /not-a-sentence/);
  }));

test("a conflict is named, underlined, and marked in the table", () =>
  visit({ mode: "grammar", grammar: "S -> a b | a c | d" }, async (page) => {
    await sees(page, ".result li", /^In S, a does not decide between "a" "b" and "a" "c"\./);
    await sees(page, ".conflict", "1 / 2");
    assert.equal((await texts(page, ".cm-lintRange-warning")).length, 1);
    await write(page, "Grammar", 'S = ( "a" .');
    await sees(page, ".result .problem", /^line 1: /);
  }));
