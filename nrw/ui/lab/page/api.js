// Requests to the server. Addresses are relative, so each carries the token of the page's own.

const page = crypto.randomUUID();

function send(action, request, options = {}) {
  const headers = { "Content-Type": "application/json" };
  return fetch(`api/${action}`, { method: "POST", headers, body: JSON.stringify(request), ...options });
}

/** The reply. A failure of any kind is thrown as an object with a message. */
export async function call(action, request = {}) {
  let reply;
  try {
    reply = await (await send(action, request)).json();
  } catch {
    throw { message: "The server does not answer. Is nrw lab still running?" };
  }
  if (reply.error) throw reply.error;
  return reply;
}

/** A worker process on the server. It gets requests one at a time, in order. */
export function pane(name) {
  let last = Promise.resolve();
  let waiting = 0;
  return {
    ask(action, request = {}) {
      waiting += 1;
      const reply = last.then(() => call("work", { ...request, page, pane: name, action }));
      last = reply.catch(() => {}).then(() => { waiting -= 1; });
      return reply;
    },
    /** Give the request under way some milliseconds to end by itself, and then end it. */
    async stop(patience = 0) {
      const ended = last.then(() => true);
      const later = (delay) => new Promise((resolve) => setTimeout(resolve, delay, false));
      let delay = patience;
      while (waiting && !(await Promise.race([ended, later(delay)]))) {
        await call("stop", { page, pane: name }).catch(() => {});
        delay = 300;
      }
    },
  };
}

addEventListener("pagehide", () => send("leave", { page }, { keepalive: true }).catch(() => {}));
