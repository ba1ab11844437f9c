import { djangoBrokenCase, djangoFilterCase, djangoTagCase } from "./django.mjs";
import { expressionCase, precedenceCase } from "./expressions.mjs";
import { Random } from "./random.mjs";
import { brokenCase, literalCase, whitespaceCase } from "./sources.mjs";
import { statementCase } from "./statements.mjs";

const GENERATORS = {
  expressions: expressionCase,
  precedence: precedenceCase,
  statements: statementCase,
  whitespace: whitespaceCase,
  literals: literalCase,
  broken: brokenCase,
  "django-filters": djangoFilterCase,
  "django-tags": djangoTagCase,
  "django-broken": djangoBrokenCase,
};

export const DJANGO_KINDS = Object.keys(GENERATORS).filter((kind) => kind.startsWith("django"));
/** Those in Jinja. */
export const KINDS = Object.keys(GENERATORS).filter((kind) => !DJANGO_KINDS.includes(kind));

/** The same kind and seed always give the same case. */
export function generate(kind, seed) {
  return GENERATORS[kind](new Random(`${kind} ${seed}`));
}
