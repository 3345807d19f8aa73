// The contents: they follow the reader, fold when they are long, and become a menu on a narrow screen.
const reportContents = (() => {
  "use strict";

  const { element } = reportText;
  const MOST_UNFOLDED = 20;

  // Gives each section a button that shows or hides its outputs.
  function fold(contents) {
    contents.querySelectorAll("li:has(> ol)").forEach((section) => {
      const button = element("button", { type: "button", className: "report-fold", ariaExpanded: "false" });
      button.ariaLabel = `Outputs of ${section.firstElementChild.textContent}`;
      button.addEventListener("click", () => (button.ariaExpanded = button.ariaExpanded === "false"));
      section.firstElementChild.after(button);
    });
  }

  function menu(contents) {
    const button = element("button", { type: "button", ariaExpanded: "false" }, "Contents and search");
    const here = element("span", { className: "report-here", ariaHidden: "true" });
    const close = () => (button.ariaExpanded = false);
    contents.querySelector(".report-bar span").after(button, here);
    contents.classList.add("report-menu");
    button.addEventListener("click", () => (button.ariaExpanded = button.ariaExpanded === "false"));
    document.addEventListener("click", (event) => {
      if (!contents.contains(event.target) || event.target.closest("a")) close();
    });
    document.addEventListener("focusin", (event) => contents.contains(event.target) || close());
    contents.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || event.target.value) return;
      close();
      button.focus();
    });
    return here;
  }

  function followReader(contents, here) {
    const panel = contents.querySelector(".report-panel");
    const links = [...contents.querySelectorAll("a")];
    const places = links.map((link) => document.getElementById(link.getAttribute("href").slice(1)));
    const foldOf = (link) => link?.closest(".report-panel > ol > li").querySelector(".report-fold");
    let current;

    function mark() {
      const link = links[places.findLastIndex((place) => place.getBoundingClientRect().top < window.innerHeight / 4)];
      if (link === current) return;
      const [left, entered] = [foldOf(current), foldOf(link)];
      if (left && !left.parentElement.contains(document.activeElement)) left.ariaExpanded = false;
      if (entered) entered.ariaExpanded = true;
      current = link;
      links.forEach((each) => (each.ariaCurrent = each === link ? "location" : null));
      here.textContent = link?.textContent ?? "";
      if (link?.offsetParent && !contents.matches(":hover")) {
        panel.scrollTop += link.getBoundingClientRect().top - panel.getBoundingClientRect().top - panel.clientHeight / 2;
      }
    }

    window.addEventListener("scroll", mark, { passive: true });
    mark();
  }

  function guide(report) {
    const contents = report.querySelector(".report-contents");
    if (contents.querySelectorAll("li li").length > MOST_UNFOLDED) fold(contents);
    followReader(contents, menu(contents));
  }

  return { guide };
})();
