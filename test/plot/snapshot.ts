const NUMBER = /-?\d+(\.\d+)?(e[-+]?\d+)?/g;
const distinct = (items) => [...new Set(items)];
const valuesOf = (svg, attributes) =>
  [...svg.matchAll(new RegExp(` (?:${attributes})="([^"]*)"`, "g"))].map(([, value]) => value);

/**
 * A picture in a few lines that a person can read: its size, and for each set of marks their texts, or else their
 * count and colours. The mean of their coordinates, to a pixel, shows if they have moved.
 */
export function snapshotOf(svg) {
  const [, width, height] = /width="([\d.]+)" height="([\d.]+)"/.exec(svg);
  const groups = svg.matchAll(/<g class="mark-(?!group)(\w+) role-([\w-]+)[^>]*[^/]>(.*?)<\/g>/gs);
  const lines = [...groups].flatMap(([, type, role, body]) => {
    if (/axis-(grid|tick|domain)/.test(role)) return [];
    const numbers = valuesOf(body, "d|transform|x2|y2").flatMap((value) => value.match(NUMBER) ?? []);
    const mean = numbers.reduce((total, number) => total + Math.abs(number), 0) / (numbers.length || 1);
    const texts = [...body.matchAll(/<text(?![^>]* opacity="0")[^>]*>(.*?)<\/text>/gs)].map(([, text]) =>
      text.replaceAll("</tspan><", " / <").replace(/<[^>]*>/g, ""),
    );
    const colors = distinct(
      valuesOf(body, "fill|stroke").map((color) => color.replace(/^url.*/, "gradient")),
    );
    const what =
      type === "text"
        ? texts.join(" | ")
        : `${body.split(/<\w/).length - 1} in ${colors.slice(0, 4).join(" ")}`;
    // The offset keeps halves, which are common, away from the edge of rounding.
    return `${role === "mark" ? type : role} @${Math.round(mean + 0.0123)}: ${what}`.trimEnd();
  });
  return `${width} × ${height}\n${lines.join("\n")}\n`;
}
