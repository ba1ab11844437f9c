import type { BaseEnvironment } from "../../core/engine/base-environment.ts";
import { TemplateError, type TemplateFrame, TemplateNotFound } from "../../core/errors/errors.ts";
import type { TemplateDebug } from "../../core/errors/excerpt.ts";
import { isError } from "../../core/errors/realms.ts";
import { splitLines } from "../../core/errors/source.ts";
import type { BaseTemplate } from "../../core/runtime/template.ts";
import { Environment } from "../../languages/jinja/environment.ts";
import { type Found, JINGU, type TriedByBackend } from "./backends.ts";
import { DEBUG_TEMPLATE } from "./debug-template.ts";

/** They replace what the route had set for its own page. */
export const DEBUG_HEADERS = {
  "Content-Type": "text/html; charset=utf-8",
  "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'",
  "Content-Disposition": "inline",
  "Cache-Control": "no-store",
} as const;

/** An application's error gets these too, once it has passed through a template. */
interface Located {
  readonly templateDebug?: TemplateDebug;
  readonly templateStack?: readonly TemplateFrame[];
}

/** The application's environment may have another syntax, or not escape. */
let ownEnvironment: Environment | undefined;

/** A page that explains why a view failed. It was not `found` if it is missing, or does not compile. */
export async function debugPage(thrown: unknown, found: Found | undefined, request: string): Promise<string> {
  const error: Error & Located = isError(thrown) ? thrown : new Error(String(thrown));
  const { templateDebug, templateStack = [] } = error;
  const tried: readonly TriedByBackend[] = error instanceof TemplateNotFound ? error.tried : [];
  const environment = (found?.template as BaseTemplate | undefined)?.environment as BaseEnvironment | undefined;
  const isOurs = error instanceof TemplateError;
  const context = {
    request,
    kind: error.name,
    message:
      error instanceof TemplateNotFound
        ? error.reason.replace(/ \(tried .*/s, "")
        : isOurs
          ? error.reason
          : error.message,
    source: templateDebug?.line ? templateDebug : undefined,
    frames: await Promise.all(
      templateStack.map(async (frame) => ({
        ...frame,
        text: found ? await lineAt(frame, environment) : markedLine(templateDebug),
      })),
    ),
    tried: tried.map((place) => ({ backend: found?.backend ?? JINGU, ...place })),
    // The stack of a template's own error leads only through the engine.
    stack: isOurs || error !== thrown ? undefined : error.stack,
  };
  ownEnvironment ??= new Environment({ autoescape: true, trimBlocks: true, lstripBlocks: true });
  return ownEnvironment.fromString(DEBUG_TEMPLATE).render(context);
}

function markedLine(debug: TemplateDebug | undefined): string | undefined {
  return debug && (debug.before + debug.during + debug.after).trim();
}

async function lineAt(
  { templateName, lineno }: TemplateFrame,
  environment: BaseEnvironment | undefined,
): Promise<string | undefined> {
  if (templateName === undefined) return undefined;
  try {
    const found = await environment?.loader?.getSource(environment, templateName);
    return splitLines(found?.source ?? "")[lineno - 1]?.trim();
  } catch {
    // The page must come out even where the loader is what is broken.
    return undefined;
  }
}
