import assert from "node:assert/strict";
import { after, test } from "node:test";
import { example, openSite, sees, texts, write } from "./browser.ts";

const { visit, close } = await openSite();
after(close);

const c0 = (body: string) => `#include <stdio.h>\nint main() { int x;\n${body}\nreturn 0; }`;

test("the code and the output follow each edit, and a refusal is underlined until it is put right", () =>
  visit({}, async (page) => {
    await sees(page, ".output", "14");
    await write(page, "Source", c0("/* 😀 */ x = 6 * seven;"));
    await sees(page, ".cm-lintRange-error", "seven");
    await sees(page, ".problem", /^line 3: .*seven.* undeclared-name/);
    await write(page, "Source", c0('x = 6 * 7; printf("%d", x);'));
    await sees(page, ".listing .row", ["1: LIT 6;", "2: LIT 7;", "3: MUL;", "4: STORE 1;", "5: WRITE 1;"]);
    await sees(page, ".output", "42");
    assert.deepEqual(await texts(page, ".cm-lintRange-error"), []);
    assert.deepEqual(await texts(page, ".cm-content .number"), ["6", "7", "0"]);
    await page.getByRole("button", { name: "Tidy" }).click();
    await sees(page, ".cm-line:nth-child(5)", "x = 6 * 7;");
  }));

test("pointing at source marks its instructions, and the reverse, also after a typeset ≤", () =>
  visit({ text: c0("x = 0; while (x ≤ 1)\nx = x + 2 * 3;") }, async (page) => {
    await page.locator(".listing .row", { hasText: "MUL" }).hover();
    await sees(page, ".cm-line:has(mark)", "x = x + 2 * 3;");
    assert.equal((await page.locator(".cm-content mark").allTextContents()).join(""), "2 * 3");
    await sees(page, ".footer a", "c0.termtrans.product");
    await page.locator(".cm-content .keyword", { hasText: "while" }).hover();
    await sees(page, ".listing .now", /^3: LOAD 1;[^]*\n13: JMP 3;$/);
  }));

test("the derivation unfolds by rounds and by calls, and a link holds how far", () =>
  visit({ lang: "fun", text: "F(n) = 1 + 2 * n", input: "1", view: "derivation" }, async (page) => {
    await sees(page, ".listing .row", "trans(F(n) = 1 + 2 * n)");
    await page.getByRole("button", { name: "Unfold" }).click();
    await page.keyboard.press("Enter");
    await sees(page, ".listing .row", ["1: exptrans(1, 1.1)", "exptrans(2 * n, 1.2)", "EXEC +;", "RET;"]);
    await page.getByRole("button", { name: "exptrans(1, 1.1)" }).click();
    await sees(page, ".footer a", "fun.exptrans.constant");
    await page.waitForURL(/unfolded=/);
    await page.reload();
    await sees(page, ".listing .row", ["1: EXEC 1;", "exptrans(2 * n, 1.2)", "EXEC +;", "RET;"]);
  }));

test("languages, editions and examples can be picked, and Back brings back what an example replaced", () =>
  visit({}, async (page) => {
    await page.getByLabel("Language").selectOption("pl0");
    await sees(page, ".listing .row:first-child", "0: CAL 0,2");
    await page.getByLabel("Edition").selectOption("wirth");
    await sees(page, ".listing .row:first-child", /^0: JMP 0,/);
    await write(page, "Source", "WRITE 77.");
    await sees(page, ".output", "77");
    await page.getByLabel("Example").selectOption("scopes.pl0");
    await sees(page, ".cm-line:first-child", example("scopes.pl0").split("\n")[0]);
    await page.goBack();
    await sees(page, ".output", "77");
  }));

test("a fragment that calls a function is listed, although it cannot run", () =>
  visit({ lang: "c1", text: "f();", options: { symbols: "f/(proc,1)" }, view: "tree" }, async (page) => {
    await sees(page, ".listing .row", "CALL 1;");
    await sees(page, ".problem .cite", "open-label");
  }));

test("a C program that the machine lets pass gets the evaluator's remark", () =>
  visit({ lang: "c", text: "int main() { int a[2]; a[0] = 1; return a[2]; }" }, (page) =>
    sees(page, ".notes", /^note: `keller eval` is stuck/),
  ));
