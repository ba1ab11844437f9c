import { spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const ORACLE = fileURLToPath(new URL("../oracle.py", import.meta.url));

export function hasJinja2() {
  return spawnSync("python3", ["-c", "import jinja2"]).status === 0;
}

/** One running scripts/oracle.py, asked one case at a time. */
export class Python {
  #process = spawn("python3", ["-u", "-X", "utf8", ORACLE], { stdio: ["pipe", "pipe", "inherit"] });
  #answers = createInterface({ input: this.#process.stdout })[Symbol.asyncIterator]();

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
