import type { LanguageTooling } from "../../../tooling/language-tooling.ts";
import { checkNunjucks } from "./checks.ts";
import { nunjucksAdapter } from "./editor.ts";
import { followNunjucks } from "./needs.ts";
import type { BoundNunjucks } from "./project.ts";
import { nunjucksTypeScript } from "./typescript/statements.ts";

export const tooling: LanguageTooling<BoundNunjucks> = {
  checks: { template: checkNunjucks },
  data: { follow: followNunjucks, hasMember: (sample, name) => name in Object(sample), loopsOverNull: true },
  editor: nunjucksAdapter,
  typeScript: nunjucksTypeScript,
};
