import { createRequire } from "node:module";

// Worker threads load JavaScript, so these tests take the built package and not its source.
const require = createRequire(import.meta.url);

export const jingu = require("jingu");
export const { Limiter, Pool, QueueFullError, WorkerCrashError } = require("jingu/pool");
