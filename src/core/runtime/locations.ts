import { locate } from "../errors/trace.ts";
import { active } from "../values/render.ts";
import type { Link } from "./program.ts";

/** Gives the function that adds a location to an error. `offsets` holds the start and the end of each place in turn. */
export function linkLocator(
  { template }: Link,
  offsets: readonly number[],
): (thrown: unknown, place: number) => unknown {
  return (thrown, place) => {
    const [start, end] = [offsets[2 * place], offsets[2 * place + 1]];
    if (start === undefined || end === undefined) return thrown;
    return locate(thrown, template.code.source, { start, end }, active.serial);
  };
}
