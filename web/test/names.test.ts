// The names that the stepper reads off the source map, against the library's own report on random programs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { namesOf } from "../../src/render/html/names.js";
import { programOf } from "../../src/render/html/outline.js";
import { areasOf } from "../../src/render/html/picture.js";
import { contents } from "../contents.ts";
import { loadModule } from "../module.ts";
import type { Moment, Outline, Ran } from "../src/replies.ts";

const { body } = await loadModule();
const { languages } = await contents();

for (const { extension: lang, machine, columns, options } of languages) {
  test(`each state of a random ${lang} program can be drawn, and the outermost variables have their names`, () => {
    let compared = 0;
    for (let index = 0; index < 30; index++) {
      const [option, values] = Object.entries(options)[0];
      const own = { [option]: values[index % values.length] };
      const { program: text, input } = body<{ program: string; input: string }>({
        command: "generate",
        options: { ...own, lang, seed: "1", index: String(index) },
      });
      const request = {
        command: "trace",
        files: [{ name: `p.${lang}`, text }],
        options: { ...own, input, "max-steps": "20000" },
      };
      const program = programOf(body<Outline>(request, { of: "outline", calls: false }));
      const names = namesOf(program);
      const cellsAt = (to: number) => {
        const { position, cells } = body<Moment>(request, {
          of: "moment",
          from: 0,
          to,
          breakpoints: [],
          ended: true,
        }).now;
        const state = Object.fromEntries(columns.map((name, at) => [name, cells[at]]));
        return areasOf(machine, { program, names, position, state }).flatMap((it) => it.cells);
      };
      const { outcome, steps, variables } = body<Ran & { variables: Record<string, unknown> }>(request, {
        of: "ending",
      });
      for (const part of [0.2, 0.5, 0.8])
        assert.ok(
          cellsAt(Math.floor(steps * part)).every((it) => /^(-?\d+|tt|ff|[IFX])$/.test(it.value)),
          text,
        );
      if (outcome !== "halted") continue;
      // The last step of M/0 and of the CMa takes the variables off the stack.
      const last = cellsAt(lang === "pl0" || lang === "c" ? steps - 1 : steps);
      for (const [name, value] of Object.entries(variables)) {
        // A `static` variable may have a global's name.
        const values = last.filter((it) => it.name === name).map((it) => it.value);
        if (values.length > 0) assert.ok(values.includes(String(value)), `${name} in\n${text}`);
        compared += values.length;
      }
    }
    assert.ok(compared >= 30 || ["h0", "fun"].includes(lang), `${compared} cells`);
  });
}
