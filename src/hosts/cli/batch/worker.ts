import type { Job, Reply, WorkerMessage } from "../../../features/batch/jobs.ts";
import { StopGuard } from "../../../features/batch/stop-guard.ts";
import { handOverInputs, protectInputs } from "../../../features/files/protected-inputs.ts";
import { packError } from "../../../features/workers/packed-errors.ts";
import { unpack } from "../../../features/workers/packed-values.ts";
import { type Handler, serve } from "../../../features/workers/serve.ts";
import type { Plan } from "./plan.ts";
import { createRenderer } from "./renderer.ts";

export default serve(async ([plan, guardState]: [Uint8Array, Int32Array]): Promise<Handler<WorkerMessage, Reply>> => {
  protectInputs();
  const { contextOf, produce } = await createRenderer(unpack<Plan>(plan), new StopGuard(guardState));
  return async (message) => {
    if (message === null) return { value: false, inputs: [] };
    const { record, path } = message instanceof Uint8Array ? unpack<Job>(message) : message;
    try {
      return { value: await produce(contextOf(record), path), inputs: handOverInputs() };
    } catch (error) {
      return { error: packError(error), inputs: handOverInputs() };
    }
  };
});
