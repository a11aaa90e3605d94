// A plain static server, to try a site before it is published.
import { createServer, type Server } from "node:http";
import { once } from "node:events";
import { realpathSync } from "node:fs";
import { HttpError, sendReply } from "../lab/http.js";
import { sendFile } from "../lab/send-file.js";

/** Serves the files of `folder` to this machine alone, at a free port. */
export async function serveSite(folder: string): Promise<Server> {
  const root = realpathSync(folder);
  const server = createServer(async (request, response) => {
    const reply = await (async () => {
      if (!/^(127\.0\.0\.1|localhost):\d+$/.test(request.headers.host ?? ""))
        throw new HttpError(403, "Unknown host.");
      const path = decodeURIComponent((request.url ?? "").split("?")[0]).slice(1);
      return sendFile(root, path || "index.html");
    })().catch((error: unknown) => ({ status: error instanceof HttpError ? error.status : 404 }));
    await sendReply(response, reply);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}
