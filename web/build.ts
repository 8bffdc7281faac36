// Builds the site into `dist`: the playground, and the spec's book in `spec`. `--module` stops after the module.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { buildBook } from "./book/build.ts";
import { buildModule } from "./module.ts";
import { buildPlayground } from "./playground.ts";

buildModule();
if (!process.argv.includes("--module")) {
  const outDir = join(import.meta.dirname, "dist");
  rmSync(outDir, { recursive: true, force: true });
  await buildPlayground(outDir);
  await buildBook(join(outDir, "spec"));
}
