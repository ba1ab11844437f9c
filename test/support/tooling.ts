import { LANGUAGES } from "../../src/languages/index.ts";

/** By the name of each language. */
export const TOOLING = Object.fromEntries(
  await Promise.all(LANGUAGES.map(async (language) => [language.name, await language.loadTooling()])),
);
