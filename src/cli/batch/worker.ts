import type { Change, Job, Message } from "../../batch/jobs.ts";
import { unpack } from "../../workers/packed-values.ts";
import { type Handler, serve } from "../../workers/serve.ts";
import type { Plan } from "./plan.ts";
import { createRenderer } from "./renderer.ts";

export default serve(async (plan: Uint8Array): Promise<Handler<Message, Change>> => {
  const { contextOf, produce } = await createRenderer(unpack<Plan>(plan));
  return (message) => {
    if (message === null) return false;
    const { record, path } = message instanceof Uint8Array ? unpack<Job>(message) : message;
    return produce(contextOf(record), path);
  };
});
