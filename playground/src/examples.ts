import { type DataFormat, isSameState, type Language, type OptionName, type State } from "./state.ts";

export interface Example {
  readonly title: string;
  readonly state: State;
}

const TEXTS = import.meta.glob<string>("../examples/*/**", { query: "?raw", import: "default", eager: true });

/** The templates in a folder of `examples/`, with `entry` first, and the folder's `data.yaml` or `data.json`. */
function stateOf(folder: string, entry: string, language: Language, options: readonly OptionName[]): State {
  const prefix = `../examples/${folder}/`;
  const texts = new Map<string, string>([[entry, ""]]);
  for (const [path, text] of Object.entries(TEXTS)) {
    // Git may check the files out with CRLF.
    if (path.startsWith(prefix)) texts.set(path.slice(prefix.length), text.replaceAll("\r", ""));
  }
  const format: DataFormat = texts.has("data.json") ? "json" : "yaml";
  const data = texts.get(`data.${format}`) ?? "";
  texts.delete(`data.${format}`);
  return { language, files: Array.from(texts, ([name, text]) => ({ name, text })), entry, data, format, options };
}

export const FIRST_EXAMPLE = stateOf("web", "order.html", "jinja", ["autoescape", "trimBlocks", "lstripBlocks"]);

export const EXAMPLES: readonly Example[] = [
  { title: "Web page", state: FIRST_EXAMPLE },
  { title: "Components", state: stateOf("components", "orders.html", "jinja", ["autoescape", "components"]) },
  {
    title: "nginx configuration",
    state: stateOf("configuration", "nginx.conf.j2", "jinja", ["trimBlocks", "keepTrailingNewline", "strict"]),
  },
  { title: "Chat prompt with tools", state: stateOf("chat", "chat_template.jinja", "chat", []) },
  { title: "Django blog", state: stateOf("django", "post_list.html", "django", ["autoescape", "placeholderUrls"]) },
  {
    title: "Nunjucks form",
    state: stateOf("nunjucks", "signup.njk", "nunjucks", ["autoescape", "trimBlocks", "lstripBlocks"]),
  },
  { title: "One line", state: stateOf("line", "main.j2", "jinja", []) },
];

/** The example that the state still is. Any other state is the user's own work. */
export function exampleMatching(state: State): Example | undefined {
  return EXAMPLES.find((example) => isSameState(example.state, state));
}
