import type { Step } from "../../ir/nodes.ts";
import type { FunctionWriter } from "./writer.ts";

/**
 * An engine does not optimise a very long function at all, and inlines ever less into one that comes near. So a long
 * run of steps is cut into stretches of about this many characters, each a function that is called on the spot.
 */
const STRETCH_LENGTH = 16_000;

/** Joins the code of these steps, which is given in order. */
export function joinSteps(writer: FunctionWriter, steps: readonly Step[], codes: readonly string[]): string {
  const whole = codes.reduce((all, code) => all + code, "");
  if (whole.length < 2 * STRETCH_LENGTH || writer.program.resumable || leavesLoop(steps)) return whole;
  const stretches = stretchesOf(codes);
  if (stretches.length < 2) return whole;
  const { output } = writer;
  // As parameters, the output and the temporaries stay in registers.
  const params = [output, ...writer.temporaries()];
  return stretches.map((code) => `${output}=(function(${params}){${code}return ${output}})(${output});\n`).join("");
}

function stretchesOf(codes: readonly string[]): string[] {
  const stretches: string[] = [];
  let current = "";
  for (const code of codes) {
    if (current && code && current.length + code.length > STRETCH_LENGTH) {
      stretches.push(current);
      current = "";
    }
    current += code;
  }
  return [...stretches, current];
}

function leavesLoop(steps: readonly Step[]): boolean {
  return steps.some((step) => {
    if (step.kind === "if") return step.cases.some((branch) => leavesLoop(branch.steps)) || leavesLoop(step.otherwise);
    return step.kind === "break" || step.kind === "continue" || ("steps" in step && leavesLoop(step.steps));
  });
}
