// Bundles the page round the module.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { contents } from "./contents.ts";
import { GENERATED } from "./module.ts";

export async function buildPlayground(outDir: string): Promise<void> {
  const source = join(import.meta.dirname, "src");
  await build({
    entryPoints: ["main.ts", "worker.ts", "style.css"].map((it) => join(source, it)),
    outdir: outDir,
    bundle: true,
    minify: true,
    external: ["icon.svg"],
    define: { CATALOGUE: JSON.stringify(await contents()) },
  });
  for (const file of ["index.html", "icon.svg"]) copyFileSync(join(source, file), join(outDir, file));
  copyFileSync(join(GENERATED, "keller_bg.wasm"), join(outDir, "keller.wasm"));
}
