// Streamlit reports no click on a heat map and no zoom, so this listens to the plot itself.
export default function ({ setTriggerValue }) {
  window.darbouxPointer = (event) => setTriggerValue("event", event);
  if (window.darbouxPlots) return;
  window.darbouxPlots = new WeakSet();

  // A plot may be drawn anew at any time, but the pointer reaches it before any click does.
  const listen = ({ target }) => {
    const plot = target.closest?.(".st-key-map .js-plotly-plot");
    if (!plot?.on || window.darbouxPlots.has(plot)) return;
    window.darbouxPlots.add(plot);
    plot.on("plotly_click", ({ points }) => {
      const mark = points.find(({ customdata }) => Array.isArray(customdata));
      const { x, y } = mark ?? points[0];
      window.darbouxPointer({ x, y, cell: mark?.customdata });
    });
    plot.on("plotly_relayout", (change) => {
      if (!Object.keys(change).some((name) => name.endsWith(".range[0]"))) return;
      window.darbouxPointer({ window: [...plot.layout.xaxis.range, ...plot.layout.yaxis.range] });
    });
  };
  for (const type of ["pointermove", "pointerdown"]) document.addEventListener(type, listen, true);
}
