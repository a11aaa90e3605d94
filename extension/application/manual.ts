import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICommandPalette, MainAreaWidget, ToolbarButton } from "@jupyterlab/apputils";
import { IMainMenu } from "@jupyterlab/mainmenu";
import { IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { Panel } from "@lumino/widgets";

const COMMAND = "quaketree:manual";
const CONTENTS = "README.md";

/** The build makes a chunk of each page and picture, which loads when it is first shown. */
async function pageText(page: string): Promise<string> {
  let text = (await import(`../../docs/${page.replace(/\.md$/, "")}.md`)).default as string;
  for (const [link, name] of text.matchAll(/\(images\/([\w-]+)\.png\)/g))
    text = text.replace(link, `(${(await import(`../../docs/images/${name}.png`)).default})`);
  return text;
}

/** The anchor that GitHub gives a heading, and that the pages link to. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .trim()
    .replaceAll(" ", "-");

class Manual extends Panel {
  /** The pages that were opened, the present one last. */
  readonly #history: string[] = [];

  constructor(private readonly rendermime: IRenderMimeRegistry) {
    super();
    Object.assign(this.node.style, { overflow: "auto", padding: "16px 24px" });
  }

  back(): void {
    if (this.#history.length > 1) void this.open(this.#history.splice(-2)[0]);
  }

  async open(address: string): Promise<void> {
    const [page, anchor] = address.split("#");
    const view = this.rendermime.createRenderer("text/markdown");
    await view.renderModel(
      this.rendermime.createModel({ data: { "text/markdown": await pageText(page) }, trusted: true }),
    );
    view.node.style.maxWidth = "60rem";
    for (const link of view.node.querySelectorAll("a")) this.#follow(link, page);
    this.widgets[0]?.dispose();
    this.addWidget(view);
    this.#history.push(address);
    const heading = [...view.node.querySelectorAll("h1, h2, h3, h4")].find(
      (each) => anchorOf(each.textContent) === anchor,
    );
    this.node.scrollTop = 0;
    heading?.scrollIntoView();
  }

  #follow(link: HTMLAnchorElement, page: string): void {
    const href = link.getAttribute("href") ?? "";
    if (/^https?:/.test(href)) return;
    const url = new URL(href, `https://manual.invalid/docs/${page}`);
    const target = /^\/docs\/(.+\.md)$/.exec(url.pathname)?.[1];
    // The project's source and notebooks are not in Lab, so a link to them becomes its text.
    if (!target) return link.replaceWith(...link.childNodes);
    link.addEventListener("click", (event) => {
      event.preventDefault();
      event.stopPropagation();
      void this.open(target + decodeURIComponent(url.hash));
    });
  }
}

export const manualPlugin: JupyterFrontEndPlugin<void> = {
  id: "quaketree-lab:manual",
  description: "Opens the manual from the Help menu.",
  autoStart: true,
  requires: [IRenderMimeRegistry, IMainMenu, ICommandPalette],
  activate({ shell, commands }, rendermime: IRenderMimeRegistry, menu: IMainMenu, palette: ICommandPalette) {
    let tab: MainAreaWidget<Manual> | undefined;
    async function execute(): Promise<void> {
      if (!tab || tab.isDisposed) {
        const manual = new Manual(rendermime);
        tab = new MainAreaWidget({ content: manual });
        Object.assign(tab.title, { label: "Manual", closable: true });
        tab.id = "quaketree-manual";
        tab.toolbar.addItem("back", new ToolbarButton({ label: "‹ Back", onClick: () => manual.back() }));
        tab.toolbar.addItem(
          "contents",
          new ToolbarButton({ label: "Contents", onClick: () => void manual.open(CONTENTS) }),
        );
        shell.add(tab, "main");
        await manual.open(CONTENTS);
      }
      shell.activateById(tab.id);
    }
    commands.addCommand(COMMAND, { label: "The quaketree Manual", execute });
    menu.helpMenu.addGroup([{ command: COMMAND }], 0);
    palette.addItem({ command: COMMAND, category: "Help" });
  },
};
