import { unpack } from "../../workers/packed-values.ts";
import { type Handler, serve } from "../../workers/serve.ts";
import type { Change, Job, Plan } from "./plan.ts";
import { createRenderer } from "./renderer.ts";

/** A job without values of the engine's own needs no packing. `null` only waits for the thread to be ready. */
export type Message = Job | Uint8Array | null;

export default serve(async (plan: Uint8Array): Promise<Handler<Message, Change>> => {
  const { contextOf, produce } = await createRenderer(unpack<Plan>(plan));
  return (message) => {
    if (message === null) return false;
    const { record, path } = message instanceof Uint8Array ? unpack<Job>(message) : message;
    return produce(contextOf(record), path);
  };
});
