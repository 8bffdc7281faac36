// Each example of the book, opened in the built playground.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import { DIST, openSite, sees } from "../test/browser.ts";

const site = await openSite();
after(site.close);

/** Holds the playground to what the book prints below the command, as far as it has a view for that. */
async function showsTheSame(page: Page, command: string, output: string): Promise<void> {
  const tool = /keller (\w+)/.exec(command)?.[1];
  const [, kind, code] = /^(error|stuck)\[([\w-]+)\]/m.exec(output) ?? [];
  const status = /\[(\d)\]$/.exec(output)?.[1];
  if (tool === "grammar") return sees(page, status ? ".result" : ".result .ending", /./);
  if (tool === "grade") await page.locator(".console .button.main").click();
  if (tool === "convert" || tool === "decompile") return sees(page, ".listing .row", /./);
  // The playground runs the machine, and only the evaluator finds C's undefined behaviour.
  const isUndefined = kind === "stuck" && tool === "eval" && /--lang c( |$)/.test(command);
  if (isUndefined) return sees(page, ".result .ending", /./);
  if (code) return sees(page, ".result .cite, .trouble .cite", code);
  if (status === "1" || status === "2") return sees(page, ".problem", /./);
  if (tool === "trace") return page.locator(".counter").waitFor();
  if (tool === "compile" && /^(\d+: .*(\n|$))+$/.test(output) && !command.includes("--abstract")) return sees(page, ".listing .row", output.split("\n"));
  if (tool !== "run" && tool !== "eval") return sees(page, ".listing .row", /./);
  const numbers = /^(-?\d+(\n|$))+/.exec(output)?.[0];
  if (numbers) await sees(page, ".result .output", numbers.trim().replaceAll("\n", " "));
  await sees(page, status ? ".result .ending" : ".result .ending.halted", /./);
}

test("each example opens in the playground, and gives there what the book prints", async (t) => {
  const examples: { command: string; output: string; link: string }[] = [];
  await site.visit("about:blank", async (page) => {
    for (const chapter of readdirSync(join(DIST, "spec")).filter((name) => name.endsWith(".html"))) {
      await page.goto(`${site.base}spec/${chapter}`, { waitUntil: "domcontentloaded" });
      const found = await page.locator("a.open").evaluateAll((links: HTMLAnchorElement[]) =>
        links.map(({ href, parentElement }) => ({
          command: parentElement?.querySelector(".command code")?.textContent ?? "",
          output: parentElement?.querySelector(".output")?.textContent ?? "",
          link: href,
        })),
      );
      examples.push(...found);
    }
    assert.ok(examples.length > 0);
    for (const { command, output, link } of examples) {
      await t.test(command, async () => {
        // From the second on only the fragment changes, so the module is loaded once.
        await page.goto(link);
        await showsTheSame(page, command, output);
      });
    }
  });
});
