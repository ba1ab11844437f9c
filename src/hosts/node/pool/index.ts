export { Limiter, type LimiterOptions, QueueFullError } from "../../../features/workers/limiter.ts";
export { WorkerCrashError } from "../../../features/workers/workers.ts";
export { type Outcome, Pool, type PoolOptions } from "./pool.ts";
