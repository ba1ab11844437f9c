import { checkPlaces } from "../../../tooling/checks/places.ts";
import type { LanguageTooling } from "../../../tooling/language-tooling.ts";
import { nunjucksEscaping } from "../escaping-rules.ts";
import { nunjucks } from "../language.ts";
import { checkNunjucks } from "./checks.ts";
import { nunjucksAdapter } from "./editor.ts";
import { formatNunjucks } from "./format.ts";
import { followNunjucks } from "./needs.ts";
import type { BoundNunjucks } from "./project.ts";
import { NUNJUCKS_TAGS } from "./tag-syntax.ts";
import { nunjucksTypeScript } from "./typescript/statements.ts";

export const tooling: LanguageTooling<BoundNunjucks> = {
  checks: { template: checkNunjucks, html: (examination) => checkPlaces(examination, nunjucks, nunjucksEscaping) },
  data: { follow: followNunjucks, hasMember: (sample, name) => name in Object(sample), loopsOverNull: true },
  tags: NUNJUCKS_TAGS,
  format: formatNunjucks,
  fixedStyle: ["printWidth", "singleQuote"],
  editor: nunjucksAdapter,
  typeScript: nunjucksTypeScript,
};
