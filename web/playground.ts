// Bundles the page round the module.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { contents } from "./contents.ts";
import { GENERATED } from "./module.ts";

export async function buildPlayground(outDir: string): Promise<void> {
  const source = join(import.meta.dirname, "src");
  const { metafile } = await build({
    absWorkingDir: import.meta.dirname,
    metafile: true,
    entryPoints: ["main.ts", "worker.ts", "style.css"].map((it) => join(source, it)),
    outdir: outDir,
    bundle: true,
    minify: true,
    external: ["icon.svg"],
    define: { CATALOGUE: JSON.stringify(await contents()) },
  });
  for (const file of ["index.html", "icon.svg"]) copyFileSync(join(source, file), join(outDir, file));
  copyFileSync(join(GENERATED, "keller_bg.wasm"), join(outDir, "keller.wasm"));

  // The bundled packages ask that their licences go with them.
  const packages = new Set(
    Object.keys(metafile.inputs).flatMap((it) => /^node_modules\/(?:@[^/]+\/)?[^/]+/.exec(it) ?? []),
  );
  const licence = (folder: string) =>
    `${folder.slice("node_modules/".length)}\n\n${readFileSync(join(import.meta.dirname, folder, "LICENSE"), "utf8")}`;
  writeFileSync(join(outDir, "licences.txt"), [...packages].sort().map(licence).join("\n\n"));
}
