export { Limiter, type LimiterOptions, QueueFullError } from "./limiter.ts";
export { type Outcome, Pool, type PoolOptions } from "./pool.ts";
export { WorkerCrashError } from "./workers.ts";
