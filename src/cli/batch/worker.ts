import type { Change, Job, Message } from "../../batch/jobs.ts";
import { StopGuard } from "../../batch/stop-guard.ts";
import { unpack } from "../../workers/packed-values.ts";
import { type Handler, serve } from "../../workers/serve.ts";
import type { Plan } from "./plan.ts";
import { createRenderer } from "./renderer.ts";

export default serve(async ([plan, guardState]: [Uint8Array, Int32Array]): Promise<Handler<Message, Change>> => {
  const { contextOf, produce } = await createRenderer(unpack<Plan>(plan), new StopGuard(guardState));
  return (message) => {
    if (message === null) return false;
    const { record, path } = message instanceof Uint8Array ? unpack<Job>(message) : message;
    return produce(contextOf(record), path);
  };
});
