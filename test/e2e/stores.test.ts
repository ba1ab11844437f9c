import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { userInfo } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import KeyvMemcache from "@keyv/memcache";
import KeyvRedis from "@keyv/redis";
import { DictLoader, Environment } from "jingu";
import Keyv from "keyv";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";

const SERVERS = [
  {
    command: "redis-server",
    args: (port) => ["--bind", "127.0.0.1", "--port", port, "--save", ""],
    adapter: (port) => new KeyvRedis(`redis://127.0.0.1:${port}`),
    close: (adapter) => adapter.disconnect(true),
  },
  {
    command: "memcached",
    args: (port) => ["-l", "127.0.0.1", "-p", port, "-U", "0", "-u", userInfo().username],
    adapter: (port) => new KeyvMemcache(`127.0.0.1:${port}`, { logger: { log() {} } } as never),
    close: (adapter) => adapter.client.close(),
  },
];

const TEMPLATES = {
  "page.html": "{% cache key, seconds %}<b>{{ text }}{{ next() }}</b>{% endcache %}",
  "plain.html": "{{ text }}!",
};
const PATIENT = { timeout: 30_000, interval: 100 };

async function freePort(): Promise<string> {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), "close");
  return String(port);
}

describe.each(SERVERS)("$command", ({ command, args, adapter, close }) => {
  let port: string;
  let server: ChildProcess;
  let renders: number;
  const adapters: unknown[] = [];

  async function start() {
    server = spawn(command, args(port), { stdio: "ignore" });
    await once(server, "spawn");
    await vi.waitFor(async () => {
      const socket = connect(Number(port), "127.0.0.1");
      await once(socket, "connect");
      socket.destroy();
    }, PATIENT);
  }

  async function stop() {
    if (server.kill("SIGKILL")) await once(server, "exit");
  }

  /** A signal takes a moment to reach every thread, and until then the server still answers. */
  async function freeze() {
    server.kill("SIGSTOP");
    const threads = `/proc/${server.pid}/task`;
    await vi.waitFor(() => {
      for (const thread of readdirSync(threads)) {
        expect(readFileSync(`${threads}/${thread}/status`, "utf8")).toMatch(/^State:\s+T/m);
      }
    }, PATIENT);
  }

  /** An environment with a connection of its own, as another process would have. */
  function worker(timeoutMs = 2000) {
    const connection = adapter(port);
    adapters.push(connection);
    const store = Object.assign(new Keyv({ store: connection }), { timeoutMs });
    const env = new Environment({ loader: new DictLoader(TEMPLATES), extensions: ["cache"], bytecodeCache: store });
    env.fragmentCache = store;
    env.addGlobal("next", () => sleep(5, ++renders));
    const render = async (key, seconds = 60, text = "<é😀>") =>
      (await env.getTemplateAsync("page.html")).renderAsync({ key, seconds, text });
    return { env, store, render };
  }

  const page = (count) => `<b>&lt;é😀&gt;${count}</b>`;

  beforeEach(async () => {
    renders = 0;
    port = await freePort();
    await start();
  });

  afterEach(async () => {
    await Promise.allSettled(adapters.splice(0).map(async (connection) => close(connection)));
    await stop();
  });

  test("workers share a fragment, whatever its key, with its escaping", async () => {
    const key = `a key with spaces\r\n${"é".repeat(500)}`;
    expect([await worker().render(key), await worker().render(key), await worker().render("other")]).toEqual(
      [1, 1, 2].map(page),
    );
  });

  test("concurrent misses render once", async () => {
    const { render } = worker();
    expect(await Promise.all(Array.from({ length: 50 }, () => render("k")))).toEqual(Array(50).fill(page(1)));
  });

  test("a fragment expires, but not at once where its time is over 30 days", async () => {
    const { render } = worker();
    expect([await render("short", 0.5), await render("long", 90 * 24 * 3600)]).toEqual([1, 2].map(page));
    await sleep(600);
    expect([await render("short", 0.5), await render("long")]).toEqual([3, 2].map(page));
  });

  test("a fragment larger than the server takes is still rendered", async () => {
    const text = "x".repeat(2_000_000);
    expect(await worker().render("big", 60, text)).toHaveLength(text.length + 8);
  });

  test("workers share compiled code, and rebuild a damaged entry", async () => {
    async function savedBy({ env, store }) {
      const set = vi.spyOn(store, "set");
      expect(await (await env.getTemplateAsync("plain.html")).renderAsync({ text: "<" })).toBe("&lt;!");
      await Promise.all(set.mock.results.map(({ value }) => value));
      return set.mock.calls;
    }
    const saved = await savedBy(worker());
    expect(saved).not.toEqual([]);
    expect(await savedBy(worker())).toEqual([]);
    for (const [key, entry] of saved) await worker().store.set(key, entry.slice(0, -20));
    expect(await savedBy(worker())).toEqual(saved);
  });

  test("pages go on while the server is away, and are cached again when it is back", async () => {
    const { render } = worker(250);
    await render("k");
    const during = Array.from({ length: 20 }, (_, index) => sleep(index).then(() => render(index)));
    await stop();
    for (const text of await Promise.all(during)) expect(text).toMatch(/^<b>&lt;é😀&gt;\d+<\/b>$/u);
    expect([await render("k"), await worker(250).render("k")]).toEqual([22, 23].map(page));
    await start();
    await vi.waitFor(async () => expect(await render("k")).toBe(await render("k")), PATIENT);
  });

  test("pages go on while the server is frozen", async () => {
    const { render } = worker(250);
    await render("k");
    await freeze();
    expect([await render("k"), await worker(250).render("k")]).toEqual([2, 3].map(page));
    server.kill("SIGCONT");
    await vi.waitFor(async () => expect(await render("k")).toBe(await render("k")), PATIENT);
  });
});
