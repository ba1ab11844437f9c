import { active } from "../values/render.ts";

/** Only sandboxed templates call these. A macro of theirs may still be called from a render that has no meter. */

export function step(steps: number, outputLength: number): void {
  active.meter?.step(steps, outputLength);
}

export function descend(): void {
  active.meter?.enter();
}

export function ascend(): void {
  active.meter?.leave();
}
