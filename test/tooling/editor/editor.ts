import { DjangoEnvironment } from "../../../src/languages/django/django-environment.ts";
import { Environment } from "../../../src/languages/jinja/environment.ts";
import { NunjucksEnvironment } from "../../../src/languages/nunjucks/nunjucks-environment.ts";
import { Editor } from "../../../src/tooling/editor/editor.ts";
import { MemoryWorkspace } from "../../../src/tooling/memory-workspace.ts";
import { TOOLING } from "../../support/tooling.ts";

export const ENVIRONMENTS = {
  jinja: (options = {}) => new Environment({ extensions: ["do", "loopcontrols", "i18n", "arrows"], ...options }),
  django: (options = {}) => new DjangoEnvironment(options),
  nunjucks: (options = {}) => new NunjucksEnvironment(options),
};

export const LANGUAGES = Object.keys(ENVIRONMENTS);

/** An editor over these templates, or over one. `‸` marks the cursor, which is otherwise at the start of the first. */
export function editing(language, given, environment = ENVIRONMENTS[language](), options = {}) {
  const marked = Object.entries(typeof given === "string" ? { page: given } : given);
  const [name, text] = marked.find(([, text]) => text.includes("‸")) ?? marked[0];
  const workspace = new MemoryWorkspace(Object.fromEntries(marked.map(([key, text]) => [key, text.replace("‸", "")])));
  const editor = new Editor(environment, TOOLING[language], workspace, options);
  const file = workspace.fileOf(name);
  return { editor, workspace, file, at: [file, Math.max(0, text.indexOf("‸"))] };
}

export function applied(text, edits) {
  const backwards = edits.toSorted((a, b) => b.start - a.start);
  return backwards.reduce((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);
}

/** All the templates, with each of the places rewritten. */
export function rewritten(workspace, places, rewrite) {
  return Object.fromEntries(
    [...workspace.texts].map(([name, text]) => {
      const own = places.filter(({ document }) => document.path === name);
      const edits = own.map(({ start, end }) => ({ start, end, text: rewrite(text.slice(start, end)) }));
      return [name, applied(text, edits)];
    }),
  );
}
