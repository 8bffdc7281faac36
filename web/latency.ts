// Prints how long the built playground takes from a key to the new code, and to the new output.
import { contents } from "./contents.ts";
import { openSite } from "./test/browser.ts";

const KEYS = 21;
const { visit, close } = await openSite();
const { examples, languages } = await contents();

for (const { extension } of languages) {
  const [longest] = examples.filter((it) => it.lang === extension).sort((a, b) => b.text.length - a.text.length);
  await visit(longest, async (page) => {
    await page.locator(".ending").waitFor();
    await page.locator(".cm-content").focus();
    await page.keyboard.press("ControlOrMeta+End");
    const times: number[][] = [];
    for (let count = 0; count < KEYS; count++) {
      const watch = await page.evaluateHandle(() => {
        let start = 0;
        addEventListener("keydown", () => (start = performance.now()), { once: true, capture: true });
        const times = [".listing", ".result"].map(
          (it) =>
            new Promise<number>((resolve) => {
              new MutationObserver(() => resolve(performance.now() - start)).observe(
                document.querySelector(it) ?? document,
                { childList: true },
              );
            }),
        );
        return { times };
      });
      await page.keyboard.press("Space");
      times.push(await watch.evaluate((it) => Promise.all(it.times)));
      await page.waitForTimeout(100);
    }
    const median = (at: number) => Math.round(times.map((it) => it[at]).sort((a, b) => a - b)[KEYS >> 1]);
    console.log(`${longest.name}: code after ${median(0)} ms, output after ${median(1)} ms`);
  });
}
await close();
