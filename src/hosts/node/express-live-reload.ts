import type { Express, Request, Response } from "express";
import { LIVE_RELOAD_PATH, type LiveReload } from "../../features/web/live-reload.ts";

interface Handling {
  handle(request: Request, response: Response, next?: unknown): void;
}

/**
 * Answers ahead of all middleware, so that no log, session or catch-all route sees a page's questions. Gives the path
 * under which each request reached the application.
 */
export function serveLiveReload(app: Express, liveReload: LiveReload): WeakMap<Request, string> {
  const mounts = new WeakMap<Request, string>();
  const handling = app as unknown as Handling;
  const { handle } = handling;
  liveReload.edition.renew();
  handling.handle = (request, response, next) => {
    if (request.url.endsWith(LIVE_RELOAD_PATH)) {
      const { headers, body } = liveReload.answer();
      response.writeHead(200, headers).end(body);
    } else {
      mounts.set(request, request.baseUrl ?? "");
      handle.call(app, request, response, next);
    }
  };
  return mounts;
}
