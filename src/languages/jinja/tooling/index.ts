import { hasPythonMember } from "../../../python/methods/index.ts";
import { checkPlaces } from "../../../tooling/checks/places.ts";
import type { LanguageTooling } from "../../../tooling/language-tooling.ts";
import type { Environment } from "../environment.ts";
import { jinjaEscaping } from "../escaping-rules.ts";
import { jinja } from "../language.ts";
import { checkBuiltins } from "./checks/builtins.ts";
import { checkCacheKeys } from "./checks/cache-keys.ts";
import { checkComponents } from "./checks/components.ts";
import { checkInheritance } from "./checks/inheritance.ts";
import { checkJavaScript, checkJavaScriptNames } from "./checks/javascript.ts";
import { checkNames } from "./checks/names.ts";
import { COMPONENT_QUERIES } from "./components.ts";
import { declaredTags } from "./declared-tags.ts";
import { jinjaAdapter } from "./editor.ts";
import { formatTemplate } from "./format/format.ts";
import { jinjaExtractor } from "./messages.ts";
import { followJinja } from "./needs/statements.ts";
import type { BoundJinja } from "./project.ts";
import { JINJA_TAGS } from "./tag-syntax.ts";
import { jinjaTypeScript } from "./typescript/statements.ts";

export const tooling: LanguageTooling<BoundJinja> = {
  declare(environment: Environment, { tags = [] }) {
    if (tags.length > 0) environment.addExtension(declaredTags(tags));
  },
  tags: JINJA_TAGS,
  checks: {
    builtins: checkBuiltins,
    html: (examination) => checkPlaces(examination, jinja, jinjaEscaping),
    template(examination) {
      const { project, document, template, problems } = examination;
      checkInheritance(examination);
      checkComponents(examination);
      checkNames(project, document, template, problems);
      checkJavaScript(template.tree, problems.report);
      checkJavaScriptNames(examination);
      if ((project.environment as Environment).extensions.has("cache")) checkCacheKeys(template.tree, problems.report);
    },
  },
  data: { follow: followJinja, hasMember: hasPythonMember },
  extractor: jinjaExtractor,
  format: formatTemplate,
  editor: jinjaAdapter,
  typeScript: jinjaTypeScript,
  textQueries: (environment: Environment) => (environment.extensions.has("components") ? COMPONENT_QUERIES : undefined),
};
