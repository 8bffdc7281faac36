// The built site on a local server, Chromium, and the binary that `KELLER` names.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { type BrowserContextOptions, type Page, chromium } from "playwright-core";
import { type State, toFragment } from "../src/link.ts";

export const ROOT = join(import.meta.dirname, "../..");
export const DIST = join(ROOT, "web/dist");
export const example = (name: string): string => readFileSync(join(ROOT, "examples", name), "utf8");

/** What the binary writes to standard output, given a text on standard input. */
export function keller(args: string[], input = ""): string {
  const { stdout, error } = spawnSync(process.env.KELLER ?? join(ROOT, "target/debug/keller"), args, {
    input,
    encoding: "utf8",
    cwd: ROOT,
    maxBuffer: 1 << 26,
  });
  if (error) throw new Error("the binary is missing: run `cargo build`, or name it in $KELLER", { cause: error });
  return stdout;
}

// The module is left without its type, as some hosts do.
const TYPES: Record<string, string | undefined> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export async function openSite() {
  const server = createServer(({ url = "" }, response) => {
    const file = join(DIST, new URL(url, "http://localhost").pathname.replace(/^\/course\//, ""));
    if (!extname(file) || !existsSync(file)) response.writeHead(404).end();
    else
      response
        .writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" })
        .end(readFileSync(file));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}/course/`;
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH?.split(delimiter)
      .map((it) => join(it, "chromium"))
      .find(existsSync);
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const url = (state: Partial<State>) => `${base}index.html${toFragment(state)}`;

  /** Works on a fresh page. An uncaught error fails that, and so does a request to another origin. */
  async function visit(
    start: Partial<State> | string,
    work: (page: Page) => Promise<void>,
    options: BrowserContextOptions = {},
  ): Promise<void> {
    const context = await browser.newContext({ locale: "en-GB", viewport: { width: 1280, height: 800 }, ...options });
    const faults: string[] = [];
    context.on("weberror", (it) => faults.push(String(it.error().stack)));
    context.on(
      "request",
      (it) => it.url().startsWith(base) || it.url() === start || it.url().startsWith("file:") || faults.push(it.url()),
    );
    context.on("console", (it) => it.text().includes("Content Security Policy") && faults.push(it.text()));
    try {
      const page = await context.newPage();
      await page.goto(typeof start === "string" ? start : url(start));
      await work(page);
    } finally {
      await context.close();
      assert.deepEqual(faults, []);
    }
  }

  async function close(): Promise<void> {
    await browser.close();
    server.close();
  }
  return { base, url, visit, close };
}

/** The text of each element that a selector finds, with single spaces. */
export async function texts(page: Page, selector: string): Promise<string[]> {
  return (await page.locator(selector).allInnerTexts()).map((it) => it.replace(/\s+/g, " ").trim());
}

/** Waits until those texts are the expected ones, or together match a pattern. */
export async function sees(page: Page, selector: string, expected: string | string[] | RegExp): Promise<void> {
  for (const deadline = Date.now() + 30_000; ; await page.waitForTimeout(20)) {
    const seen = await texts(page, selector);
    try {
      return expected instanceof RegExp
        ? assert.match(seen.join("\n"), expected)
        : assert.deepEqual(seen, [expected].flat());
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Pastes over the text of an editor. */
export async function write(page: Page, label: string, text: string): Promise<void> {
  await page.getByRole("textbox", { name: label, exact: true }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.activeElement?.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
}

export async function isAtStep(page: Page, step: number): Promise<void> {
  await page.waitForFunction(
    (step) => document.querySelector<HTMLInputElement>(".counter")?.value === step,
    String(step),
  );
}
