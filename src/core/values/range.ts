import { EngineObject } from "./engine-object.ts";

/** Python's `range`: an arithmetic sequence that takes no memory. */
export class Range extends EngineObject {
  readonly start: number;
  readonly stop: number;
  readonly step: number;
  readonly length: number;

  constructor(start: number, stop: number, step: number) {
    super();
    this.start = start;
    this.stop = stop;
    this.step = step;
    this.length = Math.max(0, Math.ceil((stop - start) / step));
  }

  get typeName(): string {
    return "range";
  }

  at(index: number): number {
    return this.start + index * this.step;
  }

  includes(value: number): boolean {
    const index = (value - this.start) / this.step;
    return Number.isInteger(value) && Number.isInteger(index) && index >= 0 && index < this.length;
  }

  override getAttribute(name: string): unknown {
    return name === "start" || name === "stop" || name === "step" ? this[name] : undefined;
  }

  override size(): number {
    return this.length;
  }

  override repr(): string {
    return `range(${this.start}, ${this.stop}${this.step === 1 ? "" : `, ${this.step}`})`;
  }

  *[Symbol.iterator](): Iterator<number> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }
}
