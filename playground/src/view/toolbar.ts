import { EXAMPLES, exampleMatching } from "../examples.ts";
import { LANGUAGES, type Language, OPTIONS, type OptionName, optionsOf } from "../state.ts";
import type { Store } from "../store.ts";
import { byId, create } from "./dom.ts";
import { Tabs } from "./tabs.ts";

/** The choice of language, example, options and the file to render. */
export function connectToolbar(store: Store): void {
  const examples = byId<HTMLSelectElement>("examples");
  examples.append(...EXAMPLES.map(({ title }) => new Option(title)));
  examples.onchange = () => {
    const example = EXAMPLES.find(({ title }) => title === examples.value);
    if (example) store.replace(example.state);
  };

  const entry = byId<HTMLSelectElement>("entry");
  entry.onchange = () => store.edit({ entry: entry.value });

  const languages = new Tabs<Language>(byId("languages"), (language) => chooseLanguage(store, language));
  const switches = (Object.keys(OPTIONS) as OptionName[]).map((name) => switchFor(store, name));
  byId("switches").append(...switches.map(({ label }) => label));

  store.subscribe(() => {
    const { state } = store;
    languages.show(Object.entries(LANGUAGES) as [Language, string][], state.language);
    examples.value = exampleMatching(state)?.title ?? "";
    entry.replaceChildren(...state.files.map(({ name }) => new Option(name, name, false, name === state.entry)));
    const offered = optionsOf(state.language);
    for (const { name, label, input } of switches) {
      label.hidden = !offered.includes(name);
      input.checked = state.options.includes(name);
    }
    byId("no-options").hidden = offered.length > 0;
  });
}

/** An untouched example gives way to one in the new language. The user's own work stays. */
function chooseLanguage(store: Store, language: Language): void {
  if (language === store.state.language) return;
  const example = exampleMatching(store.state) && EXAMPLES.find(({ state }) => state.language === language);
  if (example) store.replace(example.state);
  else store.edit({ language });
}

function switchFor(store: Store, name: OptionName): { name: OptionName; label: HTMLElement; input: HTMLInputElement } {
  const input = create("input", { type: "checkbox" });
  input.onchange = () => {
    const others = store.state.options.filter((option) => option !== name);
    store.edit({ options: input.checked ? [...others, name] : others });
  };
  const { label, help } = OPTIONS[name];
  return { name, input, label: create("label", {}, input, create("span", {}, label), create("small", {}, help)) };
}
