import type { Command } from "commander";
import type { AddressInfo } from "node:net";
import type { SiteFlags } from "../../../kernel/site/write-site.js";

export function register(program: Command): void {
  program
    .command("site")
    .description("write a folder's notebooks as a static site that runs them in the browser")
    .argument("<folder>", "a folder of notebooks and their files")
    .requiredOption("--out <folder>", "where to write the site; an earlier site there is replaced")
    .option("--students", "publish the students' copy, without solutions and outputs")
    .option("--serve", "then serve the site to this machine, to try it")
    .action(async (folder: string, flags: SiteFlags & { serve?: boolean }) => {
      const { writeSite } = await import("../../../kernel/site/write-site.js");
      await writeSite(folder, flags);
      if (!flags.serve) return;
      const server = await (await import("../../../kernel/site/serve.js")).serveSite(flags.out);
      console.log(
        `Serving it at http://127.0.0.1:${(server.address() as AddressInfo).port}/. Stop with Ctrl+C.`,
      );
      await new Promise((resolve) => server.on("close", resolve));
    });
}
