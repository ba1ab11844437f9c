/** The package's version. Cached code is keyed by it. */
export const VERSION = "0.1.0";
