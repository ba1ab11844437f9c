import { Random } from "../differential/random.mjs";
import { escaping } from "./escaping.mjs";
import { countedGrowth, filterTime, lexingTime } from "./growth.mjs";
import { hidden, prototypes } from "./hidden.mjs";
import { sources } from "./sources.mjs";

/** Each makes one random case, throws if the property fails, and otherwise says in a word how the case went. */
export const PROPERTIES = { sources, hidden, prototypes, escaping, countedGrowth, filterTime, lexingTime };

/** Tries `count` cases, which depend only on the seed, and gives the failures and how often each outcome came. */
export async function check(name, seed, count) {
  const [outcomes, failures] = [{}, []];
  for (let index = 0; index < count; index++) {
    try {
      const outcome = await PROPERTIES[name](new Random(`${name} ${seed} ${index}`));
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    } catch (error) {
      failures.push(`case ${index}: ${error.message}${error.cause ? `\n${error.cause.stack}` : ""}`);
    }
  }
  return { outcomes, failures };
}
