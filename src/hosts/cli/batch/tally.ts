import { describeError } from "../../../core/errors/describe.ts";
import { counted, grouped } from "../../../core/errors/numbers.ts";
import type { Reporter } from "../../../features/batch/batch.ts";
import type { Change } from "../../../features/batch/jobs.ts";
import { print } from "../print.ts";
import { EXIT_ERROR } from "../report.ts";

const REDRAW_MS = 100;
const BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

/** Counts what became of the records, and tells of it: errors and diffs at once, progress on a terminal, a summary. */
export class Tally implements Reporter {
  readonly #isCheck: boolean;
  readonly #isQuiet: boolean;
  readonly #showsBar: boolean;
  #drawnAt: number | undefined;
  #changed = 0;
  #unchanged = 0;
  #failed = 0;

  constructor(isCheck: boolean, isQuiet: boolean) {
    this.#isCheck = isCheck;
    this.#isQuiet = isQuiet;
    this.#showsBar = !isQuiet && process.stderr.isTTY && process.env.TERM !== "dumb";
  }

  get count(): number {
    return this.#changed + this.#unchanged + this.#failed;
  }

  succeed(change: Change): void {
    if (change === false) this.#unchanged++;
    else this.#changed++;
    if (typeof change === "string") this.#complain(print, change);
  }

  fail(label: string, error: unknown): void {
    this.#failed++;
    this.#complain(
      (text) => process.stderr.write(text),
      `${label} failed:\n${describeError(error).replace(/^/gm, "  ")}\n`,
    );
  }

  revoke(label: string, error: unknown): void {
    this.#changed--;
    this.fail(label, error);
  }

  #complain(write: (text: string) => void, text: string): void {
    this.eraseBar();
    write(text);
    process.exitCode = EXIT_ERROR;
  }

  showProgress(share: number | undefined): void {
    if (!this.#showsBar || performance.now() - (this.#drawnAt ?? -Infinity) < REDRAW_MS) return;
    this.#drawnAt = performance.now();
    const bar = "#".repeat(Math.round((share ?? 0) * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    const gauge = share === undefined ? "" : `[${bar}] ${Math.floor(share * 100)}% `;
    const failures = this.#failed > 0 ? `, ${grouped(this.#failed)} failed` : "";
    const line = `${gauge}${counted(this.count, "record")}${failures}`;
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  eraseBar(): void {
    if (this.#drawnAt !== undefined) process.stderr.write(ERASE_LINE);
    this.#drawnAt = undefined;
  }

  summarize(): void {
    this.eraseBar();
    if (this.#isQuiet) return;
    const changed = `${grouped(this.#changed)} ${this.#isCheck ? "would change" : "written"}`;
    const counts = `${changed}, ${grouped(this.#unchanged)} unchanged, ${grouped(this.#failed)} failed`;
    process.stderr.write(`${counted(this.count, "record")}: ${counts} (${process.uptime().toFixed(1)} s)\n`);
  }
}
