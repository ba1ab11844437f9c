export { MAX_DEPTH, TOO_DEEP } from "../../core/errors/data-text.ts";

/** How many values the aliases of one YAML document may stand for, all told. */
export const MAX_ALIASED_VALUES = 20_000_000;

/** The size of one line of JSON Lines, or one row of a table. */
export const MAX_RECORD_BYTES = 64 * 2 ** 20;

export const MAX_YAML_BYTES = 32 * 2 ** 20;

/** The YAML library keeps some hundreds of bytes for each word, mark and gap, and this many fit Node's usual heap. */
export const MAX_YAML_TOKENS = 8_000_000;
export const TOO_MANY_TOKENS = "the YAML has more than 8 million tokens; for so much data use JSON or JSON Lines";
