// On a damaged file, the Parquet and Arrow parsers can loop forever or exhaust the heap.
// So they run in a process of their own, or in a site in a worker, whose end is an error here and not a crash.
import type { ChildProcess } from "node:child_process";
import { InputError } from "../../core/errors.js";
import { fileURLToPath } from "../../platform/node/paths.js";
import { fork, hasProcesses, typeScriptArguments } from "../../platform/node/system.js";
import { startThread } from "../../platform/node/thread.js";
import { ownModule } from "../../platform/package-file.js";
import { damaged, type Input } from "../files/read-input.js";
import { parserSeconds } from "../limits.js";
import type { BinaryReply, BinaryRequest } from "./binary-parser.js";
import type { Grid } from "./grid.js";

/** The process waits this long for another file. Milliseconds. */
const IDLE_TIME = 2000;

const EXHAUSTED: BinaryReply = { failure: "its parser ran out of time or memory", isInputError: false };

let idle: { parser: ChildProcess; timer: NodeJS.Timeout } | undefined;
let lastTurn: Promise<unknown> = Promise.resolve();

export async function binaryGrid(input: Input, format: BinaryRequest["format"]): Promise<Grid> {
  const turn = lastTurn.then(() => (hasProcesses ? ask : askThread)({ ...input, format }));
  lastTurn = turn.catch(() => undefined);
  const reply = await turn;
  if ("failure" in reply) {
    throw reply.isInputError ? new InputError(reply.failure) : damaged(input.source, format, reply.failure);
  }
  const { columns, metadata } = reply;
  return {
    source: input.source,
    header: columns.map(({ name }) => name),
    metadata,
    scan(visit, lastRow = Infinity) {
      for (let row = 0; row < Math.min(columns[0]?.values.length ?? 0, lastRow); row++) {
        visit(
          columns.map(({ values, cells }) => (cells ? cells[values[row]] : values[row])),
          row + 1,
        );
      }
    },
  };
}

async function askThread(request: BinaryRequest): Promise<BinaryReply> {
  const thread = startThread({ module: ownModule("formats/table/binary-parser"), shared: undefined });
  // By the clock, so with room for fetching the parser.
  const timer = setTimeout(thread.stop, 1000 * (parserSeconds(request.bytes.length) + 30));
  try {
    return (await thread.run(request)) as BinaryReply;
  } catch (error) {
    if (error instanceof InputError) throw error;
    return EXHAUSTED;
  } finally {
    clearTimeout(timer);
    thread.stop();
  }
}

function startParser(): ChildProcess {
  const module = ownModule("formats/table/binary-process");
  const execArgv = module.pathname.endsWith(".ts") ? typeScriptArguments() : [];
  return fork(fileURLToPath(module), { execArgv, serialization: "advanced", stdio: "ignore" });
}

async function ask(request: BinaryRequest): Promise<BinaryReply> {
  clearTimeout(idle?.timer);
  const parser = idle?.parser.connected ? idle.parser : startParser();
  idle = undefined;
  parser.ref();
  parser.channel?.ref();
  const reply = await new Promise<BinaryReply>((resolve, reject) => {
    const ended = (): void => resolve(EXHAUSTED);
    parser.on("message", resolve).on("exit", ended).on("error", reject);
    // A send that fails is followed by the exit.
    parser.send(request, () => undefined);
  });
  parser.removeAllListeners("message").removeAllListeners("exit").removeAllListeners("error");
  parser.unref();
  parser.channel?.unref();
  idle = { parser, timer: setTimeout(() => parser.connected && parser.disconnect(), IDLE_TIME).unref() };
  return reply;
}
