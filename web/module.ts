// Builds the library for WebAssembly, with its JavaScript side, into `generated`, and loads it in Node.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Request, type View, readReply } from "./src/replies.ts";

const TARGET = "wasm32-unknown-unknown";
const here = import.meta.dirname;
const folder = join(here, "../target/wasm");

export const GENERATED = join(here, "generated");

function cargo(command: string[], env: Record<string, string> = {}): void {
  const own = ["--locked", "--manifest-path", join(here, "wasm/Cargo.toml"), "--target-dir", folder];
  execFileSync("cargo", [command[0], ...own, ...command.slice(1)], {
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
}

export function buildModule(): void {
  // The example is for `.ci/wasm`, and costs little more.
  const build = ["build", "--release", "--lib", "--examples", "--target", TARGET];
  const library = execFileSync("rustc", ["--print", "target-libdir", "--target", TARGET], { encoding: "utf8" });
  if (existsSync(library.trim())) {
    cargo(build);
  } else if (existsSync("/usr/lib/rustlib/src/rust")) {
    // Debian's rustc-web, cargo-web, rust-web-src and lld-22 make the target's standard library.
    const debian = {
      PATH: "/usr/bin:/bin",
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-22",
    };
    cargo([...build, "-Zbuild-std=std,panic_abort"], debian);
  } else {
    throw new Error(`The target is missing: run \`rustup target add ${TARGET}\`.`);
  }
  cargo(["run", "--package", "bind", "--", join(folder, TARGET, "release/keller_web.wasm"), GENERATED]);
}

export async function loadModule() {
  const { initSync, respond, catalogue } = await import("./generated/keller.js");
  initSync({ module: readFileSync(join(GENERATED, "keller_bg.wasm")) });
  const ask = <T>(request: Request, view?: View) =>
    readReply<T>(respond(JSON.stringify(request), view && JSON.stringify(view)));
  /** Throws if there is none. */
  function body<T>(request: Request, view?: View): T {
    const reply = ask<T>(request, view);
    if (reply.error) throw new Error(reply.messages);
    return reply.body;
  }
  return { catalogue, ask, body };
}
