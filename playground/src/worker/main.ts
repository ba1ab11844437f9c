import { diagnose, explain } from "./analysis.ts";
import { complete } from "./completion.ts";
import { generateCode } from "./generated-code.ts";
import { render } from "./render.ts";

const JOBS = { render, generateCode, diagnose, complete, explain };

export type Jobs = typeof JOBS;
export type Reply = { readonly value: unknown } | { readonly error: string };

/** The line to the page, which the worker's first message brought. */
declare const port: MessagePort;

const reply = (message: Reply): void => port.postMessage(message);

port.onmessage = async ({ data: { name, args } }: MessageEvent<{ name: keyof Jobs; args: unknown[] }>) => {
  try {
    reply({ value: await Reflect.apply(JOBS[name], undefined, args) });
  } catch (error) {
    reply({ error: String(error) });
  }
};

// The page starts the clock of a job only once the worker is ready.
reply({ value: "ready" });
