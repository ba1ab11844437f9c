import { type Handler, serve } from "../../../node/pool/serve.ts";
import { writeAtomically } from "../../output.ts";
import type { Change, Output } from "../plan.ts";

// This thread loads no engine, so it pays long before one that renders would.

export default serve(
  async (): Promise<Handler<Output | null, Change>> => (output) =>
    output !== null && writeAtomically(output.path, output.bytes, false),
);
