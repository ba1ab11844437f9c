import { hasPythonMember } from "../../../python/methods/index.ts";
import { checkPlaces } from "../../../tooling/checks/places.ts";
import type { LanguageTooling } from "../../../tooling/language-tooling.ts";
import { djangoEscaping } from "../escaping-rules.ts";
import { django } from "../language.ts";
import { checkDjango } from "./checks.ts";
import { djangoAdapter } from "./editor.ts";
import { formatDjango } from "./format.ts";
import { djangoExtractor } from "./messages.ts";
import { followDjango } from "./needs.ts";
import type { BoundDjango } from "./project.ts";
import { DJANGO_TAGS } from "./tag-syntax.ts";
import { djangoTypeScript } from "./typescript.ts";

export const tooling: LanguageTooling<BoundDjango> = {
  // The parser alone knows which libraries are loaded, and reports the filters that are not.
  checks: {
    builtins: () => {},
    template: checkDjango,
    html: (examination) => checkPlaces(examination, django, djangoEscaping),
  },
  data: {
    follow: followDjango,
    hasMember: hasPythonMember,
    callsFunctions: true,
    readsMethods: true,
    supplied: ["messages"],
    loopsOverNull: true,
  },
  extractor: djangoExtractor,
  tags: DJANGO_TAGS,
  format: formatDjango,
  fixedStyle: ["printWidth", "singleQuote"],
  editor: djangoAdapter,
  typeScript: djangoTypeScript,
};
