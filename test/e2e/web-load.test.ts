import { fork } from "node:child_process";
import { once } from "node:events";
import { Agent, get } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";

const REQUESTS = 10_000;
const AT_A_TIME = 100;
/** By then the code is compiled and the connections are open. */
const WARM = 2000;
/** A leak of 250 bytes a request would exceed this. */
const MAX_GROWTH = 2_000_000;

test.for(["express", "fastify", "hono"])(
  "%s keeps 10,000 users apart, in flat memory",
  async (framework, { annotate }) => {
    const execArgv = ["--expose-gc", "--max-old-space-size=512"];
    const server = fork(new URL("../features/web/load-server.mjs", import.meta.url), [framework], { execArgv });
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => {
      agent.destroy();
      server.kill();
    });
    const [origin] = await once(server, "message");

    let next = 0;
    async function visitUntil(last) {
      while (next < last) {
        const id = next++;
        const isFragment = id % 3 === 0;
        const headers = isFragment ? { "HX-Request": "true", "HX-Target": "body" } : {};
        const [response] = await once(
          get(`${origin}/${id % 2 ? "stream" : "page"}/u${id}`, { agent, headers }),
          "response",
        );
        const expected = Array(isFragment ? 5 : 7)
          .fill(`u${id}`)
          .join(" ");
        expect([response.statusCode, await text(response)]).toEqual([200, expected]);
      }
    }
    async function memoryAfter(last) {
      await Promise.all(Array.from({ length: AT_A_TIME }, () => visitUntil(last)));
      server.send("weigh");
      return (await once(server, "message"))[0];
    }

    const weights = [await memoryAfter(WARM), await memoryAfter((WARM + REQUESTS) / 2), await memoryAfter(REQUESTS)];
    await annotate(`memory in MB: ${weights.map((bytes) => (bytes / 1e6).toFixed(1)).join(", ")}`);
    expect(Math.max(...weights) - weights[0]).toBeLessThan(MAX_GROWTH);
  },
);
