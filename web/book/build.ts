// Builds spec/ into a site that needs no server.
import { copyFile, mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { nameOf, readCitation } from "./citation.ts";
import { pages } from "./pages.ts";
import { run } from "./tools.ts";

const HERE = dirname(fileURLToPath(import.meta.url));
export const ROOT = resolve(HERE, "../..");

/** Replaces `outDir` by the book of the repository at `root`. Its examples open in `outDir/../index.html`. */
export async function buildBook(outDir: string, root: string = ROOT): Promise<void> {
  const citation = readCitation(await readFile(join(root, "CITATION.cff"), "utf8"), await readFile(join(root, "Cargo.toml"), "utf8"));
  const stage = await mkdtemp(join(tmpdir(), "keller-book-"));
  try {
    for (const [place, content] of pages(root, citation)) {
      await mkdir(dirname(join(stage, "src", place)), { recursive: true });
      await writeFile(join(stage, "src", place), content);
    }
    for (const name of ["book.toml", "book.css"]) await copyFile(join(HERE, name), join(stage, name));
    const warnings = await run("mdbook", ["build", stage, "--dest-dir", resolve(outDir)], {
      MDBOOK_LOG: "warn",
      MDBOOK_BOOK__TITLE: `keller ${citation.version}: the specification`,
      MDBOOK_BOOK__AUTHORS: JSON.stringify(citation.authors.map(nameOf)),
    });
    // It only warns where it drops text, such as a `<name>` that it takes for HTML.
    if (warnings) throw new Error(`mdbook warns:\n${warnings}`);
  } finally {
    await rm(stage, { recursive: true });
  }
}
