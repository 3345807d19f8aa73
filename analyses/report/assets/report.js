// Draws each chart as it comes into view, follows the reader in the contents, and readies the report for printing.
(() => {
  "use strict";

  const config = {
    responsive: true,
    displaylogo: false,
    typesetMath: false,
    // Plotly's share button would send the figure's data to its cloud.
    showSendToCloud: false,
    modeBarButtons: [["toImage"]],
    toImageButtonOptions: { filename: "figure", scale: 2 },
  };

  function draw(chart) {
    const source = chart.querySelector('script[type="application/json"]');
    if (!source || !window.Plotly) return;
    const figure = JSON.parse(source.textContent);
    source.remove();
    // The page has already kept this height for the chart. Given a height, plotly would not follow the page's width.
    delete figure.layout.height;
    window.Plotly.newPlot(chart, figure.data, figure.layout, config);
  }

  function drawWhenSeen(charts) {
    const observer = new IntersectionObserver(
      (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => draw(entry.target)),
      { rootMargin: "300px" },
    );
    charts.forEach((chart) => observer.observe(chart));
  }

  // Paper is narrower than the screen, and a chart is not redrawn for it. With a view box it shrinks to fit instead.
  function makeScalable(chart) {
    chart.querySelectorAll("svg.main-svg[width]").forEach((svg) => {
      svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
    });
  }

  function prepareForPrint(report, charts) {
    let folded = [];
    window.addEventListener("beforeprint", () => {
      charts.forEach(draw);
      charts.forEach(makeScalable);
      folded = [...report.querySelectorAll("details:not([open])")];
      folded.forEach((details) => (details.open = true));
    });
    window.addEventListener("afterprint", () => {
      folded.forEach((details) => (details.open = false));
      report.querySelectorAll("svg.main-svg").forEach((svg) => svg.removeAttribute("viewBox"));
    });
  }

  function followReader(report) {
    const links = [...report.querySelectorAll(".report-contents a")];
    const places = links.map((link) => document.getElementById(link.getAttribute("href").slice(1)));
    const mark = () => {
      const current = places.findLastIndex((place) => place.getBoundingClientRect().top < window.innerHeight / 4);
      links.forEach((link, index) => (link.ariaCurrent = index === current ? "location" : null));
    };
    window.addEventListener("scroll", mark, { passive: true });
    mark();
  }

  function start() {
    document.querySelectorAll(".report").forEach((report) => {
      const charts = [...report.querySelectorAll(".report-chart")];
      drawWhenSeen(charts);
      prepareForPrint(report, charts);
      followReader(report);
    });
  }

  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
