import { spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export function hasModule(name) {
  return spawnSync("python3", ["-c", `import ${name}`]).status === 0;
}

/** One running oracle, asked one case at a time. */
export class Python {
  #process;
  #answers;

  /** `script` is relative to this folder. */
  constructor(script) {
    const path = fileURLToPath(new URL(script, import.meta.url));
    this.#process = spawn("python3", ["-u", "-X", "utf8", path], { stdio: ["pipe", "pipe", "inherit"] });
    this.#answers = createInterface({ input: this.#process.stdout })[Symbol.asyncIterator]();
  }

  async answer(testCase) {
    this.#process.stdin.write(`${JSON.stringify(testCase)}\n`);
    const { done, value } = await this.#answers.next();
    if (done) throw new Error(`the oracle stopped at ${JSON.stringify(testCase)}`);
    return JSON.parse(value);
  }

  close() {
    this.#process.stdin.end();
  }
}
