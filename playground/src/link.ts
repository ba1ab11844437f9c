import { checkState, MAX_FILES, type State } from "./state.ts";

/** A link's fragment is this stamp, and then the state as JSON, deflated and in base64url. */
const STAMP = "#v1.";

const MAX_BYTES = 1_000_000;
/** Deflate packs about a thousand bytes into one, so a slice this long cannot overshoot the limit by much. */
const SLICE_BYTES = 1024;
const TOO_LARGE = "A link holds at most 1 MB of templates and data.";
const DAMAGED = "It is damaged, or was cut short when it was copied.";

export async function toFragment(state: State): Promise<string> {
  if (state.files.length > MAX_FILES) throw new Error(`A link holds at most ${MAX_FILES} files.`);
  const json = new Blob([JSON.stringify(state)]);
  if (json.size > MAX_BYTES) throw new Error(TOO_LARGE);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return STAMP + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function fromFragment(fragment: string): Promise<State> {
  if (!fragment.startsWith(STAMP)) throw new Error("It is not from this version of the playground.");
  let value: unknown;
  try {
    const binary = atob(fragment.slice(STAMP.length).replaceAll("-", "+").replaceAll("_", "/"));
    value = JSON.parse(await inflate(Uint8Array.from(binary, (char) => char.charCodeAt(0))));
  } catch (cause) {
    throw new Error(cause instanceof RangeError ? TOO_LARGE : DAMAGED, { cause });
  }
  return checkState(value);
}

/** Throws a `RangeError` as soon as the text passes the limit. */
async function inflate(packed: Uint8Array<ArrayBuffer>): Promise<string> {
  let offset = 0;
  const slices = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= packed.length) return controller.close();
      controller.enqueue(packed.slice(offset, offset + SLICE_BYTES));
      offset += SLICE_BYTES;
    },
  });
  const parts: BlobPart[] = [];
  let size = 0;
  await slices.pipeThrough(new DecompressionStream("deflate")).pipeTo(
    new WritableStream({
      write(part) {
        size += part.length;
        if (size > MAX_BYTES) throw new RangeError(TOO_LARGE);
        parts.push(part);
      },
    }),
  );
  return await new Blob(parts).text();
}
