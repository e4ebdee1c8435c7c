// Draws the mean speeds, from the tables that suites/requests.ts prints.

const LABEL_WIDTH = 220;
const PANEL_WIDTH = 150;
const ROW_HEIGHT = 22;
const TOP = 56;

interface Panel {
  runtime: string;
  bars: { name: string; speed: number }[];
}

function panelsOf(output: string): Panel[] {
  return output.split("### ").flatMap((table) => {
    const runtime = table.match(/^(.+): requests\n/)?.[1];
    const bars = Array.from(
      table.matchAll(/^\| (.+?) \|.* ([\d.]+)x \|$/gm),
      ([, name, speed]) => ({ name: name!, speed: Number(speed) }),
    );
    return runtime ? [{ runtime, bars }] : [];
  });
}

const text = (x: number, y: number, words: string, style = "") =>
  `<text x="${x.toFixed(0)}" y="${y}"${style && ` ${style}`}>${words}</text>`;

export function drawChart(output: string): string {
  const panels = panelsOf(output);
  const fastest = Math.max(
    ...panels.flatMap(({ bars }) => bars.map(({ speed }) => speed)),
  );
  const scale = (PANEL_WIDTH - 50) / fastest;
  const names = [
    ...new Set(panels.flatMap(({ bars }) => bars.map(({ name }) => name))),
  ];
  const width = LABEL_WIDTH + panels.length * PANEL_WIDTH;
  const bottom = TOP + names.length * ROW_HEIGHT;
  const shapes = panels.flatMap(({ runtime, bars }, column) => {
    const left = LABEL_WIDTH + column * PANEL_WIDTH;
    return [
      text(left, TOP - 8, runtime, 'font-weight="bold"'),
      `<path d="M${(left + scale).toFixed(0)} ${
        TOP - 2
      }V${bottom}" stroke="#888" stroke-dasharray="2 2"/>`,
      text(
        left + scale,
        bottom + 14,
        "Hono with zod",
        'text-anchor="middle" fill="#666"',
      ),
      ...bars.flatMap(({ name, speed }) => {
        const y = TOP + names.indexOf(name) * ROW_HEIGHT;
        const fill = name.startsWith("variantvector") ? "#1a6fd4" : "#b4bcc6";
        return [
          `<rect x="${left}" y="${y}" width="${
            (speed * scale).toFixed(0)
          }" height="16" fill="${fill}"/>`,
          text(
            left + Math.max(speed, 1) * scale + 4,
            y + 13,
            `${speed.toFixed(1)}x`,
          ),
        ];
      }),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${
      bottom + 24
    }" font-family="sans-serif" font-size="12">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(
      10,
      20,
      "Requests for each second of CPU, as a multiple of Hono with zod. Higher is better.",
      'font-size="14"',
    ),
    ...names.map((name, row) =>
      text(
        LABEL_WIDTH - 8,
        TOP + row * ROW_HEIGHT + 13,
        name,
        'text-anchor="end"',
      )
    ),
    ...shapes,
    "</svg>\n",
  ].join("\n");
}
