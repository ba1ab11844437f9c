/** How deep lists and mappings may nest in any format. */
export const MAX_DEPTH = 500;
export const TOO_DEEP = `the data is nested more than ${MAX_DEPTH} levels deep`;

/** How many values the aliases of one YAML document may stand for, all told. */
export const MAX_ALIASED_VALUES = 20_000_000;
