import type { ServerResponse } from "node:http";

/** A signal that aborts when the client leaves before the response is complete. */
export function departureOf(response: ServerResponse): AbortSignal {
  const departure = new AbortController();
  const check = (): void => {
    if (!response.writableEnded) departure.abort();
  };
  if (response.destroyed) check();
  else response.once("close", check);
  return departure.signal;
}
