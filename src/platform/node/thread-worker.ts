import { parentPort, workerData } from "node:worker_threads";
import { taskServer, type ThreadStart } from "../thread-calls.js";

parentPort?.on(
  "message",
  taskServer(
    workerData as ThreadStart,
    (url) => import(url),
    (reply) => parentPort?.postMessage(reply),
  ),
);
