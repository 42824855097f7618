// The real server, gateway and command line, and Debian's Chromium. Everything stays on loopback.
import { execFile, execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { chromium, type Browser } from "playwright-core";

export const ROOT = process.env.FARFRAME_ROOT ?? "";
export const scratch = mkdtempSync(`${tmpdir()}/farframe-web-`);
/** Only a test that is failing waits this long. */
export const PATIENCE_MS = 180_000;

const BIN = process.env.FARFRAME_BIN ?? `${ROOT}/build/bin`;
const running = new Set<ChildProcess>();
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
});

export class Program {
  private constructor(
    private readonly child: ChildProcess,
    readonly firstLine: string,
  ) {}

  static async start(name: string, ...words: string[]): Promise<Program> {
    const child = spawn(`${BIN}/${name}`, words, { stdio: ["pipe", "pipe", "inherit"] });
    running.add(child);
    child.on("exit", () => running.delete(child));
    for await (const line of createInterface(child.stdout)) return new Program(child, line);
    throw new Error(`${name} did not start`);
  }

  static async stopAll(): Promise<void> {
    await Promise.all([...running].map((child) => new Program(child, "").kill()));
  }

  get mebibytes(): number {
    return Number(/VmRSS:\s*(\d+)/.exec(this.#read("status"))?.[1]) / 1024;
  }

  get cpuTicks(): number {
    const fields = this.#read("stat").replace(/.*\) /, "").split(" ");
    return Number(fields[11]) + Number(fields[12]);
  }

  async kill(): Promise<void> {
    this.child.kill("SIGKILL");
    await once(this.child, "exit");
  }

  #read(file: string): string {
    return readFileSync(`/proc/${String(this.child.pid)}/${file}`, "utf8");
  }
}

/** With an empty store. */
export function startServer(address: string, ...words: string[]): Promise<Program> {
  const store = mkdtempSync(`${scratch}/store-`);
  const flags = ["--listen", address, "--exit-with-stdin", "--log-level=error", "--scene-store", store];
  return Program.start("farframe-server", ...flags, ...words);
}

export async function run(program: string, ...words: string[]): Promise<string> {
  return (await promisify(execFile)(program, words, { cwd: scratch, maxBuffer: 1 << 26 })).stdout;
}

export const farframe = (...words: string[]) => run(`${BIN}/farframe`, ...words);

/** `plain.test` is this machine too, but not a secure context. */
export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    timeout: PATIENCE_MS,
    args: [
      "--disable-gpu",
      "--no-proxy-server",
      "--host-resolver-rules=MAP plain.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}
