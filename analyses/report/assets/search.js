// Searches the whole report: folded tables and every page of a listing too.
const reportSearch = (() => {
  "use strict";

  const { element, wordsOf, textOf, counted } = reportText;
  const PARTS = "h2, h3, p:not(.report-downloads), figcaption, tr, li, .report-flow g, .report-block > summary";

  // A listing stands as one part, whose rows are not all in the document.
  function index(report, listings) {
    return [...report.querySelectorAll(".report-output, .report-about")].flatMap((output) => [
      ...[...output.querySelectorAll(PARTS)]
        .filter((part) => !part.closest(".report-listing tbody, .report-plotted"))
        .map((part) => ({ output, part, texts: [textOf(part)] })),
      ...listings
        .filter(({ frame }) => output.contains(frame))
        .map((listing) => ({ output, listing, part: listing.frame, texts: listing.records.map((each) => each.text) })),
    ]);
  }

  function reveal({ part, listing }, query) {
    const folded = part.closest("details");
    if (folded) folded.open = true;
    listing?.show(query);
    part.classList.add("report-current");
    part.scrollIntoView({ block: "center" });
  }

  function searchTools(panel) {
    const input = element("input", { type: "search", autocomplete: "off", spellcheck: false });
    input.placeholder = input.ariaLabel = "Search the report";
    const status = element("div", { ariaLive: "polite" });
    panel.prepend(element("div", { className: "report-search", role: "search" }, input, status));
    return { input, status };
  }

  // The contents become the list of results.
  function searchReport(report, listings) {
    const contents = report.querySelector(".report-contents");
    const links = [...contents.querySelectorAll("a")];
    const { input, status } = searchTools(contents.querySelector(".report-panel"));
    const leadsTo = (link) => (match) => link.getAttribute("href") === `#${match.output.id}`;
    let [parts, matches, current, narrowed] = [null, [], -1, new Set()];

    function find() {
      const words = wordsOf(input.value);
      const has = (text) => words.every((word) => text.includes(word));
      parts ??= index(report, listings);
      matches.forEach(({ part }) => part.classList.remove("report-match", "report-current"));
      narrowed.forEach((listing) => listing.show(""));
      [matches, current, narrowed] = [words.length ? parts.filter(({ texts }) => texts.some(has)) : [], -1, new Set()];
      matches.forEach(({ part }) => part.classList.add("report-match"));
      contents.classList.toggle("report-searching", words.length > 0);
      links.forEach((link) => link.classList.toggle("report-found", matches.some(leadsTo(link))));
      const outputs = counted(new Set(matches.map((match) => match.output)).size, "output", "outputs");
      const summary = matches.length ? `Found in ${outputs}. Enter goes to each match.` : "Nothing found.";
      status.textContent = words.length ? summary : "";
    }

    function goTo(place) {
      matches[current]?.part.classList.remove("report-current");
      current = (place + matches.length) % matches.length;
      if (matches[current].listing) narrowed.add(matches[current].listing);
      reveal(matches[current], input.value);
      status.textContent = `Match ${current + 1} of ${matches.length}`;
    }

    input.addEventListener("input", find);
    input.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && matches.length) goTo(event.shiftKey ? Math.max(current, 0) - 1 : current + 1);
    });
    links.forEach((link) =>
      link.addEventListener("click", () => {
        const place = matches.findIndex(leadsTo(link));
        // Once the browser has followed the link.
        if (place >= 0) setTimeout(() => goTo(place));
      }),
    );
  }

  return { searchReport };
})();
