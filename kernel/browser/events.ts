export { tellAbove as emit } from "../../src/platform/browser/workers.js";
