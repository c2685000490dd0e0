// Calls to the server. A failure is a Refusal, whose errors each have a place and a message.

const NDJSON = "application/x-ndjson";
const UNREACHABLE =
  "Cubage is not answering. Start it again with cubage serve; your inputs are kept here.";

export class Refusal extends Error {
  constructor(errors) {
    super(errors.map(({ place, message }) => (place ? `${place}: ${message}` : message)).join(" "));
    this.errors = errors;
  }
}

const unreachable = () => new Refusal([{ place: "", message: UNREACHABLE }]);

/** A newer request cancelled this one, which is no failure. */
export const wasCancelled = (error) => error.name === "AbortError";

async function reaching(promise) {
  try {
    return await promise;
  } catch (error) {
    throw wasCancelled(error) ? error : unreachable();
  }
}

export async function send(path, body, { signal, accept = "*/*" } = {}) {
  const headers = { accept, "content-type": "application/json" };
  const sent = body && { method: "POST", body: JSON.stringify(body) };
  const response = await reaching(fetch(`api/${path}`, { signal, headers, ...sent }));
  if (response.ok) return response;
  throw new Refusal((await reaching(response.json())).errors);
}

/** The result of a route that streams. `onNews` gets each line that comes before it. */
export async function call(path, body, { signal, onNews } = {}) {
  const response = await send(path, body, { signal, accept: NDJSON });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  let result;
  for (let chunk; !(chunk = await reaching(reader.read())).done;) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop();
    signal?.throwIfAborted();
    for (const news of lines.map((line) => JSON.parse(line))) {
      if (news.errors) throw new Refusal(news.errors);
      if (news.result) result = news.result;
      else onNews?.(news);
    }
  }
  signal?.throwIfAborted();
  if (!result) throw unreachable();
  return result;
}
