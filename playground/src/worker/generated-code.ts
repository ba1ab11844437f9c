import * as acorn from "prettier/plugins/acorn";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";
import { emit } from "../../../src/core/backends/compiler/compile.ts";
import { addQuirks } from "../../../src/features/chat/quirks.ts";
import type { Root } from "../../../src/index.ts";
import { type State, textOf } from "../state.ts";
import { environmentOf } from "./environments.ts";
import { type Outcome, success, templateFailure } from "./outcome.ts";

const LEGEND = `// What the compiler writes for render().
// c: the context; o: the output; p: the place of an error.`;

export async function generateCode(state: State, name: string): Promise<Outcome> {
  try {
    const { frontEnd } = environmentOf(state);
    const text = textOf(state, name);
    const parsed = frontEnd.parse({ text, name });
    if (state.language === "chat") addQuirks(parsed.tree as Root, text);
    const { body } = emit(frontEnd.lower(parsed).unit, false);
    const code = `${LEGEND}\n\nfunction template(link) {${body}}`;
    return success(await format(code, { parser: "acorn", plugins: [acorn, estree], printWidth: 80 }));
  } catch (error) {
    return templateFailure(error, name);
  }
}
