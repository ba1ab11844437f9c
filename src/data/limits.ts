/** How deep lists and mappings may nest in any format. */
export const MAX_DEPTH = 500;
export const TOO_DEEP = `the data is nested more than ${MAX_DEPTH} levels deep`;

/** How many values the aliases of one YAML document may stand for, all told. */
export const MAX_ALIASED_VALUES = 20_000_000;

/** The size of one line of JSON Lines, or one row of a table. */
export const MAX_RECORD_BYTES = 64 * 2 ** 20;

/** The YAML library's tree takes over a hundred times the room of its text. */
export const MAX_YAML_BYTES = 16 * 2 ** 20;
