import { complete, diagnose, explain } from "./analysis.ts";
import { generateCode } from "./generated-code.ts";
import { render } from "./render.ts";

const JOBS = { render, generateCode, diagnose, complete, explain };

export type Jobs = typeof JOBS;
export type Reply = { readonly value: unknown } | { readonly error: string };

const reply = (message: Reply): void => postMessage(message);

self.onmessage = async ({ data: { name, args } }: MessageEvent<{ name: keyof Jobs; args: unknown[] }>) => {
  try {
    reply({ value: await Reflect.apply(JOBS[name], undefined, args) });
  } catch (error) {
    reply({ error: String(error) });
  }
};

// The page starts the clock of a job only once the worker is ready.
reply({ value: "ready" });
