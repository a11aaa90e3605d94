// The process in which binary-grid.ts has Parquet and Arrow files parsed. It ends when its parent lets go.
import { nextTurn, ownProcess } from "../../platform/node/system.js";
import { startWatchdog } from "../../platform/node/watchdog.js";
import { parserSeconds } from "../limits.js";
import { parseBinary, type BinaryRequest } from "./binary-parser.js";

const watchdog = startWatchdog();

ownProcess.on("message", async (request: BinaryRequest) => {
  const { user, system } = ownProcess.cpuUsage();
  watchdog.postMessage(user + system + 1e6 * parserSeconds(request.bytes.length));
  const reply = await parseBinary(request, (reject) =>
    ownProcess.removeAllListeners("unhandledRejection").on("unhandledRejection", reject),
  );
  // What is left of this file's promises must settle before the next file comes.
  await nextTurn();
  watchdog.postMessage(Infinity);
  ownProcess.send?.(reply);
});
