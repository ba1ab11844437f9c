/** The content mapper: the program that TypeScript starts, and asks for the TypeScript of each template. */
import { Console } from "node:console";
import { dirname, resolve } from "node:path";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";
import type { Target } from "../../tooling/typescript/writer.ts";
import type { MappedProject } from "./mapped-project.ts";
import { transformResult } from "./protocol.ts";

interface Request {
  readonly projectHandle: string;
  readonly configFileName: string;
  readonly compilerOptions: Target["compilerOptions"] | null;
  readonly fileName: string;
  readonly content: string;
}

// What a plugin logs must not get in among the protocol's messages.
globalThis.console = new Console(process.stderr);

const projects = new Map<string, MappedProject>();
const connection = createMessageConnection(
  new StreamMessageReader(process.stdin),
  new StreamMessageWriter(process.stdout),
);

connection.onRequest("initialize", () => ({ positionEncoding: "utf-16", diagnosticSource: "jingu" }));
connection.onRequest("openProject", async ({ projectHandle, configFileName, compilerOptions }: Request) => {
  // Loaded only now, since the compiler waits just a few seconds for the answer to `initialize`.
  const { openMappedProject } = await import("./mapped-project.ts");
  const project = await openMappedProject(resolve(dirname(configFileName)), compilerOptions ?? {});
  projects.set(projectHandle, project);
  return { configIdentity: project.identity, watchedFiles: project.settingFiles };
});
connection.onRequest("transform", ({ projectHandle, fileName, content }: Request) => {
  const project = projects.get(projectHandle) as MappedProject;
  return transformResult(project.translate(resolve(fileName), content), content.length);
});
connection.onRequest("closeProject", ({ projectHandle }: Request) => void projects.delete(projectHandle));
connection.onClose(() => process.exit());
connection.listen();
