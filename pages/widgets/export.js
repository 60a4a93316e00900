// The download menu of a chart. The browser draws the pictures, and the server writes the CSV.

/**
 * @typedef {object} Data
 * @property {string[]} title The first line says what is drawn, and the others of which problem.
 * @property {string} name This is the name of a file, without its ending.
 * @typedef {object} Context
 * @property {ShadowRoot} parentElement
 * @property {Data} data
 * @property {(name: string, value: boolean) => void} setTriggerValue
 * @typedef {Element & {data: object[], layout: Record<string, any>}} Plot
 */

/** @type {Window & {Plotly?: {downloadImage: (figure: object, options: object) => void}}} */
const shared = window;
// At the width of a page's text, the type is about 8 points.
const [WIDTH, HEIGHT, PNG_SCALE, LINE] = [760, 500, 4, 18];
const AXIS = { gridcolor: "#e3e5ea", ticks: "outside", tickcolor: "#8a8f98" };

/** @param {Context} context */
export default function ({ parentElement, data, setTriggerValue }) {
  const menu = parentElement.querySelector("details");
  if (!menu) return;
  for (const button of menu.querySelectorAll("button")) {
    button.onclick = () => {
      menu.open = false;
      const frame = parentElement.host.closest("[class*=st-key-chart-]");
      const plot = /** @type {Plot | null | undefined} */ (frame?.querySelector(".js-plotly-plot"));
      if (button.value === "csv") setTriggerValue("csv", true);
      else if (plot) downloadPicture(plot, button.value, data);
    };
  }
}

/**
 * A picture is dark on white in either theme, since it is meant for paper.
 * @param {Plot} plot
 * @param {string} format
 * @param {Data} data
 */
function downloadPicture(plot, format, { title: [what, ...about], name }) {
  const { layout } = plot;
  const top = LINE * (about.length + 3);
  const forPaper = {
    template: { data: { scatter: [{ marker: { line: { width: 0 } } }] }, layout: {} },
    paper_bgcolor: "#fff",
    plot_bgcolor: "#fff",
    font: { family: "Arial, Helvetica, sans-serif", size: 13, color: "#1b1f2a" },
    title: {
      text: `<b>${what}</b>`,
      font: { size: 15 },
      subtitle: { text: about.join("<br>"), font: { size: 12 } },
      // With any other anchor, SVG converters print the subtitle's first two lines over each other.
      ...{ x: 0.012, xanchor: "left", y: 0.96, yanchor: "bottom" },
    },
    margin: { l: 20, r: 20, t: top, b: 20 },
    annotations: layout.annotations?.filter((/** @type {any} */ { name }) => name !== "hint"),
    legend: { ...layout.legend, x: 0.012, y: 0.005, yanchor: "bottom" },
  };
  forPaper.template.layout = { xaxis: AXIS, yaxis: AXIS };
  const size = {
    width: WIDTH,
    height: Math.max(HEIGHT, layout.height + 120) + LINE * about.length,
  };
  shared.Plotly?.downloadImage(
    { data: plot.data, layout: { ...layout, ...forPaper, ...size } },
    { format, filename: name, ...size, scale: format === "png" ? PNG_SCALE : 1 },
  );
}
