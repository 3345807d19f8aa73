// Draws each chart as it comes into view, readies the report for printing, and starts the other scripts.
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
    // The server's own files are marked as open or closed, which plotly's would not be.
    const served = chart.closest("figure").querySelector(".report-downloads");
    window.Plotly.newPlot(chart, figure.data, figure.layout, served ? { ...config, displayModeBar: false } : config);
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
      folded = [...report.querySelectorAll("details.report-block:not([open])")];
      folded.forEach((details) => (details.open = true));
    });
    window.addEventListener("afterprint", () => {
      folded.forEach((details) => (details.open = false));
      report.querySelectorAll("svg.main-svg").forEach((svg) => svg.removeAttribute("viewBox"));
    });
  }

  function start() {
    document.querySelectorAll(".report").forEach((report) => {
      const charts = [...report.querySelectorAll(".report-chart")];
      const listings = [...report.querySelectorAll(".report-listing")].map(reportListings.browseListing);
      reportListings.followSteps(report, listings);
      report.querySelectorAll(".report-long").forEach(reportTables.browseTable);
      drawWhenSeen(charts);
      prepareForPrint(report, charts);
      // A dashboard on another page has no contents.
      if (!report.querySelector(".report-contents")) return;
      reportSearch.searchReport(report, listings);
      reportContents.guide(report);
    });
  }

  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
