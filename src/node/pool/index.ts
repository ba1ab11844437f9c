export { Limiter, type LimiterOptions, QueueFullError } from "../../workers/limiter.ts";
export { WorkerCrashError } from "../../workers/workers.ts";
export { type Outcome, Pool, type PoolOptions } from "./pool.ts";
