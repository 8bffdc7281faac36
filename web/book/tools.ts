// The two programs that the book needs besides Node.
import { execFile } from "node:child_process";
import { promisify } from "node:util";

const VERSIONS = { mdbook: "0.5.2", lychee: "0.23.0" };

/** Runs the tool from `$MDBOOK` or `$LYCHEE`, or else from PATH, and gives its messages. Throws if it fails. */
export async function run(tool: keyof typeof VERSIONS, args: string[], env: Record<string, string> = {}): Promise<string> {
  const variable = tool.toUpperCase();
  const program = process.env[variable] || tool;
  try {
    return (await promisify(execFile)(program, args, { env: { ...process.env, ...env } })).stderr;
  } catch (cause) {
    const { code, stdout, stderr } = cause as { code: unknown; stdout: string; stderr: string };
    const missing =
      `${program} was not found. Get it with \`cargo install --locked ${tool}@${VERSIONS[tool]}\` or from conda-forge, ` +
      `and put it on PATH or name it in $${variable}.`;
    throw new Error(code === "ENOENT" ? missing : `${tool} failed:\n${stdout}${stderr}`, { cause });
  }
}

/** Throws if a page of the book in `folder` links to a file or an anchor that is not there. */
export async function checkLinks(folder: string): Promise<void> {
  // The playground's fragment is its state, and no anchor.
  await run("lychee", ["--offline", "--include-fragments", "--no-progress", "--no-ignore", "--extensions", "html", "--exclude", "/index\\.html#v=\\d", folder]);
}
