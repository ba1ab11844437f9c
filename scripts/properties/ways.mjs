import { TemplateError } from "jingu";
import { MODES, WAYS } from "../differential/cases.mjs";

/** The output in one of the back ends and modes, or `undefined` after a template's own error. */
export async function outputOf(random, makeEnvironment, source, variables) {
  const [backend, mode] = random.pick(WAYS);
  try {
    return await MODES[mode](makeEnvironment(backend).fromString(source), variables);
  } catch (error) {
    if (error instanceof TemplateError) return undefined;
    throw new Error(`${source} raised an error of JavaScript's in ${mode} of the ${backend}`, { cause: error });
  }
}
