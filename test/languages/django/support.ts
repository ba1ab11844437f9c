import { DictLoader, DjangoEnvironment } from "jingu/django";
import { MODES, WAYS } from "../../support/cases.ts";

/** `options` are those of `DjangoEnvironment`, with `templates` for its loader. */
export function django({ templates = {}, ...options } = {}) {
  return new DjangoEnvironment({ loader: new DictLoader(templates), ...options });
}

export function render(source, context = {}, options = {}) {
  return django(options).fromString(source).render(context);
}

export const ALL_WAYS = WAYS.map(([backend, mode]) => ({
  title: `${backend}, ${mode}`,
  mode,
  render: async (source, context = {}, options = {}) =>
    MODES[mode](django({ backend, ...options }).fromString(source), context),
}));
